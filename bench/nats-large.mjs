// Large jobs on a cluster of two single-threaded workers: a 20,000 × 20,000 terrain, and sweeps at two budgets.
// It writes a 1.6 GB file to the temporary folder, and reads peak memory from Linux's /proc.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transform } from 'esbuild';
import { Rig, ROOT } from '../scripts/support/processes.mjs';
import { PROBLEM, rounded, succeeds } from './support/rates.mjs';

const SIDE = 20_000;
const [WEST, NORTH] = [500_000, 4_220_000];

async function writeTerrain(path) {
  const { code } = await transform(readFileSync(join(ROOT, 'test/support/geotiff.ts')), { loader: 'ts' });
  const { writeGeoTiff } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const waves = (period) =>
    Float64Array.from({ length: SIDE + 256 }, (_, i) => Math.sin(i / period) + 0.3 * Math.sin((3.7 * i) / period));
  const [east, south] = [waves(410), waves(330)];
  const value = (column, row) => 900 + 25 * east[column] * south[row];
  writeGeoTiff(path, { columns: SIDE, rows: SIDE, cell: 1, corner: [WEST, NORTH], tile: 256, value });
}

function memoryOf({ process: { pid } }, field) {
  const status = existsSync(`/proc/${pid}`) ? readFileSync(`/proc/${pid}/status`, 'utf8') : '';
  return Math.round((1024 * status.match(`${field}:\\s*(\\d+)`)?.[1]) / 1e6);
}

/** A new broker and new workers each time, so that the peaks are this run's. The caches last. */
async function onCluster(rig, problem, flags) {
  const broker = await rig.broker();
  const workers = ['a', 'b'].map((name) => rig.worker(broker.url, ['--cache', join(rig.folder, name)]));
  await Promise.all(workers.map((worker) => worker.says(/is ready/)));
  const out = rig.newPath('out');
  const began = performance.now();
  const cluster = ['--nats', broker.url, '--min-workers', 2];
  const coordinator = rig.roadfront(['solve', problem, '--out', out, ...cluster, ...flags]);
  let peak = 0;
  const watch = setInterval(() => {
    peak = memoryOf(coordinator, 'VmHWM') || peak;
  }, 20);
  await coordinator.says(/Solving/, 3600).catch(() => {});
  const startSeconds = (performance.now() - began) / 1000;
  await succeeds(coordinator).finally(() => clearInterval(watch));
  const { evaluations, seconds } = JSON.parse(readFileSync(join(out, 'front.json'), 'utf8'));
  const [, tiles, fetched] = await workers[0].says(/tiles: (\d+), fetched: (\d+)/);
  const peaks = [peak, Math.max(...workers.map((worker) => memoryOf(worker, 'VmHWM'))), memoryOf(broker, 'VmHWM')];
  const row = {
    'starts after, s': rounded(startSeconds, 1),
    'solves for, s': rounded(seconds, 1),
    evaluations,
    'tiles fetched': `${fetched} of ${tiles}`,
    'peak MB: coordinator, worker, broker': peaks.join(', '),
    'worker MB after': memoryOf(workers[0], 'VmRSS'),
  };
  await Promise.all([broker, ...workers].map((child) => child.kill()));
  return row;
}

async function largeTerrain(rig) {
  const terrain = `${rig.newPath('terrain')}.tif`;
  await writeTerrain(terrain);
  const table = {};
  for (const kilometers of [1, 20]) {
    const problem = `${rig.newPath('road')}.json`;
    const step = Math.round((1000 * kilometers) / Math.SQRT2);
    const start = [WEST + 2900, NORTH - 2900];
    writeFileSync(problem, JSON.stringify({ terrain, start, end: [start[0] + step, start[1] - step] }));
    for (const run of ['first', 'second'])
      table[`${kilometers} km, ${run} run`] = await onCluster(rig, problem, ['--evaluations', 10_000]);
  }
  console.table(table);
}

async function sweeps(rig) {
  const table = {};
  for (const times of [1, 10]) {
    const ws = ['--solver', 'ws', '--weights', 1001, '--evaluations', 300_000 * times];
    table[`ws, 1,001 weights, budget × ${times}`] = await onCluster(rig, PROBLEM, ws);
  }
  for (const times of [1, 10]) {
    const ga = ['--solver', 'ga', '--runs', 100, '--evaluations', 5100 * times];
    table[`ga, 100 runs, budget × ${times}`] = await onCluster(rig, PROBLEM, ga);
  }
  console.log(PROBLEM);
  console.table(table);
}

const rig = new Rig();
try {
  if (process.argv[2] !== 'sweeps') await largeTerrain(rig);
  if (process.argv[2] !== 'terrain') await sweeps(rig);
} finally {
  await rig.close();
}
