// Restores what feasibility it can to a design, and changes it only near what was wrong.
import { Mode } from '../../shared/road/kernel-enums';
import { Corners, measureLegs } from '../geometry/corners';
import { noteMissingGround } from '../limits/depths';
import { viaHeight } from '../limits/via';
import { clearViolations } from '../limits/violations';
import { firstOf, greater } from '../numbers';
import { giveUp } from '../pricing/price';
import { Site } from '../site';
import { meanAreasOfPiece } from './centerline/areas';
import { easeProfile } from './ease';
import { projectProfile } from './fit/project';
import { Fit, OFFSET_ROUNDS } from './fit/state';
import { checkPlan, checkProfile, hasNewMisses, placeNodes } from './limits';
import { NodeRoad } from './node-road';
import { priceChecked } from './price';
import { hasVerticalCurves } from './profile';
import { findRange } from './range';

/** Meters of violation. */
const NEAR_MISS: f64 = 10;

/** Pricing would find this out, but an infeasible plan is not priced; a search would learn to hide gaps that way. */
function checkGroundBetweenNodes(nodes: NodeRoad): void {
  const road = nodes.road;
  for (let piece = 0; piece < road.plan.count; piece++) {
    if (isNaN(nodes.ground[piece] + nodes.ground[piece + 1])) continue;
    if (isNaN(firstOf(meanAreasOfPiece(road, nodes.spans, piece, 0, 0, f64x2.splat(0)))))
      noteMissingGround(road, piece);
  }
}

/** Where two arcs overlap, both give up the same share of what their radii have above the least. */
function shrinkRadii(corners: Corners, minRadius: f64): void {
  const values = corners.values;
  const ratios = corners.setbackRatio;
  for (let leg = 0; leg <= corners.points; leg++) {
    const behind = values[3 * leg + 2] - minRadius;
    const ahead = values[3 * leg + 5] - minRadius;
    const wanted = ratios[leg] * behind + ratios[leg + 1] * ahead;
    const room = corners.legLength[leg] - (ratios[leg] + ratios[leg + 1]) * minRadius;
    if (wanted <= room || wanted <= 0) continue;
    const share = greater(room / wanted, 0);
    values[3 * leg + 2] = minRadius + share * behind;
    values[3 * leg + 5] = minRadius + share * ahead;
  }
}

/** Lays out the corners, with their radii repaired. Gives the meters by which the plan still rules out any road. */
export function repairPlan(nodes: NodeRoad): f64 {
  const road = nodes.road;
  measureLegs(road.corners);
  shrinkRadii(road.corners, road.site.settings.minRadius);
  placeNodes(road);
  checkPlan(nodes);
  findRange(nodes);
  if (road.violations.total > 0 && road.violations.total < NEAR_MISS) checkGroundBetweenNodes(nodes);
  nodes.planViolation = road.violations.total;
  return nodes.planViolation;
}

function hasViaHeights(site: Site): bool {
  for (let via = 0; via < site.viaCount; via++) if (!isNaN(viaHeight(site, via))) return true;
  return false;
}

/** Takes the elevations as heights above the ground under the repaired plan, makes a profile of them, and prices it. */
export function repairProfile(fit: Fit, mode: Mode): void {
  const nodes = fit.nodes;
  const road = nodes.road;
  if (road.isMeasurable) {
    const elevations = nodes.elevations;
    for (let node = 1, ground = nodes.ground, last = road.plan.count; node < last; node++)
      elevations[node] += ground[node];
    easeProfile(nodes);
  }
  if (nodes.planViolation > 0) {
    giveUp(road, nodes.planViolation);
    return;
  }
  nodes.misses.count = 0;
  if (hasVerticalCurves(road.site.settings) || hasViaHeights(road.site)) projectProfile(fit);
  for (let round = 0; ; round++) {
    clearViolations(road.violations);
    checkProfile(nodes, mode);
    if (!hasNewMisses(nodes) || round === OFFSET_ROUNDS || (round > 0 && !(fit.rows.worstMiss < 0.1))) break;
    projectProfile(fit);
  }
  priceChecked(nodes, mode);
}
