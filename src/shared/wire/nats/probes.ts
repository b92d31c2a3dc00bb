/** Causes that the NATS client loses, learned from a connection of our own. */
import { once } from 'node:events';
import { connect as connectTcp, type Socket } from 'node:net';
import { type ConnectionOptions, connect as connectTls } from 'node:tls';
import { ErrorCode, NatsError } from 'nats';

/** A server that is full is often a busy one, and slow to greet. */
const GREETING_WAIT_MS = 5000;
const REJECTION_WAIT_MS = 500;
const MAX_GREETING_LENGTH = 1 << 16;

function open(server: string): { host: string; socket: Socket } {
  const { hostname, port } = new URL(`nats://${server}`);
  const host = hostname.replace(/[[\]]/g, '');
  return { host, socket: connectTcp({ host, port: Number(port) }).on('error', () => {}) };
}

/**
 * Throws the alert of a server that refuses our certificate, or our lack of one. Under TLS 1.3 that comes after the
 * handshake, where the client takes it for silence and times out.
 */
export async function probeTls(server: string, tls: ConnectionOptions, signal: AbortSignal): Promise<void> {
  let { host, socket } = open(server);
  try {
    const [greeting] = await once(socket, 'data', { signal });
    if (!/"tls_(required|available)":true/.test(String(greeting))) return;
    socket = connectTls({ ...tls, host, socket }).on('error', () => {});
    await once(socket, 'data', { signal });
  } finally {
    socket.destroy();
  }
}

/** Why a server hung up on the client, which was too busy writing to read the reason. Null if it does not greet. */
export async function probeRejection(server: string): Promise<NatsError | null> {
  const { socket } = open(server);
  let text = '';
  let giveUp = setTimeout(() => socket.destroy(), GREETING_WAIT_MS);
  socket.once('data', () => {
    clearTimeout(giveUp);
    giveUp = setTimeout(() => socket.destroy(), REJECTION_WAIT_MS);
  });
  socket.on('data', (bytes) => {
    if (text.length < MAX_GREETING_LENGTH) text += bytes;
  });
  await once(socket, 'close').catch(() => {});
  clearTimeout(giveUp);
  if (!text.startsWith('INFO')) return null;
  return new NatsError(text.match(/^-ERR (.*)/m)?.[1] ?? '', ErrorCode.ProtocolError);
}
