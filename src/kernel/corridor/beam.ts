// The paths that a beam search holds at one stage: the best so far for each coarse place, heading and height.
import { tuning } from '../generated/tables';
import { Doubles, doubles, Integers, integers, NO_DOUBLES, NO_INTEGERS } from '../memory';
import { greater, lesser } from '../numbers';
import { Node } from './node';
import { Progress, regretOf } from './progress';
import { valueAtRank } from './selection';

const NICHE_BITS: i32 = 8;
const NODE_BYTES: i32 = (i32(offsetof<Node>()) + 7) & ~7;

@unmanaged
export class Beam {
  nodes: Doubles = NO_DOUBLES;
  count: i32 = 0;
  capacity: i32 = 0;
  /** The most that it takes now, and the rank past which it has had to drop paths. */
  room: i32 = 0;
  cutoff: f64 = 0;
  /** Open addressing by key: one more than a node's index, or 0. */
  slots: Integers = NO_INTEGERS;
  mask: i32 = 0;
  ranks: Doubles = NO_DOUBLES;
  /** The least regret in each niche. */
  leaders: Doubles = doubles(1 << NICHE_BITS);
  progress: Progress;

  constructor(progress: Progress) {
    this.progress = progress;
  }
}

/** Of a square of the plan. Squares far apart may share one. */
// @inline
export function nicheOf(column: i32, row: i32): i32 {
  return (column * 0x3504f333 + row * 0x71bbcdcb) >>> (32 - NICHE_BITS);
}

/** What paths are chosen by. The estimate errs alike within a niche, and differently from one to the next. */
// @inline
export function rankOf(beam: Beam, node: Node): f64 {
  const regret = regretOf(beam.progress, node);
  return regret - tuning.nicheRelief * lesser(beam.leaders[node.niche], regret);
}

export function clearBeam(beam: Beam, capacity: i32): void {
  for (let niche = 0; niche < 1 << NICHE_BITS; niche++) beam.leaders[niche] = Infinity;
  empty(beam, capacity);
}

function empty(beam: Beam, capacity: i32): void {
  const slots = 1 << (33 - clz(capacity));
  if (capacity > beam.capacity) {
    beam.capacity = capacity;
    beam.nodes = doubles((capacity * NODE_BYTES) >> 3);
    beam.slots = integers(slots);
    beam.ranks = doubles(capacity);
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

// @inline
function noteLeader(beam: Beam, node: Node): void {
  beam.leaders[node.niche] = lesser(beam.leaders[node.niche], regretOf(beam.progress, node));
}

/** Drops the worse half. */
function thin(beam: Beam): void {
  const count = beam.count;
  const cutoff = rankAt(beam, count >> 1);
  const nodes = changetype<usize>(beam.nodes);
  empty(beam, beam.room);
  // Above 0, which is the rank of all that lead.
  beam.cutoff = greater(cutoff, 1e-9);
  for (let index = 0; index < count; index++) offer(beam, changetype<Node>(nodes + usize(NODE_BYTES * index)));
}

/** Keeps a copy of the node, unless a better one has its key. */
export function offer(beam: Beam, node: Node): void {
  if (beam.count === beam.room) thin(beam);
  if (beam.count === beam.room || !(rankOf(beam, node) < beam.cutoff)) return;
  noteLeader(beam, node);
  let slot = i32((node.key * 0x9e3779b97f4a7c15) >>> 40) & beam.mask;
  while (beam.slots[slot] !== 0 && nodeOf(beam, beam.slots[slot] - 1).key !== node.key) slot = (slot + 1) & beam.mask;
  if (beam.slots[slot] === 0) beam.slots[slot] = ++beam.count;
  else if (nodeOf(beam, beam.slots[slot] - 1).cost + nodeOf(beam, beam.slots[slot] - 1).toGo <= node.cost + node.toGo)
    return;
  const target = changetype<usize>(nodeOf(beam, beam.slots[slot] - 1));
  for (let at = 0; at < NODE_BYTES; at += 8) store<i64>(target + at, load<i64>(changetype<usize>(node) + at));
}

/** The rank of the node that is so many places behind the best. */
export function rankAt(beam: Beam, place: i32): f64 {
  if (place >= beam.count) return Infinity;
  // Regrets have grown since the leaders were noted.
  for (let index = 0; index < beam.count; index++) beam.leaders[nodeOf(beam, index).niche] = Infinity;
  for (let index = 0; index < beam.count; index++) noteLeader(beam, nodeOf(beam, index));
  for (let index = 0; index < beam.count; index++) beam.ranks[index] = rankOf(beam, nodeOf(beam, index));
  return valueAtRank(beam.ranks, beam.count, place);
}
