/**
 * One step of the search for a road with a standard. Each merit that the optimizer works out is one evaluation.
 *
 *   task:   the `Step`'s numbers, how many places to avoid, their x and y, the road's record; to recombine, the donor's;
 *           under a budget, its allowance
 *   result: gain, the price of surplus, violation, earthwork cost, utility cost, the road's record; if it was finished, its outline
 */
import { recordEnd } from '../road/record.js';
import type { TaskKind } from './kinds.js';
import { RESULT_HEADER, type RecordWriter, TASK_HEADER } from './records.js';

/** Evenly spaced along the road. */
export const OUTLINE_POINTS: number = 96;
/** The most evaluations that a step makes after it has been told to stop. No allowance is smaller. */
export const WINDING_UP: number = 64;
const FIGURES_BEFORE_ROAD = 5;

export type StepKind = TaskKind.Route | TaskKind.Draft | TaskKind.Hop | TaskKind.Reroute | TaskKind.Recombine;

/** A road as the search hands it on. */
export interface SearchRoad {
  record: Float64Array;
  /** What one more m³ of surplus is worth to it: the multiplier of its balance of cut and fill. */
  surplusPrice: number;
}

export interface Step {
  kind: StepKind;
  evaluations: number;
  seed: number;
  /** It minimizes earthwork cost plus this times utility cost. */
  utilityWeight: number;
  /** Multiplies the penalties for missing a limit. */
  strictness: number;
  /** So many corners at each end of the road are left alone. */
  fixedAtStart: number;
  fixedAtEnd: number;
  /** How far a corridor search's costs are scaled at random. */
  noise: number;
  /** From 0 to 1: how much of the area a corridor search looks at closely. No one value suits all ground. */
  breadth: number;
  /** Multiplies the price of length in a corridor search. A rough corridor overstates its earthwork, and so favors long ways. */
  lengthFactor: number;
  /** Whether the road is to be finished and evaluated in full. */
  finishes: boolean;
  /** x and y of places that a corridor should keep away from. */
  avoided: ArrayLike<number>;
  road: SearchRoad;
  donor?: Float64Array;
  /** The most evaluations that it may make in all. `evaluations` counts only those of its hops. */
  allowance?: number;
}

export interface StepResult {
  /** What the step saved, by the optimizer's estimate. */
  gain: number;
  /** These three, and the outline, are those of a finished road. */
  violation: number;
  earthworkCost: number;
  utilityCost: number;
  road: SearchRoad;
  outline: Float64Array;
}

/** The numbers at the head of a step's record, after its kind and evaluations. */
const STEP_NUMBERS = [
  'seed',
  'utilityWeight',
  'strictness',
  'fixedAtStart',
  'fixedAtEnd',
  'noise',
  'breadth',
  'lengthFactor',
  'surplusPrice',
  'finishes',
  'places',
] as const;
type StepNumbers = Record<(typeof STEP_NUMBERS)[number], number>;

/** `end` is where the places to avoid begin. */
export function readStepNumbers(tasks: Float64Array, at: number): StepNumbers & { end: number } {
  const numbers = Object.fromEntries(STEP_NUMBERS.map((name, i) => [name, tasks[at + TASK_HEADER + i]]));
  return { ...(numbers as StepNumbers), end: at + TASK_HEADER + STEP_NUMBERS.length };
}

export function writeStep(tasks: RecordWriter, step: Step): void {
  const { kind, evaluations, road, finishes, avoided } = step;
  const numbers = { ...step, surplusPrice: road.surplusPrice, finishes: Number(finishes), places: avoided.length / 2 };
  tasks.begin();
  tasks.append([kind, evaluations, ...STEP_NUMBERS.map((name) => numbers[name])]);
  tasks.append(avoided);
  tasks.append(road.record);
  if (step.donor) tasks.append(step.donor);
  if (step.allowance !== undefined) tasks.push(step.allowance);
  tasks.end();
}

/** Where the outline begins in a result; −1 if the result is malformed. */
export function outlineStart(results: Float64Array, at: number): number {
  const end = at + results[at];
  const start = recordEnd(results, at + RESULT_HEADER + FIGURES_BEFORE_ROAD, end);
  return start === end || start === end - 2 * OUTLINE_POINTS ? start : -1;
}

export function readStepResults(results: Float64Array): StepResult[] {
  const read: StepResult[] = [];
  for (let at = 0; at < results.length; at += results[at]) {
    const [gain, surplusPrice, violation, earthworkCost, utilityCost] = results.subarray(at + RESULT_HEADER);
    const outlineAt = outlineStart(results, at);
    const road = { record: results.slice(at + RESULT_HEADER + FIGURES_BEFORE_ROAD, outlineAt), surplusPrice };
    read.push({
      gain,
      violation,
      earthworkCost,
      utilityCost,
      road,
      outline: results.slice(outlineAt, at + results[at]),
    });
  }
  return read;
}
