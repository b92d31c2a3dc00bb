// A large neighborhood: another corridor for a long stretch of the road, refined until it can be compared.

import { aimBetween, middleOfTangent, Router, route } from '../corridor/route';
import { tuning } from '../generated/tables';
import { planLength } from '../geometry/plan';
import { lesser } from '../numbers';
import { hopBetween } from './basin-hopping';
import { isCompound } from './compound';
import { copyDesign } from './edit';
import { featureLength } from './objective';
import { Optimizer, sampleRoad, sweep } from './optimizer';
import { recombine, replaceStretch, Splicer } from './splice';

/** Leaves so many corners alone at each end, spends rounds of so many merits on the new stretch, and keeps what is better of it. */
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
  // The joints lie two corners inside, which leaves room to smooth them.
  let firstLeg = fixedAtStart > 0 ? min(fixedAtStart + 2, road.corners.points) : 0;
  let lastLeg = fixedAtEnd > 0 ? max(road.corners.points - fixedAtEnd - 2, firstLeg + 1) : road.corners.points;
  if (isCompound(road.corners, firstLeg)) firstLeg--;
  if (isCompound(road.corners, lastLeg)) lastLeg++;
  const from = firstLeg > 0 ? middleOfTangent(road, firstLeg) : 0;
  const to = lastLeg < road.corners.points ? middleOfTangent(road, lastLeg) : length;
  const query = router.query;
  aimBetween(router, road, from, to);
  query.reach = lesser(query.reach, tuning.rerouteReach * (to - from) + 2 * featureLength(optimizer.site));
  if (!route(router, optimizer.objective, optimizer.objective.surplusPrice, optimizer.random, 1, splicer.donor)) return;
  const hostMerit = sampleRoad(optimizer);
  const run = planLength(splicer.donor.plan);
  replaceStretch(optimizer, splicer, from, to, 0, run);
  for (let left = 2; left > 0; left--) sweep(optimizer, from, from + run, i32(tuning.sweepPoints), i32(tuning.sweepIterations));
  for (let round = 0, merit = sampleRoad(optimizer); round < i32(tuning.rerouteRounds); round++) {
    hopBetween(optimizer, fixedAtStart, fixedAtEnd, evaluations);
    const reached = sampleRoad(optimizer);
    const mayCatchUp = reached > hostMerit && reached - tuning.catchingUp * (merit - reached) < hostMerit;
    if (!mayCatchUp) break;
    merit = reached;
  }
  optimizer.gain = 0;
  copyDesign(splicer.donor, optimizer.road);
  copyDesign(optimizer.road, splicer.host);
  recombine(optimizer, splicer, i32(tuning.rerouteSplices));
}
