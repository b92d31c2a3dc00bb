// The steps of all the paths that a beam search has gone on with, each with the step before it.
import { tuning } from '../generated/tables';
import { roomNeeded } from '../limits/clearance';
import { Doubles, grown, NO_DOUBLES } from '../memory';
import { greater, lesser } from '../numbers';
import { Site } from '../site';
import { Node } from './node';

@unmanaged
export class Entry {
  /** −1 for none. */
  parent: i32 = 0;
  curvature: f32 = 0;
  x: f32 = 0;
  y: f32 = 0;
  z: f64 = 0;
}

const ENTRY_SIZE: i32 = 3;

@unmanaged
export class History {
  entries: Doubles = NO_DOUBLES;
  count: i32 = 0;
  capacity: i32 = 0;
}

// @inline
export function entryOf(history: History, index: i32): Entry {
  assert(index >= 0 && index < history.count);
  return changetype<Entry>(changetype<usize>(history.entries) + usize(8 * ENTRY_SIZE * index));
}

export function remember(history: History, node: Node): i32 {
  if (history.count === history.capacity) {
    history.capacity = max(3 * history.capacity, 100_000);
    history.entries = grown(history.entries, ENTRY_SIZE * history.count, ENTRY_SIZE * history.capacity);
  }
  const entry = entryOf(history, history.count++);
  entry.parent = node.parent;
  entry.curvature = f32(node.curvature);
  entry.x = f32(node.x);
  entry.y = f32(node.y);
  entry.z = node.z;
  return history.count - 1;
}

/** Whether a path that has doubled back comes nearer to its last steps than the limit on clearance allows. */
export function meetsItself(history: History, site: Site, node: Node, step: f64): bool {
  if (greater(node.windingLeft, node.windingRight) < tuning.loopWinding) return false;
  let along = step;
  for (let at = node.parent, left = i32(tuning.loopSteps); at >= 0 && left > 0; left--, along += step) {
    const entry = entryOf(history, at);
    const dx = f64(entry.x) - node.x;
    const dy = f64(entry.y) - node.y;
    // Two paths may cross between their steps.
    const needed = lesser(greater(roomNeeded(site, entry.z - node.z), 0.75 * step), 0.5 * along);
    if (dx * dx + dy * dy < needed * needed) return true;
    at = entry.parent;
  }
  return false;
}
