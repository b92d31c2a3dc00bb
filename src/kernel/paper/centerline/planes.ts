// The least-squares planes of two cells, one a lane, from the sides that terrain.ts loads.
import { sums } from '../../numbers';

// @inline
function differences(a: v128, b: v128): v128 {
  return f64x2.sub(v128.shuffle<f64>(a, b, 1, 3), v128.shuffle<f64>(a, b, 0, 2));
}

/** The rise over two cells eastward. */
// @inline
export function eastRises(south0: v128, north0: v128, south1: v128, north1: v128): v128 {
  return differences(f64x2.add(north0, south0), f64x2.add(north1, south1));
}

// @inline
export function northRises(south0: v128, north0: v128, south1: v128, north1: v128): v128 {
  return sums(f64x2.sub(north0, south0), f64x2.sub(north1, south1));
}

/** NaN for a cell without ground. */
// @inline
export function centerHeights(south0: v128, north0: v128, south1: v128, north1: v128): v128 {
  return f64x2.mul(sums(f64x2.add(north0, south0), f64x2.add(north1, south1)), f64x2.splat(0.25));
}
