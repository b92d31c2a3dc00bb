// A SIMULATION of large clusters. It records a real bilevel run, then repeats it with the real coordinator and broker,
// on workers that sleep 5 ms a candidate and replay its result. With no sleep, it finds the coordinator's ceiling.
import { writeFileSync } from 'node:fs';
import { serialize } from 'node:v8';
import { createClusterEvaluator } from '../dist/coordinator/dispatch/cluster-evaluator.js';
import { createStudy } from '../dist/coordinator/run/road-study.js';
import { resolveSettings } from '../dist/coordinator/run/settings.js';
import { loadSite } from '../dist/formats/site.js';
import { RoadModel } from '../dist/shared/road/road-model.js';
import { Broker } from '../dist/shared/wire/nats/broker.js';
import { createLocalEvaluator } from '../dist/worker/local-evaluator.js';
import { Rig } from '../scripts/support/processes.mjs';
import { PROBLEM, rounded } from './support/rates.mjs';
import { keyOf, QUIET, recordsIn, WORKERS_SCRIPT } from './support/simulated-workers.mjs';

const CANDIDATE_MS = 5;
const POPULATION = Number(process.env.POPULATION ?? 4096);
const CANDIDATES = Number(process.env.CANDIDATES ?? 30_000);
/** Small clusters do only the start of the run. */
const LONGEST_SECONDS = 4;

const site = await loadSite(PROBLEM);
const road = new RoadModel(site);
const settings = resolveSettings({ solver: 'bilevel', population: POPULATION, evaluations: 1e12 });

/** Runs the solver, without its survey, until `limit` candidates have been answered. */
async function timeRun(evaluator, surveyed, limit) {
  const study = createStudy(road, settings, structuredClone(surveyed));
  const stop = new AbortController();
  let [candidates, pending] = [0, 0];
  const evaluate = async (tasks) => {
    const count = [...recordsIn(tasks)].length;
    if (candidates >= limit) return new Promise(() => {});
    candidates += count;
    pending++;
    const results = await evaluator.evaluate(tasks);
    if (--pending === 0 && candidates >= limit) setImmediate(() => stop.abort());
    return results;
  };
  const [began, cpu] = [performance.now(), process.cpuUsage()];
  await study.solve({ evaluate }, stop.signal);
  const { user, system } = process.cpuUsage(cpu);
  return { candidates, seconds: (performance.now() - began) / 1000, cpuSeconds: (user + system) / 1e6 };
}

async function record(file) {
  const pool = await createLocalEvaluator(site);
  const study = createStudy(road, settings);
  const surveyEnds = new AbortController();
  const surveyOnly = (tasks) => (study.survey ? new Promise(() => surveyEnds.abort()) : pool.evaluate(tasks));
  await study.solve({ evaluate: surveyOnly }, surveyEnds.signal);
  const surveyed = structuredClone(study.save());

  const recording = new Map();
  const evaluate = async (tasks) => {
    const results = await pool.evaluate(tasks);
    const answers = recordsIn(results);
    for (const task of recordsIn(tasks)) recording.set(keyOf(task), answers.next().value);
    return results;
  };
  const { candidates, cpuSeconds } = await timeRun({ evaluate }, surveyed, CANDIDATES);
  await pool.close();
  writeFileSync(file, serialize(recording));
  const realMs = rounded((1000 * cpuSeconds) / candidates, 1);
  console.log(`${PROBLEM}, population ${POPULATION}: ${candidates} candidates, which really took ${realMs} ms each.`);
  return surveyed;
}

const rig = new Rig();
try {
  const file = rig.newPath('recording');
  const surveyed = await record(file);
  const { url } = await rig.broker();
  const simulate = async (workers, sleepMs, limit) => {
    const crowd = rig.start(process.execPath, [WORKERS_SCRIPT, url, workers, file, sleepMs, CANDIDATE_MS].map(String));
    await crowd.says(/connected/);
    const broker = await Broker.connect({ nats: url }, { waitSeconds: 10, log: QUIET });
    const evaluator = await createClusterEvaluator(site, broker, { minWorkers: workers, waitSeconds: 30, log: QUIET });
    const before = broker.bytesSent + broker.bytesReceived;
    const run = await timeRun(evaluator, surveyed, limit);
    const bytes = broker.bytesSent + broker.bytesReceived - before;
    await evaluator.close();
    await crowd.kill();
    return { ...run, bytes };
  };

  const table = {};
  for (const workers of [1, 2, 4, 8, 16, 32, 64]) {
    const ideal = (1000 * workers) / CANDIDATE_MS;
    const run = await simulate(workers, CANDIDATE_MS, Math.min(ideal * LONGEST_SECONDS, CANDIDATES));
    table[`${workers} simulated`] = {
      'candidates/s': Math.round(run.candidates / run.seconds),
      'efficiency, of 200/s each': rounded(run.candidates / run.seconds / ideal),
      "coordinator's cores": rounded(run.cpuSeconds / run.seconds),
    };
  }
  console.table(table);

  const { candidates, seconds, cpuSeconds, bytes } = await simulate(16, 0, CANDIDATES);
  console.table({
    'workers that take no time': {
      'candidates/s': Math.round(candidates / seconds),
      'per CPU second of the coordinator': Math.round(candidates / cpuSeconds),
      'bytes a candidate': Math.round(bytes / candidates),
    },
  });
} finally {
  await rig.close();
}
