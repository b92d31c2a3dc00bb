/** Circles and polygons that a road must reach. */
import { depthIn } from '../../shared/polygon-depth.js';
import type { Area, Arrival, Point2, Point3, Polygon, Zone } from '../../shared/problem.js';
import { boundsOfRings } from '../../shared/terrain/bounds.js';
import type { Transform } from '../crs/crs.js';
import { inTerrainCoordinates } from '../terrain/place.js';
import { defined } from '../text/structured.js';
import type { WrittenArea } from './arrival.js';
import { type ProblemContext, readShapes } from './features.js';
import type { Fail } from './fields.js';
import { checkOnTerrain, planOf } from './places.js';
import { readInlinePolygons } from './polygons.js';
import { readPoint } from './sources.js';
import { mapPolygons, zoneLabel } from './zones.js';

/** A polygon is searched for a place well inside it on a grid of this many a side. */
const GRID_SIDE = 9;

export function arrivalOf({ withinHeight, platform }: Arrival): Arrival {
  return defined({ withinHeight, platform });
}

/** Refuses the keys that belong to another form than the one given. */
export function checkForm(written: object, forms: Record<string, string[]>, key: string, fail: Fail): void {
  const given = Object.keys(defined(written));
  const names = Object.keys(forms);
  const [form, second] = names.filter((name) => given.includes(name));
  if (second) fail(`${key} has both ${form} and ${second}, but takes only one of them.`);
  if (!form) fail(`${key} needs one of the keys ${names.join(', ')}, to say where it is.`);
  const stray = Object.values(forms)
    .flat()
    .find((name) => given.includes(name) && !forms[form].includes(name));
  if (stray) fail(`${key}.${stray} means nothing beside ${form}. Leave it out.`);
}

export const AREA_FORMS: Record<string, string[]> = {
  at: ['within', 'withinHeight'],
  inside: ['layer', 'filter', 'crs', 'withinHeight'],
};

/** In the terrain's coordinates. `key` is where it stands in the problem, and `label` how messages call it. */
export async function readArea(
  written: WrittenArea,
  usualWithin: number,
  context: ProblemContext & { key: string; label: string },
): Promise<Area> {
  const { key, label, terrain, fail } = context;
  const { inside, layer, filter, crs, within = usualWithin } = written;
  if (inside === undefined) {
    const at = inTerrainCoordinates(readPoint(written.at ?? []), label, terrain, fail);
    checkOnTerrain(label, at, terrain, fail);
    return { at: at as Point2 | Point3, within, ...arrivalOf(written) };
  }
  const shapes = typeof inside === 'string' ? inside : readInlinePolygons(inside, `${key}.inside`, fail);
  return {
    inside: (await readShapes('polygons', { shapes, layer, filter, crs }, context)).shapes,
    ...arrivalOf(written),
  };
}

/** A height stays as it is. */
export function mapPoint(point: Point2 | Point3, transform: Transform): Point2 | Point3 {
  const plan = transform(planOf(point));
  return point.length === 3 ? [...plan, point[2]] : plan;
}

export function mapArea<Own extends Area>(area: Own, transform: Transform): Own {
  if ('at' in area) return { ...area, at: mapPoint(area.at, transform) };
  return { ...area, inside: mapPolygons(area.inside, transform) };
}

/** Those well inside come first, and the corners last. */
function placesInPolygons(polygons: Polygon[]): Point2[] {
  const inner = polygons.flatMap((polygon) => {
    const { x, y } = boundsOfRings(polygon);
    return Array.from({ length: GRID_SIDE * GRID_SIDE }, (_, cell) => {
      const [across, up] = [cell % GRID_SIDE, Math.floor(cell / GRID_SIDE)].map((step) => (step + 0.5) / GRID_SIDE);
      const place: Point2 = [x[0] + across * (x[1] - x[0]), y[0] + up * (y[1] - y[0])];
      return { place, depth: depthIn(polygon, place) };
    });
  });
  const deepestFirst = inner.filter(({ depth }) => depth > 0).sort((a, b) => b.depth - a.depth);
  return [...deepestFirst.map(({ place }) => place), ...polygons.flatMap(([outer]) => outer)];
}

/** Places that may stand for an area, the likeliest first. */
export function placesIn(area: Area): Point2[] {
  return 'at' in area ? [planOf(area.at)] : placesInPolygons(area.inside);
}

export function holds(area: Area, place: Point2): boolean {
  if ('at' in area) return Math.hypot(place[0] - area.at[0], place[1] - area.at[1]) <= area.within;
  return area.inside.some((polygon) => depthIn(polygon, place) > 0);
}

export interface Ground {
  /** NaN where there is none. */
  heightAt(place: Point2): number;
  /** How messages name an avoided zone that the place is more than `depth` inside. */
  zoneAround(place: Point2, depth: number): string | undefined;
}

/** All in the working frame. */
export function groundOf(heightAt: Ground['heightAt'], zones: Zone[]): Ground {
  const avoided = zones.flatMap(({ name, avoid, polygons }, index) =>
    avoid ? polygons.map((polygon) => ({ polygon, box: boundsOfRings(polygon), label: zoneLabel(name, index) })) : [],
  );
  const zoneAround: Ground['zoneAround'] = ([x, y], depth) =>
    avoided.find(
      ({ polygon, box }) =>
        x > box.x[0] && x < box.x[1] && y > box.y[0] && y < box.y[1] && depthIn(polygon, [x, y]) > depth,
    )?.label;
  return { heightAt, zoneAround };
}

/** The first of the places where a road can be, or can come `within` reach of. */
export function firstOpen(places: Point2[], within: number, label: string, ground: Ground, fail: Fail): Point3 {
  let zone: string | undefined;
  for (const place of places) {
    const height = ground.heightAt(place);
    if (Number.isNaN(height)) continue;
    const around = ground.zoneAround(place, within);
    if (!around) return [...place, height];
    zone ??= around;
  }
  return fail(
    zone
      ? `${label} is inside ${zone}, where the road may not go. Move it, or change the zone.`
      : `${label} is on a hole in the terrain or at its very edge, where there is no data. Move it onto the ground.`,
  );
}

export function standInFor(area: Area, label: string, ground: Ground, fail: Fail): Point3 {
  const [x, y, z] = firstOpen(placesIn(area), 'at' in area ? area.within : 0, label, ground, fail);
  return [x, y, ('at' in area ? area.at[2] : undefined) ?? z];
}
