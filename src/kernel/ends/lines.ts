// The other roads about this one, as lines of closely spaced vertices, under a tree of boxes.
import { VertexFlag } from '../../shared/road/kernel-enums';
import { Place } from '../geometry/plan';
import { Doubles, lastingDoubles, NO_DOUBLES } from '../memory';
import { clamp, greater, lesser, norm } from '../numbers';
import { groundAt, Terrain } from '../terrain';

/** The fields are in the order of `Vertex`. */
@unmanaged
export class LineVertex {
  x: f64 = 0;
  y: f64 = 0;
  z: f64 = 0;
  headingX: f64 = 0;
  headingY: f64 = 0;
  station: f64 = 0;
  width: f64 = 0;
  toExit: f64 = 0;
  parentExcess: f64 = 0;
  flags: f64 = 0;
}

const VERTEX_SIZE: i32 = i32(offsetof<LineVertex>() >> 3);
/** Vertices in a leaf of the tree, as a power of two. */
const LEAF_BITS: i32 = 3;
/** The least and the most of x, y and z. */
const BOX_SIZE: i32 = 6;

/** A place on a line, between vertex `index` and the next. */
@unmanaged
export class LinePlace extends Place {
  z: f64 = 0;
  station: f64 = 0;
  toExit: f64 = 0;
  index: i32 = 0;
}

@unmanaged
export class Lines {
  count: i32 = 0;
  capacity: i32 = 0;
  vertices: Doubles = NO_DOUBLES;
  /** Node 1 holds all, and the halves of n are 2n and 2n + 1. */
  boxes: Doubles = NO_DOUBLES;
  leaves: i32 = 0;
  widest: f64 = 0;
  /** Horizontal per vertical, of the slope between two roads. */
  slope: f64 = 0;
  // What a search of the tree asks, and the best that it has found.
  x: f64 = 0;
  y: f64 = 0;
  z: f64 = 0;
  width: f64 = 0;
  mask: i32 = 0;
  mayBreakParent: bool = false;
  best: f64 = 0;
  found: i32 = 0;
  share: f64 = 0;

  reserve(count: i32): void {
    this.count = count;
    if (count <= this.capacity) return;
    this.capacity = 2 * count;
    this.vertices = lastingDoubles(VERTEX_SIZE * this.capacity);
    this.boxes = lastingDoubles(BOX_SIZE * 4 * ((this.capacity >> LEAF_BITS) + 2));
  }
}

// @inline
export function vertexOf(lines: Lines, index: i32): LineVertex {
  assert(index >= 0 && index < lines.count);
  return changetype<LineVertex>(changetype<usize>(lines.vertices) + usize(8 * VERTEX_SIZE * index));
}

// @inline
export function hasFlag(vertex: LineVertex, flag: i32): bool {
  return (i32(vertex.flags) & flag) !== 0;
}

// @inline
function widen(boxes: Doubles, at: i32, low: f64, high: f64): void {
  boxes[at] = lesser(boxes[at], low);
  boxes[at + 1] = greater(boxes[at + 1], high);
}

/** For vertices that the host has written in the working frame. */
export function indexLines(lines: Lines, terrain: Terrain): void {
  if (lines.count === 0) return;
  const boxes = lines.boxes;
  lines.leaves = 1 << (32 - clz((lines.count - 1) >> LEAF_BITS));
  lines.widest = 0;
  for (let at = 0; at < 2 * BOX_SIZE * lines.leaves; at++) boxes[at] = at & 1 ? -Infinity : Infinity;
  for (let index = 0; index < lines.count; index++) {
    const vertex = vertexOf(lines, index);
    vertex.x -= terrain.west;
    vertex.y -= terrain.south;
    lines.widest = greater(lines.widest, vertex.width);
    // A leaf holds the whole of each segment that begins in it.
    const first = index > 0 && !hasFlag(vertexOf(lines, index - 1), VertexFlag.LastOfLine) ? index - 1 : index;
    for (let leaf = first >> LEAF_BITS; leaf <= index >> LEAF_BITS; leaf++) {
      const at = BOX_SIZE * (lines.leaves + leaf);
      widen(boxes, at, vertex.x, vertex.x);
      widen(boxes, at + 2, vertex.y, vertex.y);
      widen(boxes, at + 4, vertex.z, vertex.z);
    }
  }
  for (let node = 2 * lines.leaves - 1; node > 1; node--)
    for (let axis = 0; axis < BOX_SIZE; axis += 2)
      widen(boxes, BOX_SIZE * (node >> 1) + axis, boxes[BOX_SIZE * node + axis], boxes[BOX_SIZE * node + axis + 1]);
}

// @inline
function distanceToBox(lines: Lines, node: i32): f64 {
  const boxes = lines.boxes;
  const at = BOX_SIZE * node;
  return norm(
    greater(greater(boxes[at] - lines.x, lines.x - boxes[at + 1]), 0),
    greater(greater(boxes[at + 2] - lines.y, lines.y - boxes[at + 3]), 0),
  );
}

/** Whether the segment from a vertex to the next may take a junction of the ends in `mask`. */
export function isJoinable(lines: Lines, index: i32, mask: i32): bool {
  return takesJunction(lines, index, mask) && parentExcessOn(lines, index) === 0;
}

// @inline
function takesJunction(lines: Lines, index: i32, mask: i32): bool {
  return index >= 0 && hasFlag(vertexOf(lines, index), mask) && !hasFlag(vertexOf(lines, index), VertexFlag.LastOfLine);
}

// @inline
function parentExcessOn(lines: Lines, index: i32): f64 {
  return greater(vertexOf(lines, index).parentExcess, vertexOf(lines, index + 1).parentExcess);
}

function searchNearest(lines: Lines, node: i32): void {
  if (node < lines.leaves) {
    const left = distanceToBox(lines, 2 * node);
    const right = distanceToBox(lines, 2 * node + 1);
    if (lesser(left, right) < lines.best) searchNearest(lines, 2 * node + i32(right < left));
    if (greater(left, right) < lines.best) searchNearest(lines, 2 * node + i32(!(right < left)));
    return;
  }
  const first = (node - lines.leaves) << LEAF_BITS;
  for (let index = first; index < min(first + (1 << LEAF_BITS), lines.count); index++) {
    if (!(lines.mayBreakParent ? takesJunction(lines, index, lines.mask) : isJoinable(lines, index, lines.mask)))
      continue;
    const from = vertexOf(lines, index);
    const dx = vertexOf(lines, index + 1).x - from.x;
    const dy = vertexOf(lines, index + 1).y - from.y;
    if (dx === 0 && dy === 0) continue;
    const share = clamp(((lines.x - from.x) * dx + (lines.y - from.y) * dy) / (dx * dx + dy * dy), 0, 1);
    const distance = norm(from.x + share * dx - lines.x, from.y + share * dy - lines.y);
    if (!(distance < lines.best)) continue;
    lines.best = distance;
    lines.found = index;
    lines.share = share;
  }
}

/** Moves a place along its line to a station, as far as the line goes. */
export function slideTo(lines: Lines, terrain: Terrain, station: f64, place: LinePlace): void {
  let index = place.index;
  while (index > 0 && station < vertexOf(lines, index).station) {
    if (hasFlag(vertexOf(lines, index - 1), VertexFlag.LastOfLine)) break;
    index--;
  }
  while (station > vertexOf(lines, index + 1).station && !hasFlag(vertexOf(lines, index + 1), VertexFlag.LastOfLine))
    index++;
  const from = vertexOf(lines, index);
  const to = vertexOf(lines, index + 1);
  const share = clamp((station - from.station) / greater(to.station - from.station, 1e-12), 0, 1);
  const headingX = from.headingX + share * (to.headingX - from.headingX);
  const headingY = from.headingY + share * (to.headingY - from.headingY);
  place.index = index;
  place.station = from.station + share * (to.station - from.station);
  place.x = from.x + share * (to.x - from.x);
  place.y = from.y + share * (to.y - from.y);
  place.z = hasFlag(from, VertexFlag.OnGround) ? groundAt(terrain, place.x, place.y) : from.z + share * (to.z - from.z);
  place.headingX = headingX / norm(headingX, headingY);
  place.headingY = headingY / norm(headingX, headingY);
  place.toExit = from.toExit + share * (to.toExit - from.toExit);
}

/** Finds the nearest place that may take a junction of the ends in `mask`, and gives its distance; Infinity if there is none. */
export function nearestOnLines(
  lines: Lines,
  terrain: Terrain,
  x: f64,
  y: f64,
  mask: i32,
  mayBreakParent: bool,
  place: LinePlace,
): f64 {
  lines.x = x;
  lines.y = y;
  lines.mask = mask;
  lines.mayBreakParent = mayBreakParent;
  lines.best = Infinity;
  if (lines.count > 0) searchNearest(lines, 1);
  if (lines.best === Infinity) return Infinity;
  const from = vertexOf(lines, lines.found).station;
  place.index = lines.found;
  slideTo(lines, terrain, from + lines.share * (vertexOf(lines, lines.found + 1).station - from), place);
  return lines.best;
}

function searchRoom(lines: Lines, node: i32): void {
  const at = BOX_SIZE * node;
  const rise = greater(lines.z - lines.boxes[at + 4], lines.boxes[at + 5] - lines.z);
  if (!(0.5 * (lines.width + lines.widest) + lines.slope * rise - distanceToBox(lines, node) > lines.best)) return;
  if (node < lines.leaves) {
    searchRoom(lines, 2 * node);
    searchRoom(lines, 2 * node + 1);
    return;
  }
  const first = (node - lines.leaves) << LEAF_BITS;
  for (let index = first; index < min(first + (1 << LEAF_BITS), lines.count); index++) {
    const vertex = vertexOf(lines, index);
    const needed = 0.5 * (lines.width + vertex.width) + lines.slope * abs(vertex.z - lines.z);
    const lack = needed - norm(vertex.x - lines.x, vertex.y - lines.y);
    if (!(lack > lines.best) || hasFlag(vertex, lines.mask)) continue;
    lines.best = lack;
    lines.found = index;
  }
}

/**
 * The most room that a place on a road of this width lacks from any vertex, which is then `lines.found`; `floor` if it
 * lacks no more than that.
 */
export function roomLacking(lines: Lines, x: f64, y: f64, z: f64, width: f64, isInJunction: bool, floor: f64): f64 {
  lines.x = x;
  lines.y = y;
  lines.z = z;
  lines.width = width;
  lines.mask = isInJunction ? VertexFlag.SharesJunction : 0;
  lines.best = floor;
  searchRoom(lines, 1);
  return lines.best;
}
