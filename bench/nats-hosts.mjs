// The speed of a wide job across hosts, with delay and loss on every link, against loopback. The search, the broker and
// the network are real. The workers are SIMULATED: each sleeps for a task's recorded processor time, and repeats its result.
//   [DELAY=20] [LOSS=1] [WORKERS=4] [RUNS=8] [SCALE=1, of the tasks' times] [RECORDING=file to keep] node bench/nats-hosts.mjs [PROBLEM]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { serialize } from 'node:v8';
import { createOptimization } from '../dist/coordinator/run/road-optimization.js';
import { resolveSettings } from '../dist/coordinator/run/settings.js';
import { loadSite } from '../dist/formats/site.js';
import { RoadModel } from '../dist/shared/road/road-model.js';
import { joinRecords } from '../dist/shared/wire/batcher.js';
import { createTaskRunner } from '../dist/worker/tasks/runner.js';
import { Hosts, HostsUnavailable } from '../scripts/support/hosts.mjs';
import { Rig, ROOT } from '../scripts/support/processes.mjs';
import { rounded } from './support/rates.mjs';
import { timed } from './support/simulated-cluster.mjs';
import { keyOf, recordsIn, WORKERS_SCRIPT } from './support/simulated-workers.mjs';

const PROBLEM = process.argv[2] ?? join(ROOT, 'examples/forest-road.yaml');
const { DELAY = 20, LOSS = 1, WORKERS = 4, RUNS = 8, EVALUATIONS = 20_000, SCALE = 1, RECORDING } = process.env;
const SETTINGS = { runs: Number(RUNS), evaluations: Number(EVALUATIONS) };

async function record(file) {
  const site = await loadSite(PROBLEM);
  const runner = createTaskRunner(site);
  const [results, times] = [new Map(), new Map()];
  const work = (task) => {
    const [result, seconds] = timed(() => runner.run(task).slice());
    results.set(keyOf(task), result);
    times.set(keyOf(task), 1000 * seconds);
    return result;
  };
  const evaluate = async (tasks) => joinRecords([...recordsIn(tasks)].map(work));
  await createOptimization(new RoadModel(site), resolveSettings(SETTINGS)).solve({ evaluate });
  writeFileSync(file, serialize(results));
  writeFileSync(`${file}.ms`, serialize(times));
  const ms = [...times.values()].sort((a, b) => a - b);
  const seconds = rounded(ms.reduce((sum, each) => sum + each) / 1000, 1);
  console.log(`${ms.length} tasks take ${seconds} s; the median ${rounded(ms[ms.length >> 1], 0)} ms.`);
}

async function replay(rig, file, hosts) {
  const broker = await rig.broker(hosts?.brokerOptions);
  const workers = rig.start(process.execPath, [WORKERS_SCRIPT, broker.url, `${WORKERS}`, file, `x${SCALE}`, '0'], {
    host: await hosts?.add('workers', { sees: [dirname(WORKERS_SCRIPT), file, `${file}.ms`] }),
  });
  await workers.says(/connected/);
  const out = rig.newPath('out');
  const flags = Object.entries({ ...SETTINGS, 'min-workers': WORKERS, nats: broker.url, out });
  const coordinator = rig.roadfront(['solve', PROBLEM, ...flags.map(([name, value]) => `--${name}=${value}`)], {
    host: await hosts?.add('coordinator', { sees: 'all' }),
  });
  if ((await coordinator.ended(null, 900)) !== 0) throw new Error(coordinator.stderr);
  await Promise.all([workers.kill(), broker.kill()]);
  return JSON.parse(readFileSync(join(out, 'front.json'), 'utf8'));
}

const rig = new Rig();
try {
  const hosts = await Hosts.start(rig, { delayMs: Number(DELAY), lossPercent: Number(LOSS) });
  const file = RECORDING ?? rig.newPath('recording');
  if (!existsSync(file)) await record(file);
  const [near, far] = [await replay(rig, file), await replay(rig, file, hosts)];
  const { sent, lost } = hosts.packets;
  console.table({
    [`${WORKERS} workers, ${DELAY} ms, ${LOSS}%`]: {
      'loopback, s': rounded(near.seconds, 1),
      'across hosts, s': rounded(far.seconds, 1),
      speed: rounded(near.seconds / far.seconds, 2),
      'packets lost': `${lost} of ${sent}`,
      'same designs': JSON.stringify(near.designs) === JSON.stringify(far.designs),
    },
  });
} catch (error) {
  if (!(error instanceof HostsUnavailable)) throw error;
  console.log(`Skipped. ${error.message}`);
} finally {
  await rig.close();
}
