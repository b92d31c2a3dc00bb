/** What a file that comes with no word of its purpose is most likely for. */
import { existsSync, statSync } from 'node:fs';
import { requireReadable } from '../formats/file-scope.js';
import { InputFile, isArchive } from '../formats/input-file.js';
import { shapesOf } from '../formats/problem/features.js';
import { settingsShape } from '../formats/problem/settings.js';
import { problemIn } from '../formats/site.js';
import { likenessToGround } from '../formats/terrain/landxml.js';
import { isPattern } from '../formats/terrain/tiles/find.js';
import { textChunks, textHead } from '../formats/text/decode.js';
import { isRecord, readJsonOrYaml } from '../formats/text/structured.js';
import { readXml, type XmlElement } from '../formats/text/xml.js';
import type { Feature } from '../formats/vector/feature.js';
import { readVectorFile } from '../formats/vector/vector-file.js';
import type { FileKind } from '../report/workbench-api.js';
import { InputError } from '../shared/errors.js';
import { YAML_NAME } from './problem-file.js';
import type { Workspace } from './workspace.js';

const COMPANION = /\.(prj|shx|dbf|cpg|qmd|sb[nx]|qix|tfw|tifw|wld|hdr|msk|ovr|gsb|(aux|shp|tif)\.xml)$/i;
const SHAPES = /\.(shp|gpkg|km[lz]|dxf|geojson)$/i;
const RASTER_OR_CLOUD = /\.(tiff?|asc|hgt|la[sz]|xyz|img|flt|bil|dem)$/i;
const DOCUMENT = /\.(pdf|docx?|odt|rtf|pptx?|md|log|eml|msg)$/i;
const NAME_FIELD = /^(gnis|stream|river|water|creek)?_?(name|nom|nombre|nome|naam|navn|namn|nimi)$/i;
/** In the heading of a table, which would else be taken for surveyed points. */
const LOAD_COLUMN = /(^|[,;\t])\s*"?(load|within)"?\s*($|[,;\t])/i;
/** A standard is a page or two, and lies at hand. */
const [MAX_STANDARD_BYTES, STANDARD_FOLDERS] = [1e5, ['.', 'standards']];

/** A design's file often has surfaces too, and a surface's may have alignments with no profile. */
function hasDesignProfile(file: InputFile): boolean {
  let tail = '';
  for (const chunk of textChunks(file)) {
    if (/<(\w+:)?ProfAlign\b/.test(tail + chunk)) return true;
    tail = chunk.slice(-40);
  }
  return false;
}

/** A file's fault is left to the check of the draft, which tells it beside the file's field. */
async function readUpToFault(read: () => void | Promise<void>): Promise<void> {
  try {
    await read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

async function kindOfLandXml(file: InputFile): Promise<FileKind> {
  if (!hasDesignProfile(file)) return 'terrain';
  let hasGround = false;
  const open = ({ name, attributes }: XmlElement): void => {
    hasGround ||= name === 'Surface' && likenessToGround(attributes) >= 0;
  };
  await readUpToFault(() => readXml(file, { open }));
  return hasGround ? 'designWithGround' : 'design';
}

async function kindOfShapes(path: string): Promise<FileKind> {
  let [hasPolygons, hasLines, hasPoints] = [false, false, false];
  const look = (feature: Feature): void => {
    hasPolygons ||= shapesOf(feature, 'polygons').length > 0;
    hasLines ||= feature.lines.length > 0;
    hasPoints ||= feature.points.length > 0;
  };
  await readUpToFault(() => readVectorFile({ path, name: path }, {}, '', look, []));
  if (hasPolygons) return 'zones';
  return hasLines ? 'crossings' : hasPoints ? 'destinations' : 'zones';
}

/** The field in which a file's lines have their names, if it has one. */
export async function nameFieldOf(path: string): Promise<string | null> {
  let found: string | undefined;
  const look = ({ fields }: Feature): void => {
    found ??= Object.keys(fields).find((field) => NAME_FIELD.test(field) && String(fields[field] ?? '').trim());
  };
  await readUpToFault(() => readVectorFile({ path: requireReadable(path), name: path }, {}, '', look, []));
  return found ?? null;
}

/** One that cannot be parsed is left to the opening of a problem, which tells its fault. */
async function kindOfKeys(path: string): Promise<FileKind> {
  let kind: FileKind = 'problem';
  await readUpToFault(async () => {
    const content = problemIn(await readJsonOrYaml(path));
    const has = (keys: string[]): boolean => isRecord(content) && keys.some((key) => key in content);
    if (!has(['terrain', 'standard', 'start', 'end', 'baseline', 'network']))
      kind = has(Object.keys(settingsShape)) ? 'standard' : 'other';
  });
  return kind;
}

async function kindOfContent(file: InputFile): Promise<FileKind> {
  if (isArchive(file)) {
    const paths = (await (await import('../formats/archive.js')).unpack(file)).map(({ path }) => path);
    return paths.some((path) => SHAPES.test(path)) && !paths.some((path) => RASTER_OR_CLOUD.test(path))
      ? kindOfShapes(file.path)
      : 'terrain';
  }
  const head = textHead(file);
  if (/<(\w+:)?LandXML/.test(head)) return kindOfLandXml(file);
  if (/^terrain\s*:|"(terrain|problem|standard)"\s*:/m.test(head) && !/"features"\s*:/.test(head)) return 'problem';
  if (!/^\s*\{/.test(head)) return LOAD_COLUMN.test(head.split('\n')[0]) ? 'destinations' : 'terrain';
  return /"(features|coordinates|geometry)"\s*:/.test(head) ? kindOfShapes(file.path) : kindOfKeys(file.path);
}

export async function kindOf(path: string): Promise<FileKind> {
  requireReadable(path);
  if (isPattern(path) || (existsSync(path) && statSync(path).isDirectory())) return 'terrain';
  if (COMPANION.test(path)) return 'companion';
  const file = new InputFile(path);
  try {
    if (DOCUMENT.test(path)) return 'other';
    // A pipe can be read only once.
    if (YAML_NAME.test(path)) return statSync(path).isFile() ? await kindOfKeys(path) : 'problem';
    if (SHAPES.test(path)) return await kindOfShapes(path);
    return RASTER_OR_CLOUD.test(path) ? 'terrain' : await kindOfContent(file);
  } finally {
    file.close();
  }
}

/** An office's own, in the workbench's folder. */
export async function standardsIn(workspace: Workspace): Promise<string[]> {
  const found: string[] = [];
  for (const folder of STANDARD_FOLDERS)
    await readUpToFault(async () => {
      for (const { path } of workspace.list(folder).filter(({ name }) => YAML_NAME.test(name))) {
        const file = statSync(path, { throwIfNoEntry: false });
        if (file?.isFile() && file.size < MAX_STANDARD_BYTES && (await kindOfKeys(path)) === 'standard')
          found.push(path);
      }
    });
  return found;
}
