// How good the fronts are, on two threads. The whole takes about 45 minutes; name parts to run only those.
//   [SEEDS=5] node bench/quality.mjs [evaluations] [equal-time] [long] [bilevel] [no-boxes] [ground]
import { Rig } from '../scripts/support/processes.mjs';
import { readProblem } from '../test/reference/model.mjs';
import { faults, score } from '../test/reference/score.mjs';
import { fileOf, NAMES, read, SHORT_ROADS, saved, stopWithoutProblems, variantOf } from './support/problems.mjs';
import { solved, succeeds } from './support/rates.mjs';

const SEEDS = Number(process.env.SEEDS ?? 5);
const PAPER = ['ga', 'dms', 'ws'];

stopWithoutProblems();
const rig = new Rig();
const solve = (problem, flags) => solved(rig, [...flags, '--threads', 2], problem);
const cheapestOf = (designs) =>
  Math.min(...designs.filter(({ feasible }) => feasible).map((design) => design.earthworkCost));

function spreadOf(values, digits) {
  const sorted = values.toSorted((a, b) => a - b).map((value) => value.toFixed(digits));
  return `${sorted[sorted.length >> 1]} (${sorted[0]}–${sorted.at(-1)})`;
}

/** Median and range over the seeds. Brute force checks every design of the first seed's front. */
async function scoreRuns(name, flags) {
  const scores = [];
  let wrong;
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { designs } = await solve(fileOf(name), [...flags, '--seed', seed]);
    wrong ??= faults(readProblem(fileOf(name)), designs).length;
    scores.push(
      score(
        designs.map((design) => [design.earthworkCost, design.utilityCost]),
        read(fileOf(name, '.best')).front,
      ),
    );
  }
  return {
    share: spreadOf(
      scores.map(({ share }) => share),
      3,
    ),
    cheapest: spreadOf(
      scores.map(({ cheapest }) => cheapest),
      2,
    ),
    wrong,
  };
}

async function compare(names, solvers, budgetFor) {
  const table = {};
  for (const name of names)
    for (const solver of solvers)
      table[`${name}, ${solver}`] = await scoreRuns(name, ['--solver', solver, ...budgetFor(name)]);
  return table;
}

const parts = {
  evaluations: () => compare(NAMES, PAPER, () => ['--evaluations', 51_000]),
  'equal-time': () => compare(NAMES, ['bilevel', ...PAPER], () => ['--seconds', 2]),
  long: () => compare(SHORT_ROADS, PAPER, () => ['--seconds', 20]),
  bilevel: () => compare(NAMES, ['bilevel'], (name) => ['--seconds', name === 'highway' ? 120 : 20]),

  async 'no-boxes'() {
    const table = {};
    for (const name of NAMES) {
      const { designs } = await solve(saved(rig, variantOf(name, { intersectionPoints: undefined })), [
        '--seconds',
        10,
      ]);
      const best = Math.min(...read(fileOf(name, '.best')).front.map(([cost]) => cost));
      table[name] = {
        'cheapest / best known with boxes': (cheapestOf(designs) / best).toFixed(2),
        points: designs.at(-1).points.length,
      };
    }
    return table;
  },

  async ground() {
    const table = {};
    for (const name of SHORT_ROADS) {
      const problem = saved(rig, variantOf(name, { section: { model: 'ground' } }));
      const draped = saved(rig, await solve(fileOf(name), ['--seconds', 30]));
      const repriced = cheapestOf(
        JSON.parse((await succeeds(rig.roadfront(['evaluate', problem, draped]))).stdout).designs,
      );
      const direct = cheapestOf((await solve(problem, ['--seconds', 30])).designs);
      table[name] = {
        'solved with centerline': Math.round(repriced),
        'solved with ground': Math.round(direct),
        saving: `${Math.round(100 - (100 * direct) / repriced)}%`,
      };
    }
    return table;
  },
};

try {
  for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) {
    console.log(part);
    console.table(await parts[part]());
  }
} finally {
  await rig.close();
}
