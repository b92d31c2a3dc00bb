// Finds where the locked stretches are on a road whose free parts have changed their length.
import { Held, LockKind } from '../../shared/road/kernel-enums';
import { tangentOfLeg } from '../geometry/corners';
import { lastUpTo } from '../geometry/plan';
import { copyPvis, Profile } from '../geometry/profile';
import { appendStructure, appendStructures, Structures } from '../geometry/structures';
import { doubles } from '../memory';
import { Road } from '../road';
import { HeldPvi, hasBit, heldCorner, heldPvi, holdsNext, rowOf, wayOut } from './holds';
import { lockOn } from './ranges';

/** A cut curve, which has its locked end at `end` and runs so far into the free stretch. */
export function placeCutPvi(profile: Profile, k: i32, row: HeldPvi, end: f64, length: f64): void {
  const half = 0.5 * length * f64(wayOut(profile.held[k]));
  profile.station[k] = end + half;
  profile.elevation[k] = row.elevation + row.grade * half;
  profile.before[k] = profile.after[k] = 0.5 * length;
}

// @inline
function onRoad(road: Road, station: f64): f64 {
  const holds = road.site.holds;
  return station + road.shifts[lastUpTo(holds.reaches, holds.cornerCount, station)];
}

/** False if the road lacks any held corner, as a new corridor does. */
function findShifts(road: Road): bool {
  const holds = road.site.holds;
  if (road.shiftCapacity < holds.cornerCount) {
    road.shiftCapacity = holds.cornerCount;
    road.shifts = doubles(holds.cornerCount);
  }
  let found = 0;
  for (let corner = 0; corner <= road.corners.points + 1; corner++) {
    const flags = road.corners.held[corner];
    if (flags === 0) continue;
    const node = hasBit(flags, Held.Entry) ? tangentOfLeg(corner) : max(tangentOfLeg(corner) - 3, 0);
    road.shifts[rowOf(flags)] = road.plan.station[node] - heldCorner(holds, rowOf(flags)).station;
    found++;
  }
  return found === holds.cornerCount;
}

/** Those that a locked stretch has moved over. */
function dropStrayPvis(profile: Profile): void {
  let kept = 0;
  for (let k = 1, next = 0; k <= profile.count; k++) {
    for (next = max(next, k); next < profile.count && profile.held[next] === 0; ) next++;
    const isInOrder = profile.station[k] > profile.station[kept] && profile.station[k] < profile.station[next];
    if (k === next || (isInOrder && !holdsNext(profile.held[kept]))) copyPvis(profile, ++kept, profile, k, 1, 0);
  }
  profile.count = kept;
}

/** For a road whose plan is laid out: moves the locks and the held PVIs to where the held corners are. */
export function placeHolds(road: Road): void {
  const holds = road.site.holds;
  const profile = road.profile;
  const locks = road.violations.locks;
  if (holds.cornerCount === 0 || !findShifts(road)) return;
  locks.resize(holds.locks.count);
  for (let at = 0; at < 3 * locks.count; at++)
    locks.values[at] = at % 3 === 0 ? holds.locks.values[at] : onRoad(road, holds.locks.values[at]);
  for (let k = 0; k <= profile.count; k++) {
    const flags = profile.held[k];
    if (flags === 0) continue;
    const row = heldPvi(holds, rowOf(flags));
    const station = onRoad(road, row.station);
    if (hasBit(flags, Held.Cut)) placeCutPvi(profile, k, row, station, profile.before[k] + profile.after[k]);
    else if (k > 0 && k < profile.count) {
      profile.station[k] = station;
      profile.before[k] = row.before;
      profile.after[k] = row.after;
    }
  }
  dropStrayPvis(profile);
}

/** For a road that did not come from the search: takes each PVI as held whose curve is in a lock. */
export function markLockedPvis(road: Road): void {
  const profile = road.profile;
  for (let k = profile.count, next = -1; k >= 0; k--) {
    const station = profile.station[k];
    const lock = lockOn(road.violations.locks, LockKind.Whole, station - profile.before[k], station + profile.after[k]);
    profile.held[k] = lock < 0 ? 0 : lock === next ? Held.Row : Held.Row | Held.Exit;
    next = lock;
  }
}

/** Gives the locked stretches the baseline's structures. `spare` is for room. */
export function holdStructures(road: Road, spare: Structures): void {
  const locks = road.violations.locks;
  const structures = road.structures;
  if (locks.count === 0) return;
  spare.count = 0;
  appendStructures(spare, structures, 0, Infinity, 0);
  structures.count = 0;
  let from: f64 = 0;
  for (let at = 0; at < 3 * locks.count; at += 3) {
    const kind = i32(locks.values[at]);
    if (kind > LockKind.Whole) appendStructure(structures, kind, locks.values[at + 1], locks.values[at + 2]);
    if (kind !== LockKind.Whole) continue;
    appendStructures(structures, spare, from, locks.values[at + 1], 0);
    from = locks.values[at + 2];
  }
  appendStructures(structures, spare, from, Infinity, 0);
}
