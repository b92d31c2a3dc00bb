/**
 * A search for a corridor. It counts no evaluations.
 *
 *   task:   the settings, and the number of cells to search; with no cells, the line through the control points is taken
 *   result: 1 and the plan's x, y and radius for each point, or 0 if there is no corridor
 */
import { TaskKind } from '../tasks/kinds.js';
import { RESULT_HEADER, type RecordWriter } from '../tasks/records.js';

/** About 100 MB while the search lasts. */
export const MAX_CORRIDOR_CELLS: number = 300_000;

/** What makes one corridor differ from another. */
export interface CorridorSettings {
  seed: number;
  /** A meter of length is worth as much as a meter of road this deep in the ground. */
  lengthAsDepth: number;
  /** How strongly a smooth random field scales the costs, from 0 to 1. */
  noise: number;
  /** The share of the grade and offset limits to use; the rest is for rounding the corners. */
  limitShare: number;
}

export function writeCorridorTask(
  tasks: RecordWriter,
  { seed, lengthAsDepth, noise, limitShare }: CorridorSettings,
  cells: number,
): void {
  tasks.begin();
  tasks.append([TaskKind.Corridor, Math.max(cells, 1), seed, lengthAsDepth, noise, limitShare, cells]);
  tasks.end();
}

export function readCorridor(results: Float64Array, at: number): Float64Array | null {
  return results[at + RESULT_HEADER] ? results.slice(at + RESULT_HEADER + 1, at + results[at]) : null;
}
