/**
 * A search for a corridor. It counts no evaluations.
 *
 *   task:   the taste, and the number of cells to search; with no cells, the line through the control points is taken
 *   result: 1 and the plan's x, y and radius for each point, or 0 if there is no corridor
 */
import type { Point2 } from '../problem.js';
import type { Kernel } from '../road/kernel.js';
import { findCorridor } from '../search/corridor.js';
import { planAlong } from '../search/simplify.js';
import type { Taste } from '../search/step-cost.js';
import type { Grid } from '../terrain/terrain.js';
import { TaskKind } from './kinds.js';
import { countIn, expectSize } from './layout.js';
import { RESULT_HEADER, type RecordWriter, TASK_HEADER } from './records.js';

/** About 100 MB while the search lasts. */
export const MAX_CORRIDOR_CELLS: number = 300_000;

export function writeCorridorTask(
  tasks: RecordWriter,
  { seed, lengthAsDepth, whim, boldness }: Taste,
  cells: number,
): void {
  tasks.begin();
  tasks.append([TaskKind.Corridor, Math.max(cells, 1), seed, lengthAsDepth, whim, boldness, cells]);
  tasks.end();
}

export function runCorridor(kernel: Kernel, grid: Grid, tasks: Float64Array, at: number, results: RecordWriter): void {
  expectSize(tasks[at], TASK_HEADER + 5);
  const [seed, lengthAsDepth, whim, boldness, cells] = tasks.subarray(at + TASK_HEADER);
  const corridor =
    countIn(cells, MAX_CORRIDOR_CELLS) > 0
      ? findCorridor(kernel, grid, { seed, lengthAsDepth, whim, boldness }, cells)
      : kernel.problem.via.map(({ at: [x, y] }): Point2 => [x, y]);
  results.append([0, Number(corridor !== null)]);
  if (!corridor) return;
  const plan = planAlong(kernel, grid, corridor);
  results.append(plan.corners, 3, 3 * plan.points);
}

export function readCorridor(results: Float64Array, at: number): Float64Array | null {
  return results[at + RESULT_HEADER] ? results.slice(at + RESULT_HEADER + 1, at + results[at]) : null;
}
