// Rows low ≤ a·z ≤ high over up to four neighboring breaks, and their part in a primal-dual interior-point method.
// The two sides of a row share a SIMD register.
import { Doubles, doubles, Integers, integers, NO_DOUBLES, NO_INTEGERS, pairAt, setPair } from '../../memory';
import { firstOf, lesser, pair, secondOf } from '../../numbers';
import { System } from './system';

/** The least that one step leaves of a slack or a multiplier. */
const KEPT: f64 = 0.03;

@unmanaged
export class Rows {
  count: i32 = 0;
  capacity: i32 = 0;
  /** Whether any row has more than two breaks. */
  isWide: bool = false;
  /** Each row's first break, and its four coefficients. */
  first: Integers = NO_INTEGERS;
  coefficients: Doubles = NO_DOUBLES;
  // Pairs, for the upper and the lower side: high and −low, and the method's slacks and multipliers.
  bounds: Doubles = NO_DOUBLES;
  slacks: Doubles = NO_DOUBLES;
  multipliers: Doubles = NO_DOUBLES;
  inverseSlacks: Doubles = NO_DOUBLES;
  slackSteps: Doubles = NO_DOUBLES;
  /** The mean product of slack and multiplier, which is 0 at the optimum. */
  meanGap: f64 = 0;
  /** Meters by which the worst row was missed, when last added. */
  worstMiss: f64 = 0;

  /** If the arrays have to grow, what they held is lost. */
  reserve(count: i32): void {
    if (count <= this.capacity) return;
    const capacity = 2 * count;
    this.capacity = capacity;
    this.first = integers(capacity);
    this.coefficients = doubles(4 * capacity);
    this.bounds = doubles(2 * capacity);
    this.slacks = doubles(2 * capacity);
    this.multipliers = doubles(2 * capacity);
    this.inverseSlacks = doubles(2 * capacity);
    this.slackSteps = doubles(2 * capacity);
  }
}

// @inline
export function addRow(rows: Rows, first: i32, a: f64, b: f64, c: f64, d: f64, low: f64, high: f64): void {
  const row = rows.count++;
  rows.first[row] = first;
  setPair(rows.coefficients, 2 * row, pair(a, b));
  setPair(rows.coefficients, 2 * row + 1, pair(c, d));
  setPair(rows.bounds, row, pair(high, -low));
}

/** How far a row's value is inside its two bounds. */
// @inline
function roomOf(rows: Rows, heights: Doubles, row: i32, isWide: bool): v128 {
  const coefficients = rows.coefficients;
  const k = rows.first[row];
  let value = coefficients[4 * row] * heights[k] + coefficients[4 * row + 1] * heights[k + 1];
  if (isWide) value += coefficients[4 * row + 2] * heights[k + 2] + coefficients[4 * row + 3] * heights[k + 3];
  return f64x2.sub(pairAt(rows.bounds, row), f64x2.mul(f64x2.splat(value), f64x2(1, -1)));
}

export function startRows(rows: Rows, system: System, leastSlack: f64, gap: f64): void {
  const slacks = rows.slacks;
  const multipliers = rows.multipliers;
  for (let row = 0; row < rows.count; row++) {
    const slack = f64x2.pmax(roomOf(rows, system.heights, row, true), f64x2.splat(leastSlack));
    setPair(slacks, row, slack);
    setPair(multipliers, row, f64x2.div(f64x2.splat(gap), slack));
  }
  rows.meanGap = gap;
}

// @inline
function addRowsOfWidth(rows: Rows, system: System, gap: f64, isWide: bool): void {
  const slacks = rows.slacks;
  const multipliers = rows.multipliers;
  const coefficients = rows.coefficients;
  const matrix = system.matrix;
  const sides = system.sides;
  let leastRoom = f64x2.splat(0);
  for (let row = 0; row < rows.count; row++) {
    const room = roomOf(rows, system.heights, row, isWide);
    const inverse = f64x2.div(f64x2.splat(1), pairAt(slacks, row));
    const residual = f64x2.sub(room, pairAt(slacks, row));
    const weights = f64x2.mul(pairAt(multipliers, row), inverse);
    const forces = f64x2.sub(f64x2.mul(f64x2.splat(gap), inverse), f64x2.mul(weights, residual));
    leastRoom = f64x2.pmin(leastRoom, room);
    setPair(rows.inverseSlacks, row, inverse);
    setPair(rows.slackSteps, row, residual);
    const weight = firstOf(weights) + secondOf(weights);
    const force = secondOf(forces) - firstOf(forces);
    const k = rows.first[row];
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
  rows.worstMiss = -lesser(firstOf(leastRoom), secondOf(leastRoom));
}

/** Adds the rows to the system, aiming at products of slack and multiplier equal to `gap`. */
export function addRows(rows: Rows, system: System, gap: f64): void {
  if (rows.isWide) addRowsOfWidth(rows, system, gap, true);
  else addRowsOfWidth(rows, system, gap, false);
}

/**
 * Follows the system's step. The elevations take it whole, and each slack and multiplier takes as much of it as
 * keeps it positive: one short step for all would make a long road need more iterations than a short one.
 */
export function stepRows(rows: Rows, system: System, gap: f64): void {
  const slacks = rows.slacks;
  const multipliers = rows.multipliers;
  const coefficients = rows.coefficients;
  const steps = system.solutions;
  const isWide = rows.isWide;
  const kept = f64x2.splat(KEPT);
  let products = f64x2.splat(0);
  for (let row = 0; row < rows.count; row++) {
    const k = rows.first[row];
    let change = coefficients[4 * row] * steps[2 * k] + coefficients[4 * row + 1] * steps[2 * k + 2];
    if (isWide) change += coefficients[4 * row + 2] * steps[2 * k + 4] + coefficients[4 * row + 3] * steps[2 * k + 6];
    const step = f64x2.sub(pairAt(rows.slackSteps, row), f64x2.mul(f64x2.splat(change), f64x2(1, -1)));
    const old = pairAt(multipliers, row);
    const aimed = f64x2.mul(f64x2.sub(f64x2.splat(gap), f64x2.mul(old, step)), pairAt(rows.inverseSlacks, row));
    const multiplier = f64x2.pmax(aimed, f64x2.mul(old, kept));
    const slack = f64x2.pmax(f64x2.add(pairAt(slacks, row), step), f64x2.mul(pairAt(slacks, row), kept));
    setPair(multipliers, row, multiplier);
    setPair(slacks, row, slack);
    products = f64x2.add(products, f64x2.mul(slack, multiplier));
  }
  rows.meanGap = (firstOf(products) + secondOf(products)) / f64(2 * rows.count);
}
