import { existsSync, statSync } from 'node:fs';
import { z } from 'zod';
import type { AnyDesign } from '../shared/design.js';
import { InputError } from '../shared/errors.js';
import { STRUCTURE_KINDS } from '../shared/geometry.js';
import { NETWORK_FORMAT, type NetworkDesign } from '../shared/network-file.js';
import { MAX_DESTINATIONS, MAX_NODES, MAX_POINTS } from '../shared/problem.js';
import { InputFile } from './input-file.js';
import { geometry } from './problem/baseline.js';
import { between, coordinate, failIn, label, MAX_COORDINATE, oneOf, validate } from './problem/fields.js';
import { textChunks } from './text/decode.js';
import { isRecord, readJson } from './text/structured.js';

const OTHER_EXPORT = /\.(ifc|dxf|dwg)$/i;
const length = between(0, MAX_COORDINATE);
const corner = { x: coordinate, y: coordinate, radius: coordinate };

function listOf<Item extends z.ZodType>(item: Item, most: number, what: string): z.ZodArray<Item> {
  return z.array(item, `a list of at most ${most} ${what}`).max(most);
}

/** Other keys are dropped. A radius that breaks a limit is for the model to report, so any may be given. */
export const designSchema = z.object(
  {
    points: listOf(z.object(corner, '{ x, y, radius }'), MAX_POINTS, 'points'),
    elevations: listOf(coordinate, MAX_NODES, 'numbers, as for any problem without a standard'),
  },
  '{ points, elevations }',
);

const curve = z.object({ ...corner, spiral: length.default(0) }, '{ x, y, radius, spiral }');
const pvi = z.object(
  { station: coordinate, elevation: coordinate, curve: length.default(0) },
  '{ station, elevation, curve }',
);
const structure = z.object({ kind: oneOf(...STRUCTURE_KINDS), from: coordinate, to: coordinate }, '{ kind, from, to }');

const place = z.tuple([coordinate, coordinate, coordinate], '[x, y, z]');

export const standardDesignSchema = z.object(
  {
    start: place.optional(),
    end: place.optional(),
    points: listOf(curve, MAX_POINTS, 'points'),
    profile: listOf(pvi, MAX_NODES, 'PVIs, each { station, elevation, curve }, as for any problem with a standard'),
    structures: listOf(structure, MAX_POINTS, 'structures').default([]),
    geometry: geometry.optional(),
  },
  '{ points, profile, structures }',
);

const networkRoad = z.object(
  {
    name: label,
    joins: z
      .object({ road: label, station: coordinate }, '{ road, station }, or null on an existing road')
      .nullable()
      .default(null),
    ...standardDesignSchema.omit({ geometry: true }).shape,
    start: place,
    end: place,
    serves: listOf(label, MAX_DESTINATIONS, 'names of destinations').optional(),
  },
  '{ name, joins, start, end, points, profile }',
);

/** A tree has fewer forks than it has ends. */
export const networkRoads = listOf(networkRoad, 2 * MAX_DESTINATIONS, 'roads');

/** The format is checked alone first, since a later one may differ in every other field. `file` may be empty. */
export function parseNetworkDesign(content: unknown, file: string): NetworkDesign {
  const whole = '{ "roads": […] }, as in a network.json';
  const format = z.literal(NETWORK_FORMAT, `${NETWORK_FORMAT}, as in a network.json that this roadfront can read`);
  if (isRecord(content) && 'designs' in content)
    failIn(file)(`it holds designs of a single road, but a network needs ${whole}.`);
  validate(z.object({ format: format.optional() }, whole), content, file, 'the content');
  return validate(z.object({ roads: networkRoads }), content, file, 'the content');
}

/** Reads any JSON with `roads`, such as network.json. */
export function readNetworkDesign(path: string): NetworkDesign {
  if (isXmlFile(path)) throw new InputError(`${path}: a network is not read from LandXML. Give a network.json.`);
  return parseNetworkDesign(readJson(path), path);
}

function designsIn<Road>(design: z.ZodType<Road>, heights: string, content: unknown, file: string): Road[] {
  const designs = z.array(design, `a list of designs, each with points and ${heights}`);
  const schema = z.object({ designs }, `{ "designs": [{ "points": …, "${heights}": … }] }`);
  return validate(schema, content, file, 'the content').designs;
}

/** `file` is for messages, and may be empty. `hasStandard` is about the problem that they are for. */
export function parseDesigns(content: unknown, file: string, hasStandard: boolean = false): AnyDesign[] {
  if (isRecord(content) && 'roads' in content && !('designs' in content))
    failIn(file)('it holds the roads of a network, but the problem is for a single road.');
  return hasStandard
    ? designsIn(standardDesignSchema, 'profile', content, file)
    : designsIn(designSchema, 'elevations', content, file);
}

/** Reads any JSON with `designs`, such as front.json. */
export function readDesigns(path: string, hasStandard: boolean = false): AnyDesign[] {
  if (OTHER_EXPORT.test(path))
    throw new InputError(`${path}: a road in this format is not read. Give a LandXML file, or JSON with "designs".`);
  return parseDesigns(readJson(path), path, hasStandard);
}

/** The content decides, not the name. A pipe can be read only once, and is taken for JSON. */
export function isXmlFile(path: string): boolean {
  if (!existsSync(path) || !statSync(path).isFile()) return false;
  const file = new InputFile(path);
  try {
    const [head] = textChunks(file);
    return head.trimStart().startsWith('<');
  } finally {
    file.close();
  }
}
