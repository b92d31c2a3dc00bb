/**
 * Tries a changed problem as `solve` would begin on it. The reconnaissance takes no seed, so a road that it finds here
 * it finds again when the advice is taken.
 */
import { Driver } from '../../coordinator/run/driver.js';
import { Scheduler } from '../../coordinator/run/scheduler.js';
import { type Miss, totalViolation } from '../../coordinator/solvers/explain.js';
import { createReconnaissance, nearestMiss } from '../../coordinator/solvers/index.js';
import type { Evaluator, Job } from '../../shared/evaluator.js';
import { RoadModel } from '../../shared/road/road-model.js';

export type OpenEvaluator = (job: Job) => Promise<Evaluator>;

export interface Outcome extends Miss {
  tasks: number;
}

/**
 * Gives the best road, which has no violations if it is feasible; or null, if the signal came first. After the first
 * attempt it goes on only while the violation is under `nearMiss`.
 */
export async function runTrial(
  job: Job,
  nearMiss: number,
  open: OpenEvaluator,
  signal: AbortSignal,
): Promise<Outcome | null> {
  const road = new RoadModel(job);
  const search = createReconnaissance(road);
  const decided = new AbortController();
  let outcome: Outcome | null = null;
  let [tasks, attempts] = [0, 0];
  const judge = (): void => {
    const found = search.soFar();
    tasks++;
    if (!found || decided.signal.aborted) return;
    outcome = { ...nearestMiss(road, found, []), tasks };
    const violation = totalViolation(outcome.violations);
    if (violation === 0 || (search.attempts > attempts && violation > nearMiss)) decided.abort();
    attempts = search.attempts;
  };
  const evaluator = await open(job);
  signal.addEventListener('abort', () => decided.abort(), { signal: decided.signal });
  try {
    if (!signal.aborted) await new Scheduler().add(new Driver(search, undefined, judge)).run(evaluator, decided.signal);
  } finally {
    decided.abort();
    await evaluator.close();
  }
  return signal.aborted ? null : outcome;
}
