/** What a study asks of its cases, be they roads or networks. */
import type { Problem } from '../../../shared/problem.js';
import type { Search } from '../solver.js';

/** One stint of work on one case. */
export interface RoundOrder<Found> {
  index: number;
  seed: number;
  /** What the case has from its earlier rounds, and what other cases have, the nearest first. Each is the best first. */
  own: Found[];
  offered: Found[][];
  /** In evaluations. Without it, the case has this `share` of its default budget. */
  effort?: number;
  share: number;
  /** Whether `effort` must not be overrun. */
  isStrict: boolean;
  isScout: boolean;
  /** If it can refit no road, it leaves the search for one to the scouts, for this round. */
  waitsForScouts: boolean;
  /** Of `effort`, for new corridors. */
  routeShare: number;
  /** False if the corridor that the estimates think best is yet to be tried under its terms, and should be now. */
  hasRouted: boolean;
  isLast: boolean;
  /** The attempts of its own reconnaissance so far. */
  attempts: number;
  islands?: number;
}

export interface Round<Found> extends Search {
  /** At any time. The best first. */
  result(): { found: Found[]; attempts: number };
  /** It is of no use after this. */
  close?(): void;
}

export interface CaseKind<Found> {
  /** Of its rounds, since each may hold memory. */
  mostAtOnce: number;
  /** Cases that differ in this have no roads for each other. */
  groundOf(problem: Problem): unknown;
  begin(order: RoundOrder<Found>, saved?: unknown): Round<Found>;
  /** Null if it is not feasible. */
  totalOf(found: Found): number | null;
  /** As a `Compare` task takes it. */
  flat(found: Found): Float64Array;
}
