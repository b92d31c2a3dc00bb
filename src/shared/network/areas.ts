/** Destinations as shapes: how far a place is from one, and where a road passes it. */
import { norm } from '../numbers.js';
import { depthIn, distanceToEdge } from '../polygon-depth.js';
import type { Area, Point2, Polygon, Via } from '../problem.js';
import { Vertex } from '../road/kernel-enums.js';
import { LIMITS } from '../road/tables.js';
import { nearestOn, pointAt, type Trace, VERTEX_SIZE } from '../road/traces.js';
import { boundsOf, outside } from './bounds.js';

/** Meters. A road cannot be held to a smaller circle. */
export const LEAST_REACH: number = 0.03;
/** Meters by which a road may miss a destination. */
export const SLACK: number = Math.max(LIMITS.end.tolerance, LEAST_REACH + LIMITS.via.tolerance);
/** Places along each side of a polygon's bounds, among which its center is sought. */
const CENTER_TRIES = 24;
/** Meters inside a polygon from which a road passes it comfortably. */
const AMPLE_DEPTH = 4;

const centers = new WeakMap<Polygon[], Point2>();

function depthInAny(polygons: Polygon[], point: Point2): number {
  return polygons.reduce((deepest, polygon) => Math.max(deepest, depthIn(polygon, point)), 0);
}

function deepestPlace(polygons: Polygon[]): Point2 {
  let best = polygons[0][0][0];
  let deepest = 0;
  for (const polygon of polygons) {
    const { west, south, east, north } = boundsOf(polygon[0]);
    for (let cell = 0; cell < CENTER_TRIES * CENTER_TRIES; cell++) {
      const [u, v] = [cell % CENTER_TRIES, Math.floor(cell / CENTER_TRIES)].map((k) => (k + 0.5) / CENTER_TRIES);
      const place: Point2 = [west + u * (east - west), south + v * (north - south)];
      const depth = depthIn(polygon, place);
      if (depth > deepest) [best, deepest] = [place, depth];
    }
  }
  return best;
}

/** Of polygons, a place well inside one. */
export function centerOf(area: Area): Point2 {
  if ('at' in area) return [area.at[0], area.at[1]];
  if (!centers.has(area.inside)) centers.set(area.inside, deepestPlace(area.inside));
  return centers.get(area.inside) as Point2;
}

/** The places whose bounds are the area's. */
export function cornersOf(area: Area): Point2[] {
  if ('inside' in area) return area.inside.flatMap(([outer]) => outer);
  return [-area.within, area.within].map((reach) => [area.at[0] + reach, area.at[1] + reach]);
}

/** Negative inside it. */
export function distanceTo(area: Area, [x, y]: readonly number[]): number {
  if ('at' in area) return norm(x - area.at[0], y - area.at[1]) - area.within;
  const depth = depthInAny(area.inside, [x, y]);
  return depth > 0 ? -depth : Math.min(...area.inside.map((polygon) => distanceToEdge(polygon, [x, y])));
}

/** The first place that is so deep in the area, on the way from a point to its center. */
export function entryFrom(area: Area, [x, y]: readonly number[], depth: number): Point2 {
  const center = centerOf(area);
  const along = (share: number): Point2 => [x + share * (center[0] - x), y + share * (center[1] - y)];
  let share = 0;
  for (let left = 40; left > 0 && share < 1; left--) {
    const lacking = distanceTo(area, along(share)) + depth;
    if (lacking < 1e-3) return along(share);
    share += lacking / norm(center[0] - x, center[1] - y);
  }
  return center;
}

/** Where a road is deepest in the area, or else nearest to it; and how far outside it that is. */
export function passOf(area: Area, trace: Trace): { station: number; gap: number } {
  const { station } = nearestOn(trace, centerOf(area));
  const pass = { station, gap: distanceTo(area, pointAt(trace, station)) };
  if ('at' in area) return pass;
  const bounds = boundsOf(cornersOf(area));
  for (let at = 0; at < trace.length; at += VERTEX_SIZE) {
    const place = [trace[at + Vertex.X], trace[at + Vertex.Y]];
    const gap = outside(bounds, place[0], place[1]) < pass.gap ? distanceTo(area, place) : pass.gap;
    if (gap < pass.gap) Object.assign(pass, { station: trace[at + Vertex.Station], gap });
  }
  return pass;
}

/** The area as a via point for a road that passes at this place. Polygons give the widest circle that they hold near there. */
export function viaFor(area: Area, place: readonly number[]): Via {
  if ('at' in area) return { ...area, within: Math.max(area.within, LEAST_REACH) };
  const { withinHeight, platform } = area;
  const depth = distanceTo(area, place) < 0 ? 0 : Math.min(AMPLE_DEPTH, -distanceTo(area, centerOf(area)));
  const at = entryFrom(area, place, depth);
  return { at, within: Math.max(-distanceTo(area, at), LEAST_REACH), withinHeight, platform };
}
