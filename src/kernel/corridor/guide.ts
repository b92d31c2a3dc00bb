// The cost to go needs a fine grid to see a narrow valley, and most of the area is not worth one. So a coarse grid first
// finds the cost from the start and to the goal, and a finer grid covers only the cells where their sum is least. In a
// large area that is done twice, as a coarse grid ranks its best few cells badly.
import { tuning } from '../generated/tables';
import { Doubles, doubles, NO_DOUBLES } from '../memory';
import { clamp, greater, lesser } from '../numbers';
import { CostGrid, cellOf, finestSize, frame, HEADINGS, toGoOf } from './cost-grid';
import { Columns } from './cost-to-go';
import { fillGrids, findCostsToGo, GridStore } from './leg-grids';
import { gridOf, Leg, Legs, legOf, Tier } from './legs';
import { Query, turnAround, turningRadius } from './query';
import { valueAtRank } from './selection';

const MAX_FINE_CELLS: f64 = 250_000;

@unmanaged
export class Guide {
  coarse: GridStore = new GridStore();
  middle: GridStore = new GridStore();
  fine: GridStore = new GridStore();
  ranking: Doubles = NO_DOUBLES;
  rankingCapacity: i32 = 0;
}

/** Adds each level's least cost to go, on any heading, to `through`; or with `isFirst` starts it. */
function addCostToGo(grid: CostGrid, isFirst: bool): void {
  for (let row = 0; row < grid.rows; row++)
    for (let column = 0; column < grid.columns; column++) {
      const cell = cellOf(grid, column, row);
      for (let at = 0; at < 4 * cell.levels; at += 16) {
        let least = v128.load(toGoOf(grid, cell, 0) + at);
        for (let heading = 1; heading < HEADINGS; heading++)
          least = f32x4.pmin(least, v128.load(toGoOf(grid, cell, heading) + at));
        const address = grid.through + 4 * cell.first + at;
        v128.store(address, isFirst ? least : f32x4.add(least, v128.load(address)));
      }
    }
}

/** Gives each cell the heights through which a road is among the cheapest. */
function markPromising(guide: Guide, grid: CostGrid, wanted: f64): void {
  const cells = grid.columns * grid.rows;
  if (cells > guide.rankingCapacity) {
    guide.rankingCapacity = cells + (cells >> 1);
    guide.ranking = doubles(guide.rankingCapacity);
  }
  for (let index = 0; index < cells; index++) {
    const cell = cellOf(grid, index % grid.columns, index / grid.columns);
    let least = Infinity;
    for (let level = 0; level < cell.levels; level++)
      least = lesser(least, f64(load<f32>(grid.through + 4 * (cell.first + level))));
    guide.ranking[index] = least;
  }
  const ceiling = valueAtRank(guide.ranking, cells, min(i32(wanted * f64(cells)), cells - 1));
  let count = 0;
  for (let index = 0; index < cells; index++) {
    const cell = cellOf(grid, index % grid.columns, index / grid.columns);
    cell.low = Infinity;
    cell.high = -Infinity;
    for (let level = 0; level < cell.levels; level++) {
      const through = f64(load<f32>(grid.through + 4 * (cell.first + level)));
      if (!(through <= ceiling && through < Infinity)) continue;
      cell.low = lesser(cell.low, f64(cell.lowest + level) * grid.rise);
      cell.high = greater(cell.high, f64(cell.lowest + level) * grid.rise);
    }
    count += i32(cell.low <= cell.high);
  }
  grid.share = f64(count) / f64(cells);
}

function fineCells(query: Query): f64 {
  return tuning.narrowFineCells + query.breadth * (tuning.broadFineCells - tuning.narrowFineCells);
}

/** The share of a leg that a fine grid can cover with cells of the size that it needs. */
function affordableShare(leg: Leg, query: Query): f64 {
  const radii = tuning.narrowCellSize + query.breadth * (tuning.broadCellSize - tuning.narrowCellSize);
  const size = greater(radii * turningRadius(query), finestSize(query));
  return (fineCells(query) * size * size) / (leg.coarse.size * leg.coarse.size);
}

function fineShare(leg: Leg, query: Query): f64 {
  const most =
    tuning.narrowFineShare + query.breadth * query.breadth * (tuning.broadFineShare - tuning.narrowFineShare);
  return clamp(affordableShare(leg, query), tuning.leastFineShare, most);
}

/** Marks the promising cells of every leg. False if there is no way through them all. */
function narrowDown(guide: Guide, legs: Legs, tier: Tier, query: Query, columns: Columns, isLastGuide: bool): bool {
  for (let way = 0; way < 2; way++) {
    findCostsToGo(legs, tier, query, columns, tuning.guideRadius, way > 0);
    for (let index = 0; index < legs.count; index++) addCostToGo(gridOf(legOf(legs, index), tier), way === 0);
    turnAround(query);
  }
  let hasWay = true;
  for (let index = 0; index < legs.count; index++) {
    const leg = legOf(legs, index);
    const grid = gridOf(leg, tier);
    const least = legs.count > 1 ? tuning.leastPromisingCells / f64(grid.columns * grid.rows) : 0;
    markPromising(guide, grid, greater(isLastGuide ? fineShare(leg, query) : tuning.broadFineShare, least));
    if (grid.share === 0) hasWay = false;
  }
  return hasWay;
}

/** With so many cells, for each of the coarse grid's, in the promising part of a coarser tier. */
function frameWithin(legs: Legs, tier: Tier, coarser: Tier, query: Query, cells: f64): void {
  for (let index = 0; index < legs.count; index++) {
    const leg = legOf(legs, index);
    const guide = gridOf(leg, coarser);
    gridOf(leg, tier).guide = guide;
    frame(gridOf(leg, tier), query, leg, lesser((cells * leg.cells) / guide.share, MAX_FINE_CELLS));
  }
}

export function frameWhole(legs: Legs, tier: Tier, query: Query, cells: f64): void {
  for (let index = 0; index < legs.count; index++) {
    const leg = legOf(legs, index);
    gridOf(leg, tier).guide = null;
    frame(gridOf(leg, tier), query, leg, cells * leg.cells);
  }
}

export function buildFineGrids(guide: Guide, legs: Legs, query: Query, columns: Columns): void {
  frameWhole(legs, Tier.Coarse, query, 1);
  let affordable = Infinity;
  for (let index = 0; index < legs.count; index++)
    affordable = lesser(affordable, affordableShare(legOf(legs, index), query));
  if (affordable >= 1) {
    // A small area needs no guide.
    frameWhole(legs, Tier.Fine, query, fineCells(query) / affordable);
    fillGrids(guide.fine, legs, Tier.Fine, query);
    return;
  }
  fillGrids(guide.coarse, legs, Tier.Coarse, query);
  const needsMiddle = affordable < tuning.middleGridBelow;
  let last = Tier.Coarse;
  const hasWay = narrowDown(guide, legs, last, query, columns, !needsMiddle);
  if (needsMiddle && hasWay) {
    frameWithin(legs, Tier.Middle, last, query, tuning.middleCells);
    fillGrids(guide.middle, legs, Tier.Middle, query);
    if (narrowDown(guide, legs, Tier.Middle, query, columns, true)) last = Tier.Middle;
  }
  // Where the coarse grid finds no way at all, a finer one may.
  if (hasWay) frameWithin(legs, Tier.Fine, last, query, fineCells(query));
  else frameWhole(legs, Tier.Fine, query, 3);
  fillGrids(guide.fine, legs, Tier.Fine, query);
}
