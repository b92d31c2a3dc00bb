// Two places that are more than twice as far apart along the road as in plan need room for the slope between them.
// Pairs of stretches are halved for as long as they might hold a worse pair of places than the worst so far. Two of
// length ℓ can lack at most ℓ·(1 + grade·slope) more room than their middles do, and one whose headings span less than
// 120° cannot double back.
import { LockKind } from '../../shared/road/kernel-enums';
import { Limit } from '../generated/tables';
import { elementAt, locateStation, Plan, planLength } from '../geometry/plan';
import { elevationAt } from '../geometry/profile';
import { isLocked } from '../locks/ranges';
import { greater, lesser, norm } from '../numbers';
import { MIDDLE_SLOTS, Road } from '../road';
import { Site } from '../site';
import { check, wantsMargins } from './violations';

/** Radians. A road whose headings span less is at most twice as long as its chord. */
export const LEAST_SWING: f64 = 2.094;
/** Meters. */
const SHORTEST_STRETCH: f64 = 0.25;
const PRECISION: f64 = 0.05;

/** In plan, between two places whose heights differ by `rise`. */
// @inline
export function roomNeeded(site: Site, rise: f64): f64 {
  return site.typical.width + abs(rise) * lesser(site.settings.cutSlope, site.settings.fillSlope);
}

/** Whether the headings of the elements between two stations span enough for the road to double back. */
function mayDoubleBack(plan: Plan, from: f64, to: f64): bool {
  let heading: f64 = 0;
  let least: f64 = 0;
  let most: f64 = 0;
  for (let element = elementAt(plan, from); element < plan.count && plan.station[element] < to; element++) {
    const first = plan.startCurvature[element];
    const last = plan.endCurvature[element];
    const inside = lesser(to, plan.station[element + 1]) - greater(from, plan.station[element]);
    heading += first === last ? first * inside : 0.5 * (first + last) * plan.run[element];
    least = lesser(least, heading);
    most = greater(most, heading);
    if (most - least >= LEAST_SWING) return true;
  }
  return false;
}

/**
 * Where `road.middles` has x, y and z of the middle of a stretch. The whole road is stretch 1, and the halves of n are
 * 2n and 2n + 1. Each is in many pairs, so its middle is kept until another stretch needs the slot.
 */
// @inline
function middleOf(road: Road, stretch: i32, station: f64): i32 {
  const middles = road.middles;
  const at = 4 * (stretch & (MIDDLE_SLOTS - 1));
  if (middles[at + 3] !== station) {
    locateStation(road.plan, station, road.place);
    middles[at] = road.place.x;
    middles[at + 1] = road.place.y;
    middles[at + 2] = elevationAt(road.profile, station);
    middles[at + 3] = station;
  }
  return at;
}

// @inline
function areLocked(road: Road, a: f64, b: f64, half: f64): bool {
  const locks = road.violations.locks;
  return isLocked(locks, LockKind.Whole, a - half, a + half) && isLocked(locks, LockKind.Whole, b - half, b + half);
}

/** The worst excess between stretches i and j, which reach `half` either side of a and b, if worse than `known`. */
function worstBetween(road: Road, i: i32, j: i32, a: f64, b: f64, half: f64, steepest: f64, known: f64): f64 {
  if (areLocked(road, a, b, half)) return known;
  const settings = road.site.settings;
  const middles = road.middles;
  const first = middleOf(road, i, a);
  const x = middles[first];
  const y = middles[first + 1];
  const z = middles[first + 2];
  const second = middleOf(road, j, b);
  const apart = norm(x - middles[second], y - middles[second + 1]);
  if (b - a + 2 * half <= 2 * (apart - 2 * half)) return known;
  const excess = roomNeeded(road.site, z - middles[second + 2]) - apart;
  const doubt = 2 * half * (1 + steepest * lesser(settings.cutSlope, settings.fillSlope));
  let worst = known;
  if (b - a > 2 * apart && excess > worst && !areLocked(road, a, b, 0)) {
    worst = excess;
    road.depths.greatestStation = a;
  }
  if (!(excess + doubt > worst + PRECISION) || half < SHORTEST_STRETCH) return worst;
  if (b - a < 8 * half && !mayDoubleBack(road.plan, a - half, b + half)) return worst;
  const quarter = 0.5 * half;
  worst = worstBetween(road, 2 * i, 2 * j, a - quarter, b - quarter, quarter, steepest, worst);
  worst = worstBetween(road, 2 * i, 2 * j + 1, a - quarter, b + quarter, quarter, steepest, worst);
  if (a < b) worst = worstBetween(road, 2 * i + 1, 2 * j, a + quarter, b - quarter, quarter, steepest, worst);
  return worstBetween(road, 2 * i + 1, 2 * j + 1, a + quarter, b + quarter, quarter, steepest, worst);
}

export function checkClearance(road: Road): void {
  const half = 0.5 * planLength(road.plan);
  let steepest: f64 = 0;
  for (let k = 0; k < road.profile.count; k++) steepest = greater(steepest, abs(road.profile.grade[k]));
  const floor = wantsMargins(road.violations) ? -Infinity : 0;
  for (let slot = 0; slot < MIDDLE_SLOTS; slot++) road.middles[4 * slot + 3] = NaN;
  const worst = worstBetween(road, 1, 1, half, half, half, lesser(steepest, 1), floor);
  if (worst > floor) check(road.violations, Limit.Clearance, road.depths.greatestStation, worst);
}
