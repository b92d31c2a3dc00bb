/** The small files that GIS programs save beside a raster. */
import { existsSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError } from '../../shared/errors.js';
import { type Crs, CrsError } from '../crs/crs.js';
import { isLocal, lengthUnitIn, parseCrs } from '../crs/parse.js';
import { readText } from '../text/decode.js';
import { parseDecimal } from '../text/numbers.js';
import type { Placement, TerrainSource } from './source.js';

const MAX_SIDECAR_MEGABYTES = 16;

/** The first file that is not empty and has one of these endings, in place of the extension or after it. */
export function findSidecar(path: string, ...endings: string[]): string | undefined {
  const stem = path.slice(0, path.length - extname(path).length);
  return endings
    .flatMap((ending) => [ending, ending.toUpperCase()])
    .flatMap((ending) => [path + ending, stem + ending])
    .find((candidate) => existsSync(candidate) && statSync(candidate).size > 0);
}

export function readSidecar(path: string): string {
  return readText(path, MAX_SIDECAR_MEGABYTES);
}

/** What a .prj file beside `path` says, if there is one. */
export function projectionFile(path: string): Pick<TerrainSource, 'crs' | 'crsUnit'> {
  const found = findSidecar(path, '.prj');
  const text = found ? readSidecar(found).trim() : '';
  if (!text) return {};
  const crsUnit = lengthUnitIn(text);
  if (isLocal(text)) return { crsUnit };
  const crs = (): Crs => {
    try {
      return parseCrs(text);
    } catch (cause) {
      throw cause instanceof CrsError ? new CrsError(`in ${found} ${cause.message}`, { cause }) : cause;
    }
  };
  return { crs, crsUnit };
}

export function worldFile(path: string): Placement | undefined {
  const found = findSidecar(path, '.tfw', '.tifw', '.wld');
  if (!found) return undefined;
  const words = readSidecar(found).trim().split(/\s+/);
  const numbers = words.map((word) => parseDecimal(word.replace(',', '.')) ?? Number.NaN);
  if (numbers.length !== 6 || !numbers.every(Number.isFinite))
    throw new InputError(`${found}: a world file must hold six numbers, one on each line.`);
  const [xPerColumn, yPerColumn, xPerRow, yPerRow, x, y] = numbers;
  return { x, y, xPerColumn, yPerColumn, xPerRow, yPerRow };
}
