// A large neighborhood: another corridor for a long stretch of the road, refined until it can be compared.

import { aimBetween, middleOfTangent, Router, route } from '../corridor/route';
import { tuning } from '../generated/tables';
import { planLength } from '../geometry/plan';
import { lesser } from '../numbers';
import { hopBetween } from './basin-hopping';
import { isCompound } from './compound';
import { copyDesign } from './edit';
import { meetingOf, promisingGap, Splicer } from './meetings';
import { featureLength } from './objective';
import { Optimizer, sampleRoad, sweep } from './optimizer';
import { recombine, replaceStretch } from './splice';
import { legAt } from './window';

/** Beyond each joint, so many corners may move to smooth it. */
const SMOOTHED_CORNERS: i32 = 2;

/**
 * Puts a part of the donor in place of the road between two stations, and refines it in rounds of so many merits, or more
 * if it is long. The road then keeps what is better of it.
 */
function challenge(
  optimizer: Optimizer,
  splicer: Splicer,
  from: f64,
  to: f64,
  donorFrom: f64,
  donorTo: f64,
  evaluations: i32,
): void {
  const gain = optimizer.gain;
  const hostMerit = sampleRoad(optimizer);
  const run = donorTo - donorFrom;
  replaceStretch(optimizer, splicer, from, to, donorFrom, donorTo);
  for (let left = i32(tuning.rerouteSweeps); left > 0; left--)
    sweep(optimizer, from, from + run, i32(tuning.sweepPoints), i32(tuning.sweepIterations));
  const fixedAtStart = max(legAt(optimizer.road, from) - SMOOTHED_CORNERS, 0);
  const fixedAtEnd = max(optimizer.road.corners.points - legAt(optimizer.road, from + run) - SMOOTHED_CORNERS, 0);
  const points = optimizer.road.corners.points - fixedAtStart - fixedAtEnd;
  const hopeless = tuning.hopelessExcess * optimizer.objective.unitCost * (to - from);
  for (let round = 0, merit = sampleRoad(optimizer); round < i32(tuning.rerouteRounds); round++) {
    if (merit - optimizer.whole.penalty > hostMerit + hopeless) break;
    hopBetween(optimizer, fixedAtStart, fixedAtEnd, max(evaluations, i32(tuning.roundPerPoint) * points));
    const reached = sampleRoad(optimizer);
    const mayCatchUp = reached > hostMerit && reached - tuning.catchingUp * (merit - reached) < hostMerit;
    if (!mayCatchUp) break;
    merit = reached;
  }
  optimizer.gain = gain;
  copyDesign(splicer.donor, optimizer.road);
  copyDesign(optimizer.road, splicer.host);
  recombine(optimizer, splicer, i32(tuning.rerouteSplices));
}

/** Leaves so many corners alone at each end, and challenges the rest with a new corridor. */
export function reroute(
  optimizer: Optimizer,
  splicer: Splicer,
  router: Router,
  fixedAtStart: i32,
  fixedAtEnd: i32,
  evaluations: i32,
): void {
  const road = optimizer.road;
  const length = planLength(road.plan);
  let firstLeg = fixedAtStart > 0 ? min(fixedAtStart + SMOOTHED_CORNERS, road.corners.points) : 0;
  let lastLeg =
    fixedAtEnd > 0 ? max(road.corners.points - fixedAtEnd - SMOOTHED_CORNERS, firstLeg + 1) : road.corners.points;
  if (isCompound(road.corners, firstLeg)) firstLeg--;
  if (isCompound(road.corners, lastLeg)) lastLeg++;
  const from = firstLeg > 0 ? middleOfTangent(road, firstLeg) : 0;
  const to = lastLeg < road.corners.points ? middleOfTangent(road, lastLeg) : length;
  const query = router.query;
  aimBetween(router, road, from, to);
  query.reach = lesser(query.reach, tuning.rerouteReach * (to - from) + 2 * featureLength(optimizer.site));
  if (!route(router, optimizer.objective, optimizer.objective.surplusPrice, optimizer.random, 1, splicer.donor)) return;
  challenge(optimizer, splicer, from, to, 0, planLength(splicer.donor.plan), evaluations);
}

/** A part of `splicer.donor` that lost only for being rougher may win once it is refined. False if there is none. */
export function adopt(optimizer: Optimizer, splicer: Splicer, evaluations: i32): bool {
  const gap = promisingGap(optimizer, splicer);
  if (gap < 0) return false;
  const first = meetingOf(splicer, gap);
  const last = meetingOf(splicer, gap + 1);
  challenge(optimizer, splicer, first.station, last.station, first.donorStation, last.donorStation, evaluations);
  return true;
}
