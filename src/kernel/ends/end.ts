// What a problem asks of the places that a road must reach: its two ends, and its via points.
import { EndKind, VertexFlag } from '../../shared/road/kernel-enums';
import { Doubles, lastingDoubles, NO_DOUBLES } from '../memory';
import { clamp, lesser, norm } from '../numbers';

export const START: i32 = 0;
export const END: i32 = 1;

/** In the working frame. shared/road/surroundings.ts writes the fields in this order. */
@unmanaged
export class Target {
  x: f64 = 0;
  y: f64 = 0;
  /** NaN for any. */
  z: f64 = 0;
  radius: f64 = 0;
  /** How near the road comes to `z`; or with no `z`, to the ground. */
  withinHeight: f64 = 0;
  /** 0 for no platform. */
  platformLength: f64 = 0;
  platformGrade: f64 = 0;
  /** For each meter: of a pull's distance from the road, or of the way from an end on a line to the exit. */
  price: f64 = 0;
}

export const TARGET_SIZE: i32 = i32(offsetof<Target>() >> 3);

@unmanaged
export class End extends Target {
  kind: EndKind = EndKind.Fixed;
  /** Whether loaded trucks leave by this end, and must be able to turn toward the exit. */
  leadsToExit: bool = false;
  /** x and y of both ends of each edge of its polygons, which have their inside to the left. With none, the area is the circle. */
  edges: Doubles = NO_DOUBLES;
  edgeCount: i32 = 0;
  capacity: i32 = 0;

  reserve(edges: i32): void {
    this.edgeCount = edges;
    if (edges <= this.capacity) return;
    this.capacity = 2 * edges;
    this.edges = lastingDoubles(4 * this.capacity);
  }
}

// @inline
export function maskOf(which: i32): i32 {
  return which === START ? VertexFlag.TakesStart : VertexFlag.TakesEnd;
}

/** How far a point of the working frame is outside the end's area; negative inside it. */
export function outsideArea(end: End, x: f64, y: f64): f64 {
  if (end.edgeCount === 0) return norm(x - end.x, y - end.y) - end.radius;
  const edges = end.edges;
  let distance = Infinity;
  let winding = 0;
  for (let at = 0; at < 4 * end.edgeCount; at += 4) {
    const fromX = x - edges[at];
    const fromY = y - edges[at + 1];
    const dx = edges[at + 2] - edges[at];
    const dy = edges[at + 3] - edges[at + 1];
    const share = clamp((fromX * dx + fromY * dy) / (dx * dx + dy * dy + 1e-300), 0, 1);
    distance = lesser(distance, norm(fromX - share * dx, fromY - share * dy));
    if (edges[at + 1] > y !== edges[at + 3] > y && fromX < (dx * fromY) / dy) winding += dy > 0 ? 1 : -1;
  }
  return winding > 0 ? -distance : distance;
}
