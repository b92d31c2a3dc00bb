/** Joins the run loop, which knows nothing of roads, to the road's solvers. */

import type { Findings } from '../../shared/advice.js';
import type { PricedStandardDesign, StandardDesign } from '../../shared/design.js';
import { InfeasibleError, InputError } from '../../shared/errors.js';
import { type AnyFrontFile, STANDARD_FRONT_FORMAT } from '../../shared/front-file.js';
import { boxesOf, type Problem } from '../../shared/problem.js';
import type { RoadModel } from '../../shared/road/road-model.js';
import type { Site } from '../../shared/site.js';
import { assembleFront } from '../front/assemble.js';
import { heatMapOf } from '../front/calibrate-heat-map.js';
import { standardResults } from '../front/standard.js';
import { trustInBest } from '../front/trust.js';
import { explainFailure, type Miss } from '../solvers/explain.js';
import { type AnyReconnaissance, createReconnaissance, createSolver, nearestMiss } from '../solvers/index.js';
import { Optimization, type SavedOptimization } from './optimization.js';
import type { Settings } from './settings.js';

export type RoadOptimization = Optimization<AnyReconnaissance>;

/** The map knows of no way to confine a road but zones, via points and the corridor's width. */
function requireMappable(problem: Problem): void {
  const { standard, baseline } = problem;
  if (standard === undefined) throw new InputError('A heat map needs a standard. Name one, or leave the map out.');
  const key = boxesOf(problem)
    ? 'intersectionPoints'
    : baseline?.locks
      ? 'baseline.locks'
      : baseline?.within !== undefined && 'baseline.within';
  if (key)
    throw new InputError(
      `A heat map is of a road that is free to go anywhere, and ${key} confines this one. Leave one of them out.`,
    );
}

/** `given` is a road to improve, in place of a search from the two ends. */
export function createOptimization(
  road: RoadModel,
  settings: Settings,
  saved?: SavedOptimization,
  given?: StandardDesign,
): RoadOptimization {
  if (road.problem.baseline?.locks && settings.solver !== 'bilevel')
    throw new InputError(
      `The solver is ${settings.solver}, but only bilevel keeps baseline.locks. Use that, or leave out the locks.`,
    );
  if (settings.heatMap) requireMappable(road.problem);
  return new Optimization<AnyReconnaissance>(
    {
      reconnaissance: (state) => createReconnaissance(road, state, given, settings.islands),
      solver: (name, reconnaissance, own, state) => createSolver(name, road, reconnaissance, own, state),
    },
    settings,
    saved as SavedOptimization<AnyReconnaissance> | undefined,
  );
}

/** The best road so far of an optimization that has no design; null if it has none at all. */
export function missOf(optimization: RoadOptimization, road: RoadModel): Miss | null {
  const { reconnaissanceSoFar, runs } = optimization;
  const misses = runs.flatMap(({ solver }) => solver.front()[0]?.design() ?? solver.leastInfeasible() ?? []);
  return reconnaissanceSoFar && nearestMiss(road, reconnaissanceSoFar, misses);
}

export function failureOf(optimization: RoadOptimization, road: RoadModel, findings?: Findings): InfeasibleError {
  const { timeRanOut, settings } = optimization;
  const message = explainFailure(missOf(optimization, road), findings, timeRanOut ? settings.seconds : undefined);
  return new InfeasibleError(message, { advice: findings?.advice, timeRanOut });
}

/** The front so far, as a front.json in `folder` would hold it. Throws if it is final and has no design. */
export function frontOf(optimization: RoadOptimization, road: RoadModel, site: Site, folder: string): AnyFrontFile {
  const front = assembleFront(optimization, road, { crs: site.frame.crs, problem: site.stored(folder) });
  if (front.designs.length === 0 && optimization.finished) throw failureOf(optimization, road);
  if (road.problem.standard === undefined) return front;
  const designs = front.designs as unknown[] as PricedStandardDesign[];
  const others = optimization.runs.flatMap(({ solver }) => solver.alternatives?.() ?? []);
  const origin = 'isGiven' in (optimization.reconnaissanceSoFar ?? {}) && { fromGivenRoad: true };
  const results = standardResults(road, designs, others);
  const map = optimization.heatMap && { heatMap: heatMapOf(optimization.heatMap, road, results.alternatives) };
  return {
    ...front,
    ...origin,
    ...map,
    format: STANDARD_FRONT_FORMAT,
    designs,
    ...results,
    ...trustInBest(site, designs),
  };
}
