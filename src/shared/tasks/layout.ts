/** The kernel checks no index, so every count in a task is checked here before it gets there. */
import { boxesOf } from '../problem.js';
import type { Kernel } from '../road/kernel.js';
import { recordEnd } from '../road/record.js';

export const MAX_TASK_EVALUATIONS: number = 100_000;

export function countIn(value: number, most: number): number {
  if (!(Number.isInteger(value) && value >= 0 && value <= most))
    throw new Error(`Malformed task: ${value} stands where a whole number up to ${most} belongs.`);
  return value;
}

export function expectSize(size: number, expected: number): void {
  if (size !== expected) throw new Error(`Malformed task: it holds ${size} numbers, not ${expected}.`);
}

/** Numbers that are finite, and stay so when multiplied. */
export function expectModest(tasks: Float64Array): void {
  for (let i = 0; i < tasks.length; i++)
    if (!(Math.abs(tasks[i]) < 1e60)) throw new Error(`Malformed task: it holds the number ${tasks[i]}.`);
}

/** Where the design record at `from` ends. With `fitsBoxes` it must have a point for each of the problem's boxes. */
export function recordIn(kernel: Kernel, tasks: Float64Array, from: number, end: number, fitsBoxes: boolean): number {
  const last = kernel.problem.standard === undefined ? -1 : recordEnd(tasks, from, end);
  const boxes = fitsBoxes ? boxesOf(kernel.problem) : null;
  if (last < 0 || (boxes && boxes.length !== tasks[from]))
    throw new Error('Malformed task: it holds no design for this problem.');
  return last;
}
