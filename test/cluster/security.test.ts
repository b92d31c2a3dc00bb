import { describe, expect } from 'vitest';
import { findProgram } from '../../scripts/support/processes.mjs';
import { Broker } from '../../src/shared/wire/nats/broker.js';
import type { BrokerSettings } from '../../src/shared/wire/nats/settings.js';
import { WorkQueue } from '../../src/shared/wire/nats/work-queue.js';
import { test } from '../support/broker.js';
import { certificate, operatorSetup, writeTo } from './credentials.js';
import { keptLog } from './jobs.js';

/** 'works', or the exit code and message. A refusal that was waited out would outlast the test. */
async function attempt(settings: BrokerSettings, waitSeconds = 1000): Promise<string> {
  const log = keptLog();
  let outcome = 'works';
  try {
    const broker = await Broker.connect(settings, { waitSeconds, log });
    await new WorkQueue(broker, 'job', () => {}).create().finally(() => broker.close());
  } catch (error) {
    outcome = `${error.exitCode}: ${error.message}`;
  }
  expect([outcome, ...log.lines].join()).not.toMatch(/s3cret|gu3ss/);
  return outcome;
}

describe.concurrent('connecting', () => {
  test('with a token', async ({ rig }) => {
    const { url: nats } = await rig.broker({ args: ['-js', '--auth', 's3cret'] });
    expect(await attempt({ nats, natsToken: 's3cret' })).toBe('works');
    expect(await attempt({ nats: nats.replace('//', '//s3cret@') })).toBe('works');
    expect(await attempt({ nats, natsToken: 'gu3ss' })).toMatch(/^1: .*refused the credentials from --nats-token/);
    expect(await attempt({ nats })).toMatch(/^1: .*requires credentials/);
  });

  test('with a user and a password', async ({ rig }) => {
    const { url: nats } = await rig.broker({ args: ['-js', '--user', 'ann', '--pass', 's3cret@/'] });
    expect(await attempt({ nats, natsUser: 'ann', natsPassword: 's3cret@/' })).toBe('works');
    expect(await attempt({ nats: nats.replace('//', '//ann:s3cret%40%2F@') })).toBe('works');
    expect(await attempt({ nats, natsUser: 'ann', natsPassword: 'gu3ss' })).toMatch(/^1: .*--nats-password/);
    expect(await attempt({ nats: nats.replace('//', '//ann:gu3ss@') })).toMatch(/^1: .*from the --nats URL/);
    expect(await attempt({ nats: nats.replace('//', '//ann:gu3ss/@') })).toMatch(/^2: --nats must be/);
  });

  test('with a creds file', async ({ rig }) => {
    const { config, right, wrong } = operatorSetup(rig);
    const { url: nats } = await rig.broker({ args: ['-js', '-c', config] });
    expect(await attempt({ nats, natsCreds: right })).toBe('works');
    expect(await attempt({ nats, natsCreds: wrong })).toMatch(/^1: .*refused the credentials from --nats-creds/);
    expect(await attempt({ nats, natsCreds: writeTo(rig, 's3cret') })).toMatch(/^2: --nats-creds: .* must hold/);
    expect(await attempt({ nats, natsCreds: rig.newPath('none') })).toMatch(/^2: --nats-creds: cannot read.*ENOENT/);
  });

  test.skipIf(!findProgram('openssl'))('with TLS and a client certificate', async ({ rig }) => {
    const [authority, otherAuthority] = [certificate(rig), certificate(rig)];
    const serve = async (name: string) => {
      const { cert, key } = certificate(rig, name, authority);
      const args = ['-js', '--tlsverify', '--tlscacert', authority.cert, '--tlscert', cert, '--tlskey', key];
      return (await rig.broker({ args })).url.replace('nats:', 'tls:');
    };
    const [client, stranger] = [authority, otherAuthority].map((issuer) => certificate(rig, 'DNS:client', issuer));
    const right = {
      nats: await serve('IP:127.0.0.1'),
      tlsCa: authority.cert,
      tlsCert: client.cert,
      tlsKey: client.key,
    };
    expect(await attempt(right)).toBe('works');
    expect(await attempt({ ...right, tlsCa: otherAuthority.cert })).toMatch(/^1: .*cannot be trusted.*--tls-ca/);
    expect(await attempt({ ...right, nats: await serve('DNS:localhost') })).toMatch(/^1: .*cannot be trusted/);
    expect(await attempt({ nats: right.nats, tlsCa: right.tlsCa })).toMatch(/^1: .*may require --tls-cert/);
    expect(await attempt({ ...right, tlsCert: stranger.cert, tlsKey: stranger.key })).toMatch(/^1: .*Check --tls-cert/);
    expect(await attempt({ ...right, tlsKey: stranger.key })).toMatch(/^2: --tls-key must be/);
    expect(await attempt({ ...right, tlsCa: client.key })).toMatch(/^2: --tls-ca: .* must hold a certificate/);
  });

  test('by tls:// never falls back to plaintext', async ({ rig }) => {
    const { url } = await rig.broker();
    expect(await attempt({ nats: url.replace('nats:', 'tls:') })).toMatch(/^1: .*does not offer TLS/);
  });

  test('to a broker that is absent or unsuitable says how to start one', async ({ rig }) => {
    const plain = await rig.broker({ args: [] });
    expect(await attempt({ nats: plain.url })).toMatch(/^1: .*has no JetStream.*nats-server -js/);
    const narrow = await rig.broker({ args: ['-js', '-c', writeTo(rig, 'max_payload: 64KB')] });
    expect(await attempt({ nats: narrow.url })).toMatch(/^1: .*max_payload of 65536/);
    await plain.kill();
    const nats = plain.url.replace('//', '//s3cret@');
    expect(await attempt({ nats }, 0.5)).toMatch(/^1: No NATS broker answers.*nats-server -js/);
  });

  test('with flags that contradict each other is refused', async ({ rig }) => {
    const { url: nats } = await rig.broker();
    expect(await attempt({ nats, natsUser: 'ann' })).toMatch(/^2: .*given together/);
    expect(await attempt({ nats, tlsKey: 'key.pem' })).toMatch(/^2: .*given together/);
    expect(await attempt({ nats, natsToken: 's3cret', natsUser: 'a', natsPassword: 'b' })).toMatch(/^2: Give one kind/);
    expect(await attempt({ nats: nats.replace('nats:', 'http:') })).toMatch(/^2: --nats must be/);
  });

  test('a worker ends at once on wrong credentials, and when they are revoked', async ({ rig }) => {
    const broker = await rig.broker({ args: ['-js', '--auth', 's3cret'] });
    const [wrong, right] = ['gu3ss', 's3cret'].map((token) =>
      rig.worker(broker.url, [], { env: { ROADFRONT_NATS_TOKEN: token } }),
    );
    await right.says(/is ready/);
    expect(await wrong.ended()).toBe(1);
    await broker.kill();
    await rig.broker({ port: broker.port, args: ['-js', '--auth', 'changed'] });
    expect(await right.ended()).toBe(1);
    for (const { stderr } of [wrong, right]) {
      expect(stderr).toContain('refused the credentials from --nats-token');
      expect(stderr).not.toMatch(/s3cret|gu3ss/);
    }
  });

  test('a worker names a subject that it is denied', async ({ rig }) => {
    const users = 'authorization { users: [{ user: ann, password: pw, permissions: { subscribe: "_INBOX.>" } }] }';
    const { url } = await rig.broker({ args: ['-js', '-c', writeTo(rig, users)] });
    const worker = rig.worker(url, ['--nats-user', 'ann', '--nats-password', 'pw']);
    expect(await worker.ended()).toBe(1);
    expect(worker.stderr).toContain('denies this user subscription to roadfront.jobs');
  });
});
