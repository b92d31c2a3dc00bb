// The grids of one tier, one for each leg. They share their memory, which is never freed, so that what a search takes
// does not depend on which of its legs is the large one.
import { vectors } from '../memory';
import { CELL_BYTES, HEADINGS, setCells, setCosts } from './cost-grid';
import { Columns, findCostToGo } from './cost-to-go';
import { gridOf, Legs, legOf, Tier, waypointOf } from './legs';
import { Query } from './query';

/** Of a level: its cost, the cost of a road through it, and its cost to go on each heading. */
const LEVEL_BYTES: i32 = 4 * (2 + HEADINGS);

@unmanaged
export class GridStore {
  cells: usize = 0;
  cellCapacity: i32 = 0;
  levels: usize = 0;
  levelCapacity: i32 = 0;
}

/** For grids that are framed. */
export function fillGrids(store: GridStore, legs: Legs, tier: Tier, query: Query): void {
  let cells = 0;
  for (let index = 0; index < legs.count; index++) {
    const grid = gridOf(legOf(legs, index), tier);
    cells += grid.columns * grid.rows;
  }
  if (cells > store.cellCapacity) {
    store.cellCapacity = cells + (cells >> 1);
    store.cells = vectors(((store.cellCapacity * CELL_BYTES) >> 4) + 1);
  }
  let levels = 0;
  for (let index = 0, at = store.cells; index < legs.count; index++) {
    const grid = gridOf(legOf(legs, index), tier);
    grid.cells = at;
    at += usize(CELL_BYTES * grid.columns * grid.rows);
    setCells(grid, query, legOf(legs, index));
    levels += grid.levelCount;
  }
  if (levels > store.levelCapacity) {
    store.levelCapacity = levels + (levels >> 2);
    store.levels = vectors(((store.levelCapacity >> 2) + 1) * (LEVEL_BYTES >> 2));
  }
  for (let index = 0, at = store.levels; index < legs.count; index++) {
    const grid = gridOf(legOf(legs, index), tier);
    grid.costs = at;
    grid.through = at + usize(4 * grid.levelCount);
    grid.toGo = at + usize(8 * grid.levelCount);
    at += usize(LEVEL_BYTES * grid.levelCount);
    setCosts(grid, query, tier === Tier.Coarse);
  }
}

/** From the leg at the query's goal back to the other end, with curves of so many turning radii. */
export function findCostsToGo(
  legs: Legs,
  tier: Tier,
  query: Query,
  columns: Columns,
  radii: f64,
  isTurnedAround: bool,
): void {
  for (let done = 0; done < legs.count; done++) {
    const index = isTurnedAround ? done : legs.count - 1 - done;
    const next = isTurnedAround ? index - 1 : index + 1;
    const grid = gridOf(legOf(legs, index), tier);
    const waypoint = done > 0 ? waypointOf(legs, legOf(legs, min(index, next)).waypoint) : null;
    findCostToGo(grid, query, columns, radii, waypoint, done > 0 ? gridOf(legOf(legs, next), tier) : null);
  }
}
