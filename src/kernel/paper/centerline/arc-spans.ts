// Cuts a counterclockwise arc into spans that each lie in one cell, a quadrant at a time.
import { vectors } from '../../memory';
import { firstOf, lesser, pair, secondOf, swapped } from '../../numbers';
import { cellIndex, onGridX, onGridY, Terrain, toGrid } from '../../terrain';
import { Integrals, MAX_HALF_ANGLE } from './wave';

// A span's record: the unit radius at its end, then its cell's column and row.
export const SPAN_BYTES: i32 = 32;
export const SPAN_CELL: i32 = 16;
const CROSSING_BYTES: i32 = 64;

@unmanaged
export class ArcSpans {
  // The circle, in grid coordinates; lanes are x and y.
  center: v128 = f64x2(0, 0);
  radii: v128 = f64x2(0, 0);
  /** Whether a span across one cell can be too long for the series. */
  isTight: bool = false;
  /** The first record holds the arc's start alone, and the last is repeated, with no length. */
  first: usize = 0;
  end: usize = 0;
  crossings: usize = 0;
  capacity: i32 = 0;
  integrals: Integrals = new Integrals();
}

// @inline
export function setCircle(spans: ArcSpans, terrain: Terrain, x: f64, y: f64, radius: f64): void {
  const radii = f64x2.mul(f64x2.splat(radius), terrain.cellsPerMeter);
  spans.center = toGrid(terrain, pair(x, y));
  spans.radii = radii;
  spans.isTight = lesser(firstOf(radii), secondOf(radii)) < 0.71 / MAX_HALF_ANGLE;
}

function grow(spans: ArcSpans, needed: i32): void {
  const old = spans.first;
  const used = spans.end - old;
  spans.capacity = 4 * needed;
  spans.first = vectors((spans.capacity * SPAN_BYTES) >> 4);
  spans.crossings = vectors((spans.capacity * CROSSING_BYTES) >> 4);
  memory.copy(spans.first, old, used);
  spans.end = spans.first + used;
}

// @inline
function makeRoom(spans: ArcSpans, more: i32): void {
  // Halving adds fewer than 20 spans to a quadrant.
  const needed = i32((spans.end - spans.first) / SPAN_BYTES) + more + 24;
  if (needed > spans.capacity) grow(spans, needed);
}

/** Writes a record at `at`, and gives the place of the next. */
// @inline
function append(at: usize, end: v128, column: i32, row: i32): usize {
  v128.store(at, end);
  store<i32>(at, column, SPAN_CELL);
  store<i32>(at, row, SPAN_CELL + 4);
  return at + SPAN_BYTES;
}

/** Halves the span before `at` until its parts are short enough for the series. Gives the place after them. */
function halveLast(at: usize): usize {
  const start = v128.load(at - 2 * SPAN_BYTES);
  const end = v128.load(at - SPAN_BYTES);
  const chord = f64x2.sub(end, start);
  const sineSquared = 0.25 * (firstOf(chord) * firstOf(chord) + secondOf(chord) * secondOf(chord));
  if (sineSquared <= MAX_HALF_ANGLE * MAX_HALF_ANGLE) return at;
  v128.store(at - SPAN_BYTES, f64x2.mul(f64x2.add(start, end), f64x2.splat(0.5 / sqrt(1 - sineSquared))));
  const next = halveLast(at);
  return halveLast(append(next, end, load<i32>(at - SPAN_BYTES, SPAN_CELL), load<i32>(at - SPAN_BYTES, SPAN_CELL + 4)));
}

/**
 * Lists where the circle meets the next `count` column lines and row lines: both unit radii, then both orders.
 * The order is |y| − |x| or its negative, which unlike x or y alone has a healthy slope all through a quadrant.
 */
// @inline
function listCrossings(spans: ArcSpans, firstLines: v128, lineSteps: v128, signs: v128, count: i32): void {
  const crossings = spans.crossings;
  const one = f64x2.splat(1);
  const perCell = f64x2.div(signs, spans.radii);
  const ordering = f64x2.mul(f64x2.mul(signs, swapped(signs)), f64x2(1, -1));
  let lines = f64x2.sub(firstLines, spans.center);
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
function cutQuadrant(spans: ArcSpans, terrain: Terrain, quadrant: i32, from: v128, to: v128): bool {
  const start = f64x2.add(spans.center, f64x2.mul(spans.radii, from));
  const end = f64x2.add(spans.center, f64x2.mul(spans.radii, to));
  let column = cellIndex(onGridX(terrain, firstOf(start)));
  let row = cellIndex(onGridY(terrain, secondOf(start)));
  const endColumn = cellIndex(onGridX(terrain, firstOf(end)));
  const endRow = cellIndex(onGridY(terrain, secondOf(end)));
  if (max(u32(column), u32(endColumn)) > u32(terrain.lastColumn) || max(u32(row), u32(endRow)) > u32(terrain.lastRow))
    return false;
  const columnStep = quadrant < 2 ? -1 : 1;
  const rowStep = quadrant === 0 || quadrant === 3 ? 1 : -1;
  const columns = max((endColumn - column) * columnStep, 0);
  const rows = max((endRow - row) * rowStep, 0);
  makeRoom(spans, columns + rows);
  const firstLines = pair(f64(column + i32(columnStep > 0)), f64(row + i32(rowStep > 0)));
  listCrossings(
    spans,
    firstLines,
    pair(f64(columnStep), f64(rowStep)),
    pair(f64(rowStep), f64(-columnStep)),
    max(columns, rows),
  );
  const isTight = spans.isTight;
  let at = spans.end;
  let nextColumn = spans.crossings;
  let nextRow = nextColumn + 16;
  store<f64>(nextColumn + columns * CROSSING_BYTES, Infinity, 32);
  store<f64>(nextRow + rows * CROSSING_BYTES, Infinity, 32);
  for (let left = columns + rows; left > 0; left--) {
    const isColumn = i32((load<i64>(nextColumn, 32) - load<i64>(nextRow, 32)) >> 63);
    const crossing = v128.load(nextRow + ((nextColumn - nextRow) & isColumn));
    at = append(at, crossing, column, row);
    if (isTight) at = halveLast(at);
    column += columnStep & isColumn;
    row += rowStep & ~isColumn;
    nextColumn += CROSSING_BYTES & isColumn;
    nextRow += CROSSING_BYTES & ~isColumn;
  }
  at = append(at, to, column, row);
  spans.end = isTight ? halveLast(at) : at;
  assert(spans.end < spans.first + spans.capacity * SPAN_BYTES);
  return true;
}

// @inline
function quadrantOf(unit: v128): i32 {
  return secondOf(unit) >= 0 ? i32(firstOf(unit) <= 0) : 2 + i32(firstOf(unit) >= 0);
}

/** Fills `spans` for the arc between two unit radii, less than half a turn apart. False if it leaves the grid. */
// @inline
export function cutIntoSpans(spans: ArcSpans, terrain: Terrain, from: v128, to: v128): bool {
  spans.end = spans.first;
  makeRoom(spans, 0);
  spans.end = append(spans.first, from, 0, 0);
  const lastQuadrant = quadrantOf(to);
  let start = from;
  for (let quadrant = quadrantOf(from); quadrant !== lastQuadrant; quadrant = (quadrant + 1) & 3) {
    const axis = pair(f64(i32(quadrant === 3) - i32(quadrant === 1)), f64(i32(quadrant === 0) - i32(quadrant === 2)));
    if (!cutQuadrant(spans, terrain, quadrant, start, axis)) return false;
    start = axis;
  }
  if (!cutQuadrant(spans, terrain, lastQuadrant, start, to)) return false;
  v128.store(spans.end, to);
  store<i64>(spans.end, load<i64>(spans.end - SPAN_BYTES, SPAN_CELL), SPAN_CELL);
  return true;
}
