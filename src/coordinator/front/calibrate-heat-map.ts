/**
 * A grid misjudges a narrow pass, or a bench along a steep hillside, by a tenth and more. The roads that were found are
 * priced exactly, so the map is held to them.
 */
import type { PricedStandardDesign } from '../../shared/design.js';
import { norm } from '../../shared/numbers.js';
import type { RoadModel } from '../../shared/road/road-model.js';
import { type HeatMap, readHeatMap } from '../../shared/tasks/heat-map.js';
import { outlineOf } from './standard.js';

/** Cells from a road over which its correction fades. */
const REACH = 3;
/** Share of the best road's cells that the grid is taken to have judged rightly. Its very least is often a fluke. */
const TRUSTED_SHARE = 0.1;
const PLACES_PER_CELL = 8;

export interface PricedLine {
  totalCost: number;
  /** x and y of places well under a cell apart. */
  outline: Float64Array;
}

function cellsOn({ west, north, cellSize, columns, rows, ratios }: HeatMap, { outline }: PricedLine): number[] {
  const cells = new Set<number>();
  for (let at = 0; at < outline.length; at += 2) {
    const [column, row] = [
      Math.floor((outline[at] - west) / cellSize),
      Math.floor((north - outline[at + 1]) / cellSize),
    ];
    if (column >= 0 && column < columns && row >= 0 && row < rows) cells.add(row * columns + column);
  }
  return [...cells].filter((cell) => !Number.isNaN(ratios[cell]));
}

/** The best road comes first. No cell is then dearer than a road through it. */
export function calibrated(map: HeatMap, roads: PricedLine[]): HeatMap {
  const { columns, rows } = map;
  const [best] = roads;
  if (!(best?.totalCost > 0)) return map;
  const onBest = Float32Array.from(cellsOn(map, best), (cell) => map.ratios[cell]).sort();
  const least = onBest[Math.floor(TRUSTED_SHARE * onBest.length)] ?? 1;
  const estimates = map.ratios.map((ratio) => Math.max(ratio / least, 1));
  const ratios = estimates.slice();
  for (const road of roads) {
    const own = road.totalCost / best.totalCost;
    for (const cell of cellsOn(map, road)) {
      const [column, row, error] = [cell % columns, Math.floor(cell / columns), estimates[cell] - own];
      for (let y = Math.max(row - REACH, 0); error > 0 && y <= Math.min(row + REACH, rows - 1); y++)
        for (let x = Math.max(column - REACH, 0); x <= Math.min(column + REACH, columns - 1); x++) {
          const [at, faded] = [y * columns + x, Math.min(norm(x - column, y - row) / REACH, 1)];
          // Beside a road, a cell keeps a share of its own excess too.
          const excess = Math.max(estimates[at] - own - error, 0) * (1 - faded) + (estimates[at] - own) * faded;
          ratios[at] = Math.min(ratios[at], own + excess);
        }
    }
  }
  return { ...map, ratios };
}

/** From the result of its task, and the alternatives. */
export function heatMapOf(result: Float64Array, road: RoadModel, alternatives: PricedStandardDesign[]): HeatMap {
  const map = readHeatMap(result);
  const lines = alternatives.map((design) => ({
    totalCost: design.totalCost,
    outline: outlineOf(road, design, 2 + Math.ceil((PLACES_PER_CELL * design.length) / map.cellSize)),
  }));
  return calibrated(map, lines);
}
