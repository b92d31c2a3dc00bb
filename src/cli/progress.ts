import { countRuns } from '../coordinator/run/settings.js';
import type { Resumable } from '../coordinator/store/checkpoint-loop.js';
import type { Log } from '../shared/observe/log.js';
import type { ProgressView } from './progress-views.js';
import { figure } from './summary.js';

const TICK_MS = 250;
const LOG_EVERY_MS = 5000;
/** Merging many runs' fronts is slow, so after each reading the coordinator works this many times as long. */
const WORK_PER_READING = 50;
const BAR_WIDTH = 16;

/** From 0 to 1; null if the solvers decide for themselves when to stop. */
function shareDone({ settings, seconds, evaluations }: Resumable): number | null {
  if (settings.seconds === undefined && settings.evaluations === undefined) return null;
  const byClock = seconds / (settings.seconds ?? Number.POSITIVE_INFINITY);
  const byCount = evaluations / (countRuns(settings) * (settings.evaluations ?? Number.POSITIVE_INFINITY));
  return Math.min(1, Math.max(byClock, byCount));
}

/** Shows how an optimization is going: one line redrawn on a terminal, log records anywhere else. Gives the function that ends that. */
export function showProgress(optimization: Resumable, view: ProgressView, log: Log, threads: () => number): () => void {
  const { stderr } = process;
  let nextReading = 0;
  let nextLog = performance.now() + LOG_EVERY_MS;

  const read = (): void => {
    const began = performance.now();
    view.read();
    nextReading = began + WORK_PER_READING * (performance.now() - began);
  };
  const draw = (): void => {
    const share = view.shareDone?.() ?? shareDone(optimization);
    const bar = share === null ? '' : `[${'#'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '-')}] `;
    const line = `${bar}${figure(optimization.seconds)} s: ${view.describe()}`;
    stderr.write(`\r${line.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
  };
  const record = (): void => {
    nextLog = performance.now() + LOG_EVERY_MS;
    const { evaluations, seconds } = optimization;
    const fields = { seconds, evaluations, ...view.fields() };
    log.info(`After ${figure(seconds)} s: ${view.describe()}.`, fields);
  };

  // Workers join one by one, so the advice is given again whenever their threads have doubled.
  let advisedAt = 0;
  const advise = (): void => {
    const advice = threads() >= 2 * advisedAt && view.advice(threads());
    if (!advice) return;
    advisedAt = threads();
    log.info(advice, { threads: advisedAt });
  };

  advise();
  const timer = setInterval(() => {
    advise();
    if (performance.now() >= nextReading) read();
    if (stderr.isTTY) draw();
    else if (performance.now() >= nextLog) record();
  }, TICK_MS);
  return () => {
    clearInterval(timer);
    if (optimization.intact) read();
    if (stderr.isTTY) stderr.write('\r\x1b[K');
  };
}
