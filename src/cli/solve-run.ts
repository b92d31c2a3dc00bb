import { countRuns } from '../coordinator/run/settings.js';
import { holdsRun } from '../coordinator/store/out-folder.js';
import { shellWord } from '../formats/text/phrases.js';
import { InputError, RunError } from '../shared/errors.js';
import { createLog, type Log } from '../shared/observe/log.js';
import { FolderRun } from '../solving/folder-run.js';
import { type OpenedEvaluator, openEvaluator } from './evaluator.js';
import type { Interrupts } from './interrupts.js';
import { showProgress } from './progress.js';
import { checkpointFor, type SolveFlags, siteFor } from './solve-input.js';
import { figure, summaryOf } from './summary.js';

function resumeCommand({ folder }: FolderRun): string {
  return `roadfront solve --resume --out ${shellWord(folder.path)}`;
}

async function search(run: FolderRun, evaluator: OpenedEvaluator, signal: AbortSignal, log: Log): Promise<void> {
  const progress = showProgress(run.optimization, log, evaluator.threads, run.site.problem.standard !== undefined);
  evaluator.watchFront(progress.figures);
  try {
    await run.search(evaluator, signal, (note) => log.info(note));
  } catch (error) {
    if (error instanceof RunError && holdsRun(run.folder.path))
      error.message += `\nTo go on from the last checkpoint: ${resumeCommand(run)}`;
    throw error;
  } finally {
    progress.end();
  }
}

async function report(run: FolderRun, log: Log): Promise<void> {
  const { front, paths } = await run.writeResults();
  process.stdout.write(summaryOf(front, paths));
  const { finished, runs, settings } = run.optimization;
  if (!finished) log.warn(`Interrupted. To go on: ${resumeCommand(run)}`);
  else if (runs.length < countRuns(settings))
    log.warn(`The time ran out when only ${figure(runs.length)} of the ${figure(countRuns(settings))} runs had begun.`);
}

function announce({ site, optimization, folder }: FolderRun, log: Log): void {
  const { solver, runs } = optimization.settings;
  const what = `${site.name} with ${solver === 'all' ? 'all solvers' : solver}${runs > 1 ? `, ${runs} runs` : ''}`;
  const doing =
    optimization.seconds > 0
      ? `Resuming ${what} after ${figure(optimization.evaluations)} evaluations`
      : `Solving ${what}`;
  log.info(`${doing}. Results go to ${folder.path}`, { out: folder.path });
}

async function searchAndReport(
  run: FolderRun,
  evaluator: OpenedEvaluator,
  flags: SolveFlags,
  interrupts: Interrupts,
  log: Log,
): Promise<void> {
  const signal = interrupts.defer();
  try {
    try {
      // Only now, so that a mistyped broker does not cost the old results.
      if (flags.force) run.folder.removeRun();
      announce(run, log);
      await search(run, evaluator, signal, log);
    } finally {
      await evaluator.close();
    }
    await report(run, log);
    if (!run.optimization.finished) process.exitCode = interrupts.exitCode;
  } finally {
    await evaluator.linger(signal);
  }
}

export async function solve(flags: SolveFlags, interrupts: Interrupts): Promise<void> {
  const checkpoint = checkpointFor(flags);
  const [site, log] = await Promise.all([siteFor(flags, checkpoint), createLog('coordinator')]);
  const run = await FolderRun.open({ site, settings: flags, out: flags.out, checkpoint });
  const { folder } = run;
  process.once('exit', () => folder.close());
  if (!checkpoint && !flags.force && holdsRun(folder.path))
    throw new InputError(`${folder.path} holds a run. Add --resume to go on with it, or --force to replace it.`);
  for (const note of site.notes) log.info(note);
  if (run.optimization.finished) return report(run, log);

  // Until the search begins, a signal ends the process at once, since there is nothing new to save.
  const evaluator = await openEvaluator(site, flags);
  try {
    await run.migrate(evaluator, (note) => log.info(note));
  } catch (error) {
    await evaluator.close();
    await evaluator.linger(AbortSignal.abort());
    throw error;
  }
  await searchAndReport(run, evaluator, flags, interrupts, log);
}
