import type { Job } from '../../shared/evaluator.js';
import { PaperLandscape } from '../../shared/paper/genes.js';
import { RoadLandscape } from '../../shared/road/genes.js';
import { Kernel } from '../../shared/road/kernel.js';
import { isStep, TaskKind } from '../../shared/tasks/kinds.js';
import { expectModest } from '../../shared/tasks/layout.js';
import { countRecords, RecordWriter, TASK_HEADER, TASK_KIND } from '../../shared/tasks/records.js';
import { runAnneal } from '../paper/anneal-task.js';
import { Annealer } from '../paper/annealer.js';
import { runCorridor } from '../paper/corridor-task.js';
import { runDescent } from './descend.js';
import { runGenes } from './genes.js';
import { runIsland } from './island.js';
import { type MoveCounts, readMoveCounts } from './move-counts.js';
import { runPrice } from './price.js';
import { runStep } from './step.js';

export interface TaskRunner {
  /** One result for each task, in an array of their own. Throws on a malformed task. */
  run(tasks: Float64Array): Float64Array;
  /** Over all the tasks that it has run. */
  moveCounts(): MoveCounts;
}

/** What a thread does with its batches. */
export function createTaskRunner(job: Job): TaskRunner {
  const kernel = new Kernel(job);
  const hasStandard = job.problem.standard !== undefined;
  if (!hasStandard && job.problem.section.model === 'ground') kernel.tightenOffset();
  const landscape = hasStandard ? new RoadLandscape(kernel) : new PaperLandscape(kernel);
  const annealer = new Annealer(kernel, job.terrain.grid);
  const results = new RecordWriter();

  function runOne(tasks: Float64Array, at: number): void {
    const kind = tasks[at + TASK_KIND];
    kernel.spoilScratch();
    if (kind === TaskKind.Price) runPrice(kernel, tasks, at, results);
    else if (kind === TaskKind.Genes) runGenes(landscape, tasks, at, results);
    else if (kind === TaskKind.Evolve || kind === TaskKind.Poll) runIsland(landscape, tasks, at, results);
    else if (kind === TaskKind.Descend) runDescent(landscape, tasks, at, results);
    else if (isStep(kind)) runStep(kernel, tasks, at, results);
    else if (hasStandard) throw new Error(`Malformed task: there is no kind ${kind} under a standard.`);
    else if (kind === TaskKind.Anneal || kind === TaskKind.Repair) runAnneal(annealer, tasks, at, results);
    else if (kind === TaskKind.Corridor) runCorridor(kernel, job.terrain.grid, tasks, at, results);
    else throw new Error(`Malformed task: there is no kind ${kind}.`);
  }

  return {
    run(tasks: Float64Array): Float64Array {
      if (countRecords(tasks, TASK_HEADER) < 0) throw new Error('Malformed tasks: their sizes do not add up.');
      expectModest(tasks);
      results.clear();
      for (let at = 0; at < tasks.length; at += tasks[at]) {
        results.begin();
        runOne(tasks, at);
        results.end();
      }
      return results.take();
    },
    moveCounts: () => readMoveCounts(kernel),
  };
}
