// Within one cell of an arc, t radians from a span's middle, depth is
//   h(t) = h + k·t + a·(cos t − 1) + b·(sin t − t).
// Its integrals are written as power series: the trigonometric forms cancel to nothing on short spans.
import { clamp, firstOf, pair, plusTimes, quadratic, secondOf, sums } from '../../numbers';

/** The series reach a part in 10⁸ for spans up to twice this, in radians. */
export const MAX_HALF_ANGLE: f64 = 0.2;
/** Meters. Depth that varies less than this may hide a change of sign. */
const NEGLIGIBLE: f64 = 1e-9;

/** Of depth and of its square so far, in lanes for cut and fill. */
@unmanaged
export class Integrals {
  depths: v128 = f64x2(0, 0);
  squares: v128 = f64x2(0, 0);
}

// @inline
function cosineLessOne(t: v128): v128 {
  const tt = f64x2.mul(t, t);
  return f64x2.mul(tt, quadratic(tt, -0.5, 1.0 / 24, -1.0 / 720));
}

// @inline
function sineLessAngle(t: v128): v128 {
  const tt = f64x2.mul(t, t);
  return f64x2.mul(f64x2.mul(t, tt), quadratic(tt, -1.0 / 6, 1.0 / 120, -1.0 / 5040));
}

/** For two spans, one a lane, in each of which depth keeps its sign. Only the lanes that `count` are added. */
// @inline
function integrate(sum: Integrals, h: v128, k: v128, a: v128, b: v128, half: v128, count: v128): void {
  const tt = f64x2.mul(half, half);
  const sag = f64x2.mul(a, sineLessAngle(half));
  const mean = plusTimes(sag, h, half);
  const ofCosine = f64x2.mul(f64x2.mul(a, a), quadratic(tt, 1.0 / 20, -1.0 / 168, 1.0 / 2880));
  const ofSine = f64x2.mul(f64x2.mul(b, tt), f64x2.splat(1.0 / 252));
  const waves = plusTimes(ofCosine, b, plusTimes(ofSine, k, quadratic(tt, -1.0 / 15, 1.0 / 420, -1.0 / 22680)));
  const uneven = plusTimes(f64x2.mul(f64x2.mul(k, k), f64x2.splat(1.0 / 3)), tt, waves);
  const square = plusTimes(f64x2.mul(h, f64x2.add(mean, sag)), f64x2.mul(half, tt), uneven);
  const isCut = v128.and(f64x2.gt(mean, f64x2.splat(0)), count);
  const isFill = v128.andnot(count, isCut);
  const depths = sums(v128.and(mean, isCut), v128.and(f64x2.neg(mean), isFill));
  const squares = sums(v128.and(square, isCut), v128.and(square, isFill));
  sum.depths = f64x2.add(sum.depths, f64x2.add(depths, depths));
  sum.squares = f64x2.add(sum.squares, f64x2.add(squares, squares));
}

// @inline
function mayChangeSign(h: v128, k: v128, a: v128, b: v128, half: v128): v128 {
  const bend = f64x2.mul(plusTimes(f64x2.abs(a), f64x2.abs(b), half), f64x2.mul(half, f64x2.splat(0.5)));
  return f64x2.le(f64x2.add(f64x2.abs(h), f64x2.splat(NEGLIGIBLE)), f64x2.mul(f64x2.add(f64x2.abs(k), bend), half));
}

/** For a span in which depth may change sign, up to three times. It is cut in two: at the root, or else in half. */
function split(sum: Integrals, h: f64, k: f64, a: f64, b: f64, half: f64): void {
  // Where depth is nearly straight, Newton's method converges at once; and a root's error enters the integrals squared.
  const isMonotone = abs(k) > 3 * (abs(a) + abs(b) * half) * half;
  let root = isMonotone ? clamp(-h / k, -half, half) : 0;
  for (let step = 0; isMonotone && step < 2; step++) {
    const cos = firstOf(cosineLessOne(f64x2.splat(root)));
    const sin = firstOf(sineLessAngle(f64x2.splat(root)));
    root = clamp(root - (h + k * root + a * cos + b * sin) / (k + b * cos - a * (sin + root)), -half, half);
  }
  const middles = pair(0.5 * (root - half), 0.5 * (root + half));
  const halves = pair(0.5 * (half + root), 0.5 * (half - root));
  const cos = cosineLessOne(middles);
  const sin = sineLessAngle(middles);
  const aa = f64x2.splat(a);
  const bb = f64x2.splat(b);
  const depths = plusTimes(plusTimes(plusTimes(f64x2.splat(h), f64x2.splat(k), middles), aa, cos), bb, sin);
  const turned = f64x2.sub(f64x2.mul(bb, cos), f64x2.mul(aa, f64x2.add(sin, middles)));
  const cosines = plusTimes(plusTimes(aa, aa, cos), bb, f64x2.add(sin, middles));
  const slopes = f64x2.add(f64x2.splat(k), turned);
  const sines = f64x2.add(bb, turned);
  const doubt = isMonotone ? i64x2.splat(0) : mayChangeSign(depths, slopes, cosines, sines, halves);
  integrate(sum, depths, slopes, cosines, sines, halves, v128.not(doubt));
  const doubtful = i64x2.bitmask(doubt);
  if (doubtful & 1) split(sum, firstOf(depths), firstOf(slopes), firstOf(cosines), firstOf(sines), firstOf(halves));
  if (doubtful & 2)
    split(sum, secondOf(depths), secondOf(slopes), secondOf(cosines), secondOf(sines), secondOf(halves));
}

/** Adds two spans, one a lane. A lane whose depth is NaN adds nothing. */
// @inline
export function addWaves(sum: Integrals, h: v128, k: v128, a: v128, b: v128, half: v128): void {
  const doubt = mayChangeSign(h, k, a, b, half);
  integrate(sum, h, k, a, b, half, v128.andnot(f64x2.eq(h, h), doubt));
  const doubtful = i64x2.bitmask(doubt);
  if (doubtful & 1) split(sum, firstOf(h), firstOf(k), firstOf(a), firstOf(b), firstOf(half));
  if (doubtful & 2) split(sum, secondOf(h), secondOf(k), secondOf(a), secondOf(b), secondOf(half));
}
