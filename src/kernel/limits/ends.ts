// The limits at a free end: where it lies, its junction, and its platform; and the platforms of via points.
import { EndKind, VertexFlag } from '../../shared/road/kernel-enums';
import { END, End, maskOf, outsideArea, START } from '../ends/end';
import { hasFlag, LinePlace, Lines, nearestOnLines, vertexOf } from '../ends/lines';
import { Limit } from '../generated/tables';
import { planLength } from '../geometry/plan';
import { Profile } from '../geometry/profile';
import { DEGREES_PER_RADIAN, greater, lesser } from '../numbers';
import { Road } from '../road';
import { endOf, Site, viaOf } from '../site';
import { groundAt } from '../terrain';
import { checkGentle } from './grades';
import { viaStation } from './via';
import { check, Violations } from './violations';

/** Meters from a line's end, or its corner, within which a junction is there. */
const AT_VERTEX: f64 = 0.06;
/** Degrees that a search keeps from the limits on a junction, since a line's heading is only read between its vertices. */
export const ANGLE_MARGIN: f64 = 0.1;

/** Between two unit vectors, from 0 to 180. */
function degreesBetween(ax: f64, ay: f64, bx: f64, by: f64): f64 {
  return DEGREES_PER_RADIAN * abs(Math.atan2(ax * by - ay * bx, ax * bx + ay * by));
}

/** The way in which the line goes on from an open end there: −1 or 1, as against its heading. 0 if it has none there. */
export function openEndAt(lines: Lines, place: LinePlace): f64 {
  for (let index = place.index; index <= place.index + 1; index++) {
    const vertex = vertexOf(lines, index);
    if (hasFlag(vertex, VertexFlag.OpenEnd) && abs(vertex.station - place.station) < AT_VERTEX)
      return index > place.index ? -1 : 1;
  }
  return 0;
}

/** Of a road that leaves a line with this unit heading. `way` is as from `openEndAt`. */
export function junctionAngle(line: LinePlace, way: f64, x: f64, y: f64): f64 {
  const angle = degreesBetween(line.headingX, line.headingY, x, y);
  return way === 0 ? lesser(angle, 180 - angle) : way > 0 ? angle : 180 - angle;
}

/** The degrees that a truck turns, which comes down such a road and goes on toward the exit. */
export function turnToExit(lines: Lines, line: LinePlace, x: f64, y: f64): f64 {
  const way = copysign(1.0, vertexOf(lines, line.index + 1).toExit - vertexOf(lines, line.index).toExit);
  return degreesBetween(way * line.headingX, way * line.headingY, x, y);
}

/** At a corner of the line, either leg may give the angle. */
function widestAngle(lines: Lines, line: LinePlace, x: f64, y: f64): f64 {
  let widest = junctionAngle(line, openEndAt(lines, line), x, y);
  for (let side = 0; side < 2; side++) {
    const own = vertexOf(lines, line.index + side);
    const index = line.index + 3 * side - 1;
    if (index < 0 || hasFlag(side ? own : vertexOf(lines, index), VertexFlag.LastOfLine)) continue;
    const twin = vertexOf(lines, index);
    if (twin.station !== own.station || abs(twin.station - line.station) > AT_VERTEX) continue;
    const angle = degreesBetween(twin.headingX, twin.headingY, x, y);
    widest = greater(widest, lesser(angle, 180 - angle));
  }
  return widest;
}

/** The height that an end in an area has, give or take `withinHeight`. The place is in the working frame. */
export function heightInArea(site: Site, end: End, x: f64, y: f64): f64 {
  return isNaN(end.z) ? groundAt(site.terrain, x - site.terrain.west, y - site.terrain.south) : end.z;
}

/** The junction's first meters and the platform, of a road that runs between these stations. Only a part of it may be known. */
export function checkEndGrades(
  site: Site,
  profile: Profile,
  first: f64,
  last: f64,
  from: f64,
  to: f64,
  violations: Violations,
): void {
  for (let which = START; which <= END; which++) {
    const end = endOf(site, which);
    for (let isPlatform = 0; isPlatform < 2; isPlatform++) {
      const length = isPlatform ? end.platformLength : end.kind === EndKind.Line ? site.settings.junctionLength : 0;
      const begins = greater(which === START ? first : last - length, from);
      const ends = lesser(which === START ? first + length : last, to);
      if (!(ends > begins)) continue;
      const grade = isPlatform ? end.platformGrade : site.settings.junctionGrade;
      checkGentle(profile, begins, ends, grade, isPlatform ? Limit.Platform : Limit.Junction, violations);
      if (isPlatform) check(violations, Limit.End, begins, length - (last - first));
    }
  }
}

/**
 * Needs `passVia`. The platform lies about the nearest place, as far as a road from station `first` to `last` lets it.
 * Only the part between `from` and `to` is checked.
 */
export function checkViaPlatform(road: Road, via: i32, first: f64, last: f64, from: f64, to: f64): void {
  const target = viaOf(road.site, via);
  const length = target.platformLength;
  if (length === 0) return;
  const begins = greater(lesser(viaStation(road.plan, road.vias, via) - 0.5 * length, last - length), first);
  const ends = lesser(begins + length, to);
  checkGentle(road.profile, greater(begins, from), ends, target.platformGrade, Limit.Platform, road.violations);
  check(road.violations, Limit.Via, begins, length - (last - first));
}

function checkJunction(road: Road, which: i32, node: i32, z: f64): void {
  const site = road.site;
  const lines = site.lines;
  const plan = road.plan;
  const line = road.junction;
  const violations = road.violations;
  const station = plan.station[node];
  const distance = nearestOnLines(lines, site.terrain, plan.x[node], plan.y[node], maskOf(which), true, line);
  check(violations, Limit.End, station, distance);
  if (distance === Infinity) return;
  check(violations, Limit.End, station, abs(z - line.z));
  const excess = lesser(vertexOf(lines, line.index).parentExcess, vertexOf(lines, line.index + 1).parentExcess);
  if (excess > 0) check(violations, Limit.Parent, station, excess);
  const x = which === START ? plan.headingX[node] : -plan.headingX[node];
  const y = which === START ? plan.headingY[node] : -plan.headingY[node];
  const margin = road.isFound ? ANGLE_MARGIN : 0;
  check(violations, Limit.Junction, station, site.settings.minJunctionAngle + margin - widestAngle(lines, line, x, y));
  if (endOf(site, which).leadsToExit) check(violations, Limit.Junction, station, turnToExit(lines, line, x, y) - 90);
}

export function checkEnds(road: Road): void {
  const site = road.site;
  const plan = road.plan;
  const profile = road.profile;
  const violations = road.violations;
  for (let which = START; which <= END; which++) {
    const end = endOf(site, which);
    const node = which === START ? 0 : plan.count;
    const z = profile.elevation[which === START ? 0 : profile.count];
    if (end.kind === EndKind.Line) checkJunction(road, which, node, z);
    if (end.kind !== EndKind.Area) continue;
    const x = site.terrain.west + plan.x[node];
    const y = site.terrain.south + plan.y[node];
    check(violations, Limit.End, plan.station[node], outsideArea(end, x, y));
    const miss = abs(z - heightInArea(site, end, x, y)) - end.withinHeight;
    // Where there is no ground, the limit on terrain says so.
    if (!isNaN(miss)) check(violations, Limit.End, plan.station[node], miss);
  }
  checkEndGrades(site, profile, 0, planLength(plan), 0, planLength(plan), violations);
}
