// Integrates depth, which is ground less road, along a straight line by walking its cells.
import { firstOf, pair, secondOf, swapped } from '../numbers';
import { cellAt, gridX, gridY, northSide, southSide } from '../terrain';

/** A shorter share of a line may lie over a cell without ground: it only touches that cell. */
const TOUCH: f64 = 1e-8;

/**
 * The mean areas of cut and of fill, one a lane, of a section `width` wide with `slopes` for cut and fill.
 * NaN where ground is missing. Nothing in the loop branches on the data, which makes it several times faster.
 */
// @inline
export function areasAlongLine(x0: f64, y0: f64, z0: f64, x1: f64, y1: f64, z1: f64, width: f64, slopes: v128): v128 {
  const from = pair(gridX(x0), gridY(y0));
  const travel = f64x2.sub(pair(gridX(x1), gridY(y1)), from);
  if (isNaN(firstOf(travel) + secondOf(travel))) return f64x2.splat(NaN);
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const half = f64x2.splat(0.5);
  const tiny = f64x2.splat(1e-200);
  const cutAndFill = f64x2(1, -1);

  const direction = v128.or(one, v128.and(travel, f64x2.splat(-0.0)));
  const stride = f64x2.div(one, f64x2.pmax(f64x2.abs(travel), tiny));
  // The start, from the center of the current cell.
  let offset = f64x2.sub(f64x2.sub(from, f64x2.floor(from)), half);
  let exits = f64x2.mul(f64x2.sub(half, f64x2.mul(offset, direction)), stride);
  exits = v128.bitselect(one, exits, f64x2.eq(travel, zero));
  let column = i32(firstOf(from));
  let row = i32(secondOf(from));
  const columnStep = i32(firstOf(direction));
  const rowStep = i32(secondOf(direction));

  const start = f64x2.splat(z0);
  const climb = f64x2.splat(z1 - z0);
  let entry = zero;
  let depths = zero;
  let squares = zero;
  do {
    const exit = f64x2.pmin(f64x2.pmin(exits, swapped(exits)), one);
    const cell = cellAt(column, row);
    const sum = f64x2.mul(f64x2.add(northSide(cell), southSide(cell)), half);
    const rise = f64x2.mul(f64x2.sub(northSide(cell), southSide(cell)), half);
    const gradient = v128.shuffle<f64>(f64x2.sub(swapped(sum), sum), f64x2.add(swapped(rise), rise), 0, 2);
    const atStart = f64x2.add(f64x2.mul(gradient, offset), f64x2.mul(sum, half));
    const onTheWay = f64x2.mul(gradient, travel);
    const depth = f64x2.mul(f64x2.sub(f64x2.add(atStart, swapped(atStart)), start), cutAndFill);
    const change = f64x2.mul(f64x2.sub(f64x2.add(onTheWay, swapped(onTheWay)), climb), cutAndFill);
    const span = f64x2.sub(exit, entry);
    if (!isNaN(firstOf(depth))) {
      // Where depth changes sign, cut and fill share the span in proportion to the depths at its ends.
      const a = f64x2.pmax(f64x2.add(depth, f64x2.mul(change, entry)), zero);
      const b = f64x2.pmax(f64x2.add(depth, f64x2.mul(change, exit)), zero);
      const both = f64x2.add(a, b);
      const share = f64x2.div(f64x2.mul(span, both), f64x2.add(f64x2.add(both, swapped(both)), tiny));
      depths = f64x2.add(depths, f64x2.mul(share, both));
      squares = f64x2.add(squares, f64x2.mul(share, f64x2.sub(f64x2.mul(both, both), f64x2.mul(a, b))));
    } else if (firstOf(span) > TOUCH) return depth;

    const crosses = f64x2.le(exits, exit);
    const crossed = i64x2.bitmask(crosses);
    exits = f64x2.add(exits, v128.and(stride, crosses));
    offset = f64x2.sub(offset, v128.and(direction, crosses));
    column += columnStep & -(crossed & 1);
    row += rowStep & -(crossed >> 1);
    entry = exit;
  } while (firstOf(entry) < 1);
  const sides = f64x2.mul(f64x2.mul(squares, slopes), f64x2.splat(1.0 / 3));
  return f64x2.add(f64x2.mul(depths, f64x2.splat(0.5 * width)), sides);
}
