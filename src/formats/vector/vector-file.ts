/** Opens a vector file of any format, and picks its features by layer and by field. */
import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError } from '../../shared/errors.js';
import { filesUnder, InputFile, isArchive } from '../input-file.js';
import { textHead } from '../text/decode.js';
import { parseDecimal } from '../text/numbers.js';
import { listed, shown } from '../text/phrases.js';
import { adviceOnMembers, convertAdvice } from './advice.js';
import { type Feature, fieldOf, VECTOR_FORMATS, type VectorReader, type Visit } from './feature.js';

export const VECTOR_NAME: RegExp = /\.(shp|gpkg|kml|dxf|geojson)$/i;
const TABLE_NAME = /\.(csv|tsv|txt)$/i;
/** Enough for a message; a field of ids has millions. */
const MAX_REMEMBERED = 1000;

type Value = string | number | boolean;
export type Condition = Value | Value[] | { min?: number; max?: number };

export interface Selection {
  layer?: string | string[];
  filter?: Record<string, Condition>;
  /** Reads a drawing by the first version's rules, for a problem that was stored under them. */
  isEarlier?: boolean;
  /** Reads a table of text, where one may be given. */
  readTable?: VectorReader;
}

/** Undefined for any other kind of file. Each reader is loaded only when a file needs it. */
export async function vectorReaderFor(file: InputFile): Promise<VectorReader | undefined> {
  if (file.head().startsWith("\0\0'\n") && !/\.shx$/i.test(file.path))
    return (await import('./shapefile.js')).readShapefile;
  if (file.head().startsWith('SQLite format 3')) return (await import('./geopackage.js')).readGeoPackage;
  const text = textHead(file).trimStart();
  if (/^(\{|\/\*|(\/\/.*\s+)+\{)/.test(text)) return (await import('./geojson.js')).readGeoJson;
  if (text.startsWith('<') && (/<(\w+:)?kml[\s>/]/.test(text) || /\.kml$/i.test(file.path)))
    return (await import('./kml.js')).readKml;
  if (/^(999 *\n.*\s+)*0\s+SECTION\b/.test(text)) return (await import('./dxf.js')).readDxf;
  return undefined;
}

function notRead(file: InputFile): InputError {
  if (/^(AC10\d\d|AutoCAD Binary DXF)/.test(file.head()))
    return file.error('this is a DWG or a binary DXF drawing. Save it as an ASCII DXF file.');
  if (/\.(dbf|shx|prj|cpg)$/i.test(file.path))
    return file.error('this is a part of a shapefile. Give the .shp file beside it.');
  if (VECTOR_NAME.test(file.path))
    return file.error(`the file is named ${extname(file.path)}, but does not start as one. It may be damaged.`);
  return file.error(`the format is not read; it must be ${VECTOR_FORMATS}. ${convertAdvice(file)}`);
}

async function readAll(path: string, name: string, visit: Visit, notes: string[], selection: Selection): Promise<void> {
  let members: { path: string; name: string }[];
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
    members = filesUnder(path).map((member) => ({ path: member, name: member }));
  else {
    const file = new InputFile(path, { name });
    try {
      if (!isArchive(file)) {
        const read = (await vectorReaderFor(file)) ?? (TABLE_NAME.test(path) && selection.readTable);
        if (!read) throw notRead(file);
        return await read(file, visit, notes, selection.isEarlier);
      }
      members = await (await import('../archive.js')).unpack(file);
    } finally {
      file.close();
    }
  }
  const vectors = members.filter((member) => VECTOR_NAME.test(member.path));
  if (vectors.length === 0)
    throw new InputError(
      `${name}: it holds no file that is ${VECTOR_FORMATS}. ${adviceOnMembers(members) ?? ''}`.trimEnd(),
    );
  for (const member of vectors) await readAll(member.path, member.name, visit, notes, selection);
}

/** Neither case nor the way a number is written tells two names or values apart. */
function plain(value: unknown): string | number {
  const text = typeof value === 'object' ? '' : String(value ?? '').trim();
  return parseDecimal(text) ?? text.normalize().toLowerCase();
}

function meets(value: unknown, condition: Condition): boolean {
  const found = plain(value);
  if (typeof condition !== 'object' || Array.isArray(condition))
    return [condition].flat().some((wanted) => plain(wanted) === found);
  return typeof found === 'number' && found >= (condition.min ?? -Infinity) && found <= (condition.max ?? Infinity);
}

/**
 * Visits the features that `selection` picks; those on a hidden layer only if it names layers, or nothing else is
 * there. `key` is where the selection stands in the problem, for messages.
 */
export async function readVectorFile(
  { path, name }: { path: string; name: string },
  selection: Selection,
  key: string,
  visit: Visit,
  notes: string[],
): Promise<void> {
  const wanted = [selection.layer ?? []].flat();
  const conditions = Object.entries(selection.filter ?? {}).map(([field, condition]) => ({
    field,
    condition,
    seen: new Set<unknown>(),
  }));
  const [layers, fields] = [new Set<string>(), new Set<string>()];
  const hidden = new Set<string>();
  let takesHidden = wanted.length > 0 || conditions.some(({ field }) => plain(field) === 'layer');
  let picked = 0;
  const pick = (feature: Feature): void => {
    const names = [feature.layer.name, ...(feature.layer.within ?? [])];
    for (const layer of names) layers.add(layer);
    if (wanted.length > 0 && !names.some((layer) => meets(layer, wanted))) return;
    let passes = true;
    for (const { field, condition, seen } of conditions) {
      const value = fieldOf(feature, field);
      if (value !== undefined && seen.size < MAX_REMEMBERED) seen.add(value);
      if (seen.size === 0 && fields.size < MAX_REMEMBERED)
        for (const other of Object.keys(feature.fields)) fields.add(other);
      passes &&= meets(value, condition);
    }
    if (!passes) return;
    if (feature.isHidden && !takesHidden) hidden.add(feature.layer.name);
    else {
      picked++;
      visit(feature);
    }
  };
  await readAll(path, name, pick, notes, selection);
  if (hidden.size > 0) {
    takesHidden = picked === 0;
    if (takesHidden) await readAll(path, name, pick, [], {});
    notes.push(
      `${name} has frozen or switched off ${listed(hidden)}. ` +
        (takesHidden ? 'It shows no other layer, so that is read.' : `That is left out, unless ${key}.layer names it.`),
    );
  }

  const refuse = (message: string): InputError => new InputError(`${name}: ${key}.${message}`);
  const missing = wanted.find((layer) => ![...layers].some((other) => meets(other, layer)));
  if (layers.size === 0) return;
  if (missing !== undefined) throw refuse(`layer is ${shown(missing)}, but must be one of ${listed(layers)}.`);
  const unknown = conditions.find(({ seen }) => seen.size === 0);
  if (unknown) throw refuse(`filter names the field ${shown(unknown.field)}, but the fields are ${listed(fields)}.`);
  const holdings = conditions.map(({ field, seen }) => `${shown(field)} holds ${listed(seen)}`).join('; ');
  if (picked === 0) throw refuse(`filter is ${shown(selection.filter)}, which no feature meets: ${holdings}.`);
}
