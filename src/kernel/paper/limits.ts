// The limits of a road without a standard: first those that the plan alone decides, then those on the profile.
import { Kind, Mode, TOLERANCE } from '../../shared/road/kernel-enums';
import { Limit, Quantity } from '../generated/tables';
import { layOut, radiusAt, tangentLength } from '../geometry/corners';
import { outsideBox } from '../limits/boxes';
import { checkDepths, noteMissingGround } from '../limits/depths';
import { steepestClimb, steepestDescent } from '../limits/grades';
import { checkViaDistances, checkViaHeights } from '../limits/via';
import { check, clearViolations } from '../limits/violations';
import { grown } from '../memory';
import { greater } from '../numbers';
import { Road } from '../road';
import { groundAt } from '../terrain';
import { followZones } from '../zones/passage';
import { isKept } from './kept-pieces';
import { NodeRoad } from './node-road';
import { chooseBreaks, hasVerticalCurves, joinNodes, roadAt, shapeCurves } from './profile';

/** Meters. A shorter piece has no sections, and no depths but those of its neighbors. */
export const LEAST_PIECE: f64 = 1e-9;
/** Meters past `maxOffset` from which a fit or a repair tries again. */
const NOTABLE_MISS: f64 = 0.02;

/** Needs `measureLegs`. */
export function placeNodes(road: Road): void {
  layOut(road.corners, road.site.terrain, road.site.segmentsPerTangent, false, road.plan);
}

function checkCorners(road: Road): void {
  const site = road.site;
  const corners = road.corners;
  const plan = road.plan;
  const violations = road.violations;
  const stride = site.segmentsPerTangent + 1;
  for (let leg = 0; leg <= corners.points; leg++) {
    const overlap = -tangentLength(corners, leg);
    if (!(overlap <= TOLERANCE)) road.isMeasurable = false;
    check(violations, Limit.Overlap, plan.station[leg * stride], overlap);
  }
  for (let corner = 1; corner <= corners.points; corner++) {
    const arc = corner * stride - 1;
    const station = plan.station[arc] + 0.5 * plan.run[arc];
    const radius = radiusAt(corners, corner);
    check(
      violations,
      Limit.Radius,
      station,
      greater(site.settings.minRadius - radius, radius - site.settings.maxRadius),
    );
    if (corner <= site.boxCount) check(violations, Limit.Box, station, outsideBox(site, corner - 1, corners, corner));
  }
}

/** Starts the count of violations afresh. Needs `placeNodes`. */
export function checkPlan(nodes: NodeRoad): void {
  const road = nodes.road;
  const site = road.site;
  const terrain = site.terrain;
  const plan = road.plan;
  const ground = nodes.ground;
  clearViolations(road.violations);
  road.isMeasurable = true;
  nodes.misses.count = nodes.firstNewMiss = 0;
  checkCorners(road);
  let sum: f64 = 0;
  for (let node = 0, x = plan.x, y = plan.y, last = plan.count; node <= last; node++) {
    const height = groundAt(terrain, x[node], y[node]);
    ground[node] = height;
    sum += height;
  }
  if (isNaN(sum))
    for (let piece = 0; piece < plan.count; piece++)
      if (isNaN(ground[piece] + ground[piece + 1])) noteMissingGround(road, piece);
  followZones(site, plan, road.structures, road.zones, road.violations);
  checkViaDistances(site, plan, road.vias, road.violations);
}

/** A piece under a vertical curve depends on its neighbors, and the mass curve needs every piece's inside. */
// @inline
export function reusesPieces(road: Road, mode: Mode): bool {
  const isAsked = mode === Mode.Reuse || mode === Mode.ReusePlan;
  return isAsked && !tracesMass(road, mode) && !hasVerticalCurves(road.site.settings);
}

// @inline
export function tracesMass(road: Road, mode: Mode): bool {
  return mode === Mode.Trace || road.site.earthworkPrices[Quantity.Haul] > 0;
}

function noteMiss(nodes: NodeRoad, piece: i32, station: f64, depth: f64): void {
  const misses = nodes.misses;
  const at = 3 * misses.count;
  if (misses.count++ === misses.capacity) {
    misses.capacity = max(4 * misses.capacity, 64);
    misses.values = grown(misses.values, at, 3 * misses.capacity);
  }
  const along = station - nodes.road.plan.station[piece];
  misses.values[at] = f64(piece);
  misses.values[at + 1] = along;
  misses.values[at + 2] = roadAt(nodes, piece, along) + depth;
}

/** Under `ground`, along the whole road. A kept piece is known to pass. */
function checkOffsets(nodes: NodeRoad, mode: Mode): void {
  const road = nodes.road;
  const plan = road.plan;
  const range = road.depths;
  const notable = road.site.settings.maxOffset + NOTABLE_MISS;
  const reuses = reusesPieces(road, mode);
  nodes.firstNewMiss = nodes.misses.count;
  for (let piece = 0; piece < plan.count; piece++) {
    if (plan.run[piece] < LEAST_PIECE || isNaN(nodes.ground[piece] + nodes.ground[piece + 1])) continue;
    if (reuses && isKept(nodes.kept, plan, nodes.elevations, piece, mode === Mode.ReusePlan)) continue;
    if (!checkDepths(road, piece, 0, plan.run[piece], Kind.Open)) noteMissingGround(road, piece);
    if (range.greatest > notable) noteMiss(nodes, piece, range.greatestStation, range.greatest);
    if (range.least < -notable) noteMiss(nodes, piece, range.leastStation, range.least);
  }
}

/** Whether the last `checkProfile` found the road too far from the ground. */
// @inline
export function hasNewMisses(nodes: NodeRoad): bool {
  return nodes.road.isMeasurable && nodes.misses.count > nodes.firstNewMiss;
}

/** Under `centerline`, at the free nodes. */
function checkNodeOffsets(nodes: NodeRoad): void {
  const road = nodes.road;
  const violations = road.violations;
  const stations = road.plan.station;
  const elevations = nodes.elevations;
  const ground = nodes.ground;
  const maxOffset = road.site.settings.maxOffset;
  const isCurved = hasVerticalCurves(road.site.settings);
  for (let node = 1, last = road.plan.count; node < last; node++) {
    const excess = abs((isCurved ? roadAt(nodes, node, 0) : elevations[node]) - ground[node]) - maxOffset;
    // Missing ground is the `terrain` limit's to report.
    if (!(excess <= violations.threshold) && !isNaN(ground[node]))
      check(violations, Limit.Offset, stations[node], excess);
  }
}

/** Needs `checkPlan`. */
export function checkProfile(nodes: NodeRoad, mode: Mode): void {
  const road = nodes.road;
  const site = road.site;
  const plan = road.plan;
  const violations = road.violations;
  if (hasVerticalCurves(site.settings)) {
    chooseBreaks(nodes);
    shapeCurves(nodes);
  } else if (site.measuresAcross || site.viaCount > 0 || mode === Mode.Trace) joinNodes(nodes);
  const climb = steepestClimb(site.settings);
  const descent = steepestDescent(site.settings);
  const elevations = nodes.elevations;
  for (let piece = 0, runs = plan.run, last = plan.count; piece < last; piece++) {
    const rise = elevations[piece + 1] - elevations[piece];
    check(
      violations,
      Limit.Grade,
      plan.station[piece],
      greater(rise - climb * runs[piece], -rise - descent * runs[piece]),
    );
  }
  if (site.measuresAcross) checkOffsets(nodes, mode);
  else checkNodeOffsets(nodes);
  checkViaHeights(site, plan, road.profile, road.vias, violations);
}
