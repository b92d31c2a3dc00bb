// For the search, a locked stretch is a run of held corners and PVIs, which shared/locks/holds.ts lays along the
// baseline. A road has each of them once, in order, and marks them with the flags of `Held`.
import { Held } from '../../shared/road/kernel-enums';
import { Doubles, Integers, lastingDoubles, NO_DOUBLES } from '../memory';
import { Locks } from './ranges';

/** For a cut curve, the place is that of its locked end. Headings and sides are as seen going into the free stretch. */
@unmanaged
export class HeldCorner {
  flags: f64 = 0;
  /** The baseline's, where its curve begins; for an entry, where it ends. */
  station: f64 = 0;
  x: f64 = 0;
  y: f64 = 0;
  radius: f64 = 0;
  spiral: f64 = 0;
  headingX: f64 = 0;
  headingY: f64 = 0;
  /** 1 to the left, −1 to the right. */
  side: f64 = 0;
  /** Bounds on a cut curve's radius times its turn. */
  least: f64 = 0;
  most: f64 = 0;
}

/** For a cut curve, the station, the elevation and the grade are those of its locked end. */
@unmanaged
export class HeldPvi {
  flags: f64 = 0;
  station: f64 = 0;
  elevation: f64 = 0;
  before: f64 = 0;
  after: f64 = 0;
  grade: f64 = 0;
  /** Meters of a cut curve for a rise of 1 in grade. */
  flatness: f64 = 0;
  /** Bounds on a cut curve's length; else on the distance to the free PVI beside it. */
  least: f64 = 0;
  most: f64 = 0;
}

const CORNER_SIZE: i32 = i32(offsetof<HeldCorner>() >> 3);
const PVI_SIZE: i32 = i32(offsetof<HeldPvi>() >> 3);

@unmanaged
export class Holds {
  cornerCount: i32 = 0;
  pviCount: i32 = 0;
  corners: Doubles = NO_DOUBLES;
  pvis: Doubles = NO_DOUBLES;
  /** For each corner: the baseline's station from which places move with that corner. */
  reaches: Doubles = NO_DOUBLES;
  /** In the baseline's stations. */
  locks: Locks = new Locks();

  resize(corners: i32, pvis: i32): void {
    this.cornerCount = corners;
    this.pviCount = pvis;
    this.corners = lastingDoubles(CORNER_SIZE * corners);
    this.reaches = lastingDoubles(corners);
    this.pvis = lastingDoubles(PVI_SIZE * pvis);
  }
}

// @inline
export function rowOf(flags: i32): i32 {
  return flags / Held.Row - 1;
}

// @inline
export function heldCorner(holds: Holds, row: i32): HeldCorner {
  assert(row >= 0 && row < holds.cornerCount);
  return changetype<HeldCorner>(changetype<usize>(holds.corners) + usize(8 * CORNER_SIZE * row));
}

// @inline
export function heldPvi(holds: Holds, row: i32): HeldPvi {
  assert(row >= 0 && row < holds.pviCount);
  return changetype<HeldPvi>(changetype<usize>(holds.pvis) + usize(8 * PVI_SIZE * row));
}

// @inline
export function hasBit(flags: i32, bits: i32): bool {
  return (flags & bits) !== 0;
}

/** Whether the leg, or the grade, that follows an entry with these flags is locked. */
// @inline
export function holdsNext(flags: i32): bool {
  return flags !== 0 && !hasBit(flags, Held.Exit);
}

/** 1 where the free road lies ahead, and −1 where it lies behind. */
// @inline
export function wayOut(flags: i32): i32 {
  return hasBit(flags, Held.Exit) ? 1 : -1;
}

/** The last leg or grade, going one way from this one, that is locked if this is and free if this is. */
export function endOfRun(held: Integers, count: i32, from: i32, way: i32): i32 {
  let last = from;
  while (last + way >= 0 && last + way < count && holdsNext(held[last + way]) === holdsNext(held[from])) last += way;
  return last;
}

/** Where a list must be taken up, at `first` or near it, to follow the head of another with each held entry once. */
export function tailAfter(head: Integers, headCount: i32, tail: Integers, first: i32, tailCount: i32): i32 {
  let last = 0;
  for (let index = 0; index < headCount; index++) last = max(last, head[index]);
  for (let index = tailCount - 1; index >= first; index--)
    if (tail[index] !== 0 && tail[index] <= last) return index + 1;
  for (let index = 0; index < first; index++) if (tail[index] > last) return index;
  return first;
}
