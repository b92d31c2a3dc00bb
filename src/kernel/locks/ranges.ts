// The stations between which a road is locked. A limit is not held against it there.
import { Kind, LockKind } from '../../shared/road/kernel-enums';
import { Doubles, lastingDoubles, NO_DOUBLES } from '../memory';
import { greater, lesser } from '../numbers';

/** Meters. What is meant to end where a lock does may miss by this much. */
const SLACK: f64 = 0.002;

@unmanaged
export class Locks {
  count: i32 = 0;
  capacity: i32 = 0;
  /** The `LockKind`, the first station and the last of each. Those of one kind are in order. */
  values: Doubles = NO_DOUBLES;
  /** False to have the limits that locked stretches break reported too. */
  excuses: bool = true;

  /** If the array has to grow, what it held is lost. */
  resize(count: i32): void {
    this.count = count;
    if (count <= this.capacity) return;
    this.capacity = count;
    this.values = lastingDoubles(3 * count);
  }
}

/** Where in `values` the first lock of a kind is that begins by `latest` and lasts to `earliest`; −1 if there is none. */
export function lockAcross(locks: Locks, kind: LockKind, latest: f64, earliest: f64): i32 {
  if (!locks.excuses) return -1;
  const values = locks.values;
  for (let at = 0; at < 3 * locks.count; at += 3)
    if (values[at] === f64(kind) && values[at + 1] <= latest && values[at + 2] >= earliest) return at;
  return -1;
}

/** The lock that has more than the ends of a stretch in it, or all of it. */
export function lockOn(locks: Locks, kind: LockKind, from: f64, to: f64): i32 {
  const at = lockAcross(locks, kind, to - SLACK, from + SLACK);
  return at >= 0 ? at : lockAcross(locks, kind, from + SLACK, to - SLACK);
}

// @inline
export function isPartlyLocked(locks: Locks, kind: LockKind, from: f64, to: f64): bool {
  return locks.count > 0 && lockOn(locks, kind, from, to) >= 0;
}

// @inline
export function isLocked(locks: Locks, kind: LockKind, from: f64, to: f64): bool {
  return locks.count > 0 && lockAcross(locks, kind, from + SLACK, to - SLACK) >= 0;
}

// @inline
export function touchesLock(locks: Locks, kind: LockKind, from: f64, to: f64): bool {
  return locks.count > 0 && lockAcross(locks, kind, to + SLACK, from - SLACK) >= 0;
}

/** The next station at which a lock of this kind begins or ends; Infinity if there is none. */
export function nextLockEnd(locks: Locks, kind: LockKind, station: f64): f64 {
  let next = Infinity;
  for (let at = 0; at < 3 * locks.count; at += 3)
    for (let end = 1; end <= 2 && locks.values[at] === f64(kind); end++)
      if (locks.values[at + end] > station + SLACK) next = lesser(next, locks.values[at + end]);
  return next;
}

/** The station, or the end ahead (`way` 1) or behind of the whole lock that it is in. */
export function outsideLock(locks: Locks, station: f64, way: i32): f64 {
  const at = lockAcross(locks, LockKind.Whole, station + SLACK, station - SLACK);
  if (at < 0) return station;
  return way > 0 ? greater(locks.values[at + 2], station) : lesser(locks.values[at + 1], station);
}

/** What the road must be there; `Kind.Count` where it is free. */
export function lockedKindAt(locks: Locks, station: f64): Kind {
  if (lockAcross(locks, LockKind.Whole, station, station) < 0) return Kind.Count;
  if (lockAcross(locks, LockKind.Bridge, station, station) >= 0) return Kind.Bridge;
  return lockAcross(locks, LockKind.Tunnel, station, station) >= 0 ? Kind.Tunnel : Kind.Open;
}
