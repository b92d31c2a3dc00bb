import { type AnyDesign, type Design, hasProfile, type StandardDesign } from '../../shared/design.js';
import type { RoadModel } from '../../shared/road/road-model.js';
import { DirectMultisearch } from './dms.js';
import { type Miss, nearestRoad } from './explain.js';
import { GeneticAlgorithm } from './ga.js';
import { dmsIslands, gaIslands } from './islands/algorithms.js';
import { GeneIslands } from './islands/gene-islands.js';
import { MemeticSearch } from './memetic.js';
import {
  createPaperBilevel,
  createPaperReconnaissance,
  nearestPaperMiss,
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
    : new ReconnaissanceSearch(road, saved, given, islands);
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

/** The best of the reconnaissance's roads and of the solvers' `misses`. */
export function nearestMiss(road: RoadModel, reconnaissance: AnyReconnaissance, misses: AnyDesign[]): Miss {
  return 'roads' in reconnaissance
    ? nearestRoad(road, reconnaissance, misses.filter(hasProfile))
    : nearestPaperMiss(road, reconnaissance, misses as Design[]);
}
