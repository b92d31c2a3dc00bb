// Lays a plan out as pieces between nodes. Piece p runs from node p to node p + 1.
import { Doubles, doubles, NO_DOUBLES } from './memory';
import { cosine, greater, sineRatio } from './numbers';
import { segmentsPerTangent } from './settings';
import { south, west } from './terrain';

/** An arc that turns less, in radians, strays from its chord by a millionth of its length, and counts as straight. */
const LEAST_TURN: f64 = 1e-5;
/** Stands for tan(π/2), where the road turns right back. */
const STEEPEST_TANGENT: f64 = 1e9;

/** The input: x, y and radius of the start, of each intersection point and of the end, in the working frame. */
export let corners: Doubles = NO_DOUBLES;
export let pointCount: i32 = 0;
export let pieceCount: i32 = 0;

// Leg i runs from corner i to corner i + 1.
export let legLength: Doubles = NO_DOUBLES;
let legX: Doubles = NO_DOUBLES;
let legY: Doubles = NO_DOUBLES;
/** At each corner: the setback for each meter of radius. */
export let setbackRatio: Doubles = NO_DOUBLES;
/** At each corner: radians, positive to the left. */
export let turn: Doubles = NO_DOUBLES;

export let nodeX: Doubles = NO_DOUBLES;
export let nodeY: Doubles = NO_DOUBLES;
export let nodeStation: Doubles = NO_DOUBLES;
/** At each node, as a unit vector. */
export let headingX: Doubles = NO_DOUBLES;
export let headingY: Doubles = NO_DOUBLES;
export let pieceRun: Doubles = NO_DOUBLES;
/** Positive to the left; 0 on a straight piece. */
export let pieceRadius: Doubles = NO_DOUBLES;

export function reservePlan(cornerCount: i32, nodeCount: i32): void {
  corners = doubles(3 * cornerCount);
  legLength = doubles(cornerCount);
  legX = doubles(cornerCount);
  legY = doubles(cornerCount);
  setbackRatio = doubles(cornerCount);
  turn = doubles(cornerCount);
  nodeX = doubles(nodeCount);
  nodeY = doubles(nodeCount);
  nodeStation = doubles(nodeCount);
  headingX = doubles(nodeCount);
  headingY = doubles(nodeCount);
  pieceRun = doubles(nodeCount);
  pieceRadius = doubles(nodeCount);
}

/** The part of the layout that does not depend on the radii. */
export function measureLegs(points: i32): void {
  pointCount = points;
  for (let leg = 0; leg <= points; leg++) {
    const dx = corners[3 * leg + 3] - corners[3 * leg];
    const dy = corners[3 * leg + 4] - corners[3 * leg + 1];
    const length = sqrt(dx * dx + dy * dy);
    legLength[leg] = length;
    legX[leg] = length > 0 ? dx / length : 1;
    legY[leg] = length > 0 ? dy / length : 0;
  }
  // The ends have no arcs.
  setbackRatio[0] = setbackRatio[points + 1] = corners[2] = corners[3 * points + 5] = 0;
  for (let corner = 1; corner <= points; corner++) {
    const sine = legX[corner - 1] * legY[corner] - legY[corner - 1] * legX[corner];
    const cos = legX[corner - 1] * legX[corner] + legY[corner - 1] * legY[corner];
    // Each form of tan(Δ/2) loses its digits where the other keeps them.
    const ratio = cos > 0 ? abs(sine) / (1 + cos) : min((1 - cos) / abs(sine), STEEPEST_TANGENT);
    setbackRatio[corner] = ratio;
    turn[corner] = copysign(2 * Math.atan(ratio), sine);
  }
}

// @inline
function setbackAt(corner: i32): f64 {
  return setbackRatio[corner] * corners[3 * corner + 2];
}

/** What the two arcs leave of a leg; negative if they overlap. */
// @inline
export function tangentLength(leg: i32): f64 {
  return legLength[leg] - setbackAt(leg) - setbackAt(leg + 1);
}

export function placeNodes(): void {
  const segments = segmentsPerTangent;
  let node = 0;
  let station: f64 = 0;
  for (let leg = 0; leg <= pointCount; leg++) {
    const x = corners[3 * leg] - west;
    const y = corners[3 * leg + 1] - south;
    const alongX = legX[leg];
    const alongY = legY[leg];
    const setback = setbackAt(leg);
    const run = greater(tangentLength(leg), 0) / f64(segments);
    for (let step = 0; step <= segments; step++, node++) {
      const along = f64(step) * run;
      nodeX[node] = x + (setback + along) * alongX;
      nodeY[node] = y + (setback + along) * alongY;
      nodeStation[node] = station + along;
      headingX[node] = alongX;
      headingY[node] = alongY;
      pieceRun[node] = run;
      pieceRadius[node] = 0;
    }
    if (leg === pointCount) break;
    const radius = abs(corners[3 * leg + 5]);
    const sweep = abs(turn[leg + 1]);
    pieceRun[node - 1] = radius * sweep;
    pieceRadius[node - 1] = sweep < LEAST_TURN ? 0 : copysign(radius, turn[leg + 1]);
    station = nodeStation[node - 1] + radius * sweep;
  }
  pieceCount = node - 1;
}

// What `locate` found.
export let hereX: f64 = 0;
export let hereY: f64 = 0;
export let hereHeadingX: f64 = 0;
export let hereHeadingY: f64 = 0;

/** Finds the position and the heading `along` meters into a piece. */
// @inline
export function locate(piece: i32, along: f64): void {
  let x = headingX[piece];
  let y = headingY[piece];
  let chord = along;
  hereHeadingX = x;
  hereHeadingY = y;
  if (pieceRadius[piece] !== 0) {
    // The chord is turned by half as much as the heading.
    const half = (0.5 * along) / pieceRadius[piece];
    const ratio = sineRatio(half * half);
    const sin = half * ratio;
    const cos = cosine(half * half);
    const turnedX = x * cos - y * sin;
    y = x * sin + y * cos;
    x = turnedX;
    chord *= ratio;
    hereHeadingX = x * cos - y * sin;
    hereHeadingY = x * sin + y * cos;
  }
  hereX = nodeX[piece] + chord * x;
  hereY = nodeY[piece] + chord * y;
}

/** How far into a piece its circle or line comes abreast of a point. On an arc, within half a turn either way. */
export function alongPiece(piece: i32, x: f64, y: f64): f64 {
  const dx = x - nodeX[piece];
  const dy = y - nodeY[piece];
  const ahead = dx * headingX[piece] + dy * headingY[piece];
  const radius = pieceRadius[piece];
  if (radius === 0) return ahead;
  const left = dy * headingX[piece] - dx * headingY[piece];
  return abs(radius) * Math.atan2(ahead, abs(radius) - (radius > 0 ? left : -left));
}

export function pieceAt(station: f64): i32 {
  let low = 0;
  for (let high = pieceCount - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (nodeStation[middle] <= station) low = middle;
    else high = middle - 1;
  }
  return low;
}
