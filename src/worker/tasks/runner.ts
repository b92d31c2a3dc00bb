import type { Job } from '../../shared/evaluator.js';
import { TaskKind } from '../../shared/tasks/kinds.js';
import { expectModest } from '../../shared/tasks/layout.js';
import { countRecords, RecordWriter, TASK_HEADER, TASK_KIND } from '../../shared/tasks/records.js';
import { paperTasks } from '../paper/road-tasks.js';
import { runDescent } from './descend.js';
import { runGenes } from './genes.js';
import { runIsland } from './island.js';
import { type MoveCounts, readMoveCounts } from './move-counts.js';
import { networkTasks } from './network.js';
import { roadTasks } from './road-tasks.js';
import { studyTasks } from './study.js';

export interface TaskRunner {
  /** One result for each task, in an array of their own. Throws on a malformed task. */
  run(tasks: Float64Array): Float64Array;
  /** Over all the tasks that it has run. A study keeps none. */
  moveCounts(): MoveCounts;
}

/** What a thread does with its batches. */
export function createTaskRunner(job: Job): TaskRunner {
  const { standard, network, study } = job.problem;
  if (study) return { run: studyTasks(job, (own) => createTaskRunner(own).run), moveCounts: () => ({}) };
  const road = standard === undefined ? paperTasks(job) : network ? networkTasks(job) : roadTasks(job);
  const { kernel, landscape } = road;
  const results = new RecordWriter();

  function runOne(tasks: Float64Array, at: number): void {
    const kind = tasks[at + TASK_KIND];
    kernel.spoilScratch();
    if (kind === TaskKind.Genes) runGenes(landscape, tasks, at, results);
    else if (kind === TaskKind.Evolve || kind === TaskKind.Poll) runIsland(landscape, tasks, at, results);
    else if (kind === TaskKind.Descend) runDescent(landscape, tasks, at, results);
    else road.run(kind, tasks, at, results);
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
