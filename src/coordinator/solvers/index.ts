import type { RoadModel } from '../../shared/road/road-model.js';
import { Bilevel } from './bilevel.js';
import { DirectMultisearch } from './dms.js';
import { GeneticAlgorithm } from './ga.js';
import { roadSpace } from './road-space.js';
import type { Solver, SolverName, SolverSettings } from './solver.js';
import { type Survey, Surveyor } from './survey.js';
import { WeightedSums } from './ws.js';

export { explainInfeasible } from './explain.js';

const PAPER_SOLVERS = { ga: GeneticAlgorithm, dms: DirectMultisearch, ws: WeightedSums };

/** Run it to its end, once, before any solver. */
export function createSurvey(road: RoadModel, saved?: unknown): Surveyor {
  return new Surveyor(road, saved);
}

export function createSolver(
  name: SolverName,
  road: RoadModel,
  survey: Survey,
  settings: SolverSettings,
  saved?: unknown,
): Solver {
  if (name === 'bilevel') return new Bilevel(road, survey, settings, saved);
  return new PAPER_SOLVERS[name](roadSpace(road, survey), settings, saved);
}
