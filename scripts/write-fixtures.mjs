// Writes the samples of the stored formats in test/fixtures/stored/format-N, where N is the checkpoint's format: a
// front.json, and a checkpoint from the middle of each kind of search; and the same under a standard.
// Run it after `npm run build`. It replaces no file, since released samples must stay as they are; to make an
// unreleased one again, delete it first.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createOptimization } from '../dist/coordinator/run/road-optimization.js';
import { resolveSettings } from '../dist/coordinator/run/settings.js';
import { SOLVER_NAMES } from '../dist/coordinator/solvers/solver.js';
import { writeAtomically } from '../dist/coordinator/store/atomic-file.js';
import { CHECKPOINT_FORMAT, encodeCheckpoint } from '../dist/coordinator/store/checkpoint.js';
import { fingerprintOf } from '../dist/coordinator/store/fingerprint.js';
import { loadSite } from '../dist/formats/site.js';
import { STANDARD_FRONT_FORMAT } from '../dist/shared/front-file.js';
import { RoadModel } from '../dist/shared/road/road-model.js';
import { createTaskRunner } from '../dist/worker/tasks/runner.js';

const MAIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const EVALUATIONS = 2000;
const FOLDER = fileURLToPath(new URL(`../test/fixtures/stored/format-${CHECKPOINT_FORMAT}`, import.meta.url));
mkdirSync(FOLDER, { recursive: true });
process.chdir(FOLDER);

async function writeCheckpoint(name, solver, stopsAt, more = {}, problem = '../road.yaml') {
  const path = `checkpoint-${name}.bin`;
  if (existsSync(path)) return;
  const site = await loadSite(problem);
  const runner = createTaskRunner(site);
  const settings = resolveSettings({ solver, evaluations: EVALUATIONS, population: 12, weights: 3, ...more });
  const optimization = createOptimization(new RoadModel(site), settings);
  const stop = new AbortController();
  const evaluate = async (tasks) => {
    if (stopsAt(optimization)) stop.abort();
    return runner.run(tasks);
  };
  await optimization.solve({ evaluate }, stop.signal);
  if (optimization.finished) throw new Error(`The ${name} finished before it could be stopped.`);
  const about = { name: site.name, problem: site.stored('.'), fingerprint: fingerprintOf(site), settings };
  await writeAtomically(path, encodeCheckpoint({ ...about, optimization: optimization.save() }));
}

await writeCheckpoint('survey', 'ga', () => true);
for (const solver of SOLVER_NAMES) await writeCheckpoint(solver, solver, ({ evaluations }) => evaluations > 0);
for (const solver of ['bilevel', 'ga', 'dms'])
  await writeCheckpoint(`${solver}-islands`, solver, ({ evaluations }) => evaluations > 2500, {
    islands: 2,
    population: 4,
    evaluations: 5000,
  });

const STANDARD = [{ population: 4, evaluations: 4000 }, '../standard/road.yaml'];
await writeCheckpoint('standard-survey', 'dms', () => true, ...STANDARD);
for (const solver of ['bilevel', 'ga'])
  await writeCheckpoint(`standard-${solver}`, solver, ({ evaluations }) => evaluations > 1000, ...STANDARD);

function writeFront(problem, folder, flags) {
  if (existsSync(`${folder}/front.json`)) return;
  execFileSync(process.execPath, [MAIN, 'solve', problem, '--out', folder, ...flags.split(' ')]);
  for (const file of ['checkpoint.bin', 'front.csv', 'report.html']) rmSync(`${folder}/${file}`);
}

// The format of front.json is counted apart from the checkpoint's.
writeFront('../road.yaml', `../format-${STANDARD_FRONT_FORMAT}`, '--solver ga --population 12 --evaluations 120');
writeFront('../standard/road.yaml', '../standard', '--evaluations 3000');
