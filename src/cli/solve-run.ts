import { holdsRun } from '../coordinator/store/out-folder.js';
import { shellWord } from '../formats/text/phrases.js';
import { InputError, RunError } from '../shared/errors.js';
import { createLog, type Log } from '../shared/observe/log.js';
import type { KeptRun } from '../solving/kept-run.js';
import { type OpenedEvaluator, openEvaluator } from './evaluator.js';
import type { Interrupts } from './interrupts.js';
import { showProgress } from './progress.js';
import { checkpointFor, type SolveFlags, siteFor } from './solve-input.js';
import { openJob, type SolveJob } from './solve-jobs.js';
import { figure } from './summary.js';

function resumeCommand({ folder }: KeptRun): string {
  return `roadfront solve --resume --out ${shellWord(folder.path)}`;
}

async function search(job: SolveJob, evaluator: OpenedEvaluator, signal: AbortSignal, log: Log): Promise<void> {
  const { run } = job;
  const view = job.view();
  const endProgress = showProgress(run.optimization, view, log, evaluator.threads);
  evaluator.watchFront(view.figures);
  try {
    await run.search(evaluator, signal, (note) => log.info(note));
  } catch (error) {
    if (error instanceof RunError && holdsRun(run.folder.path))
      error.message += `\nTo go on from the last checkpoint: ${resumeCommand(run)}`;
    throw error;
  } finally {
    endProgress();
  }
}

function announce({ run: { optimization, folder }, title }: SolveJob, log: Log): void {
  const doing =
    optimization.seconds > 0
      ? `Resuming ${title} after ${figure(optimization.evaluations)} evaluations`
      : `Solving ${title}`;
  log.info(`${doing}. Results go to ${folder.path}`, { out: folder.path });
}

async function searchAndReport(
  job: SolveJob,
  evaluator: OpenedEvaluator,
  flags: SolveFlags,
  interrupts: Interrupts,
  log: Log,
): Promise<void> {
  const { run } = job;
  const signal = interrupts.defer();
  try {
    try {
      // Only now, so that a mistyped broker does not cost the old results.
      if (flags.force) run.folder.removeRun();
      announce(job, log);
      await search(job, evaluator, signal, log);
    } finally {
      await evaluator.close();
    }
    await job.report();
    if (run.optimization.finished) return;
    log.warn(`Interrupted. To go on: ${resumeCommand(run)}`);
    process.exitCode = interrupts.exitCode;
  } finally {
    await evaluator.linger(signal);
  }
}

export async function solve(flags: SolveFlags, interrupts: Interrupts): Promise<void> {
  const checkpoint = checkpointFor(flags);
  const [site, log] = await Promise.all([siteFor(flags, checkpoint), createLog('coordinator')]);
  const job = await openJob({ site, settings: flags, out: flags.out, checkpoint }, log);
  const { folder, optimization } = job.run;
  process.once('exit', () => folder.close());
  if (!checkpoint && !flags.force && holdsRun(folder.path))
    throw new InputError(`${folder.path} holds a run. Add --resume to go on with it, or --force to replace it.`);
  for (const note of site.notes) log.info(note);
  if (optimization.finished) return job.report();

  // Until the search begins, a signal ends the process at once, since there is nothing new to save.
  const evaluator = await openEvaluator(site, flags);
  try {
    await job.prepare?.(evaluator);
  } catch (error) {
    await evaluator.close();
    await evaluator.linger(AbortSignal.abort());
    throw error;
  }
  await searchAndReport(job, evaluator, flags, interrupts, log);
}
