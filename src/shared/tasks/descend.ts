/**
 * Some iterations of a descent. One gradient is too little work for a message, so the iterations run on the worker.
 *
 *   task:   the two weights, the lower and the upper bounds, the progress
 *   result: the progress, which is the two objectives, failures, the last move and the point
 */
import { Descent, type Goal, MOST_FAILURES, type Progress } from '../search/descent.js';
import { TaskKind } from './kinds.js';
import type { Landscape } from './landscape.js';
import { countIn, MAX_TASK_EVALUATIONS } from './layout.js';
import { type RecordWriter, TASK_EVALUATIONS, TASK_HEADER } from './records.js';

const FIGURES_BEFORE_POINT = 4;

function writeProgress(
  writer: RecordWriter,
  { earthworkCost, utilityCost, failures, lastMove, point }: Progress,
): void {
  writer.append([earthworkCost, utilityCost, failures, lastMove]);
  writer.append(point);
}

export function readProgress(numbers: Float64Array): Progress {
  const [earthworkCost, utilityCost, failures, lastMove] = numbers;
  return { earthworkCost, utilityCost, failures, lastMove, point: numbers.slice(FIGURES_BEFORE_POINT) };
}

export function writeDescent(tasks: RecordWriter, goal: Goal, progress: Progress, evaluations: number): void {
  tasks.begin();
  tasks.append([TaskKind.Descend, evaluations, goal.earthworkWeight, goal.utilityWeight]);
  tasks.append(goal.lower);
  tasks.append(goal.upper);
  writeProgress(tasks, progress);
  tasks.end();
}

/** The length of the progress in a task of this size, and in its result. */
export function progressSize(taskSize: number): number {
  return FIGURES_BEFORE_POINT + (taskSize - TASK_HEADER - 2 - FIGURES_BEFORE_POINT) / 3;
}

export function runDescent(landscape: Landscape, tasks: Float64Array, at: number, results: RecordWriter): void {
  const count = countIn(progressSize(tasks[at]) - FIGURES_BEFORE_POINT, tasks[at]);
  const bounds = at + TASK_HEADER + 2;
  const goal = {
    earthworkWeight: tasks[bounds - 2],
    utilityWeight: tasks[bounds - 1],
    lower: tasks.slice(bounds, bounds + count),
    upper: tasks.slice(bounds + count, bounds + 2 * count),
  };
  const progress = readProgress(tasks.subarray(bounds + 2 * count, at + tasks[at]));
  countIn(progress.failures, MOST_FAILURES);
  const descent = new Descent(landscape, goal, progress);
  descent.run(countIn(tasks[at + TASK_EVALUATIONS], MAX_TASK_EVALUATIONS));
  results.push(descent.evaluations);
  writeProgress(results, progress);
}
