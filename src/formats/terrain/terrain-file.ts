/** Opens a terrain of any format, in one file or in many. */
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../shared/errors.js';
import { boundsOf, boxesMeet } from '../../shared/terrain/bounds.js';
import type { Crs } from '../crs/crs.js';
import { shiftedNear } from '../crs/datum.js';
import { mayRead } from '../file-scope.js';
import type { InputFile } from '../input-file.js';
import { projectionFile } from '../sidecars.js';
import { readSource } from './detect.js';
import { middleOf } from './extent.js';
import { checkRaster, type Ground, groundOf, type Opened } from './ground.js';
import { declaredCrs, seemsSwapped } from './settle.js';
import { extentOf, type TerrainOptions } from './source.js';
import { findTiles, hashOfFiles } from './tiles/find.js';

export interface TerrainFile extends Ground {
  /** For messages. */
  path: string;
  /** As it was asked for. */
  paths: string | string[];
  /** Whether all its files have one CRS and one unit of heights. */
  isUniform: boolean;
  /** Choices that were made in reading it, as the settings that would make them again. */
  settled: TerrainOptions;
  hash(): string;
}

/** `beside` is where a .prj may lie: by the file itself, or by the .gz that it came out of. */
async function open(file: InputFile, beside: string, options: TerrainOptions, isTile: boolean): Promise<Opened> {
  try {
    const read = await readSource(file, options, isTile);
    const source = read.crs ? read : { ...read, ...projectionFile(beside) };
    if (source.surface.kind === 'raster') checkRaster(file, source.surface, isTile ? 1 : 2);
    if ((options.band ?? 1) > 1 && !source.hasBands)
      throw file.error(
        `terrain.band is ${options.band}, but only a GeoTIFF, or a raster that GDAL reads, can have more than one band.`,
      );
    const { swappedColumns: columns } = source;
    const crs = columns ? declaredCrs(file, source, options, []) : null;
    if (!crs && !source.isNorthFirst) return { file, source };
    const extent = extentOf(source.surface);
    const holdsStart = !isTile && options.start && boxesMeet(boundsOf(options.start.slice(0, 2)), extent);
    if (holdsStart && source.isNorthFirst) {
      const doubt = `The header says that x is the northing, but the start lies on the points in the file's own order, so that is kept and exports are mirrored. To mend that, set terrain.columns to ${columns}, and give points east first.`;
      return { file, source: { ...source, notes: () => [doubt, ...(source.notes?.() ?? [])] } };
    }
    if (holdsStart || !(source.isNorthFirst || (crs && seemsSwapped(crs, extent)))) return { file, source };
    const swapped = (await open(file, beside, { ...options, columns }, isTile)).source;
    const reason = source.isNorthFirst ? 'The header has' : 'The points fit their CRS only with';
    const note = `${reason} northing before easting, so the points are read so. To change that, set terrain.columns, now ${columns}.`;
    return { file, source: { ...swapped, settled: { columns }, notes: () => [note, ...(swapped.notes?.() ?? [])] } };
  } finally {
    file.close();
  }
}

async function withDatumShift(
  { crs, extent }: Ground,
  { datumShift, hash }: TerrainOptions,
  folder: string,
  notes: string[],
): Promise<Crs | null> {
  if (!crs && datumShift !== undefined)
    throw new InputError('terrain.datumShift needs a terrain with a CRS: set terrain.crs.');
  if (!crs) return null;
  if (Array.isArray(datumShift)) return { ...crs, shift: `+towgs84=${datumShift}` };
  const named =
    crs.gridPath && [resolve(folder, crs.gridPath), crs.gridPath].find((path) => mayRead(path) && existsSync(path));
  const grid = datumShift ?? named;
  if (grid) return (await import('../crs/shift-grid.js')).withShiftGrid(crs, grid, middleOf(extent));
  if (crs.gridPath)
    notes.push(`The CRS names the grid ${crs.gridPath}, which is not found. Give its path in terrain.datumShift.`);
  // Terrain in degrees is worked in UTM, so the designs of a stored run rest on the shift that it was solved with.
  if (hash !== undefined && crs.metersPerUnit === null) return crs;
  const shifted = shiftedNear(crs, middleOf(extent));
  if (shifted.doubt)
    notes.push(
      `${shifted.doubt}. That bears on zones and points from other datums, and on GeoJSON exports. For better, give an NTv2 grid in terrain.datumShift.`,
    );
  // No shift at all cannot be written down, so that a stored run would not come back to it.
  return crs.metersPerUnit === null && !shifted.shift ? crs : shifted;
}

/** The files are open while `use` runs. A path may name a folder, an archive or a pattern. */
export async function withTerrainFile<Result>(
  paths: string | string[],
  options: TerrainOptions,
  use: (terrain: TerrainFile) => Result | Promise<Result>,
): Promise<Result> {
  const { name, tiles, origins, notes } = await findTiles([paths].flat());
  const opened: Opened[] = [];
  try {
    for (const { file, beside } of tiles) opened.push(await open(file, beside, options, tiles.length > 1));
    const { isUniform, ...ground } =
      opened.length === 1
        ? { ...(await groundOf(opened[0], options)), isUniform: true }
        : await (await import('./tiles/join.js')).joinTiles(name, opened, options);
    const crs = await withDatumShift(ground, options, dirname(origins[0].path), notes);
    const shift =
      crs?.metersPerUnit === null && crs.shift && !crs.grid
        ? crs.shift.split('=')[1].split(',').map(Number)
        : undefined;
    const readerVersion = opened.map(({ source }) => source.settled?.readerVersion).find(Boolean);
    return await use({
      ...ground,
      crs,
      path: name,
      paths,
      isUniform,
      settled: {
        ...(opened.length === 1 ? opened[0].source.settled : readerVersion && { readerVersion }),
        datumShift: options.datumShift ?? shift,
      },
      hash: () =>
        hashOfFiles([
          ...origins,
          ...opened.flatMap(({ file, source }) => (origins.includes(file) ? (source.parts ?? []) : [])),
        ]),
      notes: () => [...new Set([...ground.notes(), ...notes])],
    });
  } catch (cause) {
    if (cause instanceof RangeError && cause.message.includes('allocation failed'))
      throw new InputError(`${name}: there is not enough memory to read it. A tiled GeoTIFF needs the least.`, {
        cause,
      });
    throw cause;
  } finally {
    for (const { file, source } of opened) {
      source.close?.();
      file.close();
    }
  }
}
