/** Joins the run loop, which knows nothing of roads, to the road's solvers. */

import type { PricedStandardDesign, StandardDesign } from '../../shared/design.js';
import { InfeasibleError } from '../../shared/errors.js';
import { type AnyFrontFile, STANDARD_FRONT_FORMAT } from '../../shared/front-file.js';
import type { RoadModel } from '../../shared/road/road-model.js';
import type { Site } from '../../shared/site.js';
import { assembleFront } from '../front/assemble.js';
import { standardResults } from '../front/standard.js';
import { type AnyReconnaissance, createReconnaissance, createSolver, explainInfeasible } from '../solvers/index.js';
import { Optimization, type SavedOptimization } from './optimization.js';
import type { Settings } from './settings.js';

export type RoadOptimization = Optimization<AnyReconnaissance>;

/** `given` is a road to improve, in place of a search from the two ends. */
export function createOptimization(
  road: RoadModel,
  settings: Settings,
  saved?: SavedOptimization,
  given?: StandardDesign,
): RoadOptimization {
  return new Optimization<AnyReconnaissance>(
    {
      reconnaissance: (state) => createReconnaissance(road, state, given, settings.islands),
      solver: (name, reconnaissance, own, state) => createSolver(name, road, reconnaissance, own, state),
    },
    settings,
    saved as SavedOptimization<AnyReconnaissance> | undefined,
  );
}

/** The front so far, as a front.json in `folder` would hold it. Throws if it is final and has no design. */
export function frontOf(optimization: RoadOptimization, road: RoadModel, site: Site, folder: string): AnyFrontFile {
  const front = assembleFront(optimization, road, { crs: site.frame.crs, problem: site.stored(folder) });
  if (front.designs.length === 0 && optimization.finished) {
    const misses = optimization.runs.flatMap(
      ({ solver }) => solver.front()[0]?.design() ?? solver.leastInfeasible() ?? [],
    );
    throw new InfeasibleError(explainInfeasible(road, optimization.reconnaissance as AnyReconnaissance, misses));
  }
  if (road.problem.standard === undefined) return front;
  const designs = front.designs as unknown[] as PricedStandardDesign[];
  const others = optimization.runs.flatMap(({ solver }) => solver.alternatives?.() ?? []);
  return { ...front, format: STANDARD_FRONT_FORMAT, designs, ...standardResults(road, designs, others) };
}
