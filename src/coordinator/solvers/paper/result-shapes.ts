import { isCount } from '../../../shared/numbers.js';
import { FIGURES_BEFORE_PLAN } from '../../../shared/paper/anneal-task.js';
import { elevationCount, type Problem } from '../../../shared/problem.js';
import { TaskKind } from '../../../shared/tasks/kinds.js';
import { RESULT_HEADER } from '../../../shared/tasks/records.js';

/** Whether the result at `at` has a length that a corridor search, or else an epoch of annealing, can give. */
export function paperResultFits(kind: TaskKind, results: Float64Array, at: number, problem: Problem): boolean {
  const body = at + RESULT_HEADER;
  const end = at + results[at];
  if (kind === TaskKind.Corridor) return isCount((end - body - 1) / 3);
  const plan = body + FIGURES_BEFORE_PLAN;
  if (!isCount(results[plan - 1])) return false;
  const best = plan + 3 * results[plan - 1];
  if (end === best) return true;
  const points = results[best + 2];
  return isCount(points) && end === best + 3 + 3 * points + elevationCount(points, problem.segmentsPerTangent);
}
