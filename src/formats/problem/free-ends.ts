/** Reads the ends that may lie anywhere on a line or in an area, into the terrain's coordinates. */
import type { FreeEnd, Problem } from '../../shared/problem.js';
import type { Transform } from '../crs/crs.js';
import { AREA_FORMS, arrivalOf, checkForm, mapArea, readArea } from './areas.js';
import type { WrittenFreeEnd } from './arrival.js';
import { clippedLines, readExistingRoads } from './existing-roads.js';
import type { ProblemContext } from './features.js';
import { mapLines } from './network.js';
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

export function freeEndsInFrame(ends: FreeEnds, fromTerrain: Transform): FreeEnds {
  return Object.fromEntries(
    Object.entries(ends).map(([key, end]) => [
      key,
      'along' in end ? { ...end, along: mapLines(end.along, fromTerrain) } : mapArea(end, fromTerrain),
    ]),
  );
}
