import type { Kernel } from '../../shared/road/kernel.js';
import { MoveCount } from '../../shared/road/kernel-enums.js';
import { MOVE_NAMES } from '../../shared/search/tuning.js';

/** By the move's name. A gain is by the search's estimate, and a reroute's time includes that of its hops. */
export type MoveCounts = Record<string, { tries: number; kept: number; gain: number; seconds: number }>;

export function readMoveCounts(kernel: Kernel): MoveCounts {
  const counts = kernel.doubles(kernel.call.moveCounts(), MoveCount.Count * MOVE_NAMES.length);
  const entries = MOVE_NAMES.map((name, move) => {
    const [tries, kept, gain, seconds] = counts.subarray(MoveCount.Count * move);
    return [name, { tries, kept, gain, seconds }];
  });
  return Object.fromEntries(entries);
}
