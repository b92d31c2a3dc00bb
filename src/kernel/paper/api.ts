// Pricing, repairing and fitting a road without a standard. The host writes it into `corners` and `elevations`.
import { Mode } from '../../shared/road/kernel-enums';
import { measureLegs } from '../geometry/corners';
import { elementAt, planLength } from '../geometry/plan';
import { road, site } from '../instance';
import { Doubles, Integers } from '../memory';
import { norm } from '../numbers';
import { CorridorStep, costOfMeter, stepThroughZones } from './corridor-step';
import { finishNodes, fitNodes } from './fit/fit';
import { Fit } from './fit/state';
import { checkPlan, placeNodes } from './limits';
import { NodeRoad } from './node-road';
import { price } from './price';
import { chooseBreaks, hasVerticalCurves, joinBreaks, joinNodes, shapeCurves, steepestPiece } from './profile';
import { repairPlan, repairProfile } from './repair';

const nodes: NodeRoad = new NodeRoad(road);
const fit: Fit = new Fit(nodes);
const corridorStep: CorridorStep = new CorridorStep();

/** Makes room for roads of up to so many intersection points. The arrays move, and lose what they held. */
export function reserveNodes(points: i32): void {
  const nodeCount = (points + 1) * (site.segmentsPerTangent + 1);
  nodes.reserve(points, nodeCount);
  fit.reserve(nodeCount);
}

export function corners(): Doubles {
  return road.corners.values;
}

export function elevations(): Doubles {
  return nodes.elevations;
}

/** Prices the design as it is. */
export function evaluate(points: i32, mode: Mode): void {
  road.corners.points = points;
  measureLegs(road.corners);
  placeNodes(road);
  checkPlan(nodes);
  price(nodes, mode);
}

/** Readies the design for drawing, without measuring it. With `byBreaks`, its PVIs are those that a CAD file gets. */
export function layOutNodes(points: i32, byBreaks: bool): void {
  road.corners.points = points;
  measureLegs(road.corners);
  placeNodes(road);
  checkPlan(nodes);
  chooseBreaks(nodes);
  if (hasVerticalCurves(site.settings)) shapeCurves(nodes);
  else if (byBreaks) joinBreaks(nodes);
  else joinNodes(nodes);
}

export function steepestNodeGrade(): f64 {
  return steepestPiece(nodes);
}

export function preparePlan(points: i32): f64 {
  road.corners.points = points;
  return repairPlan(nodes);
}

export function priceHeightsAboveGround(mode: Mode): void {
  repairProfile(fit, mode);
}

/** No profile of the prepared plan is shorter. */
export function leastLength(): f64 {
  return norm(planLength(road.plan), nodes.elevations[road.plan.count] - nodes.elevations[0]);
}

export function fitProfile(lengthWeight: f64, ceiling: f64): f64 {
  return fitNodes(fit, lengthWeight, ceiling);
}

export function finishProfile(lengthWeight: f64): void {
  finishNodes(fit, lengthWeight);
}

export function hasFitFailed(): bool {
  return fit.hasFailed;
}

export function setOutsideSurplus(surplus: f64): void {
  nodes.rest.surplus = surplus;
}

export function reserveOutsideKnots(before: i32, after: i32): Doubles {
  nodes.rest.resize(before, after);
  return nodes.rest.knots;
}

/** The piece where a limit was missed by most. */
export function worstPiece(): i32 {
  return elementAt(road.plan, road.violations.worstStation);
}

export function viaPieces(): Integers {
  return road.vias.element;
}

export function viaMisses(): Doubles {
  return road.vias.miss;
}

export function estimateMeter(depth: f64, tilt: f64): f64 {
  return costOfMeter(site, corridorStep, depth, tilt);
}

export function crossZones(x0: f64, y0: f64, x1: f64, y1: f64, cutArea: f64): f64 {
  return stepThroughZones(site, corridorStep, x0, y0, x1, y1, cutArea);
}

export function tollChange(): f64 {
  return corridorStep.tollChange;
}
