/** Each way to set up a real broker either runs a job, or names its cause. */
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { describe, expect, vi } from 'vitest';
import { findProgram, type Rig } from '../../scripts/support/processes.mjs';
import { explainRejection } from '../../src/shared/wire/nats/connect-errors.js';
import { probeRejection } from '../../src/shared/wire/nats/probes.js';
import { eventually } from '../support/broker.js';
import { BrokerCluster } from '../support/broker-cluster.mjs';
import { MAIN } from '../support/cli.js';
import { certificate, writeTo } from './credentials.js';
import { PROBLEM } from './disturbed-run.mjs';
import { handshakeFirstBroker } from './handshake-first.js';
import { hillJob, hillTasks } from './jobs.js';
import { test } from './open-job.js';

vi.setConfig({ maxConcurrency: 6 });

const BRIEFLY = { waitSeconds: 2 };
const account = (jetStream: string) => `
  jetstream {}
  accounts { A { ${jetStream}, users: [{ user: ann, password: pw }] }, B { jetstream: enabled } }
  no_auth_user: ann`;
const brokerWith = (rig: Rig, config: string) => rig.broker({ args: ['-c', writeTo(rig, config)] });

describe.concurrent('a job runs', () => {
  test.for([
    ['that requires max_bytes', account('jetstream { max_mem: 64MB, max_file: 64MB, max_bytes_required: true }')],
    ['that allows no memory storage', account('jetstream { max_mem: 0, max_file: 1GB }')],
    ['that allows no file storage', account('jetstream { max_mem: 1GB, max_file: 0 }')],
    [
      'with small streams, on disk only',
      account('jetstream { max_mem: 0, max_file: 8MB, max_bytes_required: true, disk_max_stream_bytes: 2MB }'),
    ],
  ])('in an account %s', async ([, config], { rig, open }) => {
    const { url } = await brokerWith(rig, config);
    rig.worker(url);
    await (await open(url, hillJob())).check(2000);
  });

  test('in a small store that others have filled, as soon as there is room for a batch', async ({ rig, open, spy }) => {
    const { url } = await brokerWith(rig, 'jetstream { max_memory_store: 1MB, max_file_store: 2MB }');
    rig.worker(url, ['--threads', 2]);
    const { check, log } = await open(url, hillJob());
    const other = await spy(url);
    const fill = (bytes: number) => other.jetstream().publish('roadfront.work.other', new Uint8Array(bytes));
    const { seq } = await fill(270_000);
    // Not to the last byte: a message that only just fits makes the server drop the oldest.
    const isFull = (error) => /maximum bytes exceeded/.test(error.api_error?.description);
    for (const bytes of [100_000, 5000]) while (!(await fill(bytes).then(() => false, isFull)));
    const checked = check(30_000);
    await eventually(() => log.lines.join().includes('maximum bytes exceeded'));
    await (await other.jetstreamManager()).streams.deleteMessage('ROADFRONT_WORK', seq, false);
    await checked;
    expect(log.lines.join()).not.toContain('was lost');
  });

  test('through a node of a cluster that has no JetStream itself', async ({ rig, open }) => {
    const edit = (text: string, node: number) => (node === 2 ? text.replace('jetstream {}', '') : text);
    const { nodes } = await BrokerCluster.start(rig, { jetStreamNodes: 2, edit });
    rig.worker(nodes[2].url);
    const { check, log } = await open(nodes[2].url, hillJob());
    await check(100);
    expect(log.lines.join()).toContain('keeps one copy');
  });

  test.skipIf(!findProgram('openssl'))('where TLS comes before the greeting', async ({ rig, open, onTestFinished }) => {
    const authority = certificate(rig);
    const url = await handshakeFirstBroker(rig, certificate(rig, 'IP:127.0.0.1', authority), onTestFinished);
    rig.worker(url, ['--tls-ca', authority.cert]);
    await (await open(url, hillJob(), { tlsCa: authority.cert })).check(100);
    await expect(open(url, hillJob(), { tlsCa: certificate(rig).cert })).rejects.toThrow(/cannot be trusted.*--tls-ca/);
  });
});

describe.concurrent('the cause is named', () => {
  test.for([
    ['no JetStream', account('exports: []'), /not enabled for account.*jetstream: enabled/],
    ['next to no room', account('jetstream { max_mem: 10KB, max_file: 10KB }'), /insufficient .*max_memory_store/],
    ['one stream only', account('jetstream { max_streams: 1 }'), /maximum number of streams.*two streams/],
  ] as const)('for an account with %s', async ([, config, cause], { rig, open }) => {
    await expect(open((await brokerWith(rig, config)).url, hillJob(), BRIEFLY)).rejects.toThrow(cause);
  });

  test('for more replicas than there are nodes', async ({ rig, open }) => {
    const opened = open((await rig.broker()).url, hillJob(), { ...BRIEFLY, replicas: 3 });
    await expect(opened).rejects.toThrow(/non-clustered.*--replicas/);
  });

  test.for([
    ['a server', 'jetstream {}, max_connections: 1'],
    ['an account', account('jetstream: enabled, limits { max_connections: 1 }')],
  ])('for %s with no connection to spare, which is waited for', async ([, config], { rig, open, spy }) => {
    const { url } = await brokerWith(rig, config);
    const other = await spy(url);
    const worker = rig.worker(url);
    await expect(open(url, hillJob(), BRIEFLY)).rejects.toThrow(/takes no connection after 2 s.*max_connections/);
    await worker.says(/max_connections/);
    await other.close();
    await worker.says(/is ready/);
  });

  test('for a full server that is slow to greet', async () => {
    const server = createServer((socket) => {
      setTimeout(() => socket.end("INFO {}\r\n-ERR 'maximum connections exceeded'\r\n"), 1000);
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const rejection = await probeRejection(`127.0.0.1:${(server.address() as AddressInfo).port}`);
    server.close();
    expect(explainRejection(rejection)).toMatch(/^It is full/);
  });

  test('for a store that stays full', async ({ rig, open, spy }) => {
    const { url } = await rig.broker();
    await rig.worker(url).says(/is ready/);
    const { evaluator } = await open(url, hillJob(), BRIEFLY);
    await (await (await spy(url)).jetstreamManager()).streams.update('ROADFRONT_WORK', { max_bytes: 10 });
    await expect(evaluator.evaluate(hillTasks(5))).rejects.toThrow(/for 2 s.*maximum bytes.*max_memory_store/);
  });

  test('for a store that takes no terrain', async ({ rig, open, spy }) => {
    const { url } = await rig.broker();
    const bucket = { name: 'KV_ROADFRONT_CONTENT', subjects: ['$KV.ROADFRONT_CONTENT.>'], allow_direct: true };
    await (await (await spy(url)).jetstreamManager()).streams.add({ ...bucket, max_msg_size: 100_000 });
    await rig.worker(url).says(/is ready/);
    await expect(open(url, hillJob(), BRIEFLY)).rejects.toThrow(/could not hold the work.*message size exceeds/);
  });

  test.skipIf(process.platform !== 'linux').for([
    ['the terrain', 4e6, ['solve', PROBLEM, '--threads', '1']],
    ['the threads', 16e6, ['solve', PROBLEM, '--threads', '32']],
    ["a worker's threads", 16e6, ['worker', '--threads', '32']],
  ] as const)('for too little address space for %s', async ([, kilobytes, args], { rig }) => {
    const command = ['-c', `ulimit -v ${kilobytes} && exec "$@"`, 'sh', process.execPath, MAIN, ...args];
    if (args[0] === 'worker') command.push('--nats', (await rig.broker()).url);
    const child = rig.start('sh', command, { cwd: rig.folder });
    expect(await child.ended()).toBe(1);
    expect(child.stderr).toMatch(/^roadfront: .*address space.*ulimit -v/m);
  });

  test('for JetStream that goes down in mid-run', async ({ rig, open }) => {
    const config = writeTo(rig, 'jetstream {}');
    const broker = await rig.broker({ args: ['-c', config] });
    await rig.worker(broker.url).says(/is ready/);
    const { evaluator } = await open(broker.url, hillJob(), BRIEFLY);
    writeFileSync(config, 'jetstream: disabled');
    broker.kill('SIGHUP');
    await broker.says(/JetStream Shutdown/);
    await expect(evaluator.evaluate(hillTasks(5))).rejects.toThrow(/could not hold the work for 2 s.*JetStream/);
  });

  test('for a server in lame-duck mode', async ({ rig, open }) => {
    const broker = await rig.broker();
    await rig.worker(broker.url).says(/is ready/);
    const { evaluator, log } = await open(broker.url, hillJob(), BRIEFLY);
    broker.kill('SIGUSR2');
    await eventually(() => log.lines.join().includes('Lost the broker'));
    await expect(evaluator.evaluate(hillTasks(5))).rejects.toThrow(/gone for 2 s.*lame-duck/);
  });

  test.skipIf(!findProgram('openssl'))('for a broker that returns under another authority', async ({ rig, open }) => {
    const authority = certificate(rig);
    const serve = (issuer: typeof authority, port?: number) => {
      const { cert, key } = certificate(rig, 'IP:127.0.0.1', issuer);
      return rig.broker({ port, args: ['-js', '--tls', '--tlscert', cert, '--tlskey', key] });
    };
    const broker = await serve(authority);
    const worker = rig.worker(broker.url, ['--tls-ca', authority.cert]);
    const { evaluator } = await open(broker.url, hillJob(), { tlsCa: authority.cert });
    await broker.kill();
    await serve(certificate(rig), broker.port);
    await expect(evaluator.evaluate(hillTasks(5))).rejects.toThrow(/cannot be trusted.*--tls-ca/);
    expect(await worker.ended()).toBe(1);
    expect(worker.stderr).toMatch(/cannot be trusted.*--tls-ca/);
  });
});
