import { Place } from '../geometry/plan';

/** Where a path has got to. */
@unmanaged
export class Node extends Place {
  z: f64 = 0;
  grade: f64 = 0;
  cost: f64 = 0;
  toGo: f64 = 0;
  /** The cost, and the estimate of the way to the next level of progress. */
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
  /** Of its progress. */
  level: i32 = 0;
  niche: i32 = 0;
}

// @inline
export function copyNode(target: Node, source: Node): void {
  memory.copy(changetype<usize>(target), changetype<usize>(source), offsetof<Node>());
}
