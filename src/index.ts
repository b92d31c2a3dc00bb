/** The library. What is exported here is supported for good; nothing else in the package is. */
import { createOptimization, frontOf } from './coordinator/run/road-optimization.js';
import { check, resolveSettings, SETTING_NAMES, type SolveSettings, wholeBetween } from './coordinator/run/settings.js';
import { parseDesigns } from './formats/designs-file.js';
import { loadSite, siteFromProblem } from './formats/site.js';
import { defined } from './formats/text/structured.js';
import type { AnyDesign, Design, EvaluatedDesign, EvaluatedStandardDesign, StandardDesign } from './shared/design.js';
import { InputError } from './shared/errors.js';
import { evaluateDesigns } from './shared/evaluate-designs.js';
import { MAX_THREADS } from './shared/evaluator.js';
import type { AnyFrontFile, FrontFile, StandardFrontFile } from './shared/front-file.js';
import { RoadModel } from './shared/road/road-model.js';
import type { Site } from './shared/site.js';
import { solveOrAdvise } from './solving/advice/index.js';
import { createLocalEvaluator } from './worker/local-evaluator.js';

export type {
  Design,
  EvaluatedDesign,
  EvaluatedStandardDesign,
  PricedDesign,
  PricedStandardDesign,
  StandardDesign,
  Violation,
} from './shared/design.js';
export type { Advice } from './shared/errors.js';
export { InfeasibleError, InputError, RoadfrontError, RunError } from './shared/errors.js';
export type { FrontFile as Front, StandardFrontFile as StandardFront } from './shared/front-file.js';

/** A problem with its terrain in memory. Only `loadProblem` makes one. */
export interface LoadedProblem {
  readonly name: string;
  /** The frame that designs are in. */
  readonly crs: string | null;
  /** What was assumed while reading, and how to override it. */
  readonly notes: readonly string[];
}

/** A problem with a standard, which takes and gives a `StandardDesign`. */
export interface StandardProblem extends LoadedProblem {
  readonly standard: string;
}

export interface SolveOptions extends SolveSettings {
  /** By default, one for each core. */
  threads?: number;
  /** Ends the search early; `solve` then gives the front so far, which may be empty. */
  signal?: AbortSignal;
}

interface Loaded {
  site: Site;
  road: RoadModel;
  /** The working directory at the time of loading, and the problem as seen from there. */
  folder: string;
  stored: object;
}

const loaded = new WeakMap<LoadedProblem, Loaded>();

function open(problem: LoadedProblem): Loaded {
  const found = loaded.get(problem);
  if (!found) throw new InputError('problem must be what loadProblem resolved to.');
  return found;
}

/** Takes the path of a problem file, or an object like its content, whose paths start from the working directory. */
export function loadProblem(source: string | object): Promise<LoadedProblem>;
/** For a problem that names a standard: `loadProblem<StandardDesign>(source)`. */
export function loadProblem<Road extends AnyDesign>(
  source: string | object,
): Promise<Road extends StandardDesign ? StandardProblem : LoadedProblem>;
// Said again because `ReturnType` and callbacks see only the last signature.
export function loadProblem(source: string | object): Promise<LoadedProblem>;
export async function loadProblem(source: string | object): Promise<LoadedProblem> {
  const folder = process.cwd();
  const site = await (typeof source === 'string' ? loadSite(source) : siteFromProblem(source, folder));
  const { standard } = site.problem;
  const problem = {
    name: site.name,
    crs: site.frame.crs,
    notes: site.notes,
    ...(standard !== undefined && { standard }),
  };
  loaded.set(problem, { site, road: new RoadModel(site), folder, stored: site.stored(folder) });
  return problem;
}

/** Prices designs with the accurate model, feasible or not. */
export function evaluate(
  problem: StandardProblem,
  designs: readonly StandardDesign[],
): Promise<EvaluatedStandardDesign[]>;
export function evaluate(problem: LoadedProblem, designs: readonly Design[]): Promise<EvaluatedDesign[]>;
export async function evaluate(
  problem: LoadedProblem,
  designs: readonly AnyDesign[],
): Promise<(EvaluatedDesign | EvaluatedStandardDesign)[]> {
  const { road, folder, stored } = open(problem);
  const checked = parseDesigns({ designs }, '', road.problem.standard !== undefined);
  const priced = evaluateDesigns(road, checked);
  if (!priced.some(({ violations }) => violations.some(({ limit }) => limit === 'terrain'))) return priced;
  // Only the corridor is in memory, and the file may have ground where a design leaves it.
  return evaluateDesigns(new RoadModel(await siteFromProblem(stored, folder, { designs: checked })), checked);
}

/** Solves on this machine's threads, and gives what front.json would hold. It writes nothing. */
export function solve(problem: StandardProblem, options?: SolveOptions): Promise<StandardFrontFile>;
export function solve(problem: LoadedProblem, options?: SolveOptions): Promise<FrontFile>;
export async function solve(problem: LoadedProblem, options: SolveOptions = {}): Promise<AnyFrontFile> {
  const { site, road } = open(problem);
  const { threads, signal, ...settings } = options;
  const known = [...SETTING_NAMES, 'threads', 'signal'];
  for (const name of Object.keys(settings))
    check('each option', name, { expected: `one of ${known.join(', ')}`, accepts: () => known.includes(name) });
  if (threads !== undefined) check('threads', threads, wholeBetween(1, MAX_THREADS));

  const optimization = createOptimization(road, resolveSettings({ ...site.search, ...defined(settings) }));
  const evaluator = await createLocalEvaluator(site, { threads });
  const search = (): Promise<void> => optimization.solve(evaluator, signal);
  const advised = solveOrAdvise(optimization, site, road, search, { threads: evaluator.threads(), signal });
  const failure = await advised.finally(() => evaluator.close());
  if (failure) throw failure;
  return frontOf(optimization, road, site, '.');
}
