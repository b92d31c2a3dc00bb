/** What a file that comes with no word of its purpose is most likely for. */
import { existsSync, statSync } from 'node:fs';
import { requireReadable } from '../formats/file-scope.js';
import { InputFile, isArchive } from '../formats/input-file.js';
import { shapesOf } from '../formats/problem/features.js';
import { likenessToGround } from '../formats/terrain/landxml.js';
import { isPattern } from '../formats/terrain/tiles/find.js';
import { textChunks, textHead } from '../formats/text/decode.js';
import { readXml, type XmlElement } from '../formats/text/xml.js';
import type { Feature } from '../formats/vector/feature.js';
import { readVectorFile } from '../formats/vector/vector-file.js';
import type { FileKind } from '../report/workbench-api.js';
import { InputError } from '../shared/errors.js';

const COMPANION = /\.(prj|shx|dbf|cpg|qmd|sb[nx]|qix|tfw|tifw|wld|hdr|msk|ovr|gsb|(aux|shp|tif)\.xml)$/i;
const SHAPES = /\.(shp|gpkg|km[lz]|dxf|geojson)$/i;
const RASTER_OR_CLOUD = /\.(tiff?|asc|hgt|la[sz]|xyz|img|flt|bil|dem)$/i;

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
  let [hasPolygons, hasLines] = [false, false];
  const look = (feature: Feature): void => {
    hasPolygons ||= shapesOf(feature, 'polygons').length > 0;
    hasLines ||= feature.lines.length > 0;
  };
  await readUpToFault(() => readVectorFile({ path, name: path }, {}, '', look, []));
  return hasLines && !hasPolygons ? 'crossings' : 'zones';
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
  if (!/^\s*\{/.test(head)) return 'terrain';
  return /"(features|coordinates|geometry)"\s*:/.test(head) ? kindOfShapes(file.path) : 'problem';
}

export async function kindOf(path: string): Promise<FileKind> {
  requireReadable(path);
  if (isPattern(path) || (existsSync(path) && statSync(path).isDirectory())) return 'terrain';
  if (COMPANION.test(path)) return 'companion';
  const file = new InputFile(path);
  try {
    if (/\.ya?ml$/i.test(path)) return 'problem';
    if (SHAPES.test(path)) return await kindOfShapes(path);
    return RASTER_OR_CLOUD.test(path) ? 'terrain' : await kindOfContent(file);
  } finally {
    file.close();
  }
}
