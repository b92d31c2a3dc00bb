import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { summaryOf } from '../../src/cli/summary.js';
import { assembleFront } from '../../src/coordinator/front/assemble.js';
import { Optimization } from '../../src/coordinator/run/optimization.js';
import { planRuns, resolveSettings, type SolveSettings } from '../../src/coordinator/run/settings.js';
import { KINDS, toyCosts, toyEvaluator, toySearches } from '../support/toy-searches.js';

const newOptimization = (settings: SolveSettings, searches = toySearches()) =>
  new Optimization(searches, resolveSettings(settings));
const outcome = (optimization: Optimization) =>
  optimization.runs.map(({ solver, samples }) => [solver.save(), samples]);

/** Answers each round after its own number of turns of the microtask queue. */
function shuffling(delays: number[], onRound = () => {}) {
  let round = 0;
  return toyEvaluator(async () => {
    for (let left = delays[round++ % delays.length]; left > 0; left--) await null;
    onRound();
  });
}

const delays = fc.array(fc.nat(30), { minLength: 1, maxLength: 20 });

describe('an optimization', () => {
  const settings = { solver: 'all', runs: 2, evaluations: 60 } as const;

  it('gives the same fronts and history in whatever order results come', async () => {
    const calm = newOptimization(settings);
    await calm.solve(toyEvaluator());
    expect([calm.finished, calm.evaluations]).toEqual([true, 8 * 60]);
    await fc.assert(
      fc.asyncProperty(delays, async (order) => {
        const optimization = newOptimization(settings);
        await optimization.solve(shuffling(order));
        expect(outcome(optimization)).toEqual(outcome(calm));
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it('goes on exactly, however often and wherever it is stopped and restored', async () => {
    const calm = newOptimization(settings);
    await calm.solve(toyEvaluator());
    await fc.assert(
      fc.asyncProperty(delays, fc.integer({ min: 0, max: 60 }), async (order, firstStop) => {
        let optimization = newOptimization(settings);
        for (let stopAfter = firstStop; !optimization.finished; stopAfter += 3) {
          const stop = new AbortController();
          let rounds = 0;
          await optimization.solve(
            shuffling(order, () => rounds++ >= stopAfter && stop.abort()),
            stop.signal,
          );
          optimization = new Optimization(toySearches(), optimization.settings, structuredClone(optimization.save()));
        }
        expect(outcome(optimization)).toEqual(outcome(calm));
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it.each([
    [8, 100 * 3],
    [1, 64],
  ])("keeps as much of a solver's runs in flight as %i threads have room for", async (threads, expected) => {
    let [inFlight, most] = [0, 0];
    const optimization = newOptimization({ runs: 100, evaluations: 24 });
    const counting = toyEvaluator(async () => {
      most = Math.max(most, ++inFlight);
      await null;
      inFlight--;
    });
    await optimization.solve({ ...counting, threads: () => threads });
    expect(most).toBe(expected);
    expect(optimization.runs.map(({ plan }) => plan.settings.seed)).toEqual(
      Array.from({ length: 100 }, (_, i) => i + 1),
    );
  });

  it('begins many runs as there is room, with the results of beginning all at once, though it is restored', async () => {
    const many = { solver: 'all', runs: 200, evaluations: 12 } as const;
    const calm = newOptimization(many);
    await calm.solve({ ...toyEvaluator(), threads: () => 1000 });
    let optimization = newOptimization(many);
    const begun = new Set<number>();
    while (!optimization.finished) {
      const stop = new AbortController();
      let rounds = 0;
      await optimization.solve(
        shuffling([3, 0, 7], () => rounds++ >= 250 && stop.abort()),
        stop.signal,
      );
      begun.add(optimization.runs.length);
      optimization = new Optimization(toySearches(), optimization.settings, structuredClone(optimization.save()));
    }
    expect(begun.size).toBeGreaterThan(2);
    expect(optimization.runs.map(({ plan }) => plan)).toEqual(planRuns(optimization.settings));
    expect(outcome(optimization)).toEqual(outcome(calm));
  });

  it("passes on the evaluator's failure, and can still be saved", async () => {
    const optimization = newOptimization({});
    const failing = toyEvaluator(
      async (kind) => kind !== KINDS.reconnaissance && Promise.reject(new Error('no worker')),
    );
    await expect(optimization.solve(failing)).rejects.toThrow('no worker');
    expect([optimization.intact, optimization.finished]).toEqual([true, false]);
  });

  it('is not fit to be saved after a solver has thrown', async () => {
    const searches = toySearches();
    const tell = () => {
      throw new Error('broken');
    };
    const optimization = newOptimization(
      {},
      { ...searches, solver: (...args) => ({ ...searches.solver(...args), tell }) },
    );
    await expect(optimization.solve(toyEvaluator())).rejects.toThrow('broken');
    expect(optimization.intact).toBe(false);
  });

  it('keeps a history that grows with the logarithm of the evaluations', async () => {
    const counts = [];
    for (const evaluations of [1000, 10_000]) {
      const optimization = newOptimization({ evaluations });
      await optimization.solve(toyEvaluator());
      counts.push(optimization.runs[0].samples.length);
    }
    expect(counts[1]).toBeGreaterThan(counts[0]);
    expect(counts[1]).toBeLessThanOrEqual(counts[0] + 7);
  });
});

describe('by a simulated clock', () => {
  afterEach(() => void vi.useRealTimers());

  /** Solves on one simulated thread, where a round of each kind takes so many milliseconds. */
  async function solveWith(optimization: Optimization, costs: Partial<Record<keyof typeof KINDS, number>>) {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'], loopLimit: 1e6 });
    const names = Object.keys(KINDS) as (keyof typeof KINDS)[];
    let free = 0;
    const thread = toyEvaluator((kind) => {
      free = Math.max(free, performance.now()) + (costs[names[kind]] ?? 1);
      return new Promise((resolve) => setTimeout(resolve, free - performance.now()));
    });
    const solving = optimization.solve(thread);
    await vi.runAllTimersAsync();
    await solving;
    return optimization;
  }

  it('stops on time, even in the middle of a long round', async () => {
    const optimization = await solveWith(newOptimization({ seconds: 5 }), { reconnaissance: 100, bilevel: 3000 });
    expect(optimization.seconds).toBeCloseTo(5, 2);
    expect([optimization.finished, optimization.evaluations]).toEqual([true, 4]);
  });

  it('gives equal time to solvers whose rounds differ a thousandfold in cost', async () => {
    const optimization = newOptimization({ solver: 'all', seconds: 40 });
    await solveWith(optimization, { bilevel: 1000, ga: 10, dms: 1, ws: 100 });
    for (const { seconds } of optimization.runs) expect(Math.abs(seconds - 10)).toBeLessThan(3);
  });

  it('does not let the first rounds of many slow runs take the time of the other solvers', async () => {
    const optimization = newOptimization({ solver: 'all', runs: 50, seconds: 8 });
    await solveWith(optimization, { bilevel: 5, ga: 5, dms: 5, ws: 50 });
    for (const solver of ['bilevel', 'ga', 'dms', 'ws']) {
      const had = Math.max(
        ...optimization.runs.filter(({ plan }) => plan.solver === solver).map(({ seconds }) => seconds),
      );
      expect(Math.abs(had - 2)).toBeLessThan(0.25);
    }
  });

  it.each([
    [10_000, 200, 450],
    [300, 3000, 300],
  ])('of %i runs, with time for %i rounds, begins at most %i and gives them turns', async (runs, rounds, most) => {
    const optimization = await solveWith(newOptimization({ runs, seconds: rounds / 1000 }), { reconnaissance: 0 });
    const told = optimization.runs.map(({ solver }) => solver.evaluations / 4);
    expect(told.length).toBeLessThanOrEqual(most);
    expect(told.filter((count) => count > 0).length).toBeGreaterThan(0.9 * Math.min(runs, rounds));
    expect(Math.max(...told)).toBeLessThan(2 + (1.5 * rounds) / runs);
  });

  it('shares out the time of a solver that finishes early', async () => {
    const optimization = newOptimization({ solver: 'all', seconds: 2, evaluations: 400 });
    await solveWith(optimization, { bilevel: 10, ga: 20, dms: 10, ws: 2 });
    expect(optimization.runs[3].solver.evaluations).toBe(400);
    for (const { seconds } of optimization.runs.slice(0, 3)) expect(Math.abs(seconds - 0.6)).toBeLessThan(0.07);
  });

  it.each([
    ['has found nothing', { reconnaissance: 3000 }, 0],
    ['is under way', { reconnaissance: 400 }, 1],
    ['is done', { reconnaissance: 10, bilevel: 10 }, 1],
  ])('stops on time with no design, when the reconnaissance %s', async (_, costs, runs) => {
    const optimization = newOptimization({ seconds: 1 }, toySearches(Number.POSITIVE_INFINITY));
    await solveWith(optimization, costs);
    expect(optimization.seconds).toBeCloseTo(1, 2);
    expect([optimization.finished, optimization.timeRanOut, optimization.runs.length]).toEqual([true, true, runs]);
  });

  it('has only the rest of its time when it is restored', async () => {
    const first = await solveWith(newOptimization({ seconds: 2 }), { bilevel: 10 });
    const rest = new Optimization(toySearches(), resolveSettings({ seconds: 3 }), structuredClone(first.save()));
    await solveWith(rest, { bilevel: 10 });
    expect(rest.evaluations / first.evaluations).toBeCloseTo(1.5, 1);
  });
});

describe('the result', () => {
  it('holds only what is feasible and nondominated by the accurate figures', async () => {
    const optimization = newOptimization({ solver: 'all', evaluations: 2000 });
    await optimization.solve(toyEvaluator());
    const accurate = ({ elevations: [x, y] }) => {
      const { earthworkCost, utilityCost } = toyCosts([x, y]);
      return { elevations: [x, y], utilityCost, earthworkCost: earthworkCost * (1 + 9 * y), feasible: x > 0.2 };
    };
    let failed = 0;
    const evaluate = (design) => {
      failed += Number(!accurate(design).feasible);
      return accurate(design);
    };
    const front = assembleFront(optimization, { evaluate }, { crs: null, problem: {} });
    const { designs, runs, evaluations } = front;

    expect(runs.every(({ failedPricing }) => failedPricing > 0)).toBe(true);
    expect(runs.reduce((sum, { failedPricing }) => sum + failedPricing, 0)).toBe(failed);
    expect(summaryOf({ ...front, designs: [] }, [])).toContain(`failed the final pricing: ${failed}\n`);
    expect(evaluations).toBe(8000);
    expect(designs.length).toBeGreaterThan(20);
    designs.forEach((design, i) => {
      expect(design).toEqual({ ...accurate(design), feasible: true });
      if (i > 0) expect(design.earthworkCost).toBeLessThan(designs[i - 1].earthworkCost);
      if (i > 0) expect(design.utilityCost).toBeGreaterThan(designs[i - 1].utilityCost);
    });
    for (const run of runs) {
      const others = runs.filter((other) => other !== run).flatMap(({ front }) => front);
      const beaten = run.front.filter(([cost, length]) => others.some(([c, l]) => c <= cost && l <= length));
      expect(run.dominated).toBe(beaten.length / run.front.length);
      expect(run.history.at(-1)).toEqual([2000, run.hypervolume]);
      expect(run.history).toEqual(run.history.toSorted((a, b) => a[1] - b[1]));
      expect(run.history[0][1]).toBeLessThan(run.hypervolume);
    }
  });
});

describe('settings', () => {
  it('lift the budget only when the clock alone stops the run', () => {
    const budget = (given: SolveSettings) => planRuns(resolveSettings(given))[0].settings;
    expect(budget({})).toEqual({ seed: 1 });
    expect(budget({ seconds: 8, solver: 'all', runs: 2 })).toEqual({ seed: 1, evaluations: Infinity, seconds: 1 });
    expect(budget({ seconds: 8, evaluations: 50 })).toEqual({ seed: 1, evaluations: 50, seconds: 8 });
  });

  it.each([{ runs: 0 }, { seed: 1.5 }, { seconds: Number.NaN }, { weights: [] }, { weights: [2] }, { solver: 'x' }])(
    'refuse %o by name',
    (given) => expect(() => resolveSettings(given)).toThrow(`${Object.keys(given)[0]} must be`),
  );
});
