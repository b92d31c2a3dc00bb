/**
 * A full evaluation of a design as it is.
 *
 *   task:   points, the flat design
 *   result: cut
 */
import type { Design } from '../design.js';
import { flatten, type Kernel } from '../road/kernel.js';
import { Figure, Mode } from '../road/kernel-module.js';
import { TaskKind } from './kinds.js';
import { designSize, expectSize, pointsIn } from './layout.js';
import { RESULT_HEADER, RecordWriter, TASK_HEADER } from './records.js';

export function priceTasks(designs: Design[]): Float64Array {
  const tasks = new RecordWriter();
  for (const design of designs) {
    tasks.begin();
    tasks.append([TaskKind.Price, 1, design.points.length]);
    tasks.append(flatten(design));
    tasks.end();
  }
  return tasks.take();
}

export function runPrice(kernel: Kernel, tasks: Float64Array, at: number, results: RecordWriter): void {
  const points = pointsIn(kernel, tasks[at + TASK_HEADER]);
  expectSize(tasks[at], TASK_HEADER + 1 + designSize(kernel, points));
  kernel.load(points, tasks, at + TASK_HEADER + 1);
  kernel.call.evaluate(points, Mode.Fresh);
  results.push(1);
  results.push(kernel.figures[Figure.Cut]);
}

export function sumOfCut(results: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < results.length; at += results[at]) sum += results[at + RESULT_HEADER];
  return sum;
}
