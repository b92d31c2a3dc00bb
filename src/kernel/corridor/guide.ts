// The cost to go needs a fine grid to see a narrow valley, and most of the area is not worth one. So a coarse grid first
// finds the cost from the start and to the goal, and a finer grid covers only the cells where their sum is least. In a
// large area that is done twice, as a coarse grid ranks its best few cells badly.
import { tuning } from '../generated/tables';
import { Doubles, doubles, NO_DOUBLES, vectors } from '../memory';
import { clamp, greater, lesser } from '../numbers';
import { buildGrid, CostGrid, cellOf, finestSize, HEADINGS, toGoOf } from './cost-grid';
import { Columns, findCostToGo, turningRadius, turnsOn } from './cost-to-go';
import { Query, turnAround } from './query';
import { valueAtRank } from './selection';

const MAX_FINE_CELLS: f64 = 250_000;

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
    findCostToGo(grid, query, columns, turnsOn(grid, query, tuning.guideTurnRounding));
    addCostToGo(guide, grid, way === 0);
    turnAround(query);
  }
  return markPromising(guide, grid, wanted);
}

export function buildFineGrid(guide: Guide, fine: CostGrid, query: Query, columns: Columns): void {
  let last = guide.coarse;
  buildGrid(last, query, query.cells);
  const radii = tuning.narrowCellSize + query.breadth * (tuning.broadCellSize - tuning.narrowCellSize);
  const size = greater(radii * turningRadius(query), finestSize(query));
  const affordable = (tuning.fineCells * size * size) / (last.size * last.size);
  const most =
    tuning.narrowFineShare + query.breadth * query.breadth * (tuning.broadFineShare - tuning.narrowFineShare);
  const wanted = clamp(affordable, tuning.leastFineShare, most);
  const needsMiddle = affordable < tuning.middleGridBelow;
  let share = narrowDown(guide, last, query, columns, needsMiddle ? tuning.broadFineShare : wanted);
  if (needsMiddle && share > 0) {
    guide.middle.guide = last;
    buildGrid(guide.middle, query, lesser((tuning.middleCells * query.cells) / share, MAX_FINE_CELLS));
    const narrower = narrowDown(guide, guide.middle, query, columns, wanted);
    if (narrower > 0) {
      last = guide.middle;
      share = narrower;
    }
  }
  // Where the coarse grid finds no way at all, a finer one may.
  fine.guide = share > 0 ? last : null;
  buildGrid(
    fine,
    query,
    share > 0 ? lesser((tuning.fineCells * query.cells) / share, MAX_FINE_CELLS) : 3 * query.cells,
  );
}
