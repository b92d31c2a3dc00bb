// Cuts windows that change nothing locked. The legs of a road with locks come in runs, which are free or held. A window
// keeps to one run, and along a held one it has only PVIs to move.
import { Held } from '../../shared/road/kernel-enums';
import { tangentOfLeg } from '../geometry/corners';
import { planLength } from '../geometry/plan';
import { gradeIndexAt } from '../geometry/profile';
import { endOfRun, hasBit, heldCorner, heldPvi, holdsNext, rowOf, wayOut } from '../locks/holds';
import { greater, lesser } from '../numbers';
import { Road } from '../road';
import { isCompound } from './compound';
import { cutBetween, Window } from './window';

/** The last leg of a leg's run, going ahead (`way` 1) or back. */
// @inline
export function endOfLegs(road: Road, leg: i32, way: i32): i32 {
  return endOfRun(road.corners.held, road.corners.points + 1, leg, way);
}

/** The baseline's station that parts what is locked before a free run of legs from what is locked after it. */
function partingOf(road: Road, leg: i32): f64 {
  const flags = road.corners.held[endOfLegs(road, leg, 1) + 1];
  return flags === 0 ? Infinity : road.site.holds.reaches[rowOf(flags)];
}

/** The free grade that follows the PVIs that are held before a station of the baseline. */
function gradeAfter(road: Road, parting: f64): i32 {
  let grade = 0;
  for (let k = 0; k < road.profile.count; k++) {
    const flags = road.profile.held[k];
    if (flags !== 0 && heldPvi(road.site.holds, rowOf(flags)).station < parting) grade = k;
  }
  return grade;
}

/** The free grade that has most of its length between two stations; −1 if there is none. */
function gradeBetween(road: Road, from: f64, to: f64): i32 {
  const profile = road.profile;
  let grade = -1;
  let most: f64 = 0;
  for (let k = gradeIndexAt(profile, from); k < profile.count && profile.station[k] < to; k++) {
    const length = lesser(profile.station[k + 1], to) - greater(profile.station[k], from);
    if (holdsNext(profile.held[k]) || length <= most) continue;
    grade = k;
    most = length;
  }
  return grade;
}

/** The free road leaves a lock on its tangent, and a cut curve in any direction. */
function joinPlan(window: Window, road: Road, corner: i32): void {
  const flags = road.corners.held[corner];
  if (flags === 0) return;
  const row = heldCorner(road.site.holds, rowOf(flags));
  const x = hasBit(flags, Held.Cut) ? NaN : row.headingX;
  if (wayOut(flags) > 0) {
    window.corners.entryX = x;
    window.corners.entryY = row.headingY;
  } else {
    window.corners.exitX = -x;
    window.corners.exitY = -row.headingY;
  }
}

function joinProfile(window: Window, road: Road, k: i32): void {
  const profile = road.profile;
  const flags = profile.held[k];
  if (flags === 0) return;
  const grade = hasBit(flags, Held.Cut) ? NaN : heldPvi(road.site.holds, rowOf(flags)).grade;
  if (wayOut(flags) > 0) {
    window.pvis.entryX = grade;
    window.lockedUpTo = profile.station[k] - profile.before[k] - window.offset;
  } else {
    window.pvis.exitX = grade;
    window.lockedFrom = profile.station[k] + profile.after[k] - window.offset;
  }
}

/** Along the legs from one to another, as far as they are of the first one's run. False if nothing there is free. */
export function cutUnlocked(window: Window, road: Road, fromLeg: i32, toLeg: i32): bool {
  const corners = road.corners;
  const held = corners.held;
  const stations = road.plan.station;
  const isHeld = holdsNext(held[fromLeg]);
  let first = fromLeg + 1;
  let last = min(toLeg, endOfLegs(road, fromLeg, 1));
  if (!isHeld && held[first - 1] === 0 && held[first] === 0 && isCompound(corners, first - 1)) first--;
  if (!isHeld && held[last] === 0 && held[last + 1] === 0 && isCompound(corners, last)) last++;
  // The curves at the ends count too: a cut one changes, and no other window has the profile along a held one.
  const from = stations[max(tangentOfLeg(first - 1) - (isHeld || hasBit(held[first - 1], Held.Cut) ? 3 : 0), 0)];
  const lastNode = tangentOfLeg(last) + (isHeld || hasBit(held[last + 1], Held.Cut) ? 4 : 1);
  const to = lastNode < road.plan.count ? stations[lastNode] : planLength(road.plan);
  window.holdsPlan = isHeld;
  window.parting = isHeld ? Infinity : partingOf(road, fromLeg);
  const grade = isHeld ? gradeBetween(road, from, to) : gradeAfter(road, window.parting);
  if (grade < 0) return false;
  const leastPvi = endOfRun(road.profile.held, road.profile.count, grade, -1) + 1;
  const mostPvi = endOfRun(road.profile.held, road.profile.count, grade, 1);
  cutBetween(window, road, first, isHeld ? first - 1 : last, from, to, leastPvi, mostPvi);
  if (!isHeld) {
    joinPlan(window, road, first - 1);
    joinPlan(window, road, last + 1);
  }
  joinProfile(window, road, window.pvis.firstInRoad + window.pvis.first - 1);
  joinProfile(window, road, window.pvis.lastInRoad - window.pvis.fixedAtEnd + 1);
  return true;
}
