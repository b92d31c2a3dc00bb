/**
 * Solvers take turns at the evaluator, each with all its runs in flight. One solver's tasks can cost a thousand times
 * another's, so in a common queue the quick solver would mostly wait, and no one's time could be told from the rest.
 */
import type { Run } from './run.js';
import type { Stopwatch } from './stopwatch.js';

/** The runs of one solver, and the time that they have had. */
export interface Team {
  runs: Run[];
  clock: Stopwatch;
}

/** Long enough that emptying the queue between turns costs little; short enough that a stopped study has some of each. */
const LONGEST_TURN_SECONDS = 2;
const SHORTEST_TURN_SECONDS = 0.005;

/** Whose turn it is, and at what time on its own clock the turn ends; null if all have finished. */
export function nextTurn(teams: readonly Team[], secondsLeft: number): { team: Team; until: number } | null {
  const waiting = teams.filter(({ runs }) => runs.some(({ driver }) => !driver.finished));
  if (waiting.length === 0) return null;
  // A turn runs over by the rounds in flight. Those of `bilevel`, the first team, are longest, so in a tie it goes last.
  const team = waiting.reduce((least, other) => (other.clock.seconds <= least.clock.seconds ? other : least));
  if (waiting.length === 1) return { team, until: Number.POSITIVE_INFINITY };
  const share = waiting.reduce((sum, { clock }) => sum + clock.seconds, secondsLeft) / waiting.length;
  const owed = Math.min(share - team.clock.seconds, LONGEST_TURN_SECONDS);
  return { team, until: team.clock.seconds + Math.max(owed, SHORTEST_TURN_SECONDS) };
}
