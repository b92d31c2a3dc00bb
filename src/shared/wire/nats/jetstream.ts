/** JetStream's API, and what its errors mean to a user. */
import { type ApiError, ErrorCode, type JetStreamManager, type NatsConnection, type NatsError } from 'nats';

/** A cluster that is electing a leader drops requests, so it is better to ask again than to wait long. */
export const API_TIMEOUT_MS: number = 3000;

/** The server's own codes. */
export const ApiCode = {
  AccountResources: 10002,
  NoPeers: 10005,
  NoLeader: 10008,
  Resources: 10023,
  MaxConsumers: 10026,
  MaxStreams: 10027,
  Memory: 10028,
  NotForAccount: 10039,
  Storage: 10047,
  NameInUse: 10058,
  NotClustered: 10074,
  StoreFailed: 10077,
  StreamOffline: 10118,
  NoLimitsForTier: 10120,
  MaxStreamBytes: 10122,
} as const;

const MORE_ROOM = 'Raise max_memory_store and max_file_store, or the JetStream limits of the account.';
const QUORUM = 'More than half of the JetStream nodes of a cluster must be up.';
const LEAF_ADVICE = "If it is a leaf node, name the hub's JetStream domain with --nats-domain.";
const ADVICE: Record<number, string> = {
  [ApiCode.AccountResources]: MORE_ROOM,
  [ApiCode.Resources]: MORE_ROOM,
  [ApiCode.Memory]: MORE_ROOM,
  [ApiCode.Storage]: MORE_ROOM,
  [ApiCode.StoreFailed]: MORE_ROOM,
  [ApiCode.NoPeers]: `Too few nodes are up and have room. ${MORE_ROOM}`,
  [ApiCode.MaxStreamBytes]: 'Let the account have larger streams.',
  [ApiCode.MaxStreams]: 'The account must allow two streams for roadfront.',
  [ApiCode.MaxConsumers]: 'The account must allow a consumer for each run.',
  [ApiCode.NotForAccount]: 'Add `jetstream: enabled` to the account, or give it JetStream limits with nsc.',
  [ApiCode.NotClustered]: 'Leave out --replicas.',
  [ApiCode.NoLeader]: QUORUM,
};

/** A connection, and the domain of the JetStream that is used through it. */
export interface JetStreamAccess {
  readonly connection: NatsConnection;
  readonly domain: string | undefined;
}

/** How the subjects of the API begin. Only those that name a domain cross the link of a leaf node. */
export function apiPrefixOf({ domain }: JetStreamAccess): string {
  return domain ? `$JS.${domain}.API` : '$JS.API';
}

export function managerOf(access: JetStreamAccess): Promise<JetStreamManager> {
  const options = { checkAPI: false, timeout: API_TIMEOUT_MS, apiPrefix: apiPrefixOf(access) };
  return access.connection.jetstreamManager(options);
}

export function apiErrorOf(error: unknown): ApiError | undefined {
  return (error as NatsError).api_error;
}

export function hasApiCode(error: unknown, ...codes: number[]): boolean {
  return codes.includes(apiErrorOf(error)?.err_code ?? 0);
}

/** Null for a stream or a consumer that does not exist. */
export async function orMissing<Found>(request: Promise<Found>): Promise<Found | null> {
  try {
    return await request;
  } catch (error) {
    if (apiErrorOf(error)?.code !== 404) throw error;
    return null;
  }
}

const hasNoResponder = (error: unknown): boolean =>
  !apiErrorOf(error) && (error as NatsError).code === ErrorCode.NoResponders;

/** Whether the server or the account was set up without JetStream. A domain may be only out of reach for now. */
export function lacksJetStream(error: unknown, { connection: { info }, domain }: JetStreamAccess): boolean {
  return hasApiCode(error, ApiCode.NotForAccount) || (hasNoResponder(error) && !info?.jetstream && !domain);
}

/** The cause and the remedy, in sentences. */
export function explainJetStream(error: unknown, { connection: { info }, domain }: JetStreamAccess): string {
  const api = apiErrorOf(error);
  if (api) return `JetStream says: ${api.description}. ${ADVICE[api.err_code ?? 0] ?? "Check the broker's log."}`;
  const { code, message } = error as NatsError;
  if (!hasNoResponder(error) && code !== ErrorCode.Timeout) return `JetStream failed: ${message}.`;
  if (domain)
    return `No JetStream answers in the domain ${domain}. Check --nats-domain against the hub's \`domain\`, and that the leaf node is connected. ${QUORUM}`;
  if (info?.cluster)
    return `JetStream does not answer. ${QUORUM} So must the node of a stream with one replica, and the account must have JetStream. ${LEAF_ADVICE}`;
  if (!info?.jetstream) return `It has no JetStream. ${LEAF_ADVICE} Otherwise start it with: nats-server -js`;
  return "JetStream does not answer. It may have been turned off, or have stopped for a full disk: check the broker's log.";
}
