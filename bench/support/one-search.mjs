// One search of a comparison, in a process of its own: it loads the build that it is told to, so that any two can be compared.
// Takes its orders as JSON in its argument, and prints what it found as JSON.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const { build, tuning, problem, settings, seconds, cores } = JSON.parse(process.argv[2]);
const load = (path) => import(pathToFileURL(join(build, path)));

const TABLE = 'dist/shared/search/tuning.js';
if (existsSync(join(build, TABLE))) (await load(TABLE)).overrideTuning(tuning);
else if (Object.keys(tuning).length > 0) throw new Error(`The build in ${build} has no table of tuning values.`);

const { loadSite } = await load('dist/formats/site.js');
const { RoadModel } = await load('dist/shared/road/road-model.js');
const { createTaskRunner } = await load('dist/worker/tasks/runner.js');
const { SimulatedCluster, simulateSearch } = await load('bench/support/simulated-cluster.mjs');

const site = await loadSite(problem);
const runner = createTaskRunner(site);
const cluster = new SimulatedCluster(runner, { cores });
const { history, solver } = simulateSearch(cluster, new RoadModel(site), settings, { seconds });
const [design] = solver.alternatives();
console.log(JSON.stringify({ history, design, evaluations: solver.evaluations, moves: runner.moveCounts?.() }));
