import type { FrontFigures } from '../coordinator/dispatch/coordinator-metrics.js';
import { FrontGauge, type Reading } from '../coordinator/front/gauge.js';
import type { Optimization } from '../coordinator/run/optimization.js';
import { countRuns } from '../coordinator/run/settings.js';
import { adviceOnWidth } from '../coordinator/run/width.js';
import type { Log } from '../shared/observe/log.js';
import { figure } from './summary.js';

const TICK_MS = 250;
const LOG_EVERY_MS = 5000;
/** Merging many runs' fronts is slow, so after each reading the coordinator works this many times as long. */
const WORK_PER_READING = 50;
const BAR_WIDTH = 16;

/** From 0 to 1; null if the solvers decide for themselves when to stop. */
function shareDone({ settings, seconds, evaluations }: Optimization): number | null {
  if (settings.seconds === undefined && settings.evaluations === undefined) return null;
  const byClock = seconds / (settings.seconds ?? Number.POSITIVE_INFINITY);
  const byCount = evaluations / (countRuns(settings) * (settings.evaluations ?? Number.POSITIVE_INFINITY));
  return Math.min(1, Math.max(byClock, byCount));
}

function describe(optimization: Optimization, { front }: Reading): string {
  if (optimization.finished && front.length === 0) return 'trying changes of the problem';
  if (optimization.runs.length === 0) return 'looking for corridors';
  const cheapest = front.at(-1);
  const found = cheapest ? `front of ${front.length}, cheapest ${figure(cheapest.earthworkCost)}` : 'none feasible yet';
  return `${figure(optimization.evaluations)} evaluations, ${found}`;
}

export interface Progress {
  /** As last seen. */
  figures(): FrontFigures;
  end(): void;
}

/** Shows how an optimization is going: one line redrawn on a terminal, log records anywhere else. */
export function showProgress(
  optimization: Optimization,
  log: Log,
  threads: () => number,
  hasStandard: boolean,
): Progress {
  const { stderr } = process;
  const gauge = new FrontGauge();
  let reading = gauge.read([]);
  let nextReading = 0;
  let nextLog = performance.now() + LOG_EVERY_MS;

  const read = (): void => {
    const began = performance.now();
    reading = gauge.read(optimization.runs.map(({ solver }) => solver.front()));
    nextReading = began + WORK_PER_READING * (performance.now() - began);
  };
  const draw = (): void => {
    const share = shareDone(optimization);
    const bar = share === null ? '' : `[${'#'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '-')}] `;
    const line = `${bar}${figure(optimization.seconds)} s: ${describe(optimization, reading)}`;
    stderr.write(`\r${line.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
  };
  const record = (): void => {
    nextLog = performance.now() + LOG_EVERY_MS;
    const { evaluations, seconds } = optimization;
    const fields = { seconds, evaluations, frontSize: reading.front.length, hypervolume: reading.hypervolume };
    log.info(`After ${figure(seconds)} s: ${describe(optimization, reading)}.`, fields);
  };

  // Workers join one by one, so the advice is given again whenever their threads have doubled.
  let advisedAt = 0;
  const advise = (): void => {
    const advice = threads() >= 2 * advisedAt && adviceOnWidth(optimization.settings, threads(), hasStandard);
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
  return {
    figures: () => ({ ...reading, size: reading.front.length }),
    end(): void {
      clearInterval(timer);
      if (optimization.intact) read();
      if (stderr.isTTY) stderr.write('\r\x1b[K');
    },
  };
}
