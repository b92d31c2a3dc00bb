// The `centerline` model's mean areas over a piece, or over a part of one. With the depth h at the centerline, the width
// w and the side slope s, the area is w·|h| + s·h². The ground is a plane in each cell, so h is linear along a line and a
// sinusoid plus a line along an arc. Both are integrated in closed form, cell by cell.
import { locate } from '../../geometry/plan';
import { pair } from '../../numbers';
import { Road } from '../../road';
import { areasAlongArc } from './arc';
import { ArcSpans, setCircle } from './arc-spans';
import { areasAlongLine } from './line';

/** Radians. The ends of a shorter part of an arc are too alike to tell which comes first. */
const LEAST_SWEEP: f64 = 1e-7;

/** Lanes of cut and fill, with the road going from z0 to z1 evenly. NaN where ground is missing. */
export function meanAreas(
  road: Road,
  spans: ArcSpans,
  piece: i32,
  from: f64,
  to: f64,
  z0: f64,
  z1: f64,
  slopes: v128,
): v128 {
  const plan = road.plan;
  const place = road.place;
  const terrain = road.site.terrain;
  const width = road.site.settings.width;
  let start = pair(plan.x[piece], plan.y[piece]);
  let end = pair(plan.x[piece + 1], plan.y[piece + 1]);
  // Unit vectors to the right of the road, which point away from the center of a left turn.
  let right0 = pair(plan.headingY[piece], -plan.headingX[piece]);
  let right1 = pair(plan.headingY[piece + 1], -plan.headingX[piece + 1]);
  if (from > 0) {
    locate(plan, piece, from, place);
    start = pair(place.x, place.y);
    right0 = pair(place.headingY, -place.headingX);
  }
  if (to < plan.run[piece]) {
    locate(plan, piece, to, place);
    end = pair(place.x, place.y);
    right1 = pair(place.headingY, -place.headingX);
  }
  const curvature = plan.startCurvature[piece];
  const sweep = (to - from) * abs(curvature);
  if (sweep < LEAST_SWEEP) return areasAlongLine(terrain, start, end, z0, z1, width, slopes);
  const radius = 1 / curvature;
  const centerX = plan.x[piece] - radius * plan.headingY[piece];
  setCircle(spans, terrain, centerX, plan.y[piece] + radius * plan.headingX[piece], abs(radius));
  // A right turn is walked backward.
  return radius > 0
    ? areasAlongArc(spans, terrain, right0, right1, sweep, z0, z1, width, slopes)
    : areasAlongArc(spans, terrain, f64x2.neg(right1), f64x2.neg(right0), sweep, z1, z0, width, slopes);
}

/** The same over a whole piece. Most are straight, and go by the shortest way. */
// @inline
export function meanAreasOfPiece(road: Road, spans: ArcSpans, piece: i32, z0: f64, z1: f64, slopes: v128): v128 {
  const plan = road.plan;
  if (plan.startCurvature[piece] !== 0) return meanAreas(road, spans, piece, 0, plan.run[piece], z0, z1, slopes);
  const start = pair(plan.x[piece], plan.y[piece]);
  const end = pair(plan.x[piece + 1], plan.y[piece + 1]);
  return areasAlongLine(road.site.terrain, start, end, z0, z1, road.site.settings.width, slopes);
}
