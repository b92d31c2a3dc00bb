import { MAX_CORRIDOR_CELLS } from '../../shared/paper/corridor-task.js';
import type { PaperKernel } from '../../shared/paper/kernel.js';
import type { Point2 } from '../../shared/problem.js';
import { countIn, expectSize } from '../../shared/tasks/layout.js';
import { type RecordWriter, TASK_HEADER } from '../../shared/tasks/records.js';
import type { Grid } from '../../shared/terrain/terrain.js';
import { findCorridor } from './corridor.js';
import { planAlong } from './simplify.js';

export function runCorridor(
  kernel: PaperKernel,
  grid: Grid,
  tasks: Float64Array,
  at: number,
  results: RecordWriter,
): void {
  expectSize(tasks[at], TASK_HEADER + 5);
  const [seed, lengthAsDepth, noise, limitShare, cells] = tasks.subarray(at + TASK_HEADER);
  const corridor =
    countIn(cells, MAX_CORRIDOR_CELLS) > 0
      ? findCorridor(kernel, grid, { seed, lengthAsDepth, noise, limitShare }, cells)
      : kernel.problem.via.map(({ at: [x, y] }): Point2 => [x, y]);
  results.append([0, Number(corridor !== null)]);
  if (!corridor) return;
  const plan = planAlong(kernel, grid, corridor);
  results.append(plan.corners, 3, 3 * plan.points);
}
