// Cuts a counterclockwise arc into spans that each lie in one cell, a quadrant at a time.
import { vectors } from '../memory';
import { firstOf, pair, secondOf, swapped } from '../numbers';
import { cellIndex, cellsPerMeterX, cellsPerMeterY, lastColumn, lastRow, NUDGE, onGridX, onGridY } from '../terrain';
import { MAX_HALF_ANGLE } from './wave';

// A span's record: the unit radius at its end, then its cell's column and row.
export const SPAN_BYTES: i32 = 32;
export const SPAN_CELL: i32 = 16;
const CROSSING_BYTES: i32 = 64;

/** The first record holds the arc's start alone, and the last is repeated, with no length. */
export let spans: usize = 0;
export let spansEnd: usize = 0;
let crossings: usize = 0;
let capacity: i32 = 0;

// The circle, in grid coordinates; lanes are x and y.
export let center: v128 = f64x2(0, 0);
export let radii: v128 = f64x2(0, 0);
/** Whether a span across one cell can be too long for the series. */
let isTight: bool = false;

// @inline
export function setCircle(x: f64, y: f64, radius: f64): void {
  center = pair(x * cellsPerMeterX + NUDGE, y * cellsPerMeterY + NUDGE);
  radii = pair(radius * cellsPerMeterX, radius * cellsPerMeterY);
  isTight = min(firstOf(radii), secondOf(radii)) < 0.71 / MAX_HALF_ANGLE;
}

function makeRoom(more: i32): void {
  const used = spansEnd - spans;
  // Halving adds fewer than 20 spans to a quadrant.
  const needed = i32(used / SPAN_BYTES) + more + 24;
  if (needed <= capacity) return;
  const old = spans;
  capacity = 4 * needed;
  spans = vectors((capacity * SPAN_BYTES) >> 4);
  crossings = vectors((capacity * CROSSING_BYTES) >> 4);
  memory.copy(spans, old, used);
  spansEnd = spans + used;
}

// @inline
function append(end: v128, column: i32, row: i32): void {
  v128.store(spansEnd, end);
  store<i32>(spansEnd, column, SPAN_CELL);
  store<i32>(spansEnd, row, SPAN_CELL + 4);
  spansEnd += SPAN_BYTES;
}

/** Halves the last span until its parts are short enough for the series. */
function halveLast(): void {
  const start = v128.load(spansEnd - 2 * SPAN_BYTES);
  const end = v128.load(spansEnd - SPAN_BYTES);
  const chord = f64x2.sub(end, start);
  const sineSquared = 0.25 * (firstOf(chord) * firstOf(chord) + secondOf(chord) * secondOf(chord));
  if (sineSquared <= MAX_HALF_ANGLE * MAX_HALF_ANGLE) return;
  v128.store(spansEnd - SPAN_BYTES, f64x2.mul(f64x2.add(start, end), f64x2.splat(0.5 / sqrt(1 - sineSquared))));
  halveLast();
  append(end, load<i32>(spansEnd - SPAN_BYTES, SPAN_CELL), load<i32>(spansEnd - SPAN_BYTES, SPAN_CELL + 4));
  halveLast();
}

/**
 * Lists where the circle meets the next `count` column lines and row lines: both unit radii, then both orders.
 * The order is |y| − |x| or its negative, which unlike x or y alone has a healthy slope all through a quadrant.
 */
// @inline
function listCrossings(firstLines: v128, lineSteps: v128, signs: v128, count: i32): void {
  const one = f64x2.splat(1);
  const perCell = f64x2.div(signs, radii);
  const ordering = f64x2.mul(f64x2.mul(signs, swapped(signs)), f64x2(1, -1));
  let lines = f64x2.sub(firstLines, center);
  for (let at = crossings; at <= crossings + count * CROSSING_BYTES; at += CROSSING_BYTES) {
    const known = f64x2.pmin(f64x2.pmax(f64x2.mul(lines, perCell), f64x2.splat(0)), one);
    const other = f64x2.sqrt(f64x2.sub(one, f64x2.mul(known, known)));
    v128.store(at, f64x2.mul(v128.shuffle<f64>(known, other, 0, 2), signs));
    v128.store(at, f64x2.mul(v128.shuffle<f64>(other, known, 1, 3), signs), 16);
    // Made positive, the orders compare as integers.
    const orders = f64x2.add(f64x2.mul(f64x2.sub(other, known), ordering), f64x2.splat(2));
    store<f64>(at, firstOf(orders), 32);
    store<f64>(at, secondOf(orders), 48);
    lines = f64x2.add(lines, lineSteps);
  }
}

/** False if the arc leaves the grid, which within a quadrant it does only if one of its ends does. */
function cutQuadrant(quadrant: i32, from: v128, to: v128): bool {
  const start = f64x2.add(center, f64x2.mul(radii, from));
  const end = f64x2.add(center, f64x2.mul(radii, to));
  let column = cellIndex(onGridX(firstOf(start)));
  let row = cellIndex(onGridY(secondOf(start)));
  const endColumn = cellIndex(onGridX(firstOf(end)));
  const endRow = cellIndex(onGridY(secondOf(end)));
  if (max(u32(column), u32(endColumn)) > u32(lastColumn) || max(u32(row), u32(endRow)) > u32(lastRow)) return false;
  const columnStep = quadrant < 2 ? -1 : 1;
  const rowStep = quadrant === 0 || quadrant === 3 ? 1 : -1;
  const columns = max((endColumn - column) * columnStep, 0);
  const rows = max((endRow - row) * rowStep, 0);
  makeRoom(columns + rows);
  const firstLines = pair(f64(column + i32(columnStep > 0)), f64(row + i32(rowStep > 0)));
  listCrossings(
    firstLines,
    pair(f64(columnStep), f64(rowStep)),
    pair(f64(rowStep), f64(-columnStep)),
    max(columns, rows),
  );
  let nextColumn = crossings;
  let nextRow = crossings + 16;
  store<f64>(nextColumn + columns * CROSSING_BYTES, Infinity, 32);
  store<f64>(nextRow + rows * CROSSING_BYTES, Infinity, 32);
  for (let left = columns + rows; left > 0; left--) {
    const isColumn = i32((load<i64>(nextColumn, 32) - load<i64>(nextRow, 32)) >> 63);
    const crossing = v128.load(nextRow + ((nextColumn - nextRow) & isColumn));
    append(crossing, column, row);
    if (isTight) halveLast();
    column += columnStep & isColumn;
    row += rowStep & ~isColumn;
    nextColumn += CROSSING_BYTES & isColumn;
    nextRow += CROSSING_BYTES & ~isColumn;
  }
  append(to, column, row);
  if (isTight) halveLast();
  return true;
}

// @inline
function quadrantOf(unit: v128): i32 {
  return secondOf(unit) >= 0 ? i32(firstOf(unit) <= 0) : 2 + i32(firstOf(unit) >= 0);
}

/** Fills `spans` for the arc between two unit radii, less than half a turn apart. False if it leaves the grid. */
// @inline
export function cutIntoSpans(from: v128, to: v128): bool {
  spansEnd = spans;
  makeRoom(0);
  append(from, 0, 0);
  const lastQuadrant = quadrantOf(to);
  let start = from;
  for (let quadrant = quadrantOf(from); quadrant !== lastQuadrant; quadrant = (quadrant + 1) & 3) {
    const axis = pair(f64(i32(quadrant === 3) - i32(quadrant === 1)), f64(i32(quadrant === 0) - i32(quadrant === 2)));
    if (!cutQuadrant(quadrant, start, axis)) return false;
    start = axis;
  }
  if (!cutQuadrant(lastQuadrant, start, to)) return false;
  v128.store(spansEnd, to);
  store<i64>(spansEnd, load<i64>(spansEnd - SPAN_BYTES, SPAN_CELL), SPAN_CELL);
  return true;
}
