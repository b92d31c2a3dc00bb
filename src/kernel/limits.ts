// The limits that need no quantities: first those that the plan alone decides, then those on the profile.
import { Doubles, doubles, NO_DOUBLES } from './memory';
import { greater } from './numbers';
import {
  corners,
  hereX,
  hereY,
  locate,
  nodeStation,
  nodeX,
  nodeY,
  pieceCount,
  pieceRun,
  pointCount,
  tangentLength,
} from './plan';
import { chooseBreaks, elevations, hasVerticalCurves, roadAt, shapeCurves } from './profile';
import { maxGrade, maxOffset, maxRadius, minRadius, segmentsPerTangent } from './settings';
import { groundAt } from './terrain';
import { checkViaHeights, locateVias } from './via';
import { check, clearViolations, Limit, TOLERANCE } from './violations';
import { followZones } from './zones/terms';

const GAP_SAMPLES: f64 = 64;

/** The input: low x, high x, low y and high y for each of the first `boxCount` intersection points. */
export let boxes: Doubles = NO_DOUBLES;
export let boxCount: i32 = 0;
export let nodeGround: Doubles = NO_DOUBLES;
/** False if arcs overlap or the road leaves the ground, so that it has no quantities. */
export let isMeasurable: bool = true;

export function reserveBoxes(count: i32): void {
  boxes = doubles(4 * count);
}

export function reserveLimits(nodeCount: i32): void {
  nodeGround = doubles(nodeCount);
}

/** For a piece known to lack ground. The amount is the length that does, as far as samples show it. */
export function noteMissingGround(piece: i32): void {
  const step = pieceRun[piece] / GAP_SAMPLES;
  let missing: f64 = 0;
  let first: f64 = 0;
  for (let sample = GAP_SAMPLES - 0.5; sample > 0; sample--) {
    locate(piece, sample * step);
    if (!isNaN(groundAt(hereX, hereY))) continue;
    missing += step;
    first = sample * step;
  }
  isMeasurable = false;
  check(Limit.Terrain, nodeStation[piece] + first, greater(greater(missing, step), 1000 * TOLERANCE));
}

function checkCorners(): void {
  for (let leg = 0; leg <= pointCount; leg++) {
    const overlap = -tangentLength(leg);
    if (overlap > TOLERANCE) isMeasurable = false;
    check(Limit.Overlap, nodeStation[leg * (segmentsPerTangent + 1)], overlap);
  }
  for (let point = 0; point < pointCount; point++) {
    const arc = (point + 1) * (segmentsPerTangent + 1) - 1;
    const station = nodeStation[arc] + 0.5 * pieceRun[arc];
    const x = corners[3 * point + 3];
    const y = corners[3 * point + 4];
    const radius = corners[3 * point + 5];
    check(Limit.Radius, station, greater(minRadius - radius, radius - maxRadius));
    if (point >= boxCount) continue;
    const outsideX = greater(boxes[4 * point] - x, x - boxes[4 * point + 1]);
    check(Limit.Box, station, greater(outsideX, greater(boxes[4 * point + 2] - y, y - boxes[4 * point + 3])));
  }
}

/** Starts the count of violations afresh. Needs `placeNodes`. */
export function checkPlan(): void {
  clearViolations();
  isMeasurable = true;
  checkCorners();
  let sum: f64 = 0;
  for (let node = 0; node <= pieceCount; node++) {
    const ground = groundAt(nodeX[node], nodeY[node]);
    nodeGround[node] = ground;
    sum += ground;
  }
  if (isNaN(sum))
    for (let piece = 0; piece < pieceCount; piece++)
      if (isNaN(nodeGround[piece] + nodeGround[piece + 1])) noteMissingGround(piece);
  followZones();
  locateVias();
}

/** Needs `checkPlan`. */
export function checkProfile(): void {
  const isCurved = hasVerticalCurves();
  if (isCurved) {
    chooseBreaks();
    shapeCurves();
  }
  for (let piece = 0; piece < pieceCount; piece++) {
    const z = elevations[piece];
    check(Limit.Grade, nodeStation[piece], abs(elevations[piece + 1] - z) - maxGrade * pieceRun[piece]);
    if (piece > 0)
      check(Limit.Offset, nodeStation[piece], abs((isCurved ? roadAt(piece, 0) : z) - nodeGround[piece]) - maxOffset);
  }
  checkViaHeights();
}
