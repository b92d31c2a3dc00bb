/** What a front has besides, under a standard: the alternatives, the baseline and the prices. */
import { distinctRoads, separationOf } from '../../shared/corridors.js';
import type { PricedStandardDesign, StandardDesign } from '../../shared/design.js';
import { type StandardFrontFile, utilityPricesOf } from '../../shared/front-file.js';
import type { RoadModel } from '../../shared/road/road-model.js';

const OUTLINE_POINTS = 300;
/** For what the outlines miss. */
const DISTINCT_MARGIN = 0.005;

export function outlineOf(road: RoadModel, design: StandardDesign, points: number = OUTLINE_POINTS): Float64Array {
  const drawing = road.draw(design);
  const step = drawing.alignment.planLength / (points - 1);
  const stations = drawing.stationsAt(Array.from({ length: points }, (_, i) => i * step));
  return Float64Array.from(stations.flatMap(({ x, y }) => [x, y]));
}

function* outlined(
  road: RoadModel,
  designs: PricedStandardDesign[],
): Generator<{ design: PricedStandardDesign; outline: Float64Array }> {
  for (const design of designs) yield { design, outline: outlineOf(road, design) };
}

/** `others` are roads that the searches kept for their corridors, on the front or not. */
export function standardResults(
  road: RoadModel,
  designs: PricedStandardDesign[],
  others: StandardDesign[],
): Pick<StandardFrontFile, 'prices' | 'alternatives' | 'baseline'> {
  const { problem } = road;
  const priced = others
    .map((design) => road.evaluate(design))
    .filter(({ feasible }) => feasible) as PricedStandardDesign[];
  const candidates = [...designs, ...priced].sort((a, b) => a.totalCost - b.totalCost);
  const distinct = distinctRoads(outlined(road, candidates), separationOf(problem), DISTINCT_MARGIN);
  const { baseline } = problem;
  return {
    prices: utilityPricesOf(problem),
    alternatives: distinct.map(({ design }) => design),
    ...(baseline && { baseline: { name: baseline.name, ...road.evaluateGeometry(baseline.geometry) } }),
  };
}
