/** Decides how much of the terrain a problem needs. */
import type { Design } from '../../shared/design.js';
import type { Box, Point2, Section } from '../../shared/problem.js';
import { type Grid, MAX_TILES, TILE_BYTES, tilesAcross, tilesUp } from '../../shared/terrain/terrain.js';
import { TileCover } from '../../shared/terrain/tile-cover.js';
import type { Fail } from './fields.js';

/** About four million samples. Up to here the whole terrain loads, which also gives the report its surroundings. */
const SMALL_TERRAIN_TILES = 64;
/** About 48 million samples, or 190 MB. */
const USUAL_MAX_TILES = 730;
const MIN_HALF_WIDTH = 500;
const MIN_CAPPED_WIDTH = 200;
const HALF_WIDTH_PER_LENGTH = 0.6;
/** Curves and uneven ground keep a road from climbing at its limit all the way. */
const CLIMB_ALLOWANCE = 1.25;

export interface Route {
  /** The start, the via points and the end, in the working frame. */
  stops: Point2[];
  /** Of each stop, roughly; NaN where it is not known. */
  heights: number[];
  boxes: Box[] | null;
  maxGradePercent: number;
  section: Section;
}

function emptyCover(grid: Grid, { section }: Route): TileCover {
  return new TileCover(grid, section.width / 2 + section.maxReach + Math.max(grid.dx, grid.dy));
}

function coverOf(grid: Grid, route: Route, width: number): TileCover {
  const { stops, boxes } = route;
  const cover = emptyCover(grid, route);
  if (boxes) cover.addBoxes(stops[0], boxes, stops[stops.length - 1]);
  else cover.addBand(stops, width / 2);
  return cover;
}

/** Wide enough for a long detour, and for a climb that gains its length in one dogleg. */
function wantedWidth({ stops, heights, maxGradePercent }: Route): number {
  let halfWidth = MIN_HALF_WIDTH;
  const last = stops.length - 1;
  for (const [from, to] of [[0, last], ...stops.slice(1).map((_, i) => [i, i + 1])]) {
    const distance = Math.hypot(stops[to][0] - stops[from][0], stops[to][1] - stops[from][1]);
    const climb = (CLIMB_ALLOWANCE * Math.abs(heights[to] - heights[from]) * 100) / maxGradePercent;
    halfWidth = Math.max(
      halfWidth,
      HALF_WIDTH_PER_LENGTH * distance,
      climb > distance ? Math.sqrt(climb ** 2 - distance ** 2) / 2 : 0,
    );
  }
  return Math.min(1e6, 10 * Math.ceil(halfWidth / 5));
}

export function defaultCorridor(grid: Grid, route: Route): { width: number; notes: string[] } {
  const wanted = wantedWidth(route);
  const fits = (width: number): boolean => coverOf(grid, route, width).size <= USUAL_MAX_TILES;
  if (route.boxes || fits(wanted)) return { width: wanted, notes: [] };
  let [width, tooWide] = [MIN_CAPPED_WIDTH, wanted];
  while (tooWide - width > 10) {
    const middle = 10 * Math.round((width + tooWide) / 20);
    if (fits(middle)) width = middle;
    else tooWide = middle;
  }
  const note =
    `To save memory, the search keeps to a band ${width} m wide, not ${wanted} m. ` +
    'To widen it, set corridorWidth, or a coarser terrain.cellSize.';
  return { width, notes: [note] };
}

export function tilesToLoad(grid: Grid, route: Route, width: number, designs: Design[], fail: Fail): number[] {
  const all = tilesAcross(grid) * tilesUp(grid);
  if (all <= SMALL_TERRAIN_TILES) return Array.from({ length: all }, (_, tile) => tile);
  const cover = coverOf(grid, route, width);
  const checkSize = (cause: string): void => {
    if (cover.size <= MAX_TILES) return;
    const gigabytes = (tiles: number): string => ((tiles * TILE_BYTES) / 1e9).toFixed(1);
    fail(
      `${cause} ${gigabytes(cover.size)} GB of terrain, and the limit is ${gigabytes(MAX_TILES)} GB. ` +
        'Make that smaller, or set a coarser terrain.cellSize.',
    );
  };
  checkSize(route.boxes ? 'the boxes of intersectionPoints cover' : `corridorWidth is ${width}, which covers`);
  for (const design of designs) {
    cover.addDesign(route.stops[0], design, route.stops[route.stops.length - 1]);
    checkSize('the designs cover');
  }
  return cover.tiles();
}
