import { ReconnaissanceSearch } from '../../dist/coordinator/solvers/reconnaissance.js';
import { Steps } from '../../dist/coordinator/solvers/steps.js';
import { Random } from '../../dist/shared/random.js';
import { RoadModel } from '../../dist/shared/road/road-model.js';
import { evaluationsIn, RecordWriter } from '../../dist/shared/tasks/records.js';
import { writeStep } from '../../dist/shared/tasks/step.js';
import { createTaskRunner } from '../../dist/worker/tasks/runner.js';
import { SimulatedCluster, timed } from './simulated-cluster.mjs';

const TASKS = 150;

/** For each site, the processor time of an evaluation in the search's usual task: 300 of them, on 4 to 7 points. */
export function secondsOfLocalMove(sites) {
  const writer = new RecordWriter();
  const roads = sites.map((site) => {
    const [runner, reconnaissanceSearch] = [createTaskRunner(site), new ReconnaissanceSearch(new RoadModel(site))];
    new SimulatedCluster(runner, { cores: 1 }).run(reconnaissanceSearch);
    const [{ road }] = reconnaissanceSearch.result().roads;
    return { runner, road, steps: new Steps(site.problem, new Random(1)), seconds: 0, evaluations: 0 };
  });
  for (let task = 0; task < TASKS; task++)
    for (const each of roads) {
      const { runner, road, steps } = each;
      writeStep(writer, { ...steps.hop(road, steps.stretch(road, 4, 7)), evaluations: 300, finishes: false });
      const [results, seconds] = timed(() => runner.run(writer.take()));
      each.seconds += seconds;
      each.evaluations += evaluationsIn(results);
    }
  return roads.map(({ seconds, evaluations }) => seconds / evaluations);
}
