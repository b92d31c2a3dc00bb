// The limits on the profile, as rows low ≤ a·z ≤ high over up to four neighboring breaks, and their part in a
// primal-dual interior-point method. The two sides of a row share a SIMD register.
import { nodeGround } from '../limits';
import { Doubles, doubles, Integers, integers, NO_DOUBLES, NO_INTEGERS } from '../memory';
import { firstOf, greater, lesser, pair, secondOf } from '../numbers';
import { nodeStation } from '../plan';
import { breakNode, hasVerticalCurves, linkCount, linkRun, pieceLink, roadAt } from '../profile';
import { crestRate, maxGrade, maxOffset, sagRate } from '../settings';
import { VIA_HEIGHT_TOLERANCE, viaAlong, viaCapacity, viaCount, viaHeight, viaPiece } from '../via';
import { heights, matrix, pairAt, setPair, sides, stepAt } from './system';

/** These keep a converged profile strictly inside the limits. */
const MARGIN: f64 = 1 - 1e-5;
const CURVE_MARGIN: f64 = 1 - 1e-3;
/** The least that one step leaves of a slack or a multiplier. */
const KEPT: f64 = 0.03;

let rowCount: i32 = 0;
let rowBreak: Integers = NO_INTEGERS;
let coefficients: Doubles = NO_DOUBLES;
// Pairs, for the upper and the lower side: high and −low, and the method's slacks and multipliers.
let bounds: Doubles = NO_DOUBLES;
let slacks: Doubles = NO_DOUBLES;
let multipliers: Doubles = NO_DOUBLES;
let inverseSlacks: Doubles = NO_DOUBLES;
let slackSteps: Doubles = NO_DOUBLES;

/** The mean product of slack and multiplier, which is 0 at the optimum. */
export let meanGap: f64 = 0;
/** Meters by which the worst row was missed, when last added. */
export let worstMiss: f64 = 0;

export function reserveRows(nodeCount: i32): void {
  const capacity = (hasVerticalCurves() ? 5 : 2) * nodeCount + viaCapacity;
  rowBreak = integers(capacity);
  coefficients = doubles(4 * capacity);
  bounds = doubles(2 * capacity);
  slacks = doubles(2 * capacity);
  multipliers = doubles(2 * capacity);
  inverseSlacks = doubles(2 * capacity);
  slackSteps = doubles(2 * capacity);
}

// @inline
function addRow(first: i32, a: f64, b: f64, c: f64, d: f64, low: f64, high: f64): void {
  rowBreak[rowCount] = first;
  setPair(coefficients, 2 * rowCount, pair(a, b));
  setPair(coefficients, 2 * rowCount + 1, pair(c, d));
  setPair(bounds, rowCount++, pair(high, -low));
}

/** Limits `behind` times the grade change at a link's start plus `ahead` times that at its end. */
function addCurveRow(link: i32, behind: f64, ahead: f64, low: f64, high: f64): void {
  const atStart = link > 0 ? behind : 0;
  const atEnd = link + 1 < linkCount ? ahead : 0;
  const before = link > 0 ? atStart / linkRun[link - 1] : 0;
  const after = link + 1 < linkCount ? atEnd / linkRun[link + 1] : 0;
  const own = (atStart - atEnd) / linkRun[link];
  // Scaled so that a row's slack is in meters of elevation, like the others'.
  const scale = 2 / (abs(before) + abs(before + own) + abs(own - after) + abs(after));
  if (scale > 1e12) return;
  const b = -(before + own) * scale;
  const c = (own - after) * scale;
  if (link > 0) addRow(link - 1, before * scale, b, c, after * scale, low * scale, high * scale);
  else addRow(0, b, c, after * scale, 0, low * scale, high * scale);
}

/** Two half curves fit in a link whichever way each of them bends. */
function addCurveRows(link: i32): void {
  const room = 2 * CURVE_MARGIN * linkRun[link];
  const neverReached = room + 4 * maxGrade * (crestRate + sagRate);
  const steepest = 5 * maxGrade;
  addCurveRow(link, 1, 1, -lesser(room / crestRate, steepest), lesser(room / sagRate, steepest));
  addCurveRow(link, -crestRate, sagRate, -neverReached, room);
  addCurveRow(link, sagRate, -crestRate, -neverReached, room);
}

/** With `isShaped`, the limits on the finished profile allow for the parabolas that `heights` now give it. */
export function listRows(isShaped: bool): void {
  rowCount = 0;
  for (let link = 0; link < linkCount; link++) {
    const rise = MARGIN * maxGrade * linkRun[link];
    addRow(link, -1, 1, 0, 0, -rise, rise);
    if (hasVerticalCurves()) addCurveRows(link);
    if (link === 0) continue;
    const lift = isShaped ? roadAt(breakNode[link], 0) - heights[link] : 0;
    const room = greater(MARGIN * maxOffset - 0.1 * abs(lift), 0);
    const middle = nodeGround[breakNode[link]] - lift;
    addRow(link, 1, 0, 0, 0, middle - room, middle + room);
  }
  for (let via = 0; via < viaCount; via++) {
    if (isNaN(viaHeight(via))) continue;
    const link = pieceLink[viaPiece[via]];
    const share = (nodeStation[viaPiece[via]] + viaAlong[via] - nodeStation[breakNode[link]]) / linkRun[link];
    const onGrade = heights[link] + share * (heights[link + 1] - heights[link]);
    const middle = viaHeight(via) - (isShaped ? roadAt(viaPiece[via], viaAlong[via]) - onGrade : 0);
    const room = (hasVerticalCurves() ? 0.5 : 0.98) * VIA_HEIGHT_TOLERANCE;
    addRow(link, 1 - share, share, 0, 0, middle - room, middle + room);
  }
}

/** How far a row's value is inside its two bounds. */
// @inline
function roomOf(row: i32, isWide: bool): v128 {
  const k = rowBreak[row];
  let value = coefficients[4 * row] * heights[k] + coefficients[4 * row + 1] * heights[k + 1];
  if (isWide) value += coefficients[4 * row + 2] * heights[k + 2] + coefficients[4 * row + 3] * heights[k + 3];
  return f64x2.sub(pairAt(bounds, row), f64x2.mul(f64x2.splat(value), f64x2(1, -1)));
}

export function startRows(leastSlack: f64, gap: f64): void {
  for (let row = 0; row < rowCount; row++) {
    const slack = f64x2.pmax(roomOf(row, true), f64x2.splat(leastSlack));
    setPair(slacks, row, slack);
    setPair(multipliers, row, f64x2.div(f64x2.splat(gap), slack));
  }
  meanGap = gap;
}

// @inline
function addRowsOfWidth(gap: f64, isWide: bool): void {
  let leastRoom = f64x2.splat(0);
  for (let row = 0; row < rowCount; row++) {
    const room = roomOf(row, isWide);
    const inverse = f64x2.div(f64x2.splat(1), pairAt(slacks, row));
    const residual = f64x2.sub(room, pairAt(slacks, row));
    const weights = f64x2.mul(pairAt(multipliers, row), inverse);
    const forces = f64x2.sub(f64x2.mul(f64x2.splat(gap), inverse), f64x2.mul(weights, residual));
    leastRoom = f64x2.pmin(leastRoom, room);
    setPair(inverseSlacks, row, inverse);
    setPair(slackSteps, row, residual);
    const weight = firstOf(weights) + secondOf(weights);
    const force = secondOf(forces) - firstOf(forces);
    const k = rowBreak[row];
    if (isWide) {
      for (let j = 0; j < 4; j++) {
        const a = coefficients[4 * row + j];
        sides[2 * (k + j)] += force * a;
        for (let i = j; i < 4; i++) matrix[4 * (k + j) + i - j] += weight * a * coefficients[4 * row + i];
      }
    } else {
      const a = coefficients[4 * row];
      const b = coefficients[4 * row + 1];
      sides[2 * k] += force * a;
      sides[2 * k + 2] += force * b;
      matrix[4 * k] += weight * a * a;
      matrix[4 * k + 1] += weight * a * b;
      matrix[4 * k + 4] += weight * b * b;
    }
  }
  worstMiss = -lesser(firstOf(leastRoom), secondOf(leastRoom));
}

/** Adds the rows to the system, aiming at products of slack and multiplier equal to `gap`. */
export function addRows(gap: f64): void {
  if (hasVerticalCurves()) addRowsOfWidth(gap, true);
  else addRowsOfWidth(gap, false);
}

/**
 * Follows the system's step. The elevations take it whole, and each slack and multiplier takes as much of it as
 * keeps it positive: one short step for all would make a long road need more iterations than a short one.
 */
export function stepRows(gap: f64): void {
  const isWide = hasVerticalCurves();
  const kept = f64x2.splat(KEPT);
  let products = f64x2.splat(0);
  for (let row = 0; row < rowCount; row++) {
    const k = rowBreak[row];
    let change = coefficients[4 * row] * stepAt(k) + coefficients[4 * row + 1] * stepAt(k + 1);
    if (isWide) change += coefficients[4 * row + 2] * stepAt(k + 2) + coefficients[4 * row + 3] * stepAt(k + 3);
    const step = f64x2.sub(pairAt(slackSteps, row), f64x2.mul(f64x2.splat(change), f64x2(1, -1)));
    const old = pairAt(multipliers, row);
    const aimed = f64x2.mul(f64x2.sub(f64x2.splat(gap), f64x2.mul(old, step)), pairAt(inverseSlacks, row));
    const multiplier = f64x2.pmax(aimed, f64x2.mul(old, kept));
    const slack = f64x2.pmax(f64x2.add(pairAt(slacks, row), step), f64x2.mul(pairAt(slacks, row), kept));
    setPair(multipliers, row, multiplier);
    setPair(slacks, row, slack);
    products = f64x2.add(products, f64x2.mul(slack, multiplier));
  }
  meanGap = (firstOf(products) + secondOf(products)) / f64(2 * rowCount);
}
