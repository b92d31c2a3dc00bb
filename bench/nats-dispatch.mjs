// The processor time that the coordinator spends to get one task to a worker and its result back, and the cores that
// this would let it feed. The broker is real. The 1,000 threads are SIMULATED: they repeat one recorded result of
// `bilevel` at once, and claim the time in the table. The solver's own share is in time-to-road.mjs.
import { writeFileSync } from 'node:fs';
import { serialize } from 'node:v8';
import { createClusterEvaluator } from '../dist/coordinator/dispatch/cluster-evaluator.js';
import { createOptimization } from '../dist/coordinator/run/road-optimization.js';
import { resolveSettings } from '../dist/coordinator/run/settings.js';
import { loadSite } from '../dist/formats/site.js';
import { RoadModel } from '../dist/shared/road/road-model.js';
import { Broker } from '../dist/shared/wire/nats/broker.js';
import { createLocalEvaluator } from '../dist/worker/local-evaluator.js';
import { Rig } from '../scripts/support/processes.mjs';
import { PROBLEM, rounded } from './support/rates.mjs';
import { keyOf, QUIET, recordsIn, WORKERS_SCRIPT } from './support/simulated-workers.mjs';

const [WORKERS, THREADS] = [20, 50];
const TASKS = Number(process.env.TASKS ?? 30_000);
/** A task's milliseconds, and the tasks in flight for each thread. */
const CASES = [
  [5, 3],
  [5, 30],
  [50, 3],
  [500, 3],
];

/** The last task of a short run, and its result. */
async function recordTask(site) {
  const pool = await createLocalEvaluator(site, { threads: 1 });
  let recorded;
  const evaluate = async (tasks) => {
    const results = await pool.evaluate(tasks);
    recorded = [tasks, results].map((records) => recordsIn(records).next().value.slice());
    return results;
  };
  await createOptimization(new RoadModel(site), resolveSettings({ solver: 'bilevel', evaluations: 20_000 })).solve({
    evaluate,
  });
  await pool.close();
  return recorded;
}

/** Each call holds one task, which is the dearest way to ask. */
async function microsecondsEach(evaluator, task, inFlight, count) {
  let left = count;
  const before = process.cpuUsage();
  const caller = async () => {
    while (left-- > 0) await evaluator.evaluate(task);
  };
  await Promise.all(Array.from({ length: inFlight }, caller));
  const { user, system } = process.cpuUsage(before);
  return (user + system) / count;
}

const site = await loadSite(PROBLEM);
const [task, result] = await recordTask(site);
console.log(`${PROBLEM}: a task of ${task.byteLength} bytes, and a result of ${result.byteLength}.`);
const rig = new Rig();
try {
  const file = rig.newPath('recording');
  writeFileSync(file, serialize(new Map([[keyOf(task), result]])));
  const { url } = await rig.broker();
  const table = {};
  for (const [taskMs, width] of CASES) {
    const crowd = rig.start(process.execPath, [WORKERS_SCRIPT, url, WORKERS, file, 0, taskMs, THREADS].map(String));
    await crowd.says(/connected/);
    const broker = await Broker.connect({ nats: url }, { waitSeconds: 10, log: QUIET });
    const evaluator = await createClusterEvaluator(site, broker, { minWorkers: WORKERS, waitSeconds: 30, log: QUIET });
    const inFlight = width * WORKERS * THREADS;
    await microsecondsEach(evaluator, task, inFlight, TASKS / 4);
    const each = await microsecondsEach(evaluator, task, inFlight, Math.max(TASKS, 4 * inFlight));
    table[`${taskMs} ms, ${width} in flight a thread`] = {
      'µs a task': rounded(each, 1),
      'cores it could feed': Math.round((1000 * taskMs) / each),
    };
    await evaluator.close();
    await crowd.kill();
  }
  console.table(table);
} finally {
  await rig.close();
}
