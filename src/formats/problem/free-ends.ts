/** Reads the ends that may lie anywhere on a line or in an area, into the terrain's coordinates. */
import type { FreeEnd, Problem } from '../../shared/problem.js';
import type { Transform } from '../crs/crs.js';
import { inTerrainCoordinates, type TerrainPlace } from '../terrain/place.js';
import { AREA_FORMS, arrivalOf, checkForm, mapArea, readArea } from './areas.js';
import type { WrittenFreeEnd } from './arrival.js';
import { clippedLines, readExistingRoads } from './existing-roads.js';
import type { ProblemContext } from './features.js';
import type { Fail } from './fields.js';
import { mapLines } from './network.js';
import { readPoint } from './sources.js';
import { ENDS, type End } from './tie-ins.js';

export type FreeEnds = NonNullable<Problem['freeEnds']>;

const FORMS = { along: ['layer', 'filter', 'crs', 'onGround'], ...AREA_FORMS };

async function readFreeEnd(written: WrittenFreeEnd, key: End, context: ProblemContext): Promise<FreeEnd> {
  checkForm(written, FORMS, key, context.fail);
  const { along: lines } = written;
  if (lines === undefined) return readArea(written, 0, { ...context, key, label: key });
  const keys = { settings: key, lines: `${key}.along` };
  const roads = await readExistingRoads({ ...written, lines, skipOffTerrain: true }, keys, context);
  return { along: clippedLines(roads, keys.lines, context), ...arrivalOf(written) };
}

export async function readFreeEnds(
  written: Partial<Record<End, WrittenFreeEnd>>,
  context: ProblemContext,
): Promise<FreeEnds> {
  const ends: FreeEnds = {};
  for (const key of ENDS) if (written[key]) ends[key] = await readFreeEnd(written[key], key, context);
  return ends;
}

/** With the circles and the terms that are `written` now, and the lines and polygons that were read. */
export function revisedFreeEnds(
  ends: FreeEnds,
  written: Partial<Record<End, WrittenFreeEnd>>,
  terrain: TerrainPlace,
  fail: Fail,
): FreeEnds {
  const revised = ([key, { withinHeight: _height, platform: _platform, ...place }]: [string, FreeEnd]) => {
    const now = written[key as End] ?? fail(`${key} is no longer free.`);
    const circle = now.at && {
      at: inTerrainCoordinates(readPoint(now.at), key, terrain, fail),
      within: now.within ?? 0,
    };
    return [key, { ...(circle || place), ...arrivalOf(now) }];
  };
  return Object.fromEntries(Object.entries(ends).map(revised));
}

export function freeEndsInFrame(ends: FreeEnds, fromTerrain: Transform): FreeEnds {
  return Object.fromEntries(
    Object.entries(ends).map(([key, end]) => [
      key,
      'along' in end ? { ...end, along: mapLines(end.along, fromTerrain) } : mapArea(end, fromTerrain),
    ]),
  );
}
