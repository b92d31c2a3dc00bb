// WebAssembly's own min and max order NaNs and signed zeros, which costs several instructions each.

// @inline
export function lesser(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

// @inline
export function greater(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

// @inline
export function clamp(value: f64, low: f64, high: f64): f64 {
  return lesser(greater(value, low), high);
}

// @inline
export function pair(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

/** In four lanes of 32 bits. */
// @inline
export function splat(value: f64): v128 {
  return f32x4.splat(f32(value));
}

// @inline
export function firstOf(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0);
}

// @inline
export function secondOf(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 1);
}

// @inline
export function swapped(lanes: v128): v128 {
  return v128.shuffle<f64>(lanes, lanes, 1, 0);
}

/** sin(x)/x for |x| ≤ π/2, from x². */
// @inline
export function sineRatio(xx: f64): f64 {
  const tail = 1 - xx * (1.0 / 156) * (1 - xx * (1.0 / 210) * (1 - xx * (1.0 / 272) * (1 - xx * (1.0 / 342))));
  const middle = 1 - xx * (1.0 / 42) * (1 - xx * (1.0 / 72) * (1 - xx * (1.0 / 110) * tail));
  return 1 - xx * (1.0 / 6) * (1 - xx * (1.0 / 20) * middle);
}

/** cos(x) for |x| ≤ π/2, from x². */
// @inline
export function cosine(xx: f64): f64 {
  const tail = 1 - xx * (1.0 / 132) * (1 - xx * (1.0 / 182) * (1 - xx * (1.0 / 240) * (1 - xx * (1.0 / 306))));
  const middle = 1 - xx * (1.0 / 30) * (1 - xx * (1.0 / 56) * (1 - xx * (1.0 / 90) * tail));
  return 1 - xx * 0.5 * (1 - xx * (1.0 / 12) * middle);
}

// @inline
export function sumOfLanes(lanes: v128): f64 {
  const halves = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f64(f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1));
}

/** The sum of a's lanes, and of b's. */
// @inline
export function sums(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

/** a + b·c */
// @inline
export function plusTimes(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, c));
}

/** c0 + c1·x + c2·x², in both lanes. */
// @inline
export function quadratic(x: v128, c0: f64, c1: f64, c2: f64): v128 {
  return plusTimes(f64x2.splat(c0), x, plusTimes(f64x2.splat(c1), x, f64x2.splat(c2)));
}

// @inline
export function firstInBoth(lanes: v128): v128 {
  return v128.shuffle<f64>(lanes, lanes, 0, 0);
}

// @inline
export function secondInBoth(lanes: v128): v128 {
  return v128.shuffle<f64>(lanes, lanes, 1, 1);
}

// @inline
export function norm(x: f64, y: f64): f64 {
  return sqrt(x * x + y * y);
}

/** Gauss's two points lie this share of a panel either side of its middle. */
export const GAUSS: f64 = 0.28867513459481287;
export const DEGREES_PER_RADIAN: f64 = 57.29577951308232;
