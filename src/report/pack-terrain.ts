/** The terrain of a report, in ever smaller versions. */
import { clamp } from '../shared/numbers.js';
import { type Grid, type Terrain, TILE_CELLS, TILE_SIDE, tileHeights, tilesAcross } from '../shared/terrain/terrain.js';
import { BLOCK_CELLS, BLOCK_SIDE, type Extent, type PackedBackdrop, type PackedGround } from './contents.js';
import { blockKey, blockPlace } from './footprint.js';
import { encodeHeights } from './height-code.js';
import { packBytes } from './pack.js';

/** How much wider than the designs the map is, so that it fills a view of any shape. */
const MAP_SCALE = 1.9;
/** A network's plan takes the page's whole width. */
const NETWORK_MAP_SCALE = 2.6;
const BACKDROP_SIDES = [520, 360, 240, 120];
/** Real ground never packs into less, so versions with more samples need not be tried. */
const LEAST_BYTES_PER_SAMPLE = 0.6;
/** Heights that are rounded at all are rounded to this share of their spacing, which shading does not show. */
const STEP_PER_SPACING = 1 / 400;

/** Gives the height at a column and a row. Those past the grid's edge repeat the edge. */
function sampleReader(terrain: Terrain): (column: number, row: number) => number {
  const { columns, rows } = terrain.grid;
  const across = tilesAcross(terrain.grid);
  const tiles = new Map(terrain.tiles.map((tile, slot) => [tile, tileHeights(terrain, slot)]));
  const within = (tileColumn: number, tileRow: number, column: number, row: number): number | undefined =>
    tileColumn < 0 || tileColumn >= across
      ? undefined
      : tiles.get(tileRow * across + tileColumn)?.[
          (row - tileRow * TILE_CELLS) * TILE_SIDE + column - tileColumn * TILE_CELLS
        ];
  return (anyColumn, anyRow) => {
    const column = Math.min(anyColumn, columns - 1);
    const row = Math.min(anyRow, rows - 1);
    // A sample on a tile's rim is in its neighbors too, and any of them may be the one that is loaded.
    const east = Math.floor(column / TILE_CELLS);
    const north = Math.floor(row / TILE_CELLS);
    const west = Math.floor((column - 1) / TILE_CELLS);
    const south = Math.floor((row - 1) / TILE_CELLS);
    return (
      within(east, north, column, row) ??
      within(west, north, column, row) ??
      within(east, south, column, row) ??
      within(west, south, column, row) ??
      Number.NaN
    );
  };
}

function roundingStep({ dx, dy }: Grid): number {
  return Math.max(0.005, Math.min(dx, dy) * STEP_PER_SPACING);
}

export function mapAround({ west, south, east, north }: Extent, isNetwork: boolean): Extent {
  const half = ((isNetwork ? NETWORK_MAP_SCALE : MAP_SCALE) * Math.max(east - west, north - south, 100)) / 2;
  const [x, y] = [(west + east) / 2, (south + north) / 2];
  return { west: x - half, south: y - half, east: x + half, north: y + half };
}

export function* backdropVersions(terrain: Terrain, map: Extent): Generator<PackedBackdrop> {
  const { west, south, dx, dy } = terrain.grid;
  const span = (low: number, high: number, samples: number): [first: number, cells: number] => {
    const first = clamp(Math.floor(low), 0, samples - 2);
    return [first, Math.max(1, Math.min(samples - 1, Math.ceil(high)) - first)];
  };
  const [left, cellsAcross] = span((map.west - west) / dx, (map.east - west) / dx, terrain.grid.columns);
  const [bottom, cellsUp] = span((map.south - south) / dy, (map.north - south) / dy, terrain.grid.rows);
  const sample = sampleReader(terrain);
  for (const side of BACKDROP_SIDES) {
    const stride = Math.ceil(Math.sqrt(cellsAcross * cellsUp) / side);
    const [columns, rows] = [cellsAcross, cellsUp].map((cells) => Math.max(1, Math.floor(cells / stride)) + 1);
    const grid = {
      west: west + left * dx,
      south: south + bottom * dy,
      dx: dx * stride,
      dy: dy * stride,
      columns,
      rows,
    };
    const heights = new Float32Array(columns * rows);
    for (let row = 0, i = 0; row < rows; row++)
      for (let column = 0; column < columns; column++)
        heights[i++] = sample(left + column * stride, bottom + row * stride);
    const step = roundingStep(grid);
    yield { grid, step, code: packBytes(encodeHeights(heights, columns, step)) };
  }
}

/** Exact first; then with rounded heights; then with every second sample, every third, and so on. */
export function* groundVersions(terrain: Terrain, fineBlocks: Set<number>, room: number): Generator<PackedGround> {
  const sample = sampleReader(terrain);
  const { dx, dy, columns, rows } = terrain.grid;
  for (let stride = 1, last = false; !last; stride = Math.ceil(stride * 1.3)) {
    const keys = new Set<number>();
    for (const key of fineBlocks) {
      const [column, row] = blockPlace(key);
      keys.add(blockKey(Math.floor(column / stride), Math.floor(row / stride)));
    }
    const count = keys.size * BLOCK_SIDE * BLOCK_SIDE;
    last = keys.size <= 1;
    if (count * LEAST_BYTES_PER_SAMPLE > room && !last) continue;

    const blocks = [...keys].sort((a, b) => a - b).map(blockPlace);
    const heights = new Float32Array(count);
    let i = 0;
    for (const [blockColumn, blockRow] of blocks)
      for (let row = 0; row < BLOCK_SIDE; row++)
        for (let column = 0; column < BLOCK_SIDE; column++)
          heights[i++] = sample((blockColumn * BLOCK_CELLS + column) * stride, (blockRow * BLOCK_CELLS + row) * stride);
    const samples = (fine: number): number => Math.ceil((fine - 1) / stride) + 1;
    const grid = { ...terrain.grid, dx: dx * stride, dy: dy * stride, columns: samples(columns), rows: samples(rows) };
    for (const step of stride === 1 ? [0, roundingStep(grid)] : [roundingStep(grid)])
      yield { grid, blocks, step, code: packBytes(encodeHeights(heights, BLOCK_SIDE, step)) };
  }
}
