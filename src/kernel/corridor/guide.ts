// The cost to go needs a fine grid to see a narrow valley, and most of the area is not worth one. So a coarse grid first
// finds the cost from the start and to the goal, and a finer grid covers only the cells where their sum is least. In a
// large area that is done twice, as a coarse grid ranks its best few cells badly.
import { Doubles, doubles, NO_DOUBLES, vectors } from '../memory';
import { clamp, greater, lesser } from '../numbers';
import { buildGrid, CostGrid, cellOf, finestSize, HEADINGS, toGoOf } from './cost-grid';
import { Columns, findCostToGo, turningRadius, turnsOn } from './cost-to-go';
import { Query, turnAround } from './query';
import { valueAtRank } from './selection';

/** For each cell of the coarse grid. */
const MIDDLE_CELLS: f64 = 1;
const FINE_CELLS: f64 = 2;
const MAX_FINE_CELLS: f64 = 250_000;
/** A fine cell's side in turning radii, for the narrowest search and the broadest. On larger cells curves go unseen. */
const LEAST_SIZE: f64 = 0.25;
const GREATEST_SIZE: f64 = 0.55;
/** Of the area: the least that a fine grid covers, and the most in the narrowest search and in the broadest. */
const LEAST_SHARE: f64 = 0.03;
const NARROW_SHARE: f64 = 0.05;
const BROAD_SHARE: f64 = 0.3;
/** Where cells of that size cover less of the area than this, there is a middle grid. */
const COARSE_SHARE: f64 = 0.16;
/** A guide must not miss a way, so its turns are rounded up sooner than down. */
const GUIDE_ROUNDING: f64 = 0.8;

@unmanaged
export class Guide {
  coarse: CostGrid = new CostGrid();
  middle: CostGrid = new CostGrid();
  /** In 32 bits, for each level of each cell: the least cost of a road through it. */
  through: usize = 0;
  capacity: i32 = 0;
  ranking: Doubles = NO_DOUBLES;
  rankingCapacity: i32 = 0;
}

/** Adds each level's least cost to go, on any heading, to `through`; or with `isFirst` starts it. */
function addCostToGo(guide: Guide, grid: CostGrid, isFirst: bool): void {
  for (let row = 0; row < grid.rows; row++)
    for (let column = 0; column < grid.columns; column++) {
      const cell = cellOf(grid, column, row);
      for (let at = 0; at < 4 * cell.levels; at += 16) {
        let least = v128.load(toGoOf(grid, cell, 0) + at);
        for (let heading = 1; heading < HEADINGS; heading++)
          least = f32x4.pmin(least, v128.load(toGoOf(grid, cell, heading) + at));
        const address = guide.through + 4 * cell.first + at;
        v128.store(address, isFirst ? least : f32x4.add(least, v128.load(address)));
      }
    }
}

/** Gives each cell the heights through which a road is among the cheapest. Gives the share of the cells that have any. */
function markPromising(guide: Guide, grid: CostGrid, wanted: f64): f64 {
  const cells = grid.columns * grid.rows;
  if (cells > guide.rankingCapacity) {
    guide.rankingCapacity = grid.cellCapacity;
    guide.ranking = doubles(grid.cellCapacity);
  }
  for (let index = 0; index < cells; index++) {
    const cell = cellOf(grid, index % grid.columns, index / grid.columns);
    let least = Infinity;
    for (let level = 0; level < cell.levels; level++)
      least = lesser(least, f64(load<f32>(guide.through + 4 * (cell.first + level))));
    guide.ranking[index] = least;
  }
  const ceiling = valueAtRank(guide.ranking, cells, min(i32(wanted * f64(cells)), cells - 1));
  let count = 0;
  for (let index = 0; index < cells; index++) {
    const cell = cellOf(grid, index % grid.columns, index / grid.columns);
    cell.low = Infinity;
    cell.high = -Infinity;
    for (let level = 0; level < cell.levels; level++) {
      const through = f64(load<f32>(guide.through + 4 * (cell.first + level)));
      if (!(through <= ceiling && through < Infinity)) continue;
      cell.low = lesser(cell.low, f64(cell.lowest + level) * grid.rise);
      cell.high = greater(cell.high, f64(cell.lowest + level) * grid.rise);
    }
    count += i32(cell.low <= cell.high);
  }
  return f64(count) / f64(cells);
}

/** Marks about this share of the area as promising, and gives the share that it marked. */
function narrowDown(guide: Guide, grid: CostGrid, query: Query, columns: Columns, wanted: f64): f64 {
  if (grid.levelCount > guide.capacity) {
    guide.capacity = grid.levelCapacity;
    guide.through = vectors((grid.levelCapacity >> 2) + 1);
  }
  for (let way = 0; way < 2; way++) {
    findCostToGo(grid, query, columns, turnsOn(grid, query, GUIDE_ROUNDING));
    addCostToGo(guide, grid, way === 0);
    turnAround(query);
  }
  return markPromising(guide, grid, wanted);
}

export function buildFineGrid(guide: Guide, fine: CostGrid, query: Query, columns: Columns): void {
  let last = guide.coarse;
  buildGrid(last, query, query.cells);
  const radii = LEAST_SIZE + query.breadth * (GREATEST_SIZE - LEAST_SIZE);
  const size = greater(radii * turningRadius(query), finestSize(query));
  const affordable = (FINE_CELLS * size * size) / (last.size * last.size);
  const most = NARROW_SHARE + query.breadth * query.breadth * (BROAD_SHARE - NARROW_SHARE);
  const wanted = clamp(affordable, LEAST_SHARE, most);
  const needsMiddle = affordable < COARSE_SHARE;
  let share = narrowDown(guide, last, query, columns, needsMiddle ? BROAD_SHARE : wanted);
  if (needsMiddle && share > 0) {
    guide.middle.guide = last;
    buildGrid(guide.middle, query, lesser((MIDDLE_CELLS * query.cells) / share, MAX_FINE_CELLS));
    const narrower = narrowDown(guide, guide.middle, query, columns, wanted);
    if (narrower > 0) {
      last = guide.middle;
      share = narrower;
    }
  }
  // Where the coarse grid finds no way at all, a finer one may.
  fine.guide = share > 0 ? last : null;
  buildGrid(fine, query, share > 0 ? lesser((FINE_CELLS * query.cells) / share, MAX_FINE_CELLS) : 3 * query.cells);
}
