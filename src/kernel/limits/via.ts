// Control points: where the centerline comes nearest to each, and whether that is near enough.
import { Limit } from '../generated/tables';
import { locateStation, nearestOnElement, Place, Plan } from '../geometry/plan';
import { elevationAt, Profile } from '../geometry/profile';
import { Doubles, doubles, Integers, integers, NO_DOUBLES, NO_INTEGERS } from '../memory';
import { lesser, norm } from '../numbers';
import { Site, viaOf } from '../site';
import { groundAt } from '../terrain';
import { check, Violations } from './violations';

@unmanaged
export class ViaPasses {
  capacity: i32 = 0;
  element: Integers = NO_INTEGERS;
  along: Doubles = NO_DOUBLES;
  /** x and y of the way from the road to each point. */
  miss: Doubles = NO_DOUBLES;
  place: Place = new Place();

  reserve(count: i32): void {
    if (count <= this.capacity) return;
    this.capacity = count;
    this.element = integers(count);
    this.along = doubles(count);
    this.miss = doubles(2 * count);
  }
}

// @inline
export function viaHeight(site: Site, via: i32): f64 {
  return viaOf(site, via).z;
}

// @inline
export function viaRadius(site: Site, via: i32): f64 {
  return viaOf(site, via).radius;
}

// @inline
export function viaStation(plan: Plan, passes: ViaPasses, via: i32): f64 {
  return plan.station[passes.element[via]] + passes.along[via];
}

// @inline
function squaredDistance(plan: Plan, element: i32, x: f64, y: f64): f64 {
  return (plan.x[element] - x) * (plan.x[element] - x) + (plan.y[element] - y) * (plan.y[element] - y);
}

/** Finds where the plan passes one point, and gives the distance. */
export function passVia(site: Site, plan: Plan, passes: ViaPasses, via: i32): f64 {
  const x = viaOf(site, via).x - site.terrain.west;
  const y = viaOf(site, via).y - site.terrain.south;
  const place = passes.place;
  let nearest = Infinity;
  passes.reserve(site.viaCapacity);
  passes.element[via] = 0;
  passes.along[via] = passes.miss[2 * via] = passes.miss[2 * via + 1] = 0;
  // The nearest start of an element bounds the distance, which spares nearly all the others a closer look.
  let bound = Infinity;
  for (let element = 0; element < plan.count; element++) bound = lesser(bound, squaredDistance(plan, element, x, y));
  bound = sqrt(bound) + 1e-6;
  for (let element = 0; element < plan.count; element++) {
    const reach = lesser(nearest, bound) + plan.run[element];
    if (squaredDistance(plan, element, x, y) > reach * reach) continue;
    const along = nearestOnElement(plan, element, x, y, place);
    const distance = norm(place.x - x, place.y - y);
    if (!(distance < nearest)) continue;
    nearest = distance;
    passes.element[via] = element;
    passes.along[via] = along;
    passes.miss[2 * via] = x - place.x;
    passes.miss[2 * via + 1] = y - place.y;
  }
  return nearest;
}

export function checkViaDistances(site: Site, plan: Plan, passes: ViaPasses, violations: Violations): void {
  for (let via = 0; via < site.viaCount; via++) {
    const distance = passVia(site, plan, passes, via);
    check(violations, Limit.Via, viaStation(plan, passes, via), distance - viaRadius(site, via));
  }
}

/** Needs `checkViaDistances`. */
export function checkViaHeights(
  site: Site,
  plan: Plan,
  profile: Profile,
  passes: ViaPasses,
  violations: Violations,
): void {
  for (let via = 0; via < site.viaCount; via++) {
    const target = viaOf(site, via);
    if (target.withinHeight === Infinity) continue;
    const station = viaStation(plan, passes, via);
    locateStation(plan, station, passes.place);
    const wanted = isNaN(target.z) ? groundAt(site.terrain, passes.place.x, passes.place.y) : target.z;
    if (!isNaN(wanted))
      check(violations, Limit.Via, station, abs(elevationAt(profile, station) - wanted) - target.withinHeight);
  }
}
