// Reads the tiles that shared/terrain/terrain.ts lays out. Positions are meters from the south-west sample;
// "grid" coordinates count cells from there.
import { lesser } from './numbers';
import { measuresAcross } from './settings';

const TILE_SHIFT: i32 = 8;
const TILE_MASK: i32 = 255;
const TILE_SIDE: i32 = 257;
const ROW_BYTES: i32 = TILE_SIDE * 4;

/** In cells. It gives a boundary to the cell east or north of it, whatever the rounding. */
export const NUDGE: f64 = 1e-9;
const RIM_TOLERANCE: f64 = 1e-7;

export let west: f64 = 0;
export let south: f64 = 0;
export let cellWidth: f64 = 1;
export let cellHeight: f64 = 1;
export let cellSize: f64 = 1;
export let cellsPerMeterX: f64 = 1;
export let cellsPerMeterY: f64 = 1;
export let lastColumn: i32 = 0;
export let lastRow: i32 = 0;
let eastRim: f64 = 0;
let northRim: f64 = 0;
let tileTable: usize = 0;
let tilesAcross: i32 = 0;
let emptyTile: usize = 0;

export function setGrid(westX: f64, southY: f64, dx: f64, dy: f64, columns: i32, rows: i32): void {
  west = westX;
  south = southY;
  cellWidth = dx;
  cellHeight = dy;
  cellSize = min(dx, dy);
  cellsPerMeterX = 1 / dx;
  cellsPerMeterY = 1 / dy;
  lastColumn = columns - 2;
  lastRow = rows - 2;
  eastRim = f64(columns - 1) - NUDGE;
  northRim = f64(rows - 1) - NUDGE;
}

export function setTiles(table: usize, across: i32, empty: usize): void {
  tileTable = table;
  tilesAcross = across;
  emptyTile = empty;
}

// @inline
function withinRim(grid: f64, rim: f64): f64 {
  if (grid >= 0 && grid <= rim) return grid;
  return grid > -RIM_TOLERANCE && grid < rim + RIM_TOLERANCE ? lesser(abs(grid), rim) : NaN;
}

/** NaN off the terrain. */
// @inline
export function gridX(x: f64): f64 {
  return withinRim(x * cellsPerMeterX + NUDGE, eastRim);
}

// @inline
export function gridY(y: f64): f64 {
  return withinRim(y * cellsPerMeterY + NUDGE, northRim);
}

/** The address of a cell's south-west sample. A cell off the grid has no ground. */
// @inline
export function cellAt(column: i32, row: i32): usize {
  if (u32(column) > u32(lastColumn) || u32(row) > u32(lastRow)) return emptyTile;
  const tile = load<u32>(tileTable + (usize((row >> TILE_SHIFT) * tilesAcross + (column >> TILE_SHIFT)) << 2));
  return emptyTile + tile + (usize((row & TILE_MASK) * TILE_SIDE + (column & TILE_MASK)) << 2);
}

/** The west and the east sample of a cell's south side. */
// @inline
export function southSide(cell: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(cell));
}

// @inline
export function northSide(cell: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(cell, ROW_BYTES));
}

/** The cell's plane, or with the `ground` model the bilinear surface. NaN where there is no ground. */
// @inline
export function groundAt(x: f64, y: f64): f64 {
  const u = gridX(x);
  const v = gridY(y);
  if (isNaN(u + v)) return NaN;
  const cell = cellAt(i32(u), i32(v));
  const sum = f64x2.add(northSide(cell), southSide(cell));
  const rise = f64x2.sub(northSide(cell), southSide(cell));
  const a = u - floor(u) - 0.5;
  const b = v - floor(v) - 0.5;
  const tilt = measuresAcross ? a : 0;
  const westPart = f64x2.extract_lane(sum, 0) * (0.25 - 0.5 * a) + f64x2.extract_lane(rise, 0) * b * (0.5 - tilt);
  return westPart + f64x2.extract_lane(sum, 1) * (0.25 + 0.5 * a) + f64x2.extract_lane(rise, 1) * b * (0.5 + tilt);
}

/** Takes coordinates in the working frame. */
export function groundHeight(x: f64, y: f64): f64 {
  return groundAt(x - west, y - south);
}
