// Integrates depth along a circular arc, two of its spans at a time.
import { TOUCH } from '../../cell-walk';
import { firstInBoth, firstOf, plusTimes, quadratic, secondInBoth } from '../../numbers';
import { cellAt, northSide, southSide, Terrain } from '../../terrain';
import { ArcSpans, cutIntoSpans, SPAN_BYTES, SPAN_CELL } from './arc-spans';
import { centerHeights, eastRises, northRises } from './planes';
import { addWaves } from './wave';

/** Like `areasAlongLine`, on the circle last set, counterclockwise through `sweep` radians between two unit radii. */
export function areasAlongArc(
  spans: ArcSpans,
  terrain: Terrain,
  from: v128,
  to: v128,
  sweep: f64,
  z0: f64,
  z1: f64,
  width: f64,
  slopes: v128,
): v128 {
  if (!cutIntoSpans(spans, terrain, from, to)) return f64x2.splat(NaN);
  const sum = spans.integrals;
  sum.depths = f64x2.splat(0);
  sum.squares = f64x2.splat(0);
  const half = f64x2.splat(0.5);
  const climb = f64x2.splat((z1 - z0) / sweep);
  const halfRadii = f64x2.mul(spans.radii, half);
  const fromMiddle = f64x2.mul(f64x2.sub(spans.center, half), half);
  let road = f64x2.splat(z0);
  let missing = f64x2.splat(0);
  for (let at = spans.first + SPAN_BYTES, last = spans.end; at < last; at += 2 * SPAN_BYTES) {
    const start = v128.load(at - SPAN_BYTES);
    const between = v128.load(at);
    const end = v128.load(at, SPAN_BYTES);
    const x0 = v128.shuffle<f64>(start, between, 0, 2);
    const y0 = v128.shuffle<f64>(start, between, 1, 3);
    const dx = f64x2.sub(v128.shuffle<f64>(between, end, 0, 2), x0);
    const dy = f64x2.sub(v128.shuffle<f64>(between, end, 1, 3), y0);
    // The squared sine of half a span's angle, and the series of asin and of sec in it.
    const ss = f64x2.mul(plusTimes(f64x2.mul(dx, dx), dy, dy), f64x2.splat(0.25));
    const sine = f64x2.sqrt(ss);
    const angle = plusTimes(
      sine,
      f64x2.mul(sine, ss),
      plusTimes(f64x2.splat(1.0 / 6), ss, quadratic(ss, 3.0 / 40, 5.0 / 112, 35.0 / 1152)),
    );
    const secant = plusTimes(f64x2.splat(1), ss, plusTimes(half, ss, quadratic(ss, 3.0 / 8, 5.0 / 16, 35.0 / 128)));
    const x = f64x2.mul(plusTimes(x0, dx, half), secant);
    const y = f64x2.mul(plusTimes(y0, dy, half), secant);

    const first = cellAt(terrain, load<i32>(at, SPAN_CELL), load<i32>(at, SPAN_CELL + 4));
    const second = cellAt(terrain, load<i32>(at, SPAN_BYTES + SPAN_CELL), load<i32>(at, SPAN_BYTES + SPAN_CELL + 4));
    const south0 = southSide(first);
    const north0 = northSide(first);
    const south1 = southSide(second);
    const north1 = northSide(second);
    const east = eastRises(south0, north0, south1, north1);
    const north = northRises(south0, north0, south1, north1);
    const toCenter0 = f64x2.sub(
      fromMiddle,
      f64x2.mul(f64x2.convert_low_i32x4_s(v128.load64_zero(at, SPAN_CELL)), half),
    );
    const cell1 = f64x2.convert_low_i32x4_s(v128.load64_zero(at, SPAN_BYTES + SPAN_CELL));
    const toCenter1 = f64x2.sub(fromMiddle, f64x2.mul(cell1, half));
    const eastward = f64x2.mul(east, v128.shuffle<f64>(toCenter0, toCenter1, 0, 2));
    const atCenter = plusTimes(eastward, north, v128.shuffle<f64>(toCenter0, toCenter1, 1, 3));
    const alongX = f64x2.mul(east, firstInBoth(halfRadii));
    const alongY = f64x2.mul(north, secondInBoth(halfRadii));
    const a = plusTimes(f64x2.mul(alongX, x), alongY, y);
    const b = f64x2.sub(f64x2.mul(alongY, x), f64x2.mul(alongX, y));

    const rise = f64x2.mul(climb, angle);
    const before = v128.shuffle<f64>(f64x2.splat(0), f64x2.add(rise, rise), 0, 2);
    const toMiddle = f64x2.add(before, rise);
    const level = f64x2.sub(centerHeights(south0, north0, south1, north1), f64x2.add(road, toMiddle));
    road = f64x2.add(road, secondInBoth(f64x2.add(toMiddle, rise)));
    missing = f64x2.pmax(missing, v128.and(sine, f64x2.ne(east, east)));
    addWaves(sum, f64x2.add(level, f64x2.add(atCenter, a)), f64x2.sub(b, climb), a, b, angle);
  }
  if (v128.any_true(f64x2.gt(missing, f64x2.splat(TOUCH / (firstOf(spans.radii) * terrain.cellWidth)))))
    return f64x2.splat(NaN);
  return f64x2.div(plusTimes(f64x2.mul(sum.depths, f64x2.splat(width)), sum.squares, slopes), f64x2.splat(sweep));
}
