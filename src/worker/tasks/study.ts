/** Runs each task of a study under its own case. */
import { caseOf } from '../../shared/cases.js';
import type { Job } from '../../shared/evaluator.js';
import { TaskKind } from '../../shared/tasks/kinds.js';
import { countIn, expectModest } from '../../shared/tasks/layout.js';
import { countRecords, offsetsOf, TASK_HEADER, TASK_KIND } from '../../shared/tasks/records.js';
import { caseOfTask } from '../../shared/tasks/study.js';
import { PagePool } from '../../shared/terrain/page-pool.js';
import { joinRecords } from '../../shared/wire/batcher.js';
import { comparer } from './compare.js';

type Run = (tasks: Float64Array) => Float64Array;

/** A kernel is set up in a small part of a task's time, and may grow to 100 MB, so a thread holds only the last case's. */
export function studyTasks({ problem, terrain }: Job, runnerFor: (job: Job) => Run): Run {
  const pages = new PagePool(terrain);
  let held: { key: string; run: Run; release(): void } | undefined;

  function runOne(task: Float64Array, index: number): Float64Array {
    const compares = task[TASK_KIND] === TaskKind.Compare;
    const key = `${index} ${compares}`;
    if (held?.key !== key) {
      held?.release();
      held = undefined;
      const { terrain: own, release } = pages.lease();
      const job = { problem: caseOf(problem, index), terrain: own };
      held = { key, run: compares ? comparer(job, problem) : runnerFor(job), release };
    }
    return held.run(task);
  }

  return (tasks) => {
    if (countRecords(tasks, TASK_HEADER + 1) < 0) throw new Error('Malformed tasks: their sizes do not add up.');
    expectModest(tasks);
    const results = offsetsOf(tasks).map((at) => {
      const task = tasks.slice(at, at + tasks[at] - 1);
      task[0] = task.length;
      return runOne(task, countIn(caseOfTask(tasks, at), (problem.study?.cases.length ?? 0) - 1));
    });
    return joinRecords(results);
  };
}
