/** Reads the searches' estimates out of the kernel. */
import { designOf, recordOf } from '../../src/shared/road/record.js';
import { QUANTITY_NAMES } from '../../src/shared/road/tables.js';
import type { Road } from './roads.js';

export const STRAIGHT = { points: [], profile: [], structures: [] };

/** Hands the search a design. Gives its prices, which may be changed, in the order of QUANTITY_NAMES. */
export function beginSearch({ model: { kernel }, problem }: Road, design = STRAIGHT, seed = 1): Float64Array {
  kernel.writeRecord(recordOf(problem, design));
  kernel.call.beginSearch(seed, 1, 0, 1, false, false);
  return kernel.doubles(kernel.call.searchPrices(), QUANTITY_NAMES.length);
}

/** Makes a section's cost the amount of one quantity. */
export function priceOnly(prices: Float64Array, name: string): void {
  prices.fill(0)[QUANTITY_NAMES.indexOf(name)] = 1;
}

/** Makes the typical section lopsided, tilted and benched. Whatever follows a shape must follow this one too. */
export function reshaped(road: Road): Road {
  road.model.kernel.call.reshapeSide(true, 1.5, 0.25, 1, 2);
  road.model.kernel.call.reshapeSide(false, 0.5, -0.2, 2.5, 1);
  return road;
}

/** One corridor, its descent and its finish: far quicker than a solve. */
export function quickSearch(road: Road) {
  const { kernel } = road.model;
  beginSearch(road);
  kernel.call.setCorridorSearch(200, 800, 0, 20, 0, 0, 1);
  kernel.call.routeRoad(0, -1);
  kernel.call.descendRoad(2);
  kernel.call.finishRoad();
  return road.model.evaluate(designOf(kernel.readRecord()));
}
