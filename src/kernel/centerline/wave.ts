// Within one cell of an arc, t radians from a span's middle, depth is
//   h(t) = h + k·t + a·(cos t − 1) + b·(sin t − t).
// Its integrals are written as power series: the trigonometric forms cancel to nothing on short spans.
import { clamp, pair } from '../numbers';

/** The series reach a part in 10¹⁰ for spans up to twice this, in radians. */
export const MAX_HALF_ANGLE: f64 = 0.1;
/** Meters. Depth that bends less than this may hide a change of sign. */
const NEGLIGIBLE_BEND: f64 = 1e-9;

/** The integrals of depth and of its square so far, in lanes for cut and fill. */
export let depthIntegrals: v128 = f64x2(0, 0);
export let squareIntegrals: v128 = f64x2(0, 0);

// @inline
export function clearIntegrals(): void {
  depthIntegrals = f64x2.splat(0);
  squareIntegrals = f64x2.splat(0);
}

// @inline
function cosineLessOne(t: f64): f64 {
  const tt = t * t;
  return tt * (-0.5 + tt * (1.0 / 24 + tt * (-1.0 / 720 + tt * (1.0 / 40320))));
}

// @inline
function sineLessAngle(t: f64): f64 {
  const tt = t * t;
  return t * tt * (-1.0 / 6 + tt * (1.0 / 120 + tt * (-1.0 / 5040)));
}

/** For a span in which depth keeps its sign. */
// @inline
function book(h: f64, k: f64, a: f64, b: f64, half: f64): void {
  const tt = half * half;
  const sag = a * sineLessAngle(half);
  const waves =
    a * a * (1.0 / 10 + tt * (-1.0 / 84 + tt * (1.0 / 1440))) +
    k * b * (-2.0 / 15 + tt * (1.0 / 210 - tt * (1.0 / 11340))) +
    b * b * tt * (1.0 / 126 - tt * (1.0 / 1620));
  const depth = 2 * (h * half + sag);
  const square = 2 * h * (h * half + 2 * sag) + half * tt * ((2.0 / 3) * k * k + tt * waves);
  const signed = pair(depth, -depth);
  const side = f64x2.gt(signed, f64x2.splat(0));
  depthIntegrals = f64x2.add(depthIntegrals, v128.and(signed, side));
  squareIntegrals = f64x2.add(squareIntegrals, v128.and(f64x2.splat(square), side));
}

/** Moves the origin to the middle of a part of the span. */
function addPart(h: f64, k: f64, a: f64, b: f64, from: f64, to: f64, keepsSign: bool): void {
  const t = 0.5 * (from + to);
  const cos = cosineLessOne(t);
  const sin = sineLessAngle(t);
  const depth = h + k * t + a * cos + b * sin;
  const turned = b * cos - a * (sin + t);
  const bend = a + a * cos + b * (sin + t);
  if (keepsSign) book(depth, k + turned, bend, b + turned, 0.5 * (to - from));
  else split(depth, k + turned, bend, b + turned, 0.5 * (to - from));
}

/** For a span in which depth may change sign, up to three times. */
function split(h: f64, k: f64, a: f64, b: f64, half: f64): void {
  const slopeChange = (abs(a) + abs(b) * half) * half;
  if (abs(h) > (abs(k) + 0.5 * slopeChange) * half || slopeChange * half + abs(k) * half < NEGLIGIBLE_BEND) {
    book(h, k, a, b, half);
  } else if (abs(k) > 3 * slopeChange) {
    // Nearly straight, so Newton's method converges at once; and a root's error enters the integrals squared.
    let root = clamp(-h / k, -half, half);
    for (let step = 0; step < 2; step++) {
      const cos = cosineLessOne(root);
      const sin = sineLessAngle(root);
      root = clamp(root - (h + k * root + a * cos + b * sin) / (k + b * cos - a * (sin + root)), -half, half);
    }
    addPart(h, k, a, b, -half, root, true);
    addPart(h, k, a, b, root, half, true);
  } else {
    addPart(h, k, a, b, -half, 0, false);
    addPart(h, k, a, b, 0, half, false);
  }
}

// @inline
export function addWave(h: f64, k: f64, a: f64, b: f64, half: f64): void {
  if (abs(h) > (abs(k) + 0.5 * (abs(a) + abs(b) * half) * half) * half) book(h, k, a, b, half);
  else split(h, k, a, b, half);
}
