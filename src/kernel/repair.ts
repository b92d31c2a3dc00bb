// Restores what feasibility it can to a design, and changes it only near what was wrong.

import { meanAreasOfPiece } from './centerline/stretch';
import { easeProfile } from './fit/ease';
import { projectProfile } from './fit/fit';
import { findRange } from './fit/range';
import { checkPlan, isMeasurable, nodeGround, noteMissingGround } from './limits';
import { firstOf, greater } from './numbers';
import { corners, legLength, measureLegs, nodeStation, pieceCount, placeNodes, pointCount, setbackRatio } from './plan';
import { giveUp, Mode, price } from './price';
import { elevations, hasVerticalCurves } from './profile';
import { minRadius } from './settings';
import { viaCount, viaHeight } from './via';
import { clearViolations, violation } from './violations';

/** Meters of violation. */
const NEAR_MISS: f64 = 10;

let planViolation: f64 = 0;

/** Pricing would find this out, but an infeasible plan is not priced; a search would learn to hide gaps that way. */
function checkGroundBetweenNodes(): void {
  for (let piece = 0; piece < pieceCount; piece++) {
    if (isNaN(nodeGround[piece] + nodeGround[piece + 1])) continue;
    if (isNaN(firstOf(meanAreasOfPiece(piece, 0, 0, f64x2.splat(0))))) noteMissingGround(piece);
  }
}

/** Where two arcs overlap, both give up the same share of what their radii have above the least. */
function shrinkRadii(): void {
  for (let leg = 0; leg <= pointCount; leg++) {
    const behind = corners[3 * leg + 2] - minRadius;
    const ahead = corners[3 * leg + 5] - minRadius;
    const wanted = setbackRatio[leg] * behind + setbackRatio[leg + 1] * ahead;
    const room = legLength[leg] - (setbackRatio[leg] + setbackRatio[leg + 1]) * minRadius;
    if (wanted <= room || wanted <= 0) continue;
    const share = greater(room / wanted, 0);
    corners[3 * leg + 2] = minRadius + share * behind;
    corners[3 * leg + 5] = minRadius + share * ahead;
  }
}

/** Lays out the plan in `corners`, with its radii repaired. Gives the meters by which it still rules out any road. */
export function preparePlan(points: i32): f64 {
  measureLegs(points);
  shrinkRadii();
  placeNodes();
  checkPlan();
  findRange();
  if (violation > 0 && violation < NEAR_MISS) checkGroundBetweenNodes();
  planViolation = violation;
  return violation;
}

function hasViaHeights(): bool {
  for (let via = 0; via < viaCount; via++) if (!isNaN(viaHeight(via))) return true;
  return false;
}

/** Prices the prepared plan with the heights above the ground that `elevations` holds, and leaves the profile there. */
export function priceHeightsAboveGround(mode: Mode): void {
  if (isMeasurable) {
    for (let node = 1; node < pieceCount; node++) elevations[node] += nodeGround[node];
    easeProfile();
  }
  if (planViolation > 0) {
    giveUp(planViolation);
    return;
  }
  if (hasVerticalCurves() || hasViaHeights()) projectProfile();
  clearViolations();
  price(mode);
}

/** No profile of the prepared plan is shorter. */
export function leastLength(): f64 {
  const rise = elevations[pieceCount] - elevations[0];
  return sqrt(nodeStation[pieceCount] * nodeStation[pieceCount] + rise * rise);
}
