// The `centerline` model's mean areas over a piece, or over a part of one.
import { pair } from '../numbers';
import {
  headingX,
  headingY,
  hereHeadingX,
  hereHeadingY,
  hereX,
  hereY,
  locate,
  nodeX,
  nodeY,
  pieceRadius,
  pieceRun,
} from '../plan';
import { width } from '../settings';
import { areasAlongArc } from './arc';
import { setCircle } from './arc-spans';
import { areasAlongLine } from './line';

/** Radians. The ends of a shorter part of an arc are too alike to tell which comes first. */
const LEAST_SWEEP: f64 = 1e-7;

/** Lanes of cut and fill, with the road going from z0 to z1 evenly. NaN where ground is missing. */
export function meanAreas(piece: i32, from: f64, to: f64, z0: f64, z1: f64, slopes: v128): v128 {
  let x0 = nodeX[piece];
  let y0 = nodeY[piece];
  let x1 = nodeX[piece + 1];
  let y1 = nodeY[piece + 1];
  // Unit vectors to the right of the road, which point away from the center of a left turn.
  let right0 = pair(headingY[piece], -headingX[piece]);
  let right1 = pair(headingY[piece + 1], -headingX[piece + 1]);
  if (from > 0) {
    locate(piece, from);
    x0 = hereX;
    y0 = hereY;
    right0 = pair(hereHeadingY, -hereHeadingX);
  }
  if (to < pieceRun[piece]) {
    locate(piece, to);
    x1 = hereX;
    y1 = hereY;
    right1 = pair(hereHeadingY, -hereHeadingX);
  }
  const radius = pieceRadius[piece];
  if (radius === 0 || to - from < LEAST_SWEEP * abs(radius))
    return areasAlongLine(pair(x0, y0), pair(x1, y1), z0, z1, width, slopes);
  setCircle(nodeX[piece] - radius * headingY[piece], nodeY[piece] + radius * headingX[piece], abs(radius));
  const sweep = (to - from) / abs(radius);
  // A right turn is walked backward.
  return radius > 0
    ? areasAlongArc(right0, right1, sweep, z0, z1, width, slopes)
    : areasAlongArc(f64x2.neg(right1), f64x2.neg(right0), sweep, z1, z0, width, slopes);
}

/** The same over a whole piece. Most are straight, and go by the shortest way. */
// @inline
export function meanAreasOfPiece(piece: i32, z0: f64, z1: f64, slopes: v128): v128 {
  if (pieceRadius[piece] !== 0) return meanAreas(piece, 0, pieceRun[piece], z0, z1, slopes);
  const start = pair(nodeX[piece], nodeY[piece]);
  return areasAlongLine(start, pair(nodeX[piece + 1], nodeY[piece + 1]), z0, z1, width, slopes);
}
