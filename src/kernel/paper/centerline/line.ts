// Integrates depth, which is ground less road, along a straight line by walking its cells. The walk is in integers
// and the integrals take two cells at a time, so that nothing branches on the data.
import { firstInBoth, firstOf, pair, secondInBoth, secondOf, sums } from '../../numbers';
import {
  cellAt,
  cellIndex,
  isInOneTile,
  northSide,
  onGridX,
  onGridY,
  ROW_BYTES,
  southSide,
  Terrain,
  toGrid,
} from '../../terrain';
import { centerHeights, eastRises, northRises } from './planes';

/** A shorter share of a line may lie over a cell without ground: it only touches that cell. */
const TOUCH: f64 = 1e-8;

/** A share of the line as an integer in steps of 2⁻⁵⁰, but for a constant. Shares past the end are all alike. */
// @inline
function fixedPoint(shares: v128): v128 {
  return f64x2.add(f64x2.pmin(shares, f64x2.splat(1.5)), f64x2.splat(6));
}

// @inline
function walk(
  terrain: Terrain,
  from: v128,
  to: v128,
  z0: f64,
  z1: f64,
  width: f64,
  slopes: v128,
  staysInTile: bool,
): v128 {
  const travel = f64x2.sub(to, from);
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const half = f64x2.splat(0.5);
  const tiny = f64x2.splat(1e-100);

  const column = cellIndex(firstOf(from));
  const row = cellIndex(secondOf(from));
  const columns = cellIndex(firstOf(to)) - column;
  const rows = cellIndex(secondOf(to)) - row;
  const columnStep = (columns >> 31) | 1;
  const rowStep = (rows >> 31) | 1;
  const steps = columns * columnStep + rows * rowStep;

  // Lanes are x and y here. A share of the line is where it leaves the first cell, and a stride is one cell's share.
  const direction = v128.or(one, v128.and(travel, f64x2.splat(-0.0)));
  const offset = f64x2.sub(f64x2.sub(from, pair(f64(column), f64(row))), half);
  const isStill = f64x2.eq(pair(f64(columns), f64(rows)), zero);
  const stride = v128.bitselect(f64x2.splat(4), f64x2.div(direction, travel), isStill);
  const exit = v128.bitselect(
    f64x2.splat(2),
    f64x2.mul(f64x2.sub(half, f64x2.mul(offset, direction)), stride),
    isStill,
  );
  let lead = i64x2.extract_lane(fixedPoint(exit), 0) - i64x2.extract_lane(fixedPoint(exit), 1);
  const columnLead = i64x2.extract_lane(fixedPoint(stride), 0) - reinterpret<i64>(6.0);
  const rowLead = reinterpret<i64>(6.0) - i64x2.extract_lane(fixedPoint(stride), 1);

  // From here on, lanes are two cells in turn.
  const halfOffset = f64x2.mul(offset, half);
  const halfDirection = f64x2.mul(direction, half);
  const halfTravel = f64x2.mul(travel, half);
  const climb = f64x2.splat(z1 - z0);
  let cell = cellAt(terrain, column, row);
  let across = 0;
  let taken = f64x2(0, 1);
  let cutDepths = zero;
  let cutSquares = zero;
  let fillDepths = zero;
  let fillSquares = zero;
  for (let step = 0; step <= steps; step += 2) {
    const first = cell;
    let second = cell;
    const acrossFirst = across;
    let acrossSecond = across;
    for (let turn = 1; turn <= 2; turn++) {
      const crosses = lead >> 63;
      lead += rowLead + ((columnLead - rowLead) & crosses);
      across -= i32(crosses);
      const moves = (step + turn - 1 - steps) >> 31;
      if (staysInTile) cell += (((4 * columnStep) & i32(crosses)) + ((ROW_BYTES * rowStep) & ~i32(crosses))) & moves;
      else cell = cellAt(terrain, column + across * columnStep, row + (step + turn - across) * rowStep);
      if (turn === 1) {
        second = cell;
        acrossSecond = across;
      }
    }
    const i = f64x2.convert_low_i32x4_s(i32x4.replace_lane(i32x4.splat(acrossFirst), 1, acrossSecond));
    const j = f64x2.sub(taken, i);
    taken = f64x2.add(taken, f64x2.splat(2));
    const leavesColumn = f64x2.add(firstInBoth(exit), f64x2.mul(i, firstInBoth(stride)));
    const leavesRow = f64x2.add(secondInBoth(exit), f64x2.mul(j, secondInBoth(stride)));
    const leaves = f64x2.pmin(f64x2.pmin(leavesColumn, leavesRow), one);
    const entersColumn = f64x2.sub(leavesColumn, firstInBoth(stride));
    const enters = f64x2.pmax(f64x2.pmax(entersColumn, f64x2.sub(leavesRow, secondInBoth(stride))), zero);
    const span = f64x2.sub(leaves, enters);

    const south0 = southSide(first);
    const north0 = northSide(first);
    const south1 = southSide(second);
    const north1 = northSide(second);
    const east = eastRises(south0, north0, south1, north1);
    const north = northRises(south0, north0, south1, north1);
    const eastward = f64x2.mul(east, f64x2.sub(firstInBoth(halfOffset), f64x2.mul(i, firstInBoth(halfDirection))));
    const northward = f64x2.mul(north, f64x2.sub(secondInBoth(halfOffset), f64x2.mul(j, secondInBoth(halfDirection))));
    const level = f64x2.sub(centerHeights(south0, north0, south1, north1), f64x2.splat(z0));
    const depth = f64x2.add(level, f64x2.add(eastward, northward));
    const rise = f64x2.add(f64x2.mul(east, firstInBoth(halfTravel)), f64x2.mul(north, secondInBoth(halfTravel)));
    const change = f64x2.sub(rise, climb);
    const counts = f64x2.gt(span, v128.and(f64x2.ne(east, east), f64x2.splat(TOUCH)));
    const a = v128.and(f64x2.add(depth, f64x2.mul(change, enters)), counts);
    const b = v128.and(f64x2.add(depth, f64x2.mul(change, leaves)), counts);

    // Where depth changes sign, cut and fill share the span in proportion to the depths at its ends.
    const cutA = f64x2.pmax(a, zero);
    const cutB = f64x2.pmax(b, zero);
    const fillA = f64x2.sub(cutA, a);
    const fillB = f64x2.sub(cutB, b);
    const cut = f64x2.add(cutA, cutB);
    const fill = f64x2.add(fillA, fillB);
    const perDepth = f64x2.div(span, f64x2.add(f64x2.add(cut, fill), tiny));
    const cutSpan = f64x2.mul(perDepth, cut);
    const fillSpan = f64x2.mul(perDepth, fill);
    cutDepths = f64x2.add(cutDepths, f64x2.mul(cutSpan, cut));
    fillDepths = f64x2.add(fillDepths, f64x2.mul(fillSpan, fill));
    cutSquares = f64x2.add(cutSquares, f64x2.mul(cutSpan, f64x2.sub(f64x2.mul(cut, cut), f64x2.mul(cutA, cutB))));
    fillSquares = f64x2.add(
      fillSquares,
      f64x2.mul(fillSpan, f64x2.sub(f64x2.mul(fill, fill), f64x2.mul(fillA, fillB))),
    );
  }
  const sides = f64x2.mul(f64x2.mul(sums(cutSquares, fillSquares), slopes), f64x2.splat(1.0 / 3));
  return f64x2.add(f64x2.mul(sums(cutDepths, fillDepths), f64x2.splat(0.5 * width)), sides);
}

function walkAnywhere(terrain: Terrain, start: v128, end: v128, z0: f64, z1: f64, width: f64, slopes: v128): v128 {
  const from = pair(onGridX(terrain, firstOf(start)), onGridY(terrain, secondOf(start)));
  const to = pair(onGridX(terrain, firstOf(end)), onGridY(terrain, secondOf(end)));
  if (isNaN(firstOf(from) + secondOf(from) + firstOf(to) + secondOf(to))) return f64x2.splat(NaN);
  return walk(terrain, from, to, z0, z1, width, slopes, false);
}

/**
 * The mean areas of cut and of fill, one a lane, of a section `width` wide with `slopes` for cut and fill.
 * NaN where ground is missing.
 */
export function areasAlongLine(
  terrain: Terrain,
  start: v128,
  end: v128,
  z0: f64,
  z1: f64,
  width: f64,
  slopes: v128,
): v128 {
  const from = toGrid(terrain, start);
  const to = toGrid(terrain, end);
  if (!isInOneTile(terrain, from, to)) return walkAnywhere(terrain, from, to, z0, z1, width, slopes);
  return walk(terrain, from, to, z0, z1, width, slopes, true);
}
