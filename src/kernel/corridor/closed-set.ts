// The places that paths have already gone on from. Without it a beam would circle wherever its estimate is too low.
// A place that shares a slot with a later one is forgotten.
import { vectors } from '../memory';
import { Node } from './node';

const SLOT_BITS: i32 = 18;

@unmanaged
export class ClosedSet {
  /** In 32 bits each: a part of the key's hash, and the cost. */
  slots: usize = 0;
}

export function clearClosedSet(closed: ClosedSet): void {
  if (closed.slots === 0) closed.slots = vectors(1 << (SLOT_BITS - 1));
  memory.fill(closed.slots, 0, 8 << SLOT_BITS);
}

// @inline
function hashOf(node: Node): u64 {
  return u64(node.key) * 0x9e3779b97f4a7c15;
}

// @inline
function slotOf(closed: ClosedSet, node: Node): usize {
  return closed.slots + (usize(hashOf(node) >> u64(64 - SLOT_BITS)) << 3);
}

// @inline
export function close(closed: ClosedSet, node: Node): void {
  store<u32>(slotOf(closed, node), u32(hashOf(node) >> 12) | 1);
  store<f32>(slotOf(closed, node), f32(node.cost), 4);
}

// @inline
export function wasReachedForLess(closed: ClosedSet, node: Node): bool {
  const slot = slotOf(closed, node);
  return load<u32>(slot) === (u32(hashOf(node) >> 12) | 1) && f64(load<f32>(slot, 4)) < node.cost;
}
