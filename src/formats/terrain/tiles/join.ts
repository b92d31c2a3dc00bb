/** Many files as one terrain. Tiles that differ in CRS or spacing are brought onto one lattice, and named. */
import { InputError } from '../../../shared/errors.js';
import type { Box, Point2 } from '../../../shared/problem.js';
import { boundsOf } from '../../../shared/terrain/bounds.js';
import { MAX_GRID_SIDE } from '../../../shared/terrain/terrain.js';
import { conversionOf } from '../../crs/conversion.js';
import type { Transform } from '../../crs/crs.js';
import { shiftedNear } from '../../crs/datum.js';
import type { InputFile } from '../../input-file.js';
import { shown } from '../../text/phrases.js';
import { describeExtent, METERS_PER_DEGREE, middleOf, unionOf } from '../extent.js';
import { type Ground, groundOf, type Opened } from '../ground.js';
import { PointsBuilder } from '../points-builder.js';
import { type HeightRange, Samples } from '../samples.js';
import { statedCrs } from '../settle.js';
import { extentOfRaster, type TerrainOptions, type TerrainSource } from '../source.js';
import { mosaicOf, type Piece } from './mosaic.js';
import { otherProductsAmong } from './other-products.js';

const OUTLINE_STEPS = 4;
const MAX_LIKE_NOTES = 3;

interface Tile {
  file: InputFile;
  source: TerrainSource;
  ground: Ground;
}

function groupsOf<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Of equally large groups, the first. */
function commonest<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[] {
  return groupsOf(items, keyOf).sort((a, b) => b.length - a.length)[0] ?? [];
}

/** The subject of a note, and the form of "to be" that goes with it. */
function named(tiles: { file: InputFile }[]): string {
  return tiles.length === 1
    ? `The tile ${tiles[0].file.name} is`
    : `${tiles.length} tiles, such as ${tiles[0].file.name}, are`;
}

function withoutPictures(opened: Opened[], notes: string[]): Opened[] {
  const pictures = opened.filter(({ source }) => source.isPicture);
  if (pictures.length === 0 || pictures.length === opened.length) return opened;
  notes.push(`${named(pictures)} left out, being 8-bit pictures among grids of heights.`);
  return opened.filter(({ source }) => !source.isPicture);
}

function withoutOtherProducts(opened: Opened[], notes: string[]): Opened[] {
  const others = new Set(otherProductsAmong(opened));
  if (others.size > 0)
    notes.push(
      `${named([...others])} left out, being named as a surface with trees or another product than the ground. To choose, give a pattern.`,
    );
  return opened.filter((tile) => !others.has(tile));
}

function withSharedCrs(opened: Opened[], options: TerrainOptions, notes: string[]): Opened[] {
  const lacking = new Set(opened.filter(({ source }) => !statedCrs(source)));
  const [model] = commonest(
    opened.filter((tile) => !lacking.has(tile)),
    ({ source }) => statedCrs(source)?.name,
  );
  if (!model || lacking.size === 0 || options.crs !== undefined) return opened;
  notes.push(`${named([...lacking])} without a usable CRS, and taken to have that of ${model.file.name}.`);
  const { crs, crsUnit, crsHeightUnit } = model.source;
  return opened.map((tile) =>
    lacking.has(tile) ? { ...tile, source: { ...tile.source, crs, crsUnit, crsHeightUnit } } : tile,
  );
}

/** Points are joined before they are triangulated, or each tile would end at its own outermost points. */
function withPointsJoined(opened: Opened[]): Opened[] {
  const keyOf = ({ source }: Opened): unknown => {
    const { surface, unit, drawingUnit, heightUnit, crsUnit, crsHeightUnit } = source;
    const isJoinable =
      surface.kind === 'cloud' || (surface.kind === 'points' && !surface.outlines?.length && !surface.voids?.length);
    return isJoinable
      ? JSON.stringify([surface.kind, statedCrs(source)?.name, unit, drawingUnit, heightUnit, crsUnit, crsHeightUnit])
      : source;
  };
  return groupsOf(opened, keyOf).map((group) => {
    const [{ file, source }] = group;
    if (group.length === 1) return group[0];
    const surfaces = group.map((tile) => tile.source.surface);
    const notes = (): string[] => group.flatMap((tile) => tile.source.notes?.() ?? []);
    const tiles = surfaces.flatMap((surface) => (surface.kind === 'cloud' ? surface.tiles : []));
    if (source.surface.kind === 'cloud')
      return { file, source: { ...source, notes, surface: { kind: 'cloud', tiles } } };
    const builder = new PointsBuilder();
    for (const surface of surfaces) if (surface.kind === 'points') builder.addAll(surface);
    const areContours = surfaces.some((surface) => surface.kind === 'points' && surface.areContours);
    return { file, source: { ...source, notes, surface: { ...builder.points(), areContours } } };
  });
}

/** A note that every tile gives in its own words is cut to a few. */
function fewOfEach(notes: string[]): string[] {
  return groupsOf([...new Set(notes)], (note) => note.slice(-40)).flatMap((alike) =>
    alike.length > MAX_LIKE_NOTES ? [`${alike[0]} The like holds for ${alike.length - 1} more tiles.`] : alike,
  );
}

function cellAreaOf({ ground: { samples, unit } }: Tile): number {
  const { xPerColumn, yPerColumn, xPerRow, yPerRow } = samples.placement;
  return Number(
    (Math.abs(xPerColumn * yPerRow - xPerRow * yPerColumn) * (unit ?? METERS_PER_DEGREE) ** 2).toPrecision(5),
  );
}

/** From the model's coordinates to the tile's, and back. */
function transformsOf(tile: Tile, model: Ground): [Transform, Transform] {
  const { crs, unit } = tile.ground;
  if (crs && model.crs && crs.name !== model.crs.name) {
    const conversion = conversionOf(crs, shiftedNear(model.crs, middleOf(model.extent)), model.extent);
    return [conversion.fromTerrain, conversion.toTerrain];
  }
  if (Boolean(crs) !== Boolean(model.crs))
    throw tile.file.error('of this tile and the others, only one kind has a CRS. Set terrain.crs.');
  const scale = (model.unit ?? 1) / (unit ?? 1);
  return [([x, y]) => [x * scale, y * scale], ([x, y]) => [x / scale, y / scale]];
}

/** The model's columns and rows around the tile's samples, and `rim` of its cells beyond. */
function footprintOf({ ground: { samples } }: Tile, toModel: Transform, model: Samples, rim: number): Box {
  const outline: number[] = [];
  for (let i = 0; i <= OUTLINE_STEPS; i++) {
    for (let j = 0; j <= OUTLINE_STEPS; j += i % OUTLINE_STEPS === 0 ? 1 : OUTLINE_STEPS) {
      const [column, row] = [
        (i * (samples.columns - 1 + 2 * rim)) / OUTLINE_STEPS - rim,
        (j * (samples.rows - 1 + 2 * rim)) / OUTLINE_STEPS - rim,
      ];
      outline.push(...model.indexOf(toModel(samples.positionOf(column, row))));
    }
  }
  return boundsOf(outline);
}

function noteDifferences(tiles: Tile[], model: Tile, notes: string[]): void {
  const foreign = tiles.filter(({ ground }) => ground.crs?.name !== model.ground.crs?.name);
  if (foreign.length > 0)
    notes.push(
      `${named(foreign)} in another CRS, and resampled into ${shown(model.ground.crs?.name)}, in which the problem gives its points.`,
    );
  const coarser = tiles.filter(
    (tile) => tile.ground.crs?.name === model.ground.crs?.name && cellAreaOf(tile) !== cellAreaOf(model),
  );
  if (coarser.length > 0)
    notes.push(`${named(coarser)} of another spacing than ${model.file.name}, and resampled at that one's.`);
  const twins = groupsOf(tiles, ({ ground }) => describeExtent(ground.extent)).find((group) => group.length > 1);
  if (twins)
    notes.push(
      `${twins[0].file.name} and ${twins[1].file.name} cover the same ground, and the finer or the later is used. If one is a surface with trees, give a pattern that leaves it out.`,
    );
}

function rangeOfTiles(tiles: Tile[], effort: number): HeightRange {
  const cost = ({ file, ground: { samples } }: Tile): number => Math.max(file.size, samples.columns * samples.rows);
  const stride = Math.ceil(Math.min(tiles.length, tiles.reduce((sum, tile) => sum + cost(tile), 0) / effort));
  const range = { low: Infinity, high: -Infinity, complete: stride === 1 };
  for (const tile of tiles.filter((_, i) => i % stride === 0)) {
    const { low, high, complete } = tile.ground.heightRange(effort);
    Object.assign(range, {
      low: Math.min(range.low, low),
      high: Math.max(range.high, high),
      complete: range.complete && complete,
    });
    release(tile);
  }
  return range;
}

function release({ file, source, ground }: Tile): void {
  ground.samples.release();
  source.close?.();
  file.close();
}

function mosaicGround(name: string, tiles: Tile[], notes: string[]): Ground {
  const [model] = commonest(tiles, ({ ground }) => ground.crs?.name).sort((a, b) => cellAreaOf(a) - cellAreaOf(b));
  noteDifferences(tiles, model, notes);
  const lattice = model.ground.samples;
  // Finer tiles win where tiles overlap, and of equals the later one, as in GDAL.
  const placed = tiles
    .toReversed()
    .sort((a, b) => cellAreaOf(a) - cellAreaOf(b))
    .map((tile) => {
      const [toOwn, toModel] = transformsOf(tile, model.ground);
      const [inner, outer] = [0, 0.51].map((rim) => footprintOf(tile, toModel, lattice, rim));
      if (!Number.isFinite(outer.x[0] + outer.y[0]))
        throw tile.file.error(`the tile has no place in the CRS of ${model.file.name}.`);
      return { tile, toOwn, inner, outer };
    });
  const { x, y } = unionOf(placed.map(({ inner }) => inner));
  const [[left, right], [top, bottom]] = [x, y].map(([low, high]) => [Math.ceil(low - 0.01), Math.floor(high + 0.01)]);
  const [columns, rows] = [right - left + 1, bottom - top + 1];
  if (!(Math.min(columns, rows) >= 2 && Math.max(columns, rows) <= MAX_GRID_SIDE)) {
    const distance = ({ inner }: { inner: Box }): number => Math.hypot(inner.x[0], inner.y[0]);
    const [farthest] = placed.toSorted((a, b) => distance(b) - distance(a));
    throw new InputError(
      `${name}: its tiles span ${columns} × ${rows} samples, but each side must have from 2 to ${MAX_GRID_SIDE}. ` +
        `The farthest from ${model.file.name} is ${farthest.tile.file.name}. Give a pattern that picks the site's tiles.`,
    );
  }
  const pieces = placed.map(
    ({ tile, toOwn, outer }): Piece => ({
      reach: { x: [outer.x[0] - left, outer.x[1] - left], y: [outer.y[0] - top, outer.y[1] - top] },
      toOwn: ([column, row]: Point2) =>
        tile.ground.samples.indexOf(toOwn(lattice.positionOf(column + left, row + top))),
      samples: () => tile.ground.samples,
      release: () => release(tile),
    }),
  );
  const [west, north] = lattice.positionOf(left, top);
  const raster = mosaicOf({ columns, rows, placement: { ...lattice.placement, x: west, y: north } }, pieces);
  return {
    ...model.ground,
    samples: new Samples(raster),
    extent: extentOfRaster(raster),
    heightRange: (effort) => rangeOfTiles(tiles, effort),
  };
}

export async function joinTiles(
  name: string,
  opened: Opened[],
  options: TerrainOptions,
): Promise<Ground & { isUniform: boolean }> {
  const notes: string[] = [];
  const withGround = opened.filter(({ source: { surface } }) => surface.kind !== 'cloud' || surface.tiles.length > 0);
  if (withGround.length === 0) throw new InputError(`${name}: none of its tiles has ground points.`);
  const kept = withoutOtherProducts(withoutPictures(withGround, notes), notes);
  const tiles: Tile[] = [];
  for (const tile of withPointsJoined(withSharedCrs(kept, options, notes)))
    tiles.push({ ...tile, ground: await groundOf(tile, options) });
  const ground = tiles.length === 1 ? tiles[0].ground : mosaicGround(name, tiles, notes);
  return {
    ...ground,
    format: `${[...new Set(tiles.map((tile) => tile.ground.format))].join(' and ')}, in ${opened.length} files`,
    isUniform: tiles.every(
      (tile) =>
        tile.ground.crs?.name === ground.crs?.name &&
        tile.ground.unit === ground.unit &&
        tile.ground.heightUnit === ground.heightUnit,
    ),
    notes: () => fewOfEach([...notes, ...tiles.flatMap((tile) => tile.ground.notes())]),
    voidNotes: () => fewOfEach(tiles.flatMap((tile) => tile.ground.voidNotes())),
  };
}
