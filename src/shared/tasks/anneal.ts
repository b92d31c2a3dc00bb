/**
 * A spell of annealing. Each plan tried is one evaluation.
 *
 *   task:   seed, the aim, the heat, a guess at the earthwork cost, points, the plan
 *   result: stride, violation, earthwork cost, points and plan where the chain stands;
 *           then, if it met a feasible plan, earthwork cost, utility cost, points and flat design of the best
 */
import { boxesOf } from '../problem.js';
import { Figure } from '../road/kernel-module.js';
import type { Aim } from '../search/aim.js';
import type { Annealer, Heat } from '../search/annealer.js';
import { TaskKind } from './kinds.js';
import { countIn, expectSize, MAX_TASK_EVALUATIONS, pointsIn } from './layout.js';
import { RESULT_HEADER, type RecordWriter, TASK_EVALUATIONS, TASK_HEADER, TASK_KIND } from './records.js';

/** In a result. The last of them is the number of points. */
export const FIGURES_BEFORE_PLAN: number = 4;
const PLAN_AT = TASK_HEADER + 8;

export interface Spell {
  kind: TaskKind.Anneal | TaskKind.Mend;
  evaluations: number;
  seed: number;
  aim: Aim;
  heat: Heat;
  earthworkCost: number;
  /** x, y and radius of each point. */
  plan: ArrayLike<number>;
}

export interface Found {
  earthworkCost: number;
  utilityCost: number;
  points: number;
  /** The plan, then the free elevations. */
  design: Float64Array;
}

export interface Outcome {
  stride: number;
  violation: number;
  earthworkCost: number;
  plan: Float64Array;
  found: Found | null;
}

export function writeSpell(
  tasks: RecordWriter,
  { kind, evaluations, seed, aim, heat, earthworkCost, plan }: Spell,
): void {
  tasks.begin();
  tasks.append([kind, evaluations, seed, aim.target, aim.slope, aim.curvature]);
  tasks.append([heat.temperature, heat.stride, earthworkCost, plan.length / 3]);
  tasks.append(plan);
  tasks.end();
}

export function runAnneal(annealer: Annealer, tasks: Float64Array, at: number, results: RecordWriter): void {
  const { kernel, current, best } = annealer;
  const [seed, target, slope, curvature, temperature, stride, earthworkCost, count] = tasks.subarray(
    at + TASK_HEADER,
    at + PLAN_AT,
  );
  const points = pointsIn(kernel, count);
  expectSize(tasks[at], PLAN_AT + 3 * (boxesOf(kernel.problem)?.length ?? points));
  expectSize(tasks[at], PLAN_AT + 3 * points);
  const budget = countIn(tasks[at + TASK_EVALUATIONS], MAX_TASK_EVALUATIONS);
  const isMending = tasks[at + TASK_KIND] === TaskKind.Mend;
  const aim = { target, slope, curvature };
  current.read(kernel.problem, points, tasks, at + PLAN_AT);
  const violation = annealer.run(seed, budget, aim, isMending ? null : { temperature, stride }, earthworkCost);

  results.append([
    isMending ? 0 : budget - annealer.evaluationsLeft,
    annealer.mover.stride,
    violation,
    annealer.trial.earthwork,
    current.points,
  ]);
  results.append(current.corners, 3, 3 * current.points);
  if (!annealer.finishBest(!isMending)) return;
  results.append([kernel.figures[Figure.EarthworkCost], kernel.figures[Figure.UtilityCost], best.points]);
  results.append(kernel.corners, 3, 3 * best.points);
  results.append(kernel.elevations, 1, kernel.nodeCount(best.points) - 2);
}

export function readOutcome(results: Float64Array, at: number): Outcome {
  const planAt = at + RESULT_HEADER + FIGURES_BEFORE_PLAN;
  const foundAt = planAt + 3 * results[planAt - 1];
  const end = at + results[at];
  return {
    stride: results[planAt - 4],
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
