/** A coordinator's evaluator in this process, with real workers and a real broker. */
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, vi } from 'vitest';
import type { Polygon } from '../../src/shared/problem.js';
import { TaskKind } from '../../src/shared/tasks/kinds.js';
import { bytesOf, contentHash, decode, encode } from '../../src/shared/wire/codec.js';
import { VERSIONS } from '../../src/shared/wire/protocol.js';
import { eventually } from '../support/broker.js';
import { withThreadFaults } from '../support/thread-faults.mjs';
import { writeTo } from './credentials.js';
import { directly, hillJob, hillTasks } from './jobs.js';
import { test } from './open-job.js';

vi.setConfig({ maxConcurrency: 8 });

const METRICS = ['--metrics-port', 0];
const jobIn = (announcement: Uint8Array) => (decode(announcement) as { job: string }).job;

describe.concurrent('over NATS', () => {
  test('a small job does not wait for the batches of a large one, and neither leaves anything behind', async ({
    rig,
    open,
    spy,
  }) => {
    const { url } = await rig.broker();
    const release = rig.newPath('release');
    // Each job's thread counts its own batches, so only the large job's is held up.
    const worker = rig.worker(url, METRICS, withThreadFaults({ after: 10, stallUntil: release }));
    const [busy, modest] = await Promise.all([open(url, hillJob(5)), open(url, hillJob(9))]);
    for (let i = 0; i < 10; i++) await busy.check(1);
    const flood = busy.check(5000);
    await worker.says(/stalled/);
    for (let i = 0; i < 10; i++) await modest.check(1);
    writeFileSync(release, '');
    await flood;

    void busy.evaluator.evaluate(hillTasks(50_000));
    await Promise.all([busy.evaluator.close(), modest.evaluator.close()]);
    await eventually(async () => (await worker.metrics()).roadfront_jobs === 0, 5);
    expect(await worker.metrics()).toMatchObject({ roadfront_terrain_memory_bytes: 0 });
    const { streams } = await (await spy(url)).jetstreamManager();
    expect((await streams.info('ROADFRONT_WORK')).state).toMatchObject({ messages: 0, consumer_count: 0 });
    expect((await streams.info('KV_ROADFRONT_CONTENT')).config.max_age).toBe(600e9);
  });

  test('a worker fetches tiles once, and a damaged one in the store is replaced', async ({ rig, open, spy }) => {
    const { url } = await rig.broker();
    const cache = ['--cache', rig.newPath('cache'), ...METRICS];
    const first = rig.worker(url, cache);
    const { check } = await open(url, hillJob());
    expect(await first.metrics()).toMatchObject({ roadfront_tile_cache_misses_total: 4 });
    await first.ended('SIGTERM');

    const second = rig.worker(url, cache);
    await check(100);
    expect(await second.metrics()).toMatchObject({
      roadfront_tile_cache_misses_total: 0,
      roadfront_tile_cache_hits_total: 4,
    });
    await second.ended('SIGTERM');

    const store = await (await spy(url)).jetstream().views.kv('ROADFRONT_CONTENT');
    const names: string[] = [];
    for await (const name of await store.keys()) names.push(name);
    for (const name of names) await store.put(name, 'damaged');
    rig.worker(url);
    await check(100);
    for (const name of names) expect(contentHash((await store.get(name))?.value as Uint8Array)).toBe(name);
  });

  test('a problem larger than a message reaches the worker', async ({ rig, open }) => {
    const ring = (i: number): Polygon => [
      Array.from({ length: 12 }, (_, k) => [(i % 110) * 5.3 + Math.cos(k / 2), (i / 110) * 5.3 + Math.sin(k / 2)]),
    ];
    const polygons = Array.from({ length: 12_000 }, (_, i) => ring(i));
    const job = hillJob(5, { zones: [{ name: 'rock', polygons, avoid: false, cutSlope: 0.25 }] });
    expect(encode(job.problem).length).toBeGreaterThan(2 << 20);
    expect(directly(job, hillTasks(3))).not.toEqual(directly(hillJob(), hillTasks(3)));
    const { url } = await rig.broker();
    rig.worker(url);
    await (await open(url, job)).check(50);
  });

  test('results larger than a message arrive whole', async ({ rig, open }) => {
    // The genes of a road with one free node, and so many variations that the task is nearly a megabyte.
    const variations = Array.from({ length: 60_000 }, (_, i) => [0, i / 60_000]).flat();
    const task = Float64Array.from([5 + variations.length, TaskKind.Genes, 60_000, 1, 0, ...variations]);
    const job = hillJob(5, { end: [40, 50, 100] });
    const expected = directly(job, task);
    expect(expected.byteLength).toBeGreaterThan(1 << 20);
    const { url } = await rig.broker();
    rig.worker(url);
    const results = await (await open(url, job)).evaluator.evaluate(task);
    expect(contentHash(bytesOf(results))).toBe(contentHash(bytesOf(expected)));
  });

  test('a slow worker takes less work', async ({ rig, open }) => {
    const { url } = await rig.broker();
    const slow = rig.worker(url, METRICS, withThreadFaults({ delayMs: 500 }));
    const fast = rig.worker(url, METRICS);
    const { evaluator } = await open(url, hillJob(), { minWorkers: 2 });
    await evaluator.evaluate(hillTasks(60_000));
    const [few, many] = await Promise.all(
      [slow, fast].map(async (w) => (await w.metrics()).roadfront_evaluations_total),
    );
    expect(few).toBeGreaterThan(0);
    expect(few).toBeLessThan(many / 2);
  });

  test('a long task on a healthy worker is left alone', async ({ rig, open }) => {
    const { url } = await rig.broker();
    for (const _ of [1, 2]) rig.worker(url, [], withThreadFaults({ delayMs: 8500 }));
    const { check, metric } = await open(url, hillJob(), { minWorkers: 2 });
    await check(1);
    expect(await metric('batch_retries_total')).toMatchObject([{ value: 0 }]);
    expect(await metric('workers')).toMatchObject([{ value: 2 }]);
  });

  test("a straggler's batch goes to another worker", async ({ rig, open }) => {
    const { url } = await rig.broker();
    const straggler = rig.worker(url, [], withThreadFaults({ after: 25, stallUntil: rig.newPath('never') }));
    const { check, log } = await open(url, hillJob());
    for (let i = 0; i < 25; i++) await check(1);
    const stuck = check(1);
    await straggler.says(/stalled/);
    rig.worker(url);
    await stuck;
    expect(log.lines).toContain('A batch is overdue, and was offered again.');
  });

  test('a batch that the broker loses is sent again', async ({ rig, open, spy }) => {
    const { url } = await rig.broker();
    const first = rig.worker(url);
    const { check, log } = await open(url, hillJob());
    await first.ended('SIGTERM');
    const lost = check(1);
    const { streams } = await (await spy(url)).jetstreamManager();
    await eventually(async () => (await streams.purge('ROADFRONT_WORK')).purged > 0);
    rig.worker(url);
    await lost;
    expect(log.lines).toContain('A batch was lost, and was sent again.');
  });

  /**
   * The run's error, when a worker seems ready, for so many resends, and is never handed a batch. The queue either
   * loses all that it is given, or keeps it.
   */
  async function failureWithoutDeliveries({ rig, open, spy }, { waitSeconds, loses, resends = Infinity }) {
    const { url } = await rig.broker();
    const connection = await spy(url);
    let isAlive = true;
    const report = encode({ ...VERSIONS, worker: 'idle', state: 'ready', threads: 1, holding: [], reason: '' });
    connection.subscribe('roadfront.jobs', {
      callback: (_, { data }) => isAlive && connection.publish(`roadfront.job.${jobIn(data)}.workers`, report),
    });
    const { evaluator, metric } = await open(url, hillJob(), { waitSeconds });
    let failure: Error | undefined;
    evaluator.evaluate(hillTasks(1)).catch((error) => {
      failure = error;
    });
    const { streams } = await connection.jetstreamManager();
    await eventually(async () => {
      isAlive = (await metric('batch_retries_total'))[0].value < resends;
      if (loses) await streams.purge('ROADFRONT_WORK');
      await sleep(150);
      return failure;
    });
    return failure.message;
  }

  test.for(['loses', 'keeps'])('a broker that %s all batches is named', async (fate, { rig, open, spy }) => {
    const message = await failureWithoutDeliveries({ rig, open, spy }, { waitSeconds: 2, loses: fate === 'loses' });
    expect(message).toMatch(/could not hold the work for 2 s.*hands them to no worker/);
  });

  test('a broker is no longer blamed for undelivered batches once the last worker is gone', async ({
    rig,
    open,
    spy,
  }) => {
    const message = await failureWithoutDeliveries({ rig, open, spy }, { waitSeconds: 9, loses: true, resends: 2 });
    expect(message).toMatch(/^No worker at/);
  });

  test('the permissions that the manual lists are enough', async ({ rig, open }) => {
    const both = '"roadfront.>", "_INBOX.>"';
    const permissions = `{ subscribe: [${both}], publish: [${both}, "$JS.>", "$KV.ROADFRONT_CONTENT.>"] }`;
    const config = writeTo(rig, `authorization { users: [{ user: ann, password: pw, permissions: ${permissions} }] }`);
    const url = (await rig.broker({ args: ['-js', '-c', config] })).url.replace('//', '//ann:pw@');
    rig.worker(url);
    await (await open(url, hillJob())).check(100);
  });

  test('on SIGTERM a worker answers what it holds, then leaves', async ({ rig, open }) => {
    const { url } = await rig.broker();
    const release = rig.newPath('release');
    const worker = rig.worker(url, [], withThreadFaults({ stallUntil: release }));
    const { check, metric } = await open(url, hillJob());
    const held = check(1);
    await worker.says(/stalled/);
    const exited = worker.ended('SIGTERM');
    await worker.says(/Finishing/);
    await sleep(300);
    writeFileSync(release, '');
    await held;
    expect(await exited).toBe(0);
    await eventually(async () => (await metric('worker_evaluations_total')).length === 0, 3);
    expect(await metric('batch_retries_total')).toMatchObject([{ value: 0 }]);
  });

  test('a task that fails everywhere ends the run with its cause, and the worker lives on', async ({ rig, open }) => {
    const { url } = await rig.broker();
    rig.worker(url);
    const { evaluator } = await open(url, hillJob());
    await expect(evaluator.evaluate(Float64Array.of(3, 99, 1))).rejects.toThrow(/failed 3 times.*no kind 99/);
    await (await open(url, hillJob())).check(10);
  });

  test('one faulty worker does not end the run', async ({ rig, open }) => {
    const { url } = await rig.broker();
    rig.worker(url, [], withThreadFaults({ error: 'bad memory' }));
    rig.worker(url);
    const { check, log } = await open(url, hillJob(), { minWorkers: 2 });
    await check(5000);
    expect(log.lines.join()).toContain('bad memory');
  });

  test('unlike versions refuse each other, by name', async ({ rig, open, spy }) => {
    const { url } = await rig.broker();
    const newer = await spy(url);
    const subscription = newer.subscribe('roadfront.jobs', {
      callback: (_, { data }) => {
        const report = encode({ ...VERSIONS, model: 999, worker: 'newer' });
        newer.publish(`roadfront.job.${jobIn(data)}.workers`, report);
      },
    });
    await newer.flush();
    await expect(open(url, hillJob(), { waitSeconds: 2 })).rejects.toThrow(/Refused worker newer.*model version 999/);
    subscription.unsubscribe();

    const worker = rig.worker(url);
    await worker.says(/is ready/);
    const job = '0123456789abcdef';
    const replies: unknown[] = [];
    newer.subscribe(`roadfront.job.${job}.workers`, { callback: (_, { data }) => replies.push(decode(data)) });
    await eventually(() => {
      newer.publish('roadfront.jobs', encode({ ...VERSIONS, protocol: 999, job, somethingNew: true }));
      return replies.length > 0;
    });
    expect(replies[0]).toEqual({ ...VERSIONS, worker: expect.any(String) });
    await worker.says(/Refused job.*protocol version 999/);
  });

  test('a worker says why it cannot take a job', async ({ rig, open }) => {
    const { url } = await rig.broker();
    await rig.worker(url).says(/is ready/);
    const job = hillJob(5, { segmentsPerTangent: 0 });
    await expect(open(url, job, { waitSeconds: 2 })).rejects.toThrow(/cannot take this job.*segmentsPerTangent/);
  });

  test.for(['worker', 'broker'] as const)('a run ends after --wait without its %s', async (victim, { rig, open }) => {
    const broker = await rig.broker();
    const worker = rig.worker(broker.url);
    await worker.says(/is ready/);
    const { evaluator } = await open(broker.url, hillJob(), { waitSeconds: 3 });
    await { worker, broker }[victim].ended('SIGTERM');
    await expect(evaluator.evaluate(hillTasks(5))).rejects.toThrow(
      victim === 'worker' ? /No worker .* after 3 s.*roadfront worker/ : /has been gone for 3 s/,
    );
  });
});
