/**
 * Minimizes one weighted sum over the unit cube: projected L-BFGS with forward differences. The steps of a line
 * search are tried together, and an infeasible one counts as +∞.
 */
import { clamp } from '../../shared/numbers.js';
import { COSTS_SIZE } from '../../shared/tasks/genes.js';
import { RESULT_HEADER } from '../../shared/tasks/records.js';
import { type Candidate, type Space, tasksFor } from './space.js';

const MEMORY = 5;
const STEP_RATIOS = [4, 1.6, 0.6, 0.2, 0.05, 0.01];
const FIRST_MOVE = 0.05;
/** Volumes have kinks, which stop a descent. Wider differences see past them, so these are tried in turn. */
const DIFFERENCES = [1e-4, -1e-4, 3e-3, -3e-3, 1e-6, -2e-2, 2e-2, -1e-6, 6e-2, -6e-2];

export interface Descent {
  earthworkWeight: number;
  utilityWeight: number;
  best: Candidate;
  /** Evaluations left. */
  budget: number;
  /** Line searches in a row that found nothing. */
  failures: number;
  /** The largest change of a coordinate in the last step. */
  lastMove: number;
  gradient: number[];
  /** Of the latest steps, newest last. The change of gradient of the newest is not known until the next gradient. */
  steps: number[][];
  gradientChanges: number[][];
  /** The line search under way; empty while a gradient is. */
  trials: number[][];
}

export function startDescent(earthworkWeight: number, utilityWeight: number, best: Candidate, budget: number): Descent {
  const history = { gradient: [], steps: [], gradientChanges: [], trials: [] };
  return { earthworkWeight, utilityWeight, best, budget, failures: 0, lastMove: FIRST_MOVE, ...history };
}

export function weightedSum(descent: Descent, earthworkCost: number, utilityCost: number): number {
  return descent.earthworkWeight * earthworkCost + descent.utilityWeight * utilityCost;
}

export function isOver({ trials, budget, failures, best }: Descent): boolean {
  return trials.length === 0 && (budget <= 0 || failures >= DIFFERENCES.length || best.point.length === 0);
}

function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function addTimes(target: number[], factor: number, other: readonly number[]): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * other[i];
}

function differenceAt(value: number, { failures }: Descent): number {
  const difference = DIFFERENCES[failures];
  return value + difference >= 0 && value + difference <= 1 ? difference : -difference;
}

export function askDescent(space: Space, descent: Descent): Float64Array {
  if (descent.trials.length > 0) return tasksFor(space, descent.trials);
  const { point } = descent.best;
  const variations: number[] = [];
  for (let index = 0; index < point.length; index++)
    variations.push(index, point[index] + differenceAt(point[index], descent));
  return tasksFor(space, [point], variations);
}

/** The two-loop recursion, on the coordinates that no bound holds. */
function directionOf({ best: { point }, gradient, steps, gradientChanges, lastMove }: Descent): number[] {
  const isHeld = (index: number): boolean => point[index] === (gradient[index] > 0 ? 0 : 1);
  const direction = gradient.map((slope, index) => (isHeld(index) ? 0 : -slope));
  const shares: number[] = [];
  for (let k = steps.length - 1; k >= 0; k--) {
    shares[k] = dot(steps[k], direction) / dot(steps[k], gradientChanges[k]);
    addTimes(direction, -shares[k], gradientChanges[k]);
  }
  const newest = steps.length - 1;
  const scale =
    newest >= 0
      ? dot(steps[newest], gradientChanges[newest]) / dot(gradientChanges[newest], gradientChanges[newest])
      : lastMove / (direction.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1);
  addTimes(direction, scale - 1, direction);
  for (let k = 0; k <= newest; k++)
    addTimes(direction, shares[k] - dot(gradientChanges[k], direction) / dot(steps[k], gradientChanges[k]), steps[k]);
  return direction.map((value, index) => (isHeld(index) ? 0 : value));
}

function tellGradient(descent: Descent, results: Float64Array): void {
  const { best, steps, gradientChanges } = descent;
  const here = weightedSum(descent, best.earthworkCost, best.utilityCost);
  const gradient = best.point.map((value, index) => {
    const at = RESULT_HEADER + COSTS_SIZE * index;
    return results[at + 2] === 0
      ? (weightedSum(descent, results[at], results[at + 1]) - here) / differenceAt(value, descent)
      : 0;
  });
  if (steps.length > gradientChanges.length) {
    const change = gradient.map((slope, index) => slope - descent.gradient[index]);
    if (dot(change, steps[steps.length - 1]) > 0) gradientChanges.push(change);
    else steps.pop();
  }
  if (steps.length > MEMORY) {
    steps.shift();
    gradientChanges.shift();
  }
  descent.gradient = gradient;
  const direction = directionOf(descent);
  descent.trials = STEP_RATIOS.map((ratio) =>
    best.point.map((value, i) => clamp(value + (ratio * direction[i] || 0), 0, 1)),
  );
}

function tellTrials(descent: Descent, results: Float64Array): void {
  const from = descent.best;
  descent.trials.forEach((point, trial) => {
    const at = trial * results[0] + RESULT_HEADER;
    const least = weightedSum(descent, descent.best.earthworkCost, descent.best.utilityCost);
    if (results[at + 2] === 0 && weightedSum(descent, results[at], results[at + 1]) < least)
      descent.best = { earthworkCost: results[at], utilityCost: results[at + 1], point };
  });
  descent.trials = [];
  if (descent.best === from) {
    descent.failures++;
    descent.lastMove = Math.max(descent.lastMove, Math.abs(DIFFERENCES[descent.failures] ?? 0));
    descent.steps = [];
    descent.gradientChanges = [];
    return;
  }
  const step = descent.best.point.map((value, index) => value - from.point[index]);
  descent.lastMove = step.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  // Gradients by unlike differences say nothing of curvature.
  if (descent.failures === 0) descent.steps.push(step);
  descent.failures = 0;
}

export function tellDescent(descent: Descent, results: Float64Array): void {
  if (descent.trials.length > 0) tellTrials(descent, results);
  else tellGradient(descent, results);
}
