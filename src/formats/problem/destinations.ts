/** A network's destinations, from a list or a file, in the terrain's coordinates. */
import { type Destination, MAX_DESTINATIONS, type Point2 } from '../../shared/problem.js';
import { describeExtent, OFF_TERRAIN } from '../terrain/extent.js';
import { parseDecimal } from '../text/numbers.js';
import { listed, shown } from '../text/phrases.js';
import { defined, isRecord } from '../text/structured.js';
import { readTable } from '../vector/csv.js';
import type { Feature } from '../vector/feature.js';
import { AREA_FORMS, arrivalOf, checkForm, readArea } from './areas.js';
import { isFreeEnd, USUAL_WITHIN } from './arrival.js';
import { type ProblemContext, readShapes, shapesOf, type Tagged } from './features.js';
import { type Fail, keys, validate } from './fields.js';
import {
  type DestinationFile,
  type DestinationTerms,
  destinationTerms,
  type WrittenNetwork,
} from './network-schema.js';
import type { Shape } from './shape-readings.js';

const KEY = 'network.destinations';
/** A shapefile cuts the names of fields to this length. */
const SHORT_FIELD = 10;
const terms = keys(destinationTerms);

type Unnamed = Destination extends infer Form ? (Form extends unknown ? Omit<Form, 'name'> : never) : never;
/** `origin` says where it was given. */
type Entry = { name?: string; origin: string; destination: Unnamed };

export function destinationLabel(name: string): string {
  return `the destination ${shown(name)}`;
}

function checkCount(count: number, fail: Fail): void {
  if (count > MAX_DESTINATIONS)
    fail(`${KEY} has more than ${MAX_DESTINATIONS} destinations, which is the limit. Plan the area in parts.`);
}

async function fromList(list: Extract<WrittenNetwork['destinations'], unknown[]>, context: ProblemContext) {
  checkCount(list.length, context.fail);
  if (list.length === 0) context.fail(`${KEY} is [], but must have at least one destination.`);
  const entries: Entry[] = [];
  for (const [i, given] of list.entries()) {
    const {
      name,
      load = 0,
      ...written
    } = (isFreeEnd(given) ? given : { at: given }) as Extract<typeof given, { name?: string }>;
    const key = `${KEY}[${i}]`;
    checkForm(written, AREA_FORMS, key, context.fail);
    const label = name === undefined ? key : `${key} (${shown(name)})`;
    const area = await readArea(written, USUAL_WITHIN, { ...context, key, label });
    entries.push({ name, origin: key, destination: { ...area, load } });
  }
  return entries;
}

/** Case, spaces and underscores do not tell fields apart. A blank value is none. */
function attribute({ fields }: Feature, name: string): unknown {
  const plain = (text: string): string => text.toLowerCase().replace(/[\s_]/g, '');
  const isMeant = (field: string): boolean =>
    plain(field) === plain(name) || (field.length === SHORT_FIELD && plain(name).startsWith(plain(field)));
  const value = Object.entries(fields).find(([field]) => isMeant(field))?.[1];
  return (typeof value === 'string' ? value.trim() || null : value) ?? undefined;
}

function termsOf(feature: Feature, source: DestinationFile, label: string): DestinationTerms {
  const number = (name: string): unknown => {
    const value = attribute(feature, name);
    return typeof value === 'string' ? ((feature.row?.numberIn ?? parseDecimal)(value) ?? value) : value;
  };
  const parts = defined({
    length: number('platformLength'),
    gradePercent: number('platformGradePercent') ?? number('platformGrade'),
  });
  const own = {
    within: number('within'),
    load: number(source.loadField ?? 'load'),
    withinHeight: number('withinHeight'),
    platform:
      attribute(feature, 'platform') ?? (Object.keys(parts).length > 0 ? { ...source.platform, ...parts } : undefined),
  };
  return { ...source, ...validate(terms, defined(own), label, 'its fields') };
}

async function fromFile(source: DestinationFile, context: ProblemContext): Promise<Entry[]> {
  const { path, layer, filter, crs, nameField = 'name', loadField } = source;
  const { terrain, notes, fail } = context;
  const found: { name?: string; origin: string; label: string; terms: DestinationTerms; shapes: Shape[] }[] = [];
  const fields = new Set<string>();
  let [count, hasLoads] = [0, false];
  const shapesIn = (feature: Feature): Tagged<number>[] => {
    const points = feature.points.map((at): Shape[] => [[[[at[0], at[1]]]]]);
    const polygons = shapesOf(feature, 'polygons');
    const parts = polygons.length > 0 ? [polygons] : points;
    const given = attribute(feature, nameField);
    const origin = `${feature.row === undefined ? `feature ${count + 1}` : `line ${feature.row.line}`} of ${path}`;
    count++;
    hasLoads ||= attribute(feature, loadField ?? 'load') !== undefined;
    if (parts.length > 0) for (const field of Object.keys(feature.fields)) fields.add(field);
    return parts.flatMap((shapes, i) => {
      const name =
        given === undefined || isRecord(given) ? undefined : `${given}${parts.length > 1 ? ` ${i + 1}` : ''}`;
      const label = name === undefined ? origin : `${destinationLabel(name)}, ${origin},`;
      const terms = termsOf(feature, source, label.replace(/,$/, ''));
      checkCount(found.push({ name, origin, label, terms, shapes: [] }), fail);
      return shapes.map((shape): Tagged<number> => [shape, found.length - 1]);
    });
  };
  const selected = { shapes: path, layer, filter, crs, shapesIn, readTable };
  const { shapes, tags } = await readShapes('points or polygons', selected, { ...context, key: KEY, label: KEY });
  for (const [i, shape] of shapes.entries()) found[tags[i] as number].shapes.push(shape);
  const lacking = (key: string, field: string): never =>
    fail(`${KEY}.${key} is ${shown(field)}, but no feature has a value there. The fields are ${listed(fields)}.`);
  if (loadField !== undefined && !hasLoads) lacking('loadField', loadField);
  if (found.every(({ name }) => name === undefined)) {
    if (source.nameField !== undefined) lacking('nameField', nameField);
    if (fields.size > 0)
      notes.push(`${path} has no field called name. To name destinations by another, set ${KEY}.nameField.`);
  }
  return found.map(({ name, origin, label, terms, shapes }) => {
    if (shapes.length === 0) fail(`${label} ${OFF_TERRAIN}, which spans ${describeExtent(terrain.extent)}.`);
    const { within = USUAL_WITHIN, load = 0 } = terms;
    const [[ring]] = shapes;
    const area = ring.length === 1 ? { at: ring[0] as Point2, within } : { inside: shapes };
    return { name, origin, destination: { ...area, ...arrivalOf(terms), load } };
  });
}

/** One without a name is called D and its number. */
export async function readDestinations(
  written: WrittenNetwork['destinations'],
  context: ProblemContext,
): Promise<Destination[]> {
  const source = typeof written === 'string' ? { path: written } : written;
  const entries = await (Array.isArray(source) ? fromList(source, context) : fromFile(source, context));
  const origins = new Map<string, string>();
  for (const { name, origin } of entries) {
    if (name === undefined) continue;
    if (origins.has(name))
      context.fail(`two destinations are named ${shown(name)}: ${origins.get(name)} and ${origin}. Rename one.`);
    origins.set(name, origin);
  }
  return entries.map(({ name: given, destination }, i) => {
    let name = given ?? `D${i + 1}`;
    while (given === undefined && origins.has(name)) name += 'a';
    return { name, ...destination };
  });
}
