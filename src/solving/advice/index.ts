/** Joins the search for advice to an optimization, within the same time limit. */
import { failureOf, missOf, type RoadOptimization } from '../../coordinator/run/road-optimization.js';
import type { Miss } from '../../coordinator/solvers/explain.js';
import type { Findings } from '../../shared/advice.js';
import type { InfeasibleError } from '../../shared/errors.js';
import type { RoadModel } from '../../shared/road/road-model.js';
import { tuning } from '../../shared/search/tuning.js';
import type { Site } from '../../shared/site.js';
import { Adviser } from './adviser.js';
import type { OpenEvaluator } from './trial.js';

/** A trial has two tasks at a time. */
const TRIAL_THREADS = 2;
const LOOK_EVERY_MS = 50;

export interface AdviceOptions {
  /** The most that it may use. */
  threads: number;
  signal?: AbortSignal;
  /** Is told when the search for advice begins. */
  tell?(note: string): void;
}

/** A cluster's workers hold one problem, so changed ones are tried here. */
function localEvaluators(threads: number): OpenEvaluator {
  return async (job) => {
    const { createLocalEvaluator } = await import('../../worker/local-evaluator.js');
    return createLocalEvaluator(job, { threads: Math.max(Math.min(threads, TRIAL_THREADS), 1) });
  };
}

export async function seekAdvice(site: Site, road: RoadModel, miss: Miss): Promise<Findings> {
  const adviser = new Adviser(site, road, localEvaluators(TRIAL_THREADS), new AbortController().signal);
  await adviser.advise(miss);
  return adviser.findings();
}

function hasDesign({ runs }: RoadOptimization): boolean {
  return runs.some(({ solver }) => solver.front().length > 0);
}

/** An edited road that cannot be mended says nothing about its problem. */
function missToAdviseOn(optimization: RoadOptimization, road: RoadModel): Miss | undefined {
  const miss = 'isGiven' in (optimization.reconnaissanceSoFar ?? {}) ? null : missOf(optimization, road);
  return miss?.violations.length ? miss : undefined;
}

/**
 * Calls `solve`, which works on the optimization. If that ends with no design, gives the error to end with, which has
 * the advice. Under a clock the advice is sought beside the search, since no time would be left after it.
 */
export async function solveOrAdvise(
  optimization: RoadOptimization,
  site: Site,
  road: RoadModel,
  solve: () => Promise<void>,
  { threads, signal, tell }: AdviceOptions,
): Promise<InfeasibleError | undefined> {
  const stop = new AbortController();
  const adviser = new Adviser(site, road, localEvaluators(threads), stop.signal);
  const { seconds = Number.POSITIVE_INFINITY } = optimization.settings;
  const deadline = performance.now() + 1000 * optimization.secondsLeft;
  let advising: Promise<void> | undefined;
  const begin = (miss?: Miss): void => {
    tell?.('No road so far. Trying changes of the problem, to see which would give one.');
    advising = adviser.advise(miss);
    // It is awaited later, and a failure must not end the process before that.
    advising.catch(() => {});
  };
  const look = (): void => {
    if (hasDesign(optimization) || performance.now() >= deadline) stop.abort();
    const share = optimization.runs.length > 0 ? tuning.adviceAfter : tuning.adviceAfterInReconnaissance;
    if (stop.signal.aborted || advising || optimization.seconds < share * seconds) return;
    const miss = missToAdviseOn(optimization, road);
    if (miss) begin(miss);
    else if (optimization.reconnaissanceSoFar) stop.abort();
  };
  if (signal?.aborted) stop.abort();
  signal?.addEventListener('abort', () => stop.abort(), { signal: stop.signal });
  const timer = Number.isFinite(seconds) ? setInterval(look, LOOK_EVERY_MS) : undefined;
  try {
    // No search can meet such a height.
    if (adviser.certain && optimization.seconds === 0) begin();
    else {
      await solve();
      if (hasDesign(optimization) || !optimization.finished) return undefined;
      const miss = advising ? undefined : missToAdviseOn(optimization, road);
      if (optimization.timeRanOut) stop.abort();
      else if (miss) begin(miss);
    }
    await advising;
    return failureOf(optimization, road, adviser.findings());
  } finally {
    clearInterval(timer);
    stop.abort();
    await advising?.catch(() => {});
  }
}
