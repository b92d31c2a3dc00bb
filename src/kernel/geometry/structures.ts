// Bridges and tunnels, in order of station. They divide a road into stretches, of which the even ones are open.

import { Kind } from '../../shared/road/kernel-enums';
import { Doubles, grown, NO_DOUBLES } from '../memory';
import { greater, lesser } from '../numbers';

@unmanaged
export class Structures {
  count: i32 = 0;
  capacity: i32 = 0;
  /** The kind, the first station and the last station of each. */
  values: Doubles = NO_DOUBLES;

  /** Keeps those that it holds. */
  reserve(count: i32): void {
    if (count <= this.capacity) return;
    this.capacity = max(2 * count, 16);
    this.values = grown(this.values, 3 * this.count, 3 * this.capacity);
  }
}

/** Adds one after the others, or lengthens the last if it is of the same kind and ends where this begins. */
export function appendStructure(structures: Structures, kind: Kind, from: f64, to: f64): void {
  if (kind === Kind.Open || !(to > from)) return;
  const at = 3 * structures.count;
  if (at > 0 && structures.values[at - 3] === f64(kind) && structures.values[at - 1] >= from - 1e-6) {
    structures.values[at - 1] = to;
    return;
  }
  structures.reserve(structures.count + 1);
  structures.values[at] = f64(kind);
  structures.values[at + 1] = from;
  structures.values[at + 2] = to;
  structures.count++;
}

// @inline
export function stretchCount(structures: Structures): i32 {
  return 2 * structures.count + 1;
}

// @inline
export function kindOfStretch(structures: Structures, stretch: i32): Kind {
  return stretch & 1 ? i32(structures.values[3 * (stretch >> 1)]) : Kind.Open;
}

/** The last stretch has no end. */
// @inline
export function stretchEnd(structures: Structures, stretch: i32): f64 {
  return stretch < 2 * structures.count ? structures.values[3 * (stretch >> 1) + 1 + (stretch & 1)] : Infinity;
}

// @inline
export function stretchStart(structures: Structures, stretch: i32): f64 {
  return stretch > 0 ? stretchEnd(structures, stretch - 1) : 0;
}

/** The stretch that goes on from a station, from one known not to be past it. */
// @inline
export function advanceStretch(structures: Structures, from: i32, station: f64): i32 {
  let stretch = from;
  while (stretch < 2 * structures.count && stretchEnd(structures, stretch) <= station) stretch++;
  return stretch;
}

export function kindAt(structures: Structures, station: f64): Kind {
  return kindOfStretch(structures, advanceStretch(structures, 0, station));
}

/** Appends what lies between two stations of `source`, moved by `shift`. */
export function appendStructures(target: Structures, source: Structures, from: f64, to: f64, shift: f64): void {
  for (let stretch = 1; stretch < stretchCount(source); stretch += 2) {
    const first = greater(stretchStart(source, stretch), from);
    appendStructure(
      target,
      kindOfStretch(source, stretch),
      first + shift,
      lesser(stretchEnd(source, stretch), to) + shift,
    );
  }
}
