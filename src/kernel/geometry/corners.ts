// A design's plan: straight legs between corners, which are the start, the intersection points and the end.
import { Doubles, doubles, Integers, lastingIntegers, NO_DOUBLES, NO_INTEGERS } from '../memory';
import { cosine, greater, lesser, sineRatio } from '../numbers';
import { Terrain } from '../terrain';
import { clothoidAhead, clothoidAside, MAX_SERIES_ANGLE } from './clothoid';
import { Plan } from './plan';

/** An arc that turns less, in radians, strays from its chord by a millionth of its length, and counts as straight. */
const LEAST_TURN: f64 = 1e-5;
/** Stands for tan(π/2), where the road turns right back. */
const STEEPEST_TANGENT: f64 = 1e9;

@unmanaged
export class Corners {
  /** The number of intersection points. */
  points: i32 = 0;
  capacity: i32 = -1;
  /** The input: x, y and radius of each corner, in the working frame. */
  values: Doubles = NO_DOUBLES;
  /** The input, with a standard: the length of each corner's two clothoids. */
  spiral: Doubles = NO_DOUBLES;
  /** The flags of `Held`; 0 for a free corner. */
  held: Integers = NO_INTEGERS;
  // Leg i runs from corner i to corner i + 1.
  legLength: Doubles = NO_DOUBLES;
  legX: Doubles = NO_DOUBLES;
  legY: Doubles = NO_DOUBLES;
  /** At each corner: radians, positive to the left. */
  turn: Doubles = NO_DOUBLES;
  /** At each corner: the tangent of half its turn. */
  setbackRatio: Doubles = NO_DOUBLES;
  /** From each corner to the ends of its curve. */
  setback: Doubles = NO_DOUBLES;

  /** If the arrays have to grow, what they held is lost. */
  reserve(points: i32): void {
    if (points <= this.capacity) return;
    this.capacity = max(points, 2 * this.capacity);
    const count = this.capacity + 2;
    this.values = doubles(3 * count);
    this.spiral = doubles(count);
    this.held = lastingIntegers(count);
    this.legLength = doubles(count);
    this.legX = doubles(count);
    this.legY = doubles(count);
    this.turn = doubles(count);
    this.setbackRatio = doubles(count);
    this.setback = doubles(count);
  }
}

// @inline
export function radiusAt(corners: Corners, corner: i32): f64 {
  return corners.values[3 * corner + 2];
}

/** The part of the layout that does not depend on the radii. */
export function measureLegs(corners: Corners): void {
  const points = corners.points;
  const values = corners.values;
  const legX = corners.legX;
  const legY = corners.legY;
  for (let leg = 0; leg <= points; leg++) {
    const dx = values[3 * leg + 3] - values[3 * leg];
    const dy = values[3 * leg + 4] - values[3 * leg + 1];
    const length = sqrt(dx * dx + dy * dy);
    corners.legLength[leg] = length;
    legX[leg] = length > 0 ? dx / length : 1;
    legY[leg] = length > 0 ? dy / length : 0;
  }
  // The ends have no curves.
  corners.setbackRatio[0] = corners.setbackRatio[points + 1] = values[2] = values[3 * points + 5] = 0;
  corners.setback[0] = corners.setback[points + 1] = corners.turn[0] = corners.turn[points + 1] = 0;
  for (let corner = 1; corner <= points; corner++) {
    const sine = legX[corner - 1] * legY[corner] - legY[corner - 1] * legX[corner];
    const cos = legX[corner - 1] * legX[corner] + legY[corner - 1] * legY[corner];
    // Each form of tan(Δ/2) loses its digits where the other keeps them.
    const ratio = cos > 0 ? abs(sine) / (1 + cos) : min((1 - cos) / abs(sine), STEEPEST_TANGENT);
    corners.setbackRatio[corner] = ratio;
    corners.turn[corner] = copysign(2 * Math.atan(ratio), sine);
  }
}

/** A spiral that would turn further leaves no arc anyway. */
// @inline
function spiralAngle(radius: f64, spiral: f64): f64 {
  return lesser((0.5 * spiral) / radius, MAX_SERIES_ANGLE);
}

/** Spirals shift the arc inward, and start before it would. */
export function setbackFor(setbackRatio: f64, radius: f64, spiral: f64): f64 {
  if (spiral === 0) return setbackRatio * radius;
  const angle = spiralAngle(radius, spiral);
  const centerAhead = spiral * clothoidAhead(angle) - radius * angle * sineRatio(angle * angle);
  return centerAhead + setbackRatio * (spiral * clothoidAside(angle) + radius * cosine(angle * angle));
}

/** What the two curves leave of a leg; negative if they overlap. Needs `layOut`. */
// @inline
export function tangentLength(corners: Corners, leg: i32): f64 {
  return corners.legLength[leg] - corners.setback[leg] - corners.setback[leg + 1];
}

/** What its spirals leave of a corner's arc; negative if they overlap. */
// @inline
export function arcLength(corners: Corners, corner: i32): f64 {
  return radiusAt(corners, corner) * abs(corners.turn[corner]) - corners.spiral[corner];
}

/** Places the node where a corner's arc begins (`way` 1) or ends (−1), from the node at the spiral's straight end. */
function placeArcEnd(plan: Plan, straightEnd: i32, way: f64, spiral: f64, angle: f64): void {
  const node = straightEnd + i32(way);
  const x = plan.headingX[straightEnd];
  const y = plan.headingY[straightEnd];
  const ahead = way * spiral * clothoidAhead(angle);
  const left = spiral * clothoidAside(angle);
  const sin = way * angle * sineRatio(angle * angle);
  const cos = cosine(angle * angle);
  plan.x[node] = plan.x[straightEnd] + ahead * x - left * y;
  plan.y[node] = plan.y[straightEnd] + ahead * y + left * x;
  plan.headingX[node] = x * cos - y * sin;
  plan.headingY[node] = x * sin + y * cos;
}

/** Makes three elements of the curve that leaves node `first`. The nodes at both its ends are in place. */
function placeSpirals(corners: Corners, corner: i32, plan: Plan, first: i32): void {
  const spiral = corners.spiral[corner];
  const radius = radiusAt(corners, corner);
  const curvature = radius > 0 ? copysign(1 / radius, corners.turn[corner]) : 0;
  const angle = spiral > 0 ? copysign(spiralAngle(radius, spiral), curvature) : 0;
  placeArcEnd(plan, first, 1, spiral, angle);
  placeArcEnd(plan, first + 3, -1, spiral, angle);
  plan.run[first] = plan.run[first + 2] = spiral;
  plan.run[first + 1] = greater(arcLength(corners, corner), 0);
  plan.startCurvature[first] = plan.endCurvature[first + 2] = 0;
  plan.endCurvature[first] = plan.startCurvature[first + 1] = curvature;
  plan.endCurvature[first + 1] = plan.startCurvature[first + 2] = curvature;
  plan.station[first + 1] = plan.station[first] + spiral;
  plan.station[first + 2] = plan.station[first + 1] + plan.run[first + 1];
}

/**
 * Makes each tangent `segments` elements, and each curve one; or with spirals three, some of which may have no length.
 * Needs `measureLegs`, and room in the plan.
 */
export function layOut(corners: Corners, terrain: Terrain, segments: i32, hasSpirals: bool, plan: Plan): void {
  const points = corners.points;
  for (let corner = 1; corner <= points; corner++) {
    const spiral = hasSpirals ? corners.spiral[corner] : 0;
    corners.setback[corner] = setbackFor(corners.setbackRatio[corner], radiusAt(corners, corner), spiral);
  }
  const nodeX = plan.x;
  const nodeY = plan.y;
  const nodeStation = plan.station;
  const headingX = plan.headingX;
  const headingY = plan.headingY;
  const runs = plan.run;
  const startCurvature = plan.startCurvature;
  const endCurvature = plan.endCurvature;
  let node = 0;
  let station: f64 = 0;
  for (let leg = 0; ; leg++) {
    const x = corners.values[3 * leg] - terrain.west;
    const y = corners.values[3 * leg + 1] - terrain.south;
    const alongX = corners.legX[leg];
    const alongY = corners.legY[leg];
    const setback = corners.setback[leg];
    const run = greater(tangentLength(corners, leg), 0) / f64(segments);
    for (let step = 0; step <= segments; step++, node++) {
      const along = f64(step) * run;
      nodeX[node] = x + (setback + along) * alongX;
      nodeY[node] = y + (setback + along) * alongY;
      nodeStation[node] = station + along;
      headingX[node] = alongX;
      headingY[node] = alongY;
      runs[node] = run;
      startCurvature[node] = endCurvature[node] = 0;
    }
    if (hasSpirals && leg > 0) placeSpirals(corners, leg, plan, node - segments - 4);
    if (leg === points) break;
    station = nodeStation[node - 1];
    if (hasSpirals) {
      const spiral = corners.spiral[leg + 1];
      station = station + spiral + greater(arcLength(corners, leg + 1), 0) + spiral;
      node += 2;
    } else {
      const radius = abs(radiusAt(corners, leg + 1));
      const turn = corners.turn[leg + 1];
      runs[node - 1] = radius * abs(turn);
      if (abs(turn) >= LEAST_TURN && radius > 0)
        startCurvature[node - 1] = endCurvature[node - 1] = copysign(1 / radius, turn);
      station += radius * abs(turn);
    }
  }
  plan.count = node - 1;
}

/** With spirals and one segment: the element of a leg's tangent. The next three are the next corner's curve. */
// @inline
export function tangentOfLeg(leg: i32): i32 {
  return 4 * leg;
}

/** For a design with a standard. */
export function layOutWithSpirals(corners: Corners, terrain: Terrain, plan: Plan): void {
  plan.reserve(tangentOfLeg(corners.points) + 1);
  measureLegs(corners);
  layOut(corners, terrain, 1, true, plan);
}
