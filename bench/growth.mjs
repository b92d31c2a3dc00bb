// Time and memory of a whole solve on made-up hills, as one thing at a time grows tenfold.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Rig } from '../scripts/support/processes.mjs';
import { rounded, succeeds } from './support/rates.mjs';

const BASE = { meters: 1000, cell: 10, runs: 1, evaluations: 10_000 };
const CASES = {
  base: {},
  '10 × length': { meters: 10_000 },
  '10 × resolution': { cell: 1 },
  '10 × runs': { runs: 10 },
  '10 × evaluations': { evaluations: 100_000 },
};
const [WIDTH, MARGIN] = [1000, 200];
const SAY_PEAK = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS));`;

const hills = (x, y) => 800 + 14 * Math.sin(x / 95) * Math.cos(y / 130) + 3 * Math.sin((x + y) / 37);

function writeProblem(rig, { meters, cell }) {
  const steps = (length) => Array.from({ length: length / cell + 1 }, (_, i) => i * cell);
  const [xs, ys] = [steps(meters + 2 * MARGIN), steps(WIDTH).reverse()];
  const header = `ncols ${xs.length}\nnrows ${ys.length}\nxllcenter 0\nyllcenter 0\ncellsize ${cell}`;
  const rows = ys.map((y) => xs.map((x) => hills(x, y).toFixed(2)).join(' '));
  const [terrain, path] = [`${rig.newPath('hills')}.asc`, `${rig.newPath('problem')}.json`];
  writeFileSync(terrain, `${header}\n${rows.join('\n')}\n`);
  const [start, end] = [MARGIN, MARGIN + meters].map((x) => [x, WIDTH / 2]);
  writeFileSync(path, JSON.stringify({ terrain, start, end, corridorWidth: WIDTH }));
  return path;
}

async function measure(rig, size) {
  const out = rig.newPath('out');
  const args = ['solve', writeProblem(rig, size), '--runs', size.runs, '--evaluations', size.evaluations, '--out', out];
  const began = performance.now();
  const { stderr } = await succeeds(rig.roadfront([...args, '--threads', 2], { nodeArgs: ['--import', SAY_PEAK] }));
  const wall = (performance.now() - began) / 1000;
  const { seconds } = JSON.parse(readFileSync(join(out, 'front.json'), 'utf8'));
  return { solving: seconds, wall, megabytes: Number(stderr.match(/^peak (\d+)/m)[1]) / 1024 };
}

const rig = new Rig();
try {
  const table = {};
  let base;
  for (const [name, change] of Object.entries(CASES)) {
    const { solving, wall, megabytes } = await measure(rig, { ...BASE, ...change });
    base ??= { solving, wall, megabytes };
    table[name] = {
      'solving s': rounded(solving),
      'solving ratio': rounded(solving / base.solving, 1),
      'whole command ratio': rounded(wall / base.wall, 1),
      'peak MB': Math.round(megabytes),
      'memory ratio': rounded(megabytes / base.megabytes),
    };
  }
  console.log('bilevel on two threads. Ten times the resolution is a hundred times the samples.');
  console.table(table);
} finally {
  await rig.close();
}
