/**
 * Holds a search to its budget of evaluations. A task's descents and finishing make a number that is not known in
 * advance, so each task gets an allowance that it cannot exceed, and those in flight never add up to more than is left.
 */
import { tuning } from '../../shared/search/tuning.js';
import { TaskKind } from '../../shared/tasks/kinds.js';
import { type Step, WINDING_UP } from '../../shared/tasks/step.js';
import { expectedWork } from './timetable.js';

/** A task with less would do nothing but wind up. */
const LEAST_ALLOWANCE = 2 * WINDING_UP;

/** Gains show only in a finished road, so enough is kept to finish the last one. */
function leftFor(left: number, points: number, isLast: boolean): number {
  const finishing = expectedWork({ kind: TaskKind.Hop, evaluations: 0, finishes: true } as Step, points);
  return isLast ? left : left - 1.5 * finishing - LEAST_ALLOWANCE;
}

/** `left` is the budget less the evaluations made and the allowances in flight. */
export function canAfford(left: number, points: number, isLast: boolean): boolean {
  return leftFor(left, points, isLast) >= LEAST_ALLOWANCE;
}

/** Undefined without a budget. */
export function allowanceFor(step: Step, left: number, points: number, isLast: boolean): number | undefined {
  if (!Number.isFinite(left)) return undefined;
  const wanted = tuning.allowanceFactor * expectedWork(step, points) + WINDING_UP;
  return Math.floor(Math.min(wanted, leftFor(left, points, isLast)));
}
