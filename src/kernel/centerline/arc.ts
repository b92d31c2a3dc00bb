// Integrates depth along a circular arc by walking its cells, counterclockwise and a quadrant at a time.
// In every quadrant the unit radius is written (p, q), with p falling from 1 to 0 while q rises from 0 to 1.
import { clamp, firstOf, secondOf } from '../numbers';
import {
  cellAt,
  cellHeight,
  cellsPerMeterX,
  cellsPerMeterY,
  cellWidth,
  gridX,
  gridY,
  lastColumn,
  lastRow,
  NUDGE,
  northSide,
  southSide,
} from '../terrain';
import { addWave, clearIntegrals, depthIntegrals, MAX_HALF_ANGLE, squareIntegrals } from './wave';

/** Meters of an arc that may lie over a cell without ground: it only touches that cell. */
const TOUCH: f64 = 1e-6;

// The arc, in grid coordinates.
let centerU: f64 = 0;
let centerV: f64 = 0;
let radiusU: f64 = 0;
let radiusV: f64 = 0;
/** The road's elevation where the walk has got to, and its rise for each radian. */
let road: f64 = 0;
let climb: f64 = 0;

/** Adds the span between two unit radii within one cell. */
// @inline
function addShortSpan(column: i32, row: i32, x0: f64, y0: f64, x1: f64, y1: f64, ss: f64): bool {
  // ss is the squared sine of half the span's angle; these are the series of asin and of sec.
  const half = sqrt(ss) * (1 + ss * (1.0 / 6 + ss * (3.0 / 40 + ss * (5.0 / 112 + ss * (35.0 / 1152)))));
  const scale = 0.5 + ss * (0.25 + ss * (3.0 / 16 + ss * (5.0 / 32 + ss * (35.0 / 256))));
  const x = (x0 + x1) * scale;
  const y = (y0 + y1) * scale;
  const cell = cellAt(column, row);
  const sum = f64x2.add(northSide(cell), southSide(cell));
  const rise = f64x2.sub(northSide(cell), southSide(cell));
  const east = 0.5 * (secondOf(sum) - firstOf(sum));
  const north = 0.5 * (firstOf(rise) + secondOf(rise));
  const atCenter = east * (centerU - f64(column) - 0.5) + north * (centerV - f64(row) - 0.5);
  const a = east * radiusU * x + north * radiusV * y;
  const b = north * radiusV * x - east * radiusU * y;
  const depth = 0.25 * (firstOf(sum) + secondOf(sum)) - road - climb * half + atCenter + a;
  road += 2 * climb * half;
  if (isNaN(depth)) return half * radiusU * cellWidth < TOUCH;
  addWave(depth, b - climb, a, b, half);
  return true;
}

/** False if the cell has no ground. */
function addSpan(column: i32, row: i32, x0: f64, y0: f64, x1: f64, y1: f64): bool {
  const ss = 0.25 * ((x1 - x0) * (x1 - x0) + (y1 - y0) * (y1 - y0));
  if (ss <= MAX_HALF_ANGLE * MAX_HALF_ANGLE) return addShortSpan(column, row, x0, y0, x1, y1, ss);
  const scale = 0.5 / sqrt(1 - ss);
  const x = (x0 + x1) * scale;
  const y = (y0 + y1) * scale;
  return addSpan(column, row, x0, y0, x, y) && addSpan(column, row, x, y, x1, y1);
}

/** Walks between two unit radii of one quadrant, from the cell given. */
function walkQuadrant(quadrant: i32, column: i32, row: i32, x: f64, y: f64, endX: f64, endY: f64): bool {
  const signX: f64 = quadrant === 0 || quadrant === 3 ? 1 : -1;
  const signY: f64 = quadrant < 2 ? 1 : -1;
  const columnStep = quadrant < 2 ? -1 : 1;
  const rowStep = i32(signX);
  // The next grid line each way, as a coordinate of the unit radius.
  const strideX = f64(columnStep) / radiusU;
  const strideY = f64(rowStep) / radiusV;
  let lineX = (f64(column + i32(columnStep > 0)) - centerU) / radiusU;
  let lineY = (f64(row + i32(rowStep > 0)) - centerV) / radiusV;
  // Progress is q − p, which unlike either alone has a healthy slope all through the quadrant.
  const end = signX * endY - signY * endX;
  while (true) {
    const ax = clamp(signX * lineX, 0, 1);
    const by = clamp(signY * lineY, 0, 1);
    const ay = sqrt(1 - ax * ax);
    const bx = sqrt(1 - by * by);
    const progressX = signX * signY * (ay - ax);
    const progressY = signX * signY * (by - bx);
    const crossesColumn = progressX < progressY;
    const isLast = (crossesColumn ? progressX : progressY) >= end;
    const nextX = isLast ? endX : signX * (crossesColumn ? ax : bx);
    const nextY = isLast ? endY : signY * (crossesColumn ? ay : by);
    // An arc that grazes the rim keeps to the cell inside it.
    if (!addSpan(max(min(column, lastColumn), 0), max(min(row, lastRow), 0), x, y, nextX, nextY)) return false;
    if (isLast) return true;
    x = nextX;
    y = nextY;
    if (crossesColumn) {
      column += columnStep;
      lineX += strideX;
    } else {
      row += rowStep;
      lineY += strideY;
    }
  }
}

// @inline
function quadrantOf(x: f64, y: f64): i32 {
  return y >= 0 ? i32(x <= 0) : 2 + i32(x >= 0);
}

/** Names the circle for `areasAlongArc`. */
// @inline
export function setCircle(x: f64, y: f64, radius: f64): void {
  centerU = x * cellsPerMeterX + NUDGE;
  centerV = y * cellsPerMeterY + NUDGE;
  radiusU = radius * cellsPerMeterX;
  radiusV = radius * cellsPerMeterY;
}

/** Like `areasAlongLine`, counterclockwise through `sweep` radians, less than π, between two unit radii. */
export function areasAlongArc(from: v128, to: v128, sweep: f64, z0: f64, z1: f64, width: f64, slopes: v128): v128 {
  let x = firstOf(from);
  let y = secondOf(from);
  road = z0;
  climb = (z1 - z0) / sweep;
  clearIntegrals();
  const lastQuadrant = quadrantOf(firstOf(to), secondOf(to));
  for (let quadrant = quadrantOf(x, y); ; quadrant = (quadrant + 1) & 3) {
    const isLast = quadrant === lastQuadrant;
    const endX = isLast ? firstOf(to) : f64(i32(quadrant === 3) - i32(quadrant === 1));
    const endY = isLast ? secondOf(to) : f64(i32(quadrant === 0) - i32(quadrant === 2));
    // Within a quadrant the arc is on the grid if both its ends are.
    const u = gridX((centerU - NUDGE + radiusU * x) * cellWidth);
    const v = gridY((centerV - NUDGE + radiusV * y) * cellHeight);
    const endsAt = gridX((centerU + radiusU * endX) * cellWidth) + gridY((centerV + radiusV * endY) * cellHeight);
    if (isNaN(u + v + endsAt) || !walkQuadrant(quadrant, i32(u), i32(v), x, y, endX, endY)) return f64x2.splat(NaN);
    if (isLast) break;
    x = endX;
    y = endY;
  }
  const total = f64x2.add(f64x2.mul(depthIntegrals, f64x2.splat(width)), f64x2.mul(squareIntegrals, slopes));
  return f64x2.div(total, f64x2.splat(sweep));
}
