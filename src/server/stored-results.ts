/** A run's results from the newest of its files that is whole. */
import { existsSync, readFileSync } from 'node:fs';
import { createOptimization, frontOf } from '../coordinator/run/road-optimization.js';
import { type Checkpoint, type EarlierCheckpoint, readCheckpoint } from '../coordinator/store/checkpoint.js';
import type { RunFile } from '../coordinator/store/out-folder.js';
import { mayRead } from '../formats/file-scope.js';
import { readFrontFile } from '../formats/front-reader.js';
import { pathFrom } from '../formats/problem/paths.js';
import { type SiteOptions, siteFromProblem } from '../formats/site.js';
import { planOnTerrain } from '../report/plan-path.js';
import { contentsOfReport, packContents } from '../report/report.js';
import type { RunResults, WrittenProblem } from '../report/workbench-api.js';
import { InputError } from '../shared/errors.js';
import { type AnyFrontFile, bestOf } from '../shared/front-file.js';
import { RoadModel } from '../shared/road/road-model.js';
import type { Site } from '../shared/site.js';
import { fileOfRun, folderOf } from './run-folders.js';

/** Far more than a report's, so that the page has exact ground for every export. */
const CONTENTS_BYTES = 60e6;
/** The date and the time that a run's folder has after its problem's name. */
const STAMP = /-\d{8}-\d{6}(-\d+)?$/;

export const NO_RESULTS: RunResults = {
  contents: null,
  isFinished: false,
  canResume: false,
  hasFiles: false,
  faults: [],
};

interface Origin {
  name: string;
  problem: WrittenProblem;
}

interface RunFiles extends Origin {
  front?: AnyFrontFile;
  checkpoint?: Checkpoint | EarlierCheckpoint;
  /** About the one of the two that is there but cannot be read. */
  faults: string[];
}

export function holdsProblem(id: string): boolean {
  return existsSync(fileOfRun(id, 'front.json')) || existsSync(fileOfRun(id, 'checkpoint.bin'));
}

export function readRunFiles(id: string): RunFiles {
  const errors = new Map<RunFile, InputError>();
  const read = <Content>(file: RunFile, reader: (path: string) => Content): Content | undefined => {
    const path = fileOfRun(id, file);
    try {
      return existsSync(path) ? reader(path) : undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.set(file, error);
      return undefined;
    }
  };
  const [front, checkpoint] = [read('front.json', readFrontFile), read('checkpoint.bin', readCheckpoint)];
  const { problem } = checkpoint ?? front ?? {};
  if (!problem) throw [...errors.values()][0] ?? new InputError(`${folderOf(id)}: there is no such run.`);
  const faults = [
    errors.has('front.json') &&
      'Its front.json cannot be read, so the run is shown from its checkpoint. Resume writes it again.',
    errors.has('checkpoint.bin') &&
      !front?.finished &&
      'Its checkpoint is damaged or of another release, so the run cannot be resumed.',
  ].filter((fault) => fault !== false);
  return { name: checkpoint?.name ?? id.replace(STAMP, ''), problem, front, checkpoint, faults };
}

/** The command's advice for a terrain that has moved is a flag, which the workbench lacks. */
export function siteOfRun(id: string, { name, problem }: Origin, designs?: SiteOptions['designs']): Promise<Site> {
  return siteFromProblem(problem, folderOf(id), { name, designs }).catch((cause) => {
    const paths = [Object(problem.terrain).path].flat().filter((path) => typeof path === 'string');
    const lost = paths.map((path) => pathFrom(folderOf(id), path)).find((path) => mayRead(path) && !existsSync(path));
    if (lost === undefined) throw cause;
    throw new InputError(`The terrain of this run is no longer at ${lost}. Put it back, to edit or resume the run.`, {
      cause,
    });
  });
}

export function packedResults(site: Site, front: AnyFrontFile): Pick<RunResults, 'contents' | 'bestPlan'> {
  if (front.designs.length === 0) return { contents: null };
  const bestPlan = planOnTerrain(site, front.designs[bestOf(front.designs)]);
  return { contents: packContents(front, site, CONTENTS_BYTES), bestPlan };
}

/** The report holds the ground near its roads, and so needs no terrain. */
function fromReport(id: string, cause: unknown, isStale: boolean): RunResults {
  const path = fileOfRun(id, 'report.html');
  const contents = cause instanceof InputError && existsSync(path) && contentsOfReport(readFileSync(path, 'utf8'));
  if (!contents) throw cause;
  const source = isStale ? 'The report of an earlier stop is shown.' : 'Its report is shown.';
  const isFinished = contents.finished !== false;
  return { ...NO_RESULTS, contents, isFinished, hasFiles: !isStale, faults: [`${cause.message} ${source}`] };
}

export async function storedResults(id: string): Promise<RunResults> {
  const files = readRunFiles(id);
  const { front, checkpoint, faults } = files;
  const saved = checkpoint && 'optimization' in checkpoint ? checkpoint : undefined;
  // A run that is killed leaves its checkpoint, and no results or those of its last stop.
  const isStale = !front || (saved !== undefined && saved.optimization.seconds > front.seconds);
  let site: Site;
  try {
    site = await siteOfRun(id, files);
  } catch (error) {
    return fromReport(id, error, isStale);
  }
  const road = new RoadModel(site);
  const optimization = saved && createOptimization(road, saved.settings, saved.optimization);
  if (!front || isStale) {
    const packed = optimization && packedResults(site, frontOf(optimization, road, site, folderOf(id)));
    return { ...NO_RESULTS, ...packed, canResume: true, faults };
  }
  const isFinished = front.finished ?? optimization?.finished ?? !checkpoint;
  const packed = packedResults(site, { ...front, finished: isFinished });
  return { ...packed, isFinished, canResume: !isFinished && checkpoint !== undefined, hasFiles: true, faults };
}
