// The paths that a beam search holds at one stage: the best so far for each coarse place, heading and height.
import { Place } from '../geometry/plan';
import { Doubles, doubles, Integers, integers, NO_DOUBLES, NO_INTEGERS } from '../memory';
import { valueAtRank } from './selection';

/** Where a path has got to. */
@unmanaged
export class Node extends Place {
  z: f64 = 0;
  grade: f64 = 0;
  cost: f64 = 0;
  /** The cost, and the estimate of the rest. */
  outlook: f64 = 0;
  /** Meters since its curvature last changed. */
  age: f64 = 0;
  /** The way that its last curve turned; 0 before the first. */
  side: f64 = 0;
  /** Radians that it has lately turned to the left, and to the right, more than the other way. */
  windingLeft: f64 = 0;
  windingRight: f64 = 0;
  key: i64 = 0;
  /** Its last step in the search's history; −1 for none. */
  parent: i32 = 0;
  /** The kinds of road that the zone it is in bars. */
  barred: i32 = 0;
  /** The next via point to pass, and the leg that it is on. */
  waypoint: i32 = 0;
  leg: i32 = 0;
}

const NODE_BYTES: i32 = (i32(offsetof<Node>()) + 7) & ~7;

@unmanaged
export class Beam {
  nodes: Doubles = NO_DOUBLES;
  count: i32 = 0;
  capacity: i32 = 0;
  /** The most that it takes now, and the outlook past which it has had to drop paths. */
  room: i32 = 0;
  cutoff: f64 = 0;
  /** Open addressing by key: one more than a node's index, or 0. */
  slots: Integers = NO_INTEGERS;
  mask: i32 = 0;
  outlooks: Doubles = NO_DOUBLES;
}

export function clearBeam(beam: Beam, capacity: i32): void {
  const slots = 1 << (33 - clz(capacity));
  if (capacity > beam.capacity) {
    beam.capacity = capacity;
    beam.nodes = doubles((capacity * NODE_BYTES) >> 3);
    beam.slots = integers(slots);
    beam.outlooks = doubles(capacity);
  }
  beam.count = 0;
  beam.room = capacity;
  beam.cutoff = Infinity;
  beam.mask = slots - 1;
  memory.fill(changetype<usize>(beam.slots), 0, usize(slots) << 2);
}

// @inline
export function nodeOf(beam: Beam, index: i32): Node {
  assert(index >= 0 && index < beam.count);
  return changetype<Node>(changetype<usize>(beam.nodes) + usize(NODE_BYTES * index));
}

/** Drops the worse half. */
function thin(beam: Beam): void {
  const count = beam.count;
  const cutoff = outlookAtRank(beam, count >> 1);
  const nodes = changetype<usize>(beam.nodes);
  clearBeam(beam, beam.room);
  beam.cutoff = cutoff;
  for (let index = 0; index < count; index++) offer(beam, changetype<Node>(nodes + usize(NODE_BYTES * index)));
}

/** Keeps a copy of the node, unless a better one has its key. */
export function offer(beam: Beam, node: Node): void {
  if (beam.count === beam.room) thin(beam);
  if (!(node.outlook < beam.cutoff)) return;
  let slot = i32((node.key * 0x9e3779b97f4a7c15) >>> 40) & beam.mask;
  while (beam.slots[slot] !== 0 && nodeOf(beam, beam.slots[slot] - 1).key !== node.key) slot = (slot + 1) & beam.mask;
  if (beam.slots[slot] === 0) beam.slots[slot] = ++beam.count;
  else if (nodeOf(beam, beam.slots[slot] - 1).outlook <= node.outlook) return;
  const target = changetype<usize>(nodeOf(beam, beam.slots[slot] - 1));
  for (let at = 0; at < NODE_BYTES; at += 8) store<i64>(target + at, load<i64>(changetype<usize>(node) + at));
}

/** The outlook of the node that is `rank` places behind the best. */
export function outlookAtRank(beam: Beam, rank: i32): f64 {
  if (rank >= beam.count) return Infinity;
  const values = beam.outlooks;
  for (let index = 0; index < beam.count; index++) values[index] = nodeOf(beam, index).outlook;
  return valueAtRank(values, beam.count, rank);
}
