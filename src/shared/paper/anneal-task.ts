/**
 * An epoch of annealing. Each plan tried is one evaluation.
 *
 *   task:   seed, the scalarization, the temperature, the step size, a guess at the earthwork cost, points, the plan
 *   result: failed fits, step size, violation, earthwork cost, points and plan where the chain stands;
 *           then, if it met a feasible plan, earthwork cost, utility cost, points and flat design of the best
 */
import type { Scalarization } from '../search/scalarization.js';
import { TaskKind } from '../tasks/kinds.js';
import { RESULT_HEADER, type RecordWriter, TASK_HEADER } from '../tasks/records.js';

/** In a result. The last of them is the number of points. */
export const FIGURES_BEFORE_PLAN: number = 5;
/** In a task. */
export const PLAN_AT: number = TASK_HEADER + 8;
export const MOVES_PER_POINT: number = 8;

export interface StepControl {
  temperature: number;
  /** The typical step, as a share of a leg. */
  stepSize: number;
}

export interface Epoch {
  kind: TaskKind.Anneal | TaskKind.Repair;
  evaluations: number;
  seed: number;
  scalarization: Scalarization;
  control: StepControl;
  earthworkCost: number;
  /** x, y and radius of each point. */
  plan: ArrayLike<number>;
}

export interface FittedDesign {
  earthworkCost: number;
  utilityCost: number;
  points: number;
  /** The plan, then the free elevations. */
  design: Float64Array;
}

export interface EpochResult {
  failedFits: number;
  stepSize: number;
  violation: number;
  earthworkCost: number;
  plan: Float64Array;
  found: FittedDesign | null;
}

/** The evaluations that it takes to go once over a road. */
export function movesPerSweep(points: number): number {
  return MOVES_PER_POINT * (points + 2);
}

export function writeEpoch(
  tasks: RecordWriter,
  { kind, evaluations, seed, scalarization, control, earthworkCost, plan }: Epoch,
): void {
  tasks.begin();
  tasks.append([kind, evaluations, seed, scalarization.target, scalarization.slope, scalarization.curvature]);
  tasks.append([control.temperature, control.stepSize, earthworkCost, plan.length / 3]);
  tasks.append(plan);
  tasks.end();
}

/** A task that only makes the plan feasible and gives it a profile. */
export function writeRepair(
  tasks: RecordWriter,
  plan: Float64Array,
  evaluations: number,
  seed: number,
  scalarization: Scalarization,
  earthworkCost: number,
): void {
  const control = { temperature: 0, stepSize: 0 };
  writeEpoch(tasks, { kind: TaskKind.Repair, evaluations, seed, scalarization, control, earthworkCost, plan });
}

export function planOf({ design, points }: FittedDesign): Float64Array {
  return design.slice(0, 3 * points);
}

export function readEpochResult(results: Float64Array, at: number): EpochResult {
  const planAt = at + RESULT_HEADER + FIGURES_BEFORE_PLAN;
  const foundAt = planAt + 3 * results[planAt - 1];
  const end = at + results[at];
  return {
    failedFits: results[planAt - 5],
    stepSize: results[planAt - 4],
    violation: results[planAt - 3],
    earthworkCost: results[planAt - 2],
    plan: results.slice(planAt, foundAt),
    found:
      foundAt < end
        ? {
            earthworkCost: results[foundAt],
            utilityCost: results[foundAt + 1],
            points: results[foundAt + 2],
            design: results.slice(foundAt + 3, end),
          }
        : null,
  };
}
