import { once } from 'node:events';
import { connect as connectTcp, type Socket } from 'node:net';
import { type ConnectionOptions, connect as connectTls } from 'node:tls';

/**
 * Throws the alert of a server that refuses our certificate, or our lack of one. Under TLS 1.3 that comes after the
 * handshake, where the NATS client takes it for silence and times out.
 */
export async function probeTls(server: string, tls: ConnectionOptions, signal: AbortSignal): Promise<void> {
  const { hostname, port } = new URL(`nats://${server}`);
  const host = hostname.replace(/[[\]]/g, '');
  let socket: Socket = connectTcp({ host, port: Number(port) }).on('error', () => {});
  try {
    const [greeting] = await once(socket, 'data', { signal });
    if (!/"tls_(required|available)":true/.test(String(greeting))) return;
    socket = connectTls({ ...tls, host, socket }).on('error', () => {});
    await once(socket, 'data', { signal });
  } finally {
    socket.destroy();
  }
}
