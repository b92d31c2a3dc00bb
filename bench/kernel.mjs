// The kernel against the same model in C, the paper's solvers against the time that C needs for as many evaluations,
// and what ground sections and zones add.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Random } from '../dist/shared/random.js';
import { Rig, ROOT } from '../scripts/support/processes.mjs';
import { readProblem } from '../test/reference/model.mjs';
import { fileOf, NAMES, saved, stopWithoutProblems, variantOf } from './support/problems.mjs';
import { medians, rounded, solved, succeeds } from './support/rates.mjs';

const SECONDS = 1;
const EVALUATIONS = 51_000;

stopWithoutProblems();
const rig = new Rig();
const native = rig.newPath('native');
execFileSync('cc', ['-O3', '-march=native', '-o', native, join(ROOT, 'test/reference/native.c'), '-lm']);

function nativeRate(name) {
  const command = [join(ROOT, 'test/reference/export.mjs'), fileOf(name), fileOf(name, '.designs')];
  const input = execFileSync(process.execPath, command, { maxBuffer: 1e8 });
  return () => JSON.parse(execFileSync(native, [`${SECONDS}`], { input })).evaluationsPerSecond;
}

const ourRate = (name, problem) => async () => {
  const flags = ['--threads', 1, '--seconds', SECONDS];
  const { stdout } = await succeeds(rig.roadfront(['bench', problem, fileOf(name, '.designs'), ...flags]));
  return JSON.parse(stdout).evaluationsPerSecond;
};

/** Ten thousand squares, 8 m wide, that charge by the meter. */
function squaresOver(west, south, width, height) {
  const random = new Random(1);
  return Array.from({ length: 10_000 }, () => {
    const [x, y] = [west + random.between(0, width - 8), south + random.between(0, height - 8)];
    return {
      polygons: [
        [x, y],
        [x + 8, y],
        [x + 8, y + 8],
        [x, y + 8],
      ],
      costPerMeter: 1,
    };
  });
}

try {
  const kernel = {};
  for (const name of NAMES) {
    const [c, ours] = await medians([nativeRate(name), ourRate(name, fileOf(name))]);
    kernel[name] = { 'C, evaluations/s': c, 'roadfront / C': rounded(ours / c) };
  }
  console.table(kernel);

  const solvers = {};
  for (const solver of ['dms', 'ws', 'ga']) {
    const flags = ['--solver', solver, '--evaluations', EVALUATIONS, '--threads', 2];
    const [c, seconds] = await medians([
      nativeRate('case-study'),
      async () => (await solved(rig, flags, fileOf('case-study'))).seconds,
    ]);
    solvers[solver] = { seconds: rounded(seconds, 3), 'time / C time': rounded((seconds * c) / EVALUATIONS) };
  }
  console.table(solvers);

  const { west, south, columns, rows, cell } = readProblem(fileOf('case-study')).grid;
  const overTerrain = squaresOver(west, south, (columns - 1) * cell, (rows - 1) * cell);
  const [x, y] = variantOf('case-study', {}).start;
  const overRoad = squaresOver(x - 1000, y - 500, 2000, 2000);
  const models = {};
  for (const model of ['centerline', 'ground']) {
    const rates = [[], overTerrain, overRoad].map((zones) =>
      ourRate('case-study', saved(rig, variantOf('case-study', { zones, section: { model } }))),
    );
    const [centerline, plain, spread, crowded] = await medians([ourRate('case-study', fileOf('case-study')), ...rates]);
    models[model] = {
      'time / centerline': rounded(centerline / plain),
      'with 10,000 zones on 53 km²': rounded(plain / spread),
      'on 4 km²': rounded(plain / crowded),
    };
  }
  console.table(models);
} finally {
  await rig.close();
}
