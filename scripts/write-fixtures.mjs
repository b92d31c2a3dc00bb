// Writes the samples of the stored formats in test/fixtures/stored/format-N, where N is the checkpoint's format: a
// front.json, and a checkpoint from the middle of each kind of search; and the same under a standard. In planning/ it
// writes a front.json with free ends, a network.json, and a network's checkpoint; in locks/, a front.json;
// in study/, a study.json and its checkpoint.
// Run it after `npm run build`. It replaces no file, since released samples must stay as they are; to make an
// unreleased one again, delete it first.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { NetworkOptimization } from '../dist/coordinator/run/network-optimization.js';
import { createOptimization } from '../dist/coordinator/run/road-optimization.js';
import { resolveSettings } from '../dist/coordinator/run/settings.js';
import { StudyOptimization } from '../dist/coordinator/run/study-optimization.js';
import { SOLVER_NAMES } from '../dist/coordinator/solvers/solver.js';
import { writeAtomically } from '../dist/coordinator/store/atomic-file.js';
import { CHECKPOINT_FORMAT, encodeCheckpoint } from '../dist/coordinator/store/checkpoint.js';
import { fingerprintOf } from '../dist/coordinator/store/fingerprint.js';
import { loadJob } from '../dist/formats/study/site.js';
import { STANDARD_FRONT_FORMAT } from '../dist/shared/front-file.js';
import { NetworkModel } from '../dist/shared/network/model.js';
import { RoadModel } from '../dist/shared/road/road-model.js';
import { createTaskRunner } from '../dist/worker/tasks/runner.js';

const MAIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const EVALUATIONS = 2000;
const FOLDER = fileURLToPath(new URL(`../test/fixtures/stored/format-${CHECKPOINT_FORMAT}`, import.meta.url));
mkdirSync(FOLDER, { recursive: true });
process.chdir(FOLDER);

async function writeCheckpoint(name, solver, stopsAt, more = {}, problem = '../road.yaml') {
  const settings = { solver, evaluations: EVALUATIONS, population: 12, weights: 3, ...more };
  await writeStopped(`checkpoint-${name}.bin`, problem, resolveSettings(settings), stopsAt);
}

async function writeStopped(path, problem, settings, stopsAt) {
  if (existsSync(path)) return;
  const site = await loadJob(problem);
  const runner = createTaskRunner(site);
  const optimization = site.study
    ? new StudyOptimization(site, settings)
    : site.problem.network
      ? new NetworkOptimization(new NetworkModel(site), settings)
      : createOptimization(new RoadModel(site), settings);
  const stop = new AbortController();
  const evaluate = async (tasks) => {
    if (stopsAt(optimization)) stop.abort();
    return runner.run(tasks);
  };
  await optimization.solve({ evaluate, threads: () => 1 }, stop.signal);
  if (optimization.finished) throw new Error(`The run of ${path} finished before it could be stopped.`);
  const about = { name: site.name, problem: site.stored(dirname(path)), fingerprint: fingerprintOf(site), settings };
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

/** Solves in a folder beside the file's, from which the terrain has the same path. */
function writeResult(problem, path, flags) {
  if (existsSync(path)) return;
  const out = '../solving';
  execFileSync(process.execPath, [MAIN, 'solve', problem, '--out', out, '--force', ...flags.split(' ')]);
  renameSync(`${out}/${basename(path)}`, path);
  rmSync(out, { recursive: true });
}

// The format of front.json is counted apart from the checkpoint's.
writeResult(
  '../road.yaml',
  `../format-${STANDARD_FRONT_FORMAT}/front.json`,
  '--solver ga --population 12 --evaluations 120',
);
writeResult('../standard/road.yaml', '../standard/front.json', '--evaluations 3000');
writeResult('../planning/free-ends.yaml', '../planning/front.json', '--evaluations 600 --goal best --threads 1');
writeResult('../locks/road.yaml', '../locks/front.json', '--evaluations 400 --goal best --threads 1');
writeResult('../planning/network.yaml', '../planning/network.json', '--evaluations 1500 --threads 1');
await writeStopped(
  '../planning/checkpoint.bin',
  '../planning/network.yaml',
  resolveSettings({ evaluations: 1500 }),
  ({ search }) => search.progress.roads > 0,
);
writeResult('../study/study.yaml', '../study/study.json', '--evaluations 4000 --threads 1');
await writeStopped(
  '../study/checkpoint.bin',
  '../study/study.yaml',
  resolveSettings({ evaluations: 4000 }),
  ({ progress }) => progress.casesDone >= 3,
);
