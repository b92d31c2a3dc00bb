import { PLAN_AT } from '../../shared/paper/anneal-task.js';
import { pointsIn } from '../../shared/paper/layout.js';
import { boxesOf } from '../../shared/problem.js';
import { Figure } from '../../shared/road/kernel-enums.js';
import { TaskKind } from '../../shared/tasks/kinds.js';
import { countIn, expectSize, MAX_TASK_EVALUATIONS } from '../../shared/tasks/layout.js';
import { type RecordWriter, TASK_EVALUATIONS, TASK_HEADER, TASK_KIND } from '../../shared/tasks/records.js';
import type { Annealer } from './annealer.js';

export function runAnneal(annealer: Annealer, tasks: Float64Array, at: number, results: RecordWriter): void {
  const { kernel, current, best } = annealer;
  const [seed, target, slope, curvature, temperature, stepSize, earthworkCost, count] = tasks.subarray(
    at + TASK_HEADER,
    at + PLAN_AT,
  );
  const points = pointsIn(kernel, count);
  expectSize(tasks[at], PLAN_AT + 3 * (boxesOf(kernel.problem)?.length ?? points));
  expectSize(tasks[at], PLAN_AT + 3 * points);
  const budget = countIn(tasks[at + TASK_EVALUATIONS], MAX_TASK_EVALUATIONS);
  const isRepairing = tasks[at + TASK_KIND] === TaskKind.Repair;
  const scalarization = { target, slope, curvature };
  current.read(kernel.problem, points, tasks, at + PLAN_AT);
  const violation = annealer.run(
    seed,
    budget,
    scalarization,
    isRepairing ? null : { temperature, stepSize },
    earthworkCost,
  );

  const hasBest = annealer.finishBest(!isRepairing);
  results.append([
    isRepairing ? 0 : budget - annealer.evaluationsLeft,
    annealer.trial.failedFits,
    annealer.neighborhood.stepSize,
    violation,
    annealer.trial.earthwork,
    current.points,
  ]);
  results.append(current.corners, 3, 3 * current.points);
  if (!hasBest) return;
  results.append([kernel.figures[Figure.EarthworkCost], kernel.figures[Figure.UtilityCost], best.points]);
  results.append(kernel.corners, 3, 3 * best.points);
  results.append(kernel.elevations, 1, kernel.nodeCount(best.points) - 2);
}
