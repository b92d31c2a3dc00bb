/**
 * A full evaluation of a design as it is.
 *
 *   task:   points and the flat design; or with a standard, the design's record
 *   result: cut
 */
import { type AnyDesign, flatten, hasProfile } from '../design.js';
import type { Problem } from '../problem.js';
import { recordOf } from '../road/record.js';
import { TaskKind } from './kinds.js';
import { RESULT_HEADER, RecordWriter } from './records.js';

export function priceTasks(problem: Problem, designs: AnyDesign[]): Float64Array {
  const tasks = new RecordWriter();
  for (const design of designs) {
    tasks.begin();
    tasks.append([TaskKind.Price, 1]);
    tasks.append(hasProfile(design) ? recordOf(problem, design) : [design.points.length, ...flatten(design)]);
    tasks.end();
  }
  return tasks.take();
}

export function sumOfCut(results: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < results.length; at += results[at]) sum += results[at + RESULT_HEADER];
  return sum;
}
