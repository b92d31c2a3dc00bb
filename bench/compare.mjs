// Compares two builds, or two sets of tuning values, on the same problems and seeds. Each search is real, but its clock
// is a SIMULATION of so many cores from measured processor time (support/simulated-cluster.mjs).
//
//   node bench/compare.mjs [--a SIDE] [--b SIDE] [--draw 8] [--draw-seed N] [--terrain FILE]... [PROBLEM]...
//                          [--seeds 3] [--seconds 30] [--cores 2] [--goal best] [--jobs 1] [--moves] [--keep DIR]
//
// A SIDE is the folder of a built checkout, values from src/shared/search/tuning.ts, or both: ../old, beamWidth=300,dropPvi=0.
// Without one it is this build. Without problems it draws some afresh. --moves lists what each move of side b cost and
// saved. --keep saves each search in a folder, and takes those that it finds there.
import { execFile } from 'node:child_process';
import { createHash, randomInt } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import { parseArgs, promisify } from 'node:util';
import { Rig, ROOT } from '../scripts/support/processes.mjs';
import { drawProblems, usualTerrains } from './support/drawn-problems.mjs';
import { mean, pairedRatio } from './support/paired.mjs';
import { rounded } from './support/rates.mjs';

const text = (fallback) => ({ type: 'string', default: fallback });
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    ...{ a: text(''), b: text(''), draw: text('8'), 'draw-seed': text(String(randomInt(1e6))) },
    ...{ seeds: text('3'), seconds: text('30'), cores: text('2'), goal: text('best'), jobs: text('1'), keep: text('') },
    terrain: { type: 'string', multiple: true },
    moves: { type: 'boolean' },
  },
});

function digestOfBuild(build) {
  const hash = createHash('sha256');
  for (const file of readdirSync(join(build, 'dist'), { recursive: true }).sort())
    if (file.endsWith('.js')) hash.update(readFileSync(join(build, 'dist', file)));
  return hash.digest('hex');
}

function sideOf(words) {
  const parts = words.split(',').filter(Boolean);
  const values = parts.filter((part) => part.includes('=')).map((part) => part.split('='));
  const build = resolve(parts.find((part) => !part.includes('=')) ?? ROOT);
  return {
    build,
    digest: digestOfBuild(build),
    tuning: Object.fromEntries(values.map(([name, value]) => [name, Number(value)])),
  };
}

async function search({ build, digest, tuning }, problem, seed) {
  const orders = {
    tuning,
    settings: { goal: flags.goal, seed },
    seconds: Number(flags.seconds),
    cores: Number(flags.cores),
  };
  const key = createHash('sha256')
    .update(JSON.stringify([digest, orders, readFileSync(problem, 'utf8')]))
    .digest('hex');
  const kept = flags.keep && join(flags.keep, `${key}.json`);
  if (kept && existsSync(kept)) return JSON.parse(readFileSync(kept, 'utf8'));
  const argv = [join(ROOT, 'bench/support/one-search.mjs'), JSON.stringify({ ...orders, build, problem })];
  const { stdout } = await promisify(execFile)(process.execPath, argv);
  if (kept) writeFileSync(kept, stdout);
  return JSON.parse(stdout);
}

/** Side by side, so that a change in the machine's load meets both. */
async function searchAll(sides, problems, seeds) {
  const found = problems.map(() => seeds.map(() => []));
  const waiting = seeds.flatMap((seed, s) =>
    problems.flatMap((problem, p) =>
      sides.map((side, which) => async () => {
        found[p][s][which] = await search(side, problem, seed);
        console.error(`${nameOf(problem)}, seed ${seed}, ${'ab'[which]}: ${Math.round(costOf(found[p][s][which]))}`);
      }),
    ),
  );
  const work = async () => {
    while (waiting.length > 0) await waiting.shift()();
  };
  await Promise.all(Array.from({ length: Number(flags.jobs) }, work));
  return found;
}

const nameOf = (problem) => basename(problem, extname(problem));
const costOf = ({ history }) => history.at(-1)?.[1] ?? Infinity;
const percent = (ratio) => rounded(100 * (ratio - 1));
const spreadOf = (costs) => percent(Math.max(...costs) / Math.min(...costs));

function printCosts(problems, found) {
  const pairs = found.map((seeds) => seeds.map((sides) => sides.map(costOf)));
  const rowOf = (seeds) => {
    const [a, b] = [0, 1].map((which) => seeds.map((sides) => sides[which]));
    const costs = {
      a: Math.round(mean(a)),
      b: Math.round(mean(b)),
      'b over a, %': percent(pairedRatio([seeds]).ratio),
    };
    return { ...costs, 'seeds of a apart, %': spreadOf(a), 'seeds of b apart, %': spreadOf(b) };
  };
  console.table(Object.fromEntries(problems.map((problem, p) => [nameOf(problem), rowOf(pairs[p])])));
  const failures = [0, 1].map((which) => pairs.flat().filter((sides) => sides[which] === Infinity).length);
  if (failures.some(Boolean))
    console.log(`Searches with no road, whose pairs are left out: a ${failures[0]}, b ${failures[1]}.`);
  const solved = pairs
    .map((seeds) => seeds.filter((sides) => sides.every(Number.isFinite)))
    .filter(({ length }) => length);
  const { ratio, low, high } = pairedRatio(solved);
  const interval = `${percent(low)}% to ${percent(high)}%`;
  console.log(
    `b over a, on ${solved.length} problems: ${percent(ratio)}%, with a 95% confidence interval of ${interval}.`,
  );
}

/** Gains are shares of each search's own cost, so that no problem outweighs the others. */
function printMoves(runs) {
  const sumOf = (read) => mean(runs.map(read)) * runs.length;
  const rowOf = (name) => {
    const [tries, kept, seconds] = ['tries', 'kept', 'seconds'].map((key) => sumOf(({ moves }) => moves[name][key]));
    const gain = sumOf((run) => Math.min(run.moves[name].gain / costOf(run), 1));
    return {
      tries: Math.round(tries),
      'kept, %': rounded((100 * kept) / tries),
      seconds: rounded(seconds),
      '% saved a second': rounded((100 * gain) / seconds),
    };
  };
  console.table(Object.fromEntries(Object.keys(runs[0].moves).map((name) => [name, rowOf(name)])));
}

const rig = new Rig();
try {
  if (flags.keep) mkdirSync(flags.keep, { recursive: true });
  let problems = positionals.map((path) => resolve(path));
  if (problems.length === 0) {
    const terrains = flags.terrain?.map((path) => resolve(path)) ?? usualTerrains();
    problems = await drawProblems(Number(flags.draw), Number(flags['draw-seed']), terrains, rig.newPath('drawn'));
    console.log(`Problems drawn with --draw-seed ${flags['draw-seed']}.`);
  }
  const seeds = Array.from({ length: Number(flags.seeds) }, (_, i) => i + 1);
  const found = await searchAll([flags.a, flags.b].map(sideOf), problems, seeds);
  printCosts(problems, found);
  if (flags.moves) printMoves(found.flat().map(([, b]) => b));
} finally {
  await rig.close();
}
