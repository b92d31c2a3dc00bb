import { setTimeout as sleep } from 'node:timers/promises';
import type { Evaluator } from '../../shared/evaluator.js';
import type { Settings } from '../run/settings.js';

/** An optimization of any kind, as far as keeping it and watching it go. */
export interface Resumable {
  readonly settings: Settings;
  readonly seconds: number;
  readonly evaluations: number;
  readonly finished: boolean;
  /** False once its state is not fit to be saved. */
  readonly intact: boolean;
  solve(evaluator: Evaluator, signal: AbortSignal): Promise<void>;
  save(): { runs: unknown[] };
}

/** A second short of the five that are promised, for late timers and slow disks. */
const INTERVAL_MS = 4000;

/**
 * Solves, and calls `save` at the start, at intervals, and at the end, however that comes. A failure to save stops
 * the optimization: work that cannot be kept is better not done unnoticed. `save` must read it before it first waits.
 */
export async function solveAndSave(
  optimization: Resumable,
  evaluator: Evaluator,
  interrupt: AbortSignal,
  save: () => Promise<void>,
): Promise<void> {
  await save();
  const stop = new AbortController();
  const keepSaving = async (): Promise<void> => {
    const pause = (): Promise<void> => sleep(INTERVAL_MS, undefined, { signal: stop.signal }).catch(() => {});
    await pause();
    while (!stop.signal.aborted) await Promise.all([save(), pause()]);
  };
  if (interrupt.aborted) return;
  interrupt.addEventListener('abort', () => stop.abort(), { signal: stop.signal });
  const [saving, solving] = await Promise.allSettled(
    [keepSaving(), optimization.solve(evaluator, stop.signal)].map((work) => work.finally(() => stop.abort())),
  );
  if (saving.status === 'rejected') throw saving.reason;
  if (optimization.intact) await save();
  if (solving.status === 'rejected') throw solving.reason;
}
