// Workers that speak the real protocol, each on its own connection, but sleep and then replay recorded results.
//   node simulated-workers.mjs URL COUNT RECORDING SLEEP_MS CLAIMED_MS [THREADS]
// With a SLEEP_MS such as `x0.5`, each task takes and claims that multiple of its own time, from the file RECORDING.ms.
import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { deserialize } from 'node:v8';
import { RecordWriter } from '../../dist/shared/tasks/records.js';
import { Broker } from '../../dist/shared/wire/nats/broker.js';
import { LoadedTerrains } from '../../dist/worker/loaded-terrains.js';
import { ThreadSemaphore } from '../../dist/worker/thread-semaphore.js';
import { TileCache } from '../../dist/worker/tile-cache.js';
import { WorkerNode } from '../../dist/worker/worker-node.js';

export const WORKERS_SCRIPT = fileURLToPath(import.meta.url);
export const QUIET = { info() {}, warn: console.error };
export const keyOf = (task) => hash('md5', task, 'latin1');

export function* recordsIn(records) {
  for (let at = 0; at < records.length; at += records[at]) yield records.subarray(at, at + records[at]);
}

/** One thread. Like a real one, it starts a queued batch the moment that the one before ends. */
function sleepingPool(recording, ownMs, sleepMs, claimedMs) {
  const writer = new RecordWriter();
  let busyUntil = 0;
  return {
    async run([tasks]) {
      let [sleeps, claims] = [0, 0];
      for (const task of recordsIn(tasks)) {
        const key = keyOf(task);
        const result = recording.get(key);
        if (!result) throw new Error('This task was not recorded.');
        writer.append(result);
        sleeps += ownMs?.(key) ?? sleepMs;
        claims += ownMs?.(key) ?? claimedMs;
      }
      const results = writer.take();
      const end = Math.max(busyUntil, performance.now()) + sleeps;
      busyUntil = end;
      while (performance.now() < end) await sleep(Math.ceil(end - performance.now()));
      return { results, seconds: claims / 1000 };
    },
    async destroy() {},
  };
}

if (process.argv[1] === WORKERS_SCRIPT) {
  const [nats, count, file, sleepMs, claimedMs, threads = 1] = process.argv.slice(2);
  const recording = deserialize(readFileSync(file));
  const msByTask = sleepMs.startsWith('x') ? deserialize(readFileSync(`${file}.ms`)) : null;
  const ownMs = msByTask && ((key) => Number(sleepMs.slice(1)) * msByTask.get(key));
  const terrains = new LoadedTerrains(new TileCache('', 0, QUIET));
  for (let i = 0; i < Number(count); i++)
    new WorkerNode({
      worker: `simulated-${i}`,
      threads: Number(threads),
      broker: await Broker.connect({ nats }, { waitSeconds: 10, log: QUIET }),
      terrains,
      semaphore: new ThreadSemaphore(Number(threads)),
      log: QUIET,
      startPool: async () => sleepingPool(recording, ownMs, Number(sleepMs), Number(claimedMs)),
    });
  console.error('The workers are connected.');
}
