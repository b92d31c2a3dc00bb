// A corridor through via points is searched as one, over a grid for each leg between them. Each leg's cost to go starts
// from that of the next, so the heading and the height at a point suit the whole road. The legs share one budget of cells.
import { Kind } from '../../shared/road/kernel-enums';
import { tuning } from '../generated/tables';
import { isAllowed } from '../limits/depths';
import { viaHeight, viaRadius } from '../limits/via';
import { Integers, lastingIntegers } from '../memory';
import { clamp, greater, lesser, norm } from '../numbers';
import { Site, viaOf } from '../site';
import { groundAt } from '../terrain';
import { Area, CostGrid, finestSize } from './cost-grid';
import { Query, setTerminal, Terminal, turningRadius, Waypoint } from './query';

export enum Tier {
  Coarse,
  Middle,
  Fine,
}

@unmanaged
export class Leg extends Area {
  coarse: CostGrid = new CostGrid();
  middle: CostGrid = new CostGrid();
  fine: CostGrid = new CostGrid();
  /** The index of the waypoint that it ends at; for the last leg, their count. */
  waypoint: i32 = 0;
}

@unmanaged
export class Legs {
  count: i32 = 0;
  waypointCount: i32 = 0;
  /** Objects, made when the first search needs them. */
  legs: Integers = lastingIntegers(0);
  waypoints: Integers = lastingIntegers(0);
  capacity: i32 = 0;
}

// @inline
export function legOf(legs: Legs, index: i32): Leg {
  return changetype<Leg>(legs.legs[index]);
}

// @inline
export function waypointOf(legs: Legs, index: i32): Waypoint {
  return changetype<Waypoint>(legs.waypoints[index]);
}

// @inline
export function gridOf(leg: Leg, tier: Tier): CostGrid {
  return tier === Tier.Coarse ? leg.coarse : tier === Tier.Middle ? leg.middle : leg.fine;
}

function distanceBetween(from: Terminal, to: Terminal): f64 {
  return norm(to.x - from.x, to.y - from.y);
}

/** The length of road that its rise or fall takes. */
function climbingLength(query: Query, leg: Leg): f64 {
  return greater((leg.goal.z - leg.start.z) / query.climb, (leg.start.z - leg.goal.z) / query.descent);
}

export function leastLength(legs: Legs, query: Query): f64 {
  let sum: f64 = 0;
  for (let index = 0; index < legs.count; index++) {
    const leg = legOf(legs, index);
    sum += greater(distanceBetween(leg.start, leg.goal), climbingLength(query, leg));
  }
  return sum;
}

/** Takes `count` of the site's via points, from `first` on in steps of `way`. */
export function setWaypoints(legs: Legs, site: Site, first: i32, count: i32, way: i32): void {
  if (legs.capacity <= site.viaCount) {
    legs.capacity = site.viaCapacity + 1;
    legs.legs = lastingIntegers(legs.capacity);
    legs.waypoints = lastingIntegers(legs.capacity);
    for (let index = 0; index < legs.capacity; index++) {
      legs.legs[index] = changetype<i32>(new Leg());
      legs.waypoints[index] = changetype<i32>(new Waypoint());
    }
  }
  legs.waypointCount = count;
  for (let index = 0, via = first; index < count; index++, via += way) {
    const waypoint = waypointOf(legs, index);
    waypoint.x = viaOf(site, via).x - site.terrain.west;
    waypoint.y = viaOf(site, via).y - site.terrain.south;
    waypoint.z = viaHeight(site, via);
    waypoint.headingX = waypoint.headingY = waypoint.grade = NaN;
    waypoint.radius = viaRadius(site, via);
  }
}

/** A point that is too near the last for a grid to tell them apart ends no leg. The beam still has to pass it. */
function divide(legs: Legs, query: Query): void {
  const shortest = greater(tuning.shortestLeg * turningRadius(query), 3 * finestSize(query));
  let from = query.start;
  let along: f64 = 0;
  legs.count = 0;
  for (let index = 0; index <= legs.waypointCount; index++) {
    const isLast = index === legs.waypointCount;
    const to: Terminal = isLast ? query.goal : waypointOf(legs, index);
    if (!isLast && distanceBetween(from, to) < shortest) continue;
    const leg = legOf(legs, legs.count++);
    setTerminal(leg.start, from, 1);
    setTerminal(leg.goal, to, 1);
    leg.waypoint = index;
    leg.along = along;
    along += distanceBetween(from, to);
    from = to;
  }
}

/** Grids hold only the heights near those of their ends. A road is near the ground, unless it can tunnel under a rise. */
function guessHeights(legs: Legs, query: Query): void {
  const last = legs.count - 1;
  for (let index = 0; index < last; index++) {
    const leg = legOf(legs, index);
    if (isNaN(leg.goal.z)) leg.goal.z = groundAt(query.site.terrain, leg.goal.x, leg.goal.y);
    if (isNaN(leg.goal.z)) leg.goal.z = leg.start.z;
    legOf(legs, index + 1).start.z = leg.goal.z;
  }
  if (!isAllowed(query.site.settings, Kind.Tunnel)) return;
  for (let index = 0; index < last; index++) {
    const leg = legOf(legs, index);
    if (isNaN(waypointOf(legs, leg.waypoint).z))
      leg.goal.z = lesser(leg.goal.z, leg.start.z + query.climb * distanceBetween(leg.start, leg.goal));
    legOf(legs, index + 1).start.z = leg.goal.z;
  }
  for (let index = last; index > 0; index--) {
    const leg = legOf(legs, index);
    const before = legOf(legs, index - 1);
    if (isNaN(waypointOf(legs, before.waypoint).z))
      leg.start.z = lesser(leg.start.z, leg.goal.z + query.descent * distanceBetween(leg.start, leg.goal));
    before.goal.z = leg.start.z;
  }
}

/** Room for a detour, for a turn, for a climb in one dogleg, and for the circles at its ends. */
function reachOf(legs: Legs, query: Query, index: i32): f64 {
  const leg = legOf(legs, index);
  const before = legOf(legs, max(index - 1, 0));
  const after = legOf(legs, min(index + 1, legs.count - 1));
  // Where points are evenly spaced along a road, a short leg beside a long one is a loop.
  const distance = greater(
    distanceBetween(leg.start, leg.goal),
    0.7 * greater(distanceBetween(before.start, before.goal), distanceBetween(after.start, after.goal)),
  );
  const room = greater(0.6 * greater(distance, climbingLength(query, leg)), 1.5 * turningRadius(query));
  const circles = greater(
    index > 0 ? waypointOf(legs, before.waypoint).radius : 0,
    leg.waypoint < legs.waypointCount ? waypointOf(legs, leg.waypoint).radius : 0,
  );
  return lesser((1 + tuning.broadLegReach * query.breadth * query.breadth) * room + circles, query.reach);
}

function areaOf(leg: Leg): f64 {
  return (abs(leg.goal.x - leg.start.x) + 2 * leg.reach) * (abs(leg.goal.y - leg.start.y) + 2 * leg.reach);
}

export function layOutLegs(legs: Legs, query: Query): void {
  divide(legs, query);
  guessHeights(legs, query);
  let area: f64 = 0;
  for (let index = 0; index < legs.count; index++) {
    const leg = legOf(legs, index);
    leg.reach = legs.count > 1 ? reachOf(legs, query, index) : query.reach;
    area += areaOf(leg);
  }
  for (let index = 0; index < legs.count; index++) {
    const leg = legOf(legs, index);
    leg.cells = clamp(query.cells * (areaOf(leg) / area), tuning.leastLegCells, query.cells);
  }
}
