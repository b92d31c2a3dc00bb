import { setTimeout as sleep } from 'node:timers/promises';
import type { NatsConnection } from 'nats';
import { RunError } from '../../errors.js';
import type { Log } from '../../observe/log.js';
import { MAX_MESSAGE_BYTES } from '../protocol.js';
import { explainRefusal, explainRejection, explainSilence, HOW_TO_START } from './connect-errors.js';
import { dial, firstConnection } from './dial.js';
import { explainJetStream, type JetStreamAccess, lacksJetStream, managerOf } from './jetstream.js';
import type { Destination } from './settings.js';

export const RETRY_MS: number = 250;

export interface ConnectOptions {
  waitSeconds: number;
  log: Log;
  signal?: AbortSignal;
}

/** Why no server took the connection. */
export interface ConnectFailure {
  /** What waiting will not fix. */
  refusal: RunError | null;
  /** A sentence, if a server is there and has turned us away for now. */
  rejection: string | null;
  silence: string;
}

/** Tries each server once, in a random order so that clients spread over a cluster. */
export async function connectToAny(
  servers: string[],
  destination: Destination,
): Promise<NatsConnection | ConnectFailure> {
  const attempts = servers
    .map((server) => ({ server, place: Math.random() }))
    .sort((a, b) => a.place - b.place)
    .map(
      ({ server }) =>
        async () =>
          requireSuitable(await dial(server, destination), destination),
    );
  return firstConnection(attempts).catch(({ errors }: AggregateError) => ({
    refusal: errors.map((error) => explainRefusal(destination, error)).find(Boolean) ?? null,
    rejection: errors.map(explainRejection).find(Boolean) ?? null,
    silence: explainSilence(errors[0]),
  }));
}

/** Waits for a broker that is absent or full, but not for one that refuses us. */
export async function connectWithRetries(destination: Destination, options: ConnectOptions): Promise<NatsConnection> {
  const { address, servers } = destination;
  const { waitSeconds, log, signal } = options;
  const deadline = performance.now() + waitSeconds * 1000;
  const advised = new Set<string>();
  for (;;) {
    const outcome = await connectToAny(servers, destination);
    if (!('refusal' in outcome)) return outcome;
    const { refusal, rejection, silence } = outcome;
    if (refusal) throw refusal;
    const state = rejection
      ? `The broker at ${address} takes no connection`
      : `No NATS broker answers at ${address} (${silence})`;
    const advice = rejection ?? HOW_TO_START;
    if (performance.now() >= deadline) throw new RunError(`${state} after ${waitSeconds} s. ${advice}`);
    if (!advised.has(advice)) log.warn(`${state}; waiting for it. ${advice}`);
    advised.add(advice);
    await sleep(RETRY_MS, undefined, { signal });
  }
}

async function requireSuitable(connection: NatsConnection, { address, domain }: Destination): Promise<NatsConnection> {
  const reason = await whyUnsuitable({ connection, domain });
  if (!reason) return connection;
  await connection.close();
  throw new RunError(`The broker at ${address} cannot be used. ${reason}`);
}

async function whyUnsuitable(access: JetStreamAccess): Promise<string | null> {
  const { info } = access.connection;
  if (info && info.max_payload < MAX_MESSAGE_BYTES)
    return `It has a max_payload of ${info.max_payload} bytes. Set it to 1MB, the default, or more.`;
  // A node of a cluster passes requests on to others, which may be yet to start.
  if (info?.cluster) return null;
  try {
    await (await managerOf(access)).getAccountInfo();
    return null;
  } catch (error) {
    return lacksJetStream(error, access) ? explainJetStream(error, access) : null;
  }
}
