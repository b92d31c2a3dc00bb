import { type AnyDesign, type Design, hasProfile, type StandardDesign } from '../../shared/design.js';
import type { RoadModel } from '../../shared/road/road-model.js';
import { DirectMultisearch } from './dms.js';
import { explainUnderStandard } from './explain.js';
import { GeneticAlgorithm } from './ga.js';
import { dmsIslands, gaIslands } from './islands/algorithms.js';
import { GeneIslands } from './islands/gene-islands.js';
import { MemeticSearch } from './memetic.js';
import { Bilevel } from './paper/bilevel.js';
import { BilevelIslands } from './paper/bilevel-islands.js';
import { explainWithoutStandard } from './paper/explain.js';
import { roadSpace } from './paper/road-space.js';
import { type Survey, Surveyor } from './paper/survey.js';
import { standardSpace } from './road-space.js';
import type { Solver, SolverName, SolverSettings } from './solver.js';
import { type StandardSurvey, StandardSurveyor } from './survey.js';
import { WeightedSums } from './ws.js';

export type AnySurvey = Survey | StandardSurvey;

/** Run it to its end, once, before any solver. */
export function createSurvey(
  road: RoadModel,
  saved?: unknown,
  given?: StandardDesign,
  islands?: number,
): Surveyor | StandardSurveyor {
  return road.problem.standard === undefined
    ? new Surveyor(road, saved)
    : new StandardSurveyor(road.problem, saved, given, islands);
}

export function createSolver(
  name: SolverName,
  road: RoadModel,
  survey: AnySurvey,
  settings: SolverSettings,
  saved?: unknown,
): Solver {
  const hasStandard = 'roads' in survey;
  if (name === 'bilevel' && hasStandard) return new MemeticSearch(road.problem, survey, settings, saved);
  if (name === 'bilevel' && !hasStandard)
    return new (settings.islands ? BilevelIslands : Bilevel)(road, survey, settings, saved);
  const space = hasStandard ? standardSpace(road, survey) : roadSpace(road, survey);
  if (name === 'ws') return new WeightedSums(space, settings, saved);
  if (settings.islands === undefined)
    return new (name === 'ga' ? GeneticAlgorithm : DirectMultisearch)(space, settings, saved);
  return new GeneIslands(space, (name === 'ga' ? gaIslands : dmsIslands)(space, settings), settings, saved);
}

export function explainInfeasible(road: RoadModel, survey: AnySurvey, misses: AnyDesign[]): string {
  return 'roads' in survey
    ? explainUnderStandard(road, survey, misses.filter(hasProfile))
    : explainWithoutStandard(road, survey, misses as Design[]);
}
