// What each move has cost and saved on this thread, for benchmarks and tests. No result depends on it.
import { MoveCount } from '../../shared/road/kernel-enums';
import { Move } from '../generated/tables';
import { Doubles } from '../memory';

/** The host's clock, in milliseconds. */
export declare function now(): f64;

/** A `gain` of 0 is a try that was not kept. */
export function countMove(counts: Doubles, move: Move, gain: f64, began: f64): void {
  const at = MoveCount.Count * move;
  counts[at + MoveCount.Tries] += 1;
  counts[at + MoveCount.Kept] += f64(gain > 0);
  if (gain < Infinity) counts[at + MoveCount.Gain] += gain;
  counts[at + MoveCount.Seconds] += 0.001 * (now() - began);
}
