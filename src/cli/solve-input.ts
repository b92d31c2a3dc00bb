/** What `solve` is to work on: a problem file, three flags, or a checkpoint. */
import { join } from 'node:path';
import type { SolveSettings } from '../coordinator/run/settings.js';
import { type Checkpoint, type EarlierCheckpoint, readCheckpoint } from '../coordinator/store/checkpoint.js';
import { holdsRun } from '../coordinator/store/out-folder.js';
import { parsePoint } from '../formats/point-argument.js';
import { siteFromProblem } from '../formats/site.js';
import { loadJob, siteOfJob } from '../formats/study/site.js';
import { InputError } from '../shared/errors.js';
import type { Site } from '../shared/site.js';
import type { EvaluatorFlags } from './evaluator.js';

export interface SolveFlags extends SolveSettings, EvaluatorFlags {
  problem?: string;
  terrain?: string;
  from?: string;
  to?: string;
  standard?: string;
  out?: string;
  resume?: boolean;
  force?: boolean;
}

/** Null for a new run. `--resume` on an empty folder is one, so that a restarted job can keep its command line. */
export function checkpointFor({ resume, force, out }: SolveFlags): Checkpoint | EarlierCheckpoint | null {
  if (out === '') throw new InputError('--out must name a folder, but is empty.');
  if (!resume) return null;
  if (force) throw new InputError('--resume goes on with a run and --force replaces it. Give only one of them.');
  if (out === undefined) throw new InputError('--resume needs --out, the folder of the run to go on with.');
  return holdsRun(out) ? readCheckpoint(join(out, 'checkpoint.bin')) : null;
}

export function siteFor(flags: SolveFlags, checkpoint: Checkpoint | EarlierCheckpoint | null): Promise<Site> {
  const { problem, terrain, from, to, standard, out = '.' } = flags;
  const hasEnds = from !== undefined || to !== undefined;
  if (problem !== undefined) {
    if (hasEnds) throw new InputError(`${problem} gives the start and the end, so leave out --from and --to.`);
    return loadJob(problem, { terrainPath: terrain, standard });
  }
  if (checkpoint && !hasEnds)
    return siteOfJob(checkpoint.problem, out, { terrainPath: terrain, name: checkpoint.name, standard });
  if (terrain !== undefined && from !== undefined && to !== undefined)
    return siteFromProblem({ terrain, start: parsePoint(from, '--from'), end: parsePoint(to, '--to') }, '.', {
      standard,
    });

  const missing = (['terrain', 'from', 'to'] as const).filter((flag) => flags[flag] === undefined);
  if (missing.length === 3 && flags.resume) throw new InputError(`Cannot resume: ${out} holds no run.`);
  const which = missing.length < 3 ? ` Missing: --${missing.join(', --')}.` : '';
  throw new InputError(`solve needs a problem file, or --terrain FILE --from X,Y --to X,Y.${which}`);
}
