import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { RunError } from '../errors.js';
import type { Log } from './log.js';
import type { Metrics } from './metrics.js';

const MAX_CONNECTIONS = 256;
const REQUEST_TIMEOUT_MS = 10_000;

/** Serves /metrics and /healthz without keeping the process alive. Returns the way to stop. */
export async function serveMetrics(metrics: Metrics, port: number, host: string, log: Log): Promise<() => void> {
  const server = createServer({ requestTimeout: REQUEST_TIMEOUT_MS }, (request, response) => {
    answer(metrics, request, response).catch(() => response.writeHead(500).end());
  });
  server.maxConnections = MAX_CONNECTIONS;
  server.on('connection', (socket) => socket.unref());
  try {
    await once(server.listen(port, host).unref(), 'listening');
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason = code === 'EADDRINUSE' ? 'the port is in use. Choose another --metrics-port' : message;
    throw new RunError(`Cannot serve metrics on ${host}:${port}: ${reason}.`, { cause });
  }
  const bound = (server.address() as AddressInfo).port;
  log.info(`Metrics are at http://${host.includes(':') ? `[${host}]` : host}:${bound}/metrics`, { port: bound });
  return () => server.close().closeAllConnections();
}

async function answer(metrics: Metrics, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const reply = (status: number, body: string, type: string = 'text/plain; charset=utf-8'): void =>
    void response.writeHead(status, { 'Content-Type': type }).end(body);
  const path = request.url?.split('?')[0];
  if (request.method !== 'GET' && request.method !== 'HEAD') reply(405, 'Only GET is served.\n');
  else if (path === '/metrics') reply(200, await metrics.registry.metrics(), metrics.registry.contentType);
  else if (path === '/healthz') reply(200, 'ok\n');
  else reply(404, 'Try /metrics or /healthz.\n');
}
