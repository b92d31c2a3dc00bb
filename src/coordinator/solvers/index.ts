import { type AnyDesign, type Design, hasProfile, type StandardDesign } from '../../shared/design.js';
import type { RoadModel } from '../../shared/road/road-model.js';
import { DirectMultisearch } from './dms.js';
import { explainMisses } from './explain.js';
import { GeneticAlgorithm } from './ga.js';
import { dmsIslands, gaIslands } from './islands/algorithms.js';
import { GeneIslands } from './islands/gene-islands.js';
import { MemeticSearch } from './memetic.js';
import {
  createPaperBilevel,
  createPaperReconnaissance,
  explainPaperFailure,
  type PaperReconnaissance,
  type PaperReconnaissanceSearch,
  paperSpaceOf,
} from './paper/index.js';
import { type Reconnaissance, ReconnaissanceSearch } from './reconnaissance.js';
import { roadSpace } from './road-space.js';
import type { Solver, SolverName, SolverSettings } from './solver.js';
import { WeightedSums } from './ws.js';

// This is the coordinator's one way into paper/.
export {
  createPaperReconnaissance,
  hasFeasiblePlan,
  migrateBilevel,
  type PaperReconnaissance,
  paperChainsOf,
  paperResultFits,
  paperSpaceOf,
} from './paper/index.js';

export type AnyReconnaissance = PaperReconnaissance | Reconnaissance;

/** Run it to its end, once, before any solver. */
export function createReconnaissance(
  road: RoadModel,
  saved?: unknown,
  given?: StandardDesign,
  islands?: number,
): PaperReconnaissanceSearch | ReconnaissanceSearch {
  return road.problem.standard === undefined
    ? createPaperReconnaissance(road, saved)
    : new ReconnaissanceSearch(road.problem, saved, given, islands);
}

export function createSolver(
  name: SolverName,
  road: RoadModel,
  reconnaissance: AnyReconnaissance,
  settings: SolverSettings,
  saved?: unknown,
): Solver {
  const hasStandard = 'roads' in reconnaissance;
  if (name === 'bilevel' && hasStandard) return new MemeticSearch(road.problem, reconnaissance, settings, saved);
  if (name === 'bilevel' && !hasStandard) return createPaperBilevel(road, reconnaissance, settings, saved);
  const space = hasStandard ? roadSpace(road, reconnaissance) : paperSpaceOf(road, reconnaissance);
  if (name === 'ws') return new WeightedSums(space, settings, saved);
  if (settings.islands === undefined)
    return new (name === 'ga' ? GeneticAlgorithm : DirectMultisearch)(space, settings, saved);
  return new GeneIslands(space, (name === 'ga' ? gaIslands : dmsIslands)(space, settings), settings, saved);
}

export function explainInfeasible(road: RoadModel, reconnaissance: AnyReconnaissance, misses: AnyDesign[]): string {
  return 'roads' in reconnaissance
    ? explainMisses(road, reconnaissance, misses.filter(hasProfile))
    : explainPaperFailure(road, reconnaissance, misses as Design[]);
}
