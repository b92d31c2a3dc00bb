// Where limits report to. It sums by how much they are missed, and on request lists every check.

import { TOLERANCE } from '../../shared/road/kernel-enums';
import { Limit } from '../generated/tables';
import { Locks } from '../locks/ranges';
import { Doubles, grown, lastingDoubles, NO_DOUBLES } from '../memory';

/** The amount of a miss that is no number. */
const UNKNOWN_EXCESS: f64 = 1e9;

@unmanaged
export class Violations {
  /** A check that comes out no higher is of no interest. −∞ lists them all. */
  threshold: f64 = TOLERANCE;
  total: f64 = 0;
  worstStation: f64 = 0;
  worstExcess: f64 = 0;
  /** Of each limit. */
  tolerances: Doubles = lastingDoubles(Limit.Count);
  locks: Locks = new Locks();
  isListing: bool = false;
  /** Whether the checks are to be the rows of a descent's model, and not a report. */
  isForDescent: bool = false;
  /** The limit, the station and the excess of each check that passed the threshold while listing. */
  list: Doubles = NO_DOUBLES;
  /** For each of those, what `checkAgainst` was given, or NaN. */
  bounds: Doubles = NO_DOUBLES;
  count: i32 = 0;
  capacity: i32 = 0;
}

export function clearViolations(violations: Violations): void {
  violations.total = 0;
  violations.worstExcess = 0;
  violations.worstStation = 0;
  violations.count = 0;
}

function note(violations: Violations, limit: Limit, station: f64, found: f64, bound: f64): void {
  const excess = isNaN(found) ? UNKNOWN_EXCESS : found;
  if (violations.isListing) {
    const at = 3 * violations.count;
    if (violations.count === violations.capacity) {
      violations.capacity = max(4 * violations.capacity, 256);
      violations.list = grown(violations.list, at, 3 * violations.capacity);
      violations.bounds = grown(violations.bounds, violations.count, violations.capacity);
    }
    violations.list[at] = f64(limit);
    violations.list[at + 1] = station;
    violations.list[at + 2] = excess;
    violations.bounds[violations.count] = bound;
    violations.count++;
  }
  if (excess <= violations.tolerances[limit]) return;
  violations.total += excess;
  if (excess <= violations.worstExcess) return;
  violations.worstExcess = excess;
  violations.worstStation = station;
}

/** `excess` is negative where the limit is met, and −∞ where it does not apply. A NaN is a miss. */
// @inline
export function check(violations: Violations, limit: Limit, station: f64, excess: f64): void {
  if (!(excess <= violations.threshold)) note(violations, limit, station, excess, NaN);
}

/** The same where a value is held to a bound, so that results can give both. The bound of a least value is negated. */
// @inline
export function checkAgainst(violations: Violations, limit: Limit, station: f64, excess: f64, bound: f64): void {
  if (!(excess <= violations.threshold)) note(violations, limit, station, excess, bound);
}

/** Whether a limit should find out how near the road comes to it, even where it is met. */
// @inline
export function wantsMargins(violations: Violations): bool {
  return violations.threshold < 0;
}
