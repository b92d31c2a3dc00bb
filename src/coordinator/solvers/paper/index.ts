/** What the coordinator needs of the road without a standard. Only ../index.ts imports it. */
import type { Design } from '../../../shared/design.js';
import type { RoadModel } from '../../../shared/road/road-model.js';
import type { Miss } from '../explain.js';
import type { Solver, SolverSettings } from '../solver.js';
import type { Space } from '../space.js';
import { Bilevel, DEFAULT_CHAINS } from './bilevel.js';
import { BilevelIslands, CHAINS_PER_ISLAND } from './bilevel-islands.js';
import { nearestPlan } from './explain.js';
import { type PaperReconnaissance, PaperReconnaissanceSearch } from './reconnaissance.js';
import type { PaperRoad } from './road.js';
import { paperSpace } from './road-space.js';

export { migrateBilevel } from './migrate-bilevel.js';
export { paperResultFits } from './result-shapes.js';
export type { PaperReconnaissance, PaperReconnaissanceSearch };

export function createPaperReconnaissance(road: RoadModel, saved?: unknown): PaperReconnaissanceSearch {
  return new PaperReconnaissanceSearch(road as PaperRoad, saved);
}

export function createPaperBilevel(
  road: RoadModel,
  reconnaissance: PaperReconnaissance,
  settings: SolverSettings,
  saved?: unknown,
): Solver {
  return new (settings.islands ? BilevelIslands : Bilevel)(road as PaperRoad, reconnaissance, settings, saved);
}

/** The chains that one run of `bilevel` anneals at once. */
export function paperChainsOf({ islands, population }: Pick<SolverSettings, 'islands' | 'population'>): number {
  return islands ? islands * (population ?? CHAINS_PER_ISLAND) : (population ?? DEFAULT_CHAINS);
}

export function paperSpaceOf(road: RoadModel, reconnaissance: PaperReconnaissance): Space {
  return paperSpace(road as PaperRoad, reconnaissance);
}

export function nearestPaperMiss(road: RoadModel, reconnaissance: PaperReconnaissance, misses: Design[]): Miss {
  return nearestPlan(road as PaperRoad, reconnaissance, misses);
}
