// A large neighborhood: another corridor for a long stretch of the road, refined until it can be compared.

import { aimBetween, middleOfTangent, Router, route } from '../corridor/route';
import { tuning } from '../generated/tables';
import { tangentOfLeg } from '../geometry/corners';
import { planLength } from '../geometry/plan';
import { holdsNext } from '../locks/holds';
import { greater, lesser } from '../numbers';
import { Road } from '../road';
import { hopBetween } from './basin-hopping';
import { isCompound } from './compound';
import { copyDesign } from './edit';
import { meetingOf, promisingGap, Splicer } from './meetings';
import { featureLength } from './objective';
import { Optimizer, sampleRoad, sweep } from './optimizer';
import { recombine, replaceStretch } from './splice';
import { endOfLegs } from './unlocked';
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

/** Where a new corridor leaves the road on a leg. Beside a lock that is as soon as it can. */
function departureFrom(road: Road, leg: i32): f64 {
  if (leg === 0) return 0;
  const middle = middleOfTangent(road, leg);
  return road.corners.held[leg] === 0
    ? middle
    : lesser(middle, road.plan.station[tangentOfLeg(leg)] + tuning.leastTangent);
}

function arrivalOn(road: Road, leg: i32): f64 {
  if (leg >= road.corners.points) return planLength(road.plan);
  const middle = middleOfTangent(road, leg);
  return road.corners.held[leg + 1] === 0
    ? middle
    : greater(middle, road.plan.station[tangentOfLeg(leg) + 1] - tuning.leastTangent);
}

/** Makes the donor a corridor for the road between two stations. False if there is none. */
function routeBetween(
  optimizer: Optimizer,
  splicer: Splicer,
  router: Router,
  from: f64,
  to: f64,
  surplusPrice: f64,
  attempts: i32,
): bool {
  const query = router.query;
  const feature = featureLength(optimizer.site);
  if (optimizer.site.holds.cornerCount > 0 && to - from < 2 * feature) return false;
  aimBetween(router, optimizer.road, from, to);
  query.reach = lesser(query.reach, tuning.rerouteReach * (to - from) + 2 * feature);
  return route(router, optimizer.objective, surplusPrice, optimizer.random, attempts, splicer.donor);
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
  let firstLeg = fixedAtStart > 0 ? min(fixedAtStart + SMOOTHED_CORNERS, road.corners.points) : 0;
  let lastLeg =
    fixedAtEnd > 0 ? max(road.corners.points - fixedAtEnd - SMOOTHED_CORNERS, firstLeg + 1) : road.corners.points;
  if (optimizer.site.holds.cornerCount > 0) {
    firstLeg = fixedAtStart;
    lastLeg = road.corners.points - fixedAtEnd;
    // Of the free runs there, that of a leg drawn at random.
    let leg = -1;
    for (let each = firstLeg, count = 0; each <= lastLeg; each++)
      if (!holdsNext(road.corners.held[each]) && optimizer.random.below(++count) === 0) leg = each;
    if (leg < 0) return;
    firstLeg = max(firstLeg, endOfLegs(road, leg, -1));
    lastLeg = min(lastLeg, endOfLegs(road, leg, 1));
  }
  if (road.corners.held[firstLeg] === 0 && isCompound(road.corners, firstLeg)) firstLeg--;
  if (road.corners.held[lastLeg] === 0 && isCompound(road.corners, lastLeg)) lastLeg++;
  const from = departureFrom(road, firstLeg);
  const to = arrivalOn(road, lastLeg);
  if (routeBetween(optimizer, splicer, router, from, to, optimizer.objective.surplusPrice, 1))
    challenge(optimizer, splicer, from, to, 0, planLength(splicer.donor.plan), evaluations);
}

/** Gives each free stretch of a road with locks a new corridor, where one is found. */
export function routeFreeStretches(
  optimizer: Optimizer,
  splicer: Splicer,
  router: Router,
  surplusPrice: f64,
  attempts: i32,
): void {
  const reach = router.query.reach;
  // From the end, so that the legs yet to come keep their numbers.
  for (let lastLeg = optimizer.road.corners.points; lastLeg >= 0; ) {
    const road = optimizer.road;
    const firstLeg = endOfLegs(road, lastLeg, -1);
    const from = departureFrom(road, firstLeg);
    const to = arrivalOn(road, lastLeg);
    router.query.reach = reach;
    if (
      !holdsNext(road.corners.held[lastLeg]) &&
      routeBetween(optimizer, splicer, router, from, to, surplusPrice, attempts)
    )
      replaceStretch(optimizer, splicer, from, to, 0, planLength(splicer.donor.plan));
    lastLeg = firstLeg - 1;
  }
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
