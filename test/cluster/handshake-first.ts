import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, connect } from 'node:net';
import { createServer } from 'node:tls';
import { findProgram, type Rig } from '../../scripts/support/processes.mjs';
import { writeTo } from './credentials.js';

function hasHandshakeFirst() {
  const [version] = execFileSync(findProgram('nats-server'), ['-v'], { encoding: 'utf8' }).match(/[\d.]{5,}/);
  return version.localeCompare('2.10.4', 'en', { numeric: true }) >= 0;
}

/** The URL of a broker with `handshake_first`. One too old for it gets a proxy that does the same: TLS, then the greeting. */
export async function handshakeFirstBroker(rig: Rig, { cert, key }, onTestFinished) {
  if (hasHandshakeFirst()) {
    const tls = `tls { cert_file: ${JSON.stringify(cert)}, key_file: ${JSON.stringify(key)}, handshake_first: true }`;
    return `tls://127.0.0.1:${(await rig.broker({ args: ['-js', '-c', writeTo(rig, tls)] })).port}`;
  }
  const { port } = await rig.broker();
  const front = createServer({ cert: readFileSync(cert), key: readFileSync(key) }, (client) => {
    const server = connect(port, '127.0.0.1');
    client.on('error', () => server.destroy()).pipe(server);
    server.on('error', () => client.destroy());
    server.once('data', (greeting) => {
      client.write(String(greeting).replace('{', '{"tls_required":true,'));
      server.pipe(client);
    });
  });
  onTestFinished(() => void front.close());
  await once(front.listen(0, '127.0.0.1'), 'listening');
  return `tls://127.0.0.1:${(front.address() as AddressInfo).port}`;
}
