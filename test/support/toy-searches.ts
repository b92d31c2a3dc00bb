/** Searches with no road behind them, whose every step depends on all that they were told before, in order. */
import { nondominated } from '../../src/coordinator/front/pareto.js';
import type { Searches } from '../../src/coordinator/run/optimization.js';
import type { Solver } from '../../src/coordinator/solvers/solver.js';
import type { Evaluator } from '../../src/shared/evaluator.js';

const ROUND = 4;
const AHEAD = 3;

export const toyCosts = ([x, y]: number[]) => ({ earthworkCost: 1000 ** (1 - x) * (1 + y), utilityCost: 100 + x });

/** A task is [size, kind, 1, x, y]; its result is [size, 1, x, y]. */
function toySearch(kind: number, seed: number, budget: number, feasibleAfter: number, saved?: unknown): Solver {
  const fresh = { random: seed, asked: 0, told: 0, points: [] as number[][] };
  const state = (saved as typeof fresh | undefined) ?? fresh;
  const random = () => {
    state.random = (Math.imul(state.random, 1664525) + 1013904223) >>> 0;
    return state.random / 2 ** 32;
  };
  const members = () =>
    nondominated(
      state.points.map((point) => ({ ...toyCosts(point), design: () => ({ points: [], elevations: point }) })),
    );
  return {
    ask() {
      if (state.asked >= budget || state.asked - state.told >= AHEAD * ROUND) return null;
      state.asked += ROUND;
      return Float64Array.from(Array.from({ length: ROUND }, () => [5, kind, 1, random(), random()]).flat());
    },
    tell(results) {
      for (let at = 0; at < results.length; at += results[at]) {
        state.random ^= results[at + 2] * 2 ** 31;
        if (++state.told > feasibleAfter) state.points.push([results[at + 2], results[at + 3]]);
      }
      state.points = members().map((member) => member.design().elevations);
    },
    get evaluations() {
      return state.told;
    },
    save: () => state,
    front: members,
    leastInfeasible: () => null,
  };
}

export const KINDS = { reconnaissance: 0, bilevel: 1, ga: 2, dms: 3, ws: 4 };

export function toySearches(feasibleAfter = 0): Searches<{ salt: number }> {
  return {
    reconnaissance(saved) {
      const search = toySearch(KINDS.reconnaissance, 0, 4 * ROUND, 0, saved);
      const result = () => ({ salt: (search.save() as { random: number }).random });
      return Object.assign(search, { result, soFar: () => (search.evaluations > 0 ? result() : null) });
    },
    solver: (name, { salt }, { seed, evaluations = 100 }, saved) =>
      toySearch(KINDS[name], seed + salt + 1000 * KINDS[name], evaluations, feasibleAfter, saved),
  };
}

/** Answers each round once `wait` has passed. */
export function toyEvaluator(wait: (kind: number) => Promise<unknown> = async () => {}): Evaluator {
  return {
    async evaluate(tasks) {
      await wait(tasks[1]);
      const results: number[] = [];
      for (let at = 0; at < tasks.length; at += tasks[at]) results.push(4, 1, tasks[at + 3], tasks[at + 4]);
      return Float64Array.from(results);
    },
    threads: () => 1,
    close: async () => {},
  };
}
