/**
 * Solvers take turns at the evaluator, each with as many runs in flight as there is room for. One solver's tasks can cost a thousand times
 * another's, so in a common queue the quick solver would mostly wait, and no one's time could be told from the rest.
 */

import { SOLVER_NAMES } from '../solvers/solver.js';
import type { Run } from './run.js';
import { Scheduler } from './scheduler.js';
import type { RunPlan, Settings } from './settings.js';
import { Stopwatch } from './stopwatch.js';

/** The runs of one solver, and the time that they have had. */
export interface RunGroup {
  plans: RunPlan[];
  /** Those of the first plans, which have begun. */
  runs: Run[];
  scheduler: Scheduler;
  clock: Stopwatch;
}

/** Long enough that emptying the queue between turns costs little; short enough that a stop leaves some of each. */
const LONGEST_TURN_SECONDS = 2;
const SHORTEST_TURN_SECONDS = 0.005;
/** A turn runs over by the rounds in flight. Under a clock, they are kept to this part of a solver's time. */
const OVERRUN = 0.05;

export function createRunGroup({ solver, seconds }: Settings, secondsHad?: number): RunGroup {
  const patience = solver === 'all' && seconds !== undefined ? (OVERRUN * seconds) / SOLVER_NAMES.length : undefined;
  return { plans: [], runs: [], scheduler: new Scheduler(patience), clock: new Stopwatch(secondsHad) };
}

export function hasEnded({ plans, runs }: RunGroup): boolean {
  return runs.length === plans.length && runs.every(({ driver }) => driver.finished);
}

/** Whose turn it is, and at what time on its own clock the turn ends; null if all have finished. */
export function nextTurn(groups: readonly RunGroup[], secondsLeft: number): { group: RunGroup; until: number } | null {
  const waiting = groups.filter((group) => !hasEnded(group));
  if (waiting.length === 0) return null;
  // `bilevel`, the first group, has the longest rounds to run over by, so in a tie it goes last.
  const group = waiting.reduce((least, other) => (other.clock.seconds <= least.clock.seconds ? other : least));
  if (waiting.length === 1) return { group, until: Number.POSITIVE_INFINITY };
  const share = waiting.reduce((sum, { clock }) => sum + clock.seconds, secondsLeft) / waiting.length;
  const owed = Math.min(share - group.clock.seconds, LONGEST_TURN_SECONDS);
  return { group, until: group.clock.seconds + Math.max(owed, SHORTEST_TURN_SECONDS) };
}
