// The ends of a window that are free ends of its road: where they may slide, and the limits and costs that go with them.
import { EndKind } from '../../shared/road/kernel-enums';
import { END, maskOf, outsideArea, START } from '../ends/end';
import { isJoinable, LinePlace, nearestOnLines, slideTo, vertexOf } from '../ends/lines';
import { Limit, tuning } from '../generated/tables';
import { planLength } from '../geometry/plan';
import { ANGLE_MARGIN, heightInArea, junctionAngle, openEndAt, turnToExit } from '../limits/ends';
import { check } from '../limits/violations';
import { clamp } from '../numbers';
import { Random } from '../random';
import { Road } from '../road';
import { endOf } from '../site';
import { cornerX, cornerY, placeCorner } from './edit';
import { featureLength } from './objective';

/** Vertices to either side that a junction may slide over in one window. */
const SLIDE_VERTICES: i32 = 200;
/** Meters. A junction keeps this far from where the line may take none. */
const SPAN_MARGIN: f64 = 0.01;
/** Degrees. With less to spare at a line's open end, a road is taken to carry on from it. */
const NEARLY_STRAIGHT: f64 = 2;

@unmanaged
export class Slide {
  /** `Fixed` also where the window does not reach the end. */
  kind: EndKind = EndKind.Fixed;
  // On a line: the place, the stations between which it may slide, and as from `openEndAt`.
  line: LinePlace = new LinePlace();
  low: f64 = 0;
  high: f64 = 0;
  way: f64 = 0;
  /** In an area: meters above its usual height. */
  rise: f64 = 0;
}

// @inline
export function cornerOfEnd(road: Road, which: i32): i32 {
  return which === START ? 0 : road.corners.points + 1;
}

// @inline
function pviOfEnd(road: Road, which: i32): i32 {
  return which === START ? 0 : road.profile.count;
}

// @inline
function leavingX(road: Road, which: i32): f64 {
  return which === START ? road.corners.legX[0] : -road.corners.legX[road.corners.points];
}

// @inline
function leavingY(road: Road, which: i32): f64 {
  return which === START ? road.corners.legY[0] : -road.corners.legY[road.corners.points];
}

function findSpan(slide: Slide, part: Road, which: i32): void {
  const lines = part.site.lines;
  const line = slide.line;
  // A junction that only an open end allows stays there.
  const angle = junctionAngle(line, 0, leavingX(part, which), leavingY(part, which));
  slide.way = angle < part.site.settings.minJunctionAngle + NEARLY_STRAIGHT ? openEndAt(lines, line) : 0;
  slide.low = slide.high = line.station;
  if (slide.way !== 0) return;
  let first = line.index;
  let last = line.index;
  while (first > line.index - SLIDE_VERTICES && isJoinable(lines, first - 1, maskOf(which))) first--;
  while (last < line.index + SLIDE_VERTICES && isJoinable(lines, last + 1, maskOf(which))) last++;
  slide.low = min(vertexOf(lines, first).station + SPAN_MARGIN, line.station);
  slide.high = max(vertexOf(lines, last + 1).station - SPAN_MARGIN, line.station);
}

/** For a part that is laid out. */
export function beginSlide(slide: Slide, part: Road, which: i32, reachesEnd: bool): void {
  const site = part.site;
  const end = endOf(site, which);
  slide.kind = reachesEnd ? end.kind : EndKind.Fixed;
  if (slide.kind === EndKind.Fixed) return;
  const x = cornerX(part.corners, cornerOfEnd(part, which));
  const y = cornerY(part.corners, cornerOfEnd(part, which));
  const terrain = site.terrain;
  if (slide.kind === EndKind.Area) {
    const rise = part.profile.elevation[pviOfEnd(part, which)] - heightInArea(site, end, x, y);
    slide.rise = isNaN(rise) ? 0 : clamp(rise, -end.withinHeight, end.withinHeight);
  } else if (
    nearestOnLines(site.lines, terrain, x - terrain.west, y - terrain.south, maskOf(which), false, slide.line) <
    Infinity
  )
    findSpan(slide, part, which);
  else slide.kind = EndKind.Fixed;
}

export function placeOnLine(slide: Slide, part: Road, which: i32, station: f64): void {
  const terrain = part.site.terrain;
  slideTo(part.site.lines, terrain, station, slide.line);
  placeCorner(part.corners, cornerOfEnd(part, which), terrain.west + slide.line.x, terrain.south + slide.line.y);
}

/** Gives an end that has been placed its height. False if there is no ground there. */
export function levelEnd(slide: Slide, part: Road, which: i32): bool {
  if (slide.kind === EndKind.Fixed) return true;
  const corner = cornerOfEnd(part, which);
  const x = cornerX(part.corners, corner);
  const y = cornerY(part.corners, corner);
  const z =
    slide.kind === EndKind.Line ? slide.line.z : heightInArea(part.site, endOf(part.site, which), x, y) + slide.rise;
  if (!isNaN(z)) part.profile.elevation[pviOfEnd(part, which)] = z;
  return !isNaN(z);
}

export function checkSlide(slide: Slide, part: Road, which: i32): void {
  const site = part.site;
  const end = endOf(site, which);
  const corner = cornerOfEnd(part, which);
  const station = which === START ? 0 : planLength(part.plan);
  const violations = part.violations;
  if (slide.kind === EndKind.Area && (end.edgeCount > 0 || (end.radius > 0 && end.radius < Infinity)))
    check(
      violations,
      Limit.End,
      station,
      outsideArea(end, cornerX(part.corners, corner), cornerY(part.corners, corner)),
    );
  if (slide.kind !== EndKind.Line) return;
  const x = leavingX(part, which);
  const y = leavingY(part, which);
  const least = site.settings.minJunctionAngle + 2 * ANGLE_MARGIN;
  check(violations, Limit.Junction, station, least - junctionAngle(slide.line, slide.way, x, y));
  if (end.leadsToExit)
    check(violations, Limit.Junction, station, turnToExit(site.lines, slide.line, x, y) + ANGLE_MARGIN - 90);
}

/** What the loads cost on their way from a junction to the exit. */
export function onwardCost(slide: Slide, part: Road, which: i32): f64 {
  return slide.kind === EndKind.Line ? endOf(part.site, which).price * slide.line.toExit : 0;
}

/** A hop: further along the line, or across the area, than a descent would go. */
export function shiftEnd(slide: Slide, part: Road, which: i32, random: Random): void {
  const meters = featureLength(part.site) * random.scaleBetween(tuning.leastEndShift, tuning.mostEndShift);
  const corner = cornerOfEnd(part, which);
  if (slide.kind === EndKind.Line)
    placeOnLine(slide, part, which, clamp(slide.line.station + random.sign() * meters, slide.low, slide.high));
  for (let reach = meters; slide.kind === EndKind.Area && reach > 1; reach *= 0.75) {
    const x = cornerX(part.corners, corner) + reach * random.bell();
    const y = cornerY(part.corners, corner) + reach * random.bell();
    if (outsideArea(endOf(part.site, which), x, y) > 0) continue;
    placeCorner(part.corners, corner, x, y);
    break;
  }
  levelEnd(slide, part, which);
}

/** START or END, whichever is free, at random; −1 if neither is. */
export function anyFreeEnd(start: Slide, end: Slide, random: Random): i32 {
  if (start.kind === EndKind.Fixed) return end.kind === EndKind.Fixed ? -1 : END;
  return end.kind === EndKind.Fixed ? START : random.below(2);
}
