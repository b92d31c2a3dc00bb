/** Joins the run loop, which knows nothing of roads, to the road's solvers. */

import type { PricedStandardDesign, StandardDesign } from '../../shared/design.js';
import { InfeasibleError } from '../../shared/errors.js';
import { type AnyFrontFile, STANDARD_FRONT_FORMAT } from '../../shared/front-file.js';
import type { RoadModel } from '../../shared/road/road-model.js';
import type { Site } from '../../shared/site.js';
import { assembleFront } from '../front/assemble.js';
import { standardResults } from '../front/standard.js';
import { type AnySurvey, createSolver, createSurvey, explainInfeasible } from '../solvers/index.js';
import type { Settings } from './settings.js';
import { type SavedStudy, Study } from './study.js';

export type RoadStudy = Study<AnySurvey>;

/** `given` is a road to improve, in place of a search from the two ends. */
export function createStudy(
  road: RoadModel,
  settings: Settings,
  saved?: SavedStudy,
  given?: StandardDesign,
): RoadStudy {
  return new Study<AnySurvey>(
    {
      survey: (state) => createSurvey(road, state, given, settings.islands),
      solver: (name, survey, own, state) => createSolver(name, road, survey, own, state),
    },
    settings,
    saved as SavedStudy<AnySurvey> | undefined,
  );
}

/** The front so far, as a front.json in `folder` would hold it. Throws if the study has finished without a design. */
export function frontOf(study: RoadStudy, road: RoadModel, site: Site, folder: string): AnyFrontFile {
  const front = assembleFront(study, road, { crs: site.frame.crs, problem: site.stored(folder) });
  if (front.designs.length === 0 && study.finished) {
    const misses = study.runs.flatMap(({ solver }) => solver.front()[0]?.design() ?? solver.leastInfeasible() ?? []);
    throw new InfeasibleError(explainInfeasible(road, study.survey as AnySurvey, misses));
  }
  if (road.problem.standard === undefined) return front;
  const designs = front.designs as unknown[] as PricedStandardDesign[];
  const others = study.runs.flatMap(({ solver }) => solver.alternatives?.() ?? []);
  return { ...front, format: STANDARD_FRONT_FORMAT, designs, ...standardResults(road, designs, others) };
}
