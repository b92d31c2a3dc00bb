// How the host says what is locked. The rows are those of locks/holds.ts and locks/ranges.ts.
import { road, site } from '../instance';
import { Doubles } from '../memory';

/** Once, for the search. Gives room for the locks, in the baseline's stations. */
export function reserveHolds(corners: i32, pvis: i32, locks: i32): Doubles {
  site.holds.resize(corners, pvis);
  site.holds.locks.resize(locks);
  return site.holds.locks.values;
}

export function heldCorners(): Doubles {
  return site.holds.corners;
}

export function heldReaches(): Doubles {
  return site.holds.reaches;
}

export function heldPvis(): Doubles {
  return site.holds.pvis;
}

/** For the roads that the host has priced from now on, in their own stations. */
export function reserveLocks(count: i32, excuses: bool): Doubles {
  road.violations.locks.resize(count);
  road.violations.locks.excuses = excuses;
  return road.violations.locks.values;
}
