/** A run's results from the newest of its files that is whole. */

import { existsSync, readFileSync } from 'node:fs';
import { heatMapOf } from '../coordinator/front/calibrate-heat-map.js';
import { NetworkOptimization, type SavedNetworkOptimization } from '../coordinator/run/network-optimization.js';
import { createOptimization, frontOf } from '../coordinator/run/road-optimization.js';
import { type Checkpoint, type EarlierCheckpoint, readCheckpoint } from '../coordinator/store/checkpoint.js';
import type { RunFile } from '../coordinator/store/out-folder.js';
import { parseNetworkDesign } from '../formats/designs-file.js';
import { mayRead } from '../formats/file-scope.js';
import { readFrontFile } from '../formats/front-reader.js';
import { pathFrom } from '../formats/problem/paths.js';
import { hasStudy, type SiteOptions } from '../formats/site.js';
import { siteOfJob } from '../formats/study/site.js';
import { isRecord, readJson } from '../formats/text/structured.js';
import { packNetwork } from '../report/network-report.js';
import { plansOnTerrain } from '../report/plan-path.js';
import { contentsOfReport, packContents } from '../report/report.js';
import { caseNamedBy, type RunResults, type WrittenProblem } from '../report/workbench-api.js';
import { InputError } from '../shared/errors.js';
import { type AnyFrontFile, bestOf } from '../shared/front-file.js';
import { NetworkModel } from '../shared/network/model.js';
import type { NetworkFile } from '../shared/network-file.js';
import type { Point2 } from '../shared/problem.js';
import { RoadModel } from '../shared/road/road-model.js';
import type { Site } from '../shared/site.js';
import { fileOfRun, folderOf, RESULT_FILES } from './run-folders.js';
import { storedStudy } from './stored-study.js';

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

export type Results = AnyFrontFile | NetworkFile;

interface Origin {
  name: string;
  problem: WrittenProblem;
}

interface RunFiles extends Origin {
  results?: Results;
  checkpoint?: Checkpoint | EarlierCheckpoint;
  /** About the one of the two that is there but cannot be read. */
  faults: string[];
}

export function holdsProblem(id: string): boolean {
  return [...RESULT_FILES, 'checkpoint.bin' as const].some((file) => existsSync(fileOfRun(id, file)));
}

function nameOfRun(id: string): string {
  const own = caseNamedBy(id);
  return own ? `${nameOfRun(own.study)}: case ${own.index}` : id.replace(STAMP, '');
}

function readNetworkFile(path: string): NetworkFile {
  const content = readJson(path);
  parseNetworkDesign(content, path);
  const { problem, destinations } = content as NetworkFile;
  if (!isRecord(problem) || !Array.isArray(destinations))
    throw new InputError(`${path} holds roads, but not the results of a run.`);
  return content as NetworkFile;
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
  const results = read('front.json', readFrontFile) ?? read('network.json', readNetworkFile);
  const checkpoint = read('checkpoint.bin', readCheckpoint);
  const { problem } = checkpoint ?? results ?? {};
  if (!problem) throw [...errors.values()][0] ?? new InputError(`${folderOf(id)}: there is no such run.`);
  const faults = [
    ...RESULT_FILES.filter((file) => errors.has(file)).map(
      (file) => `Its ${file} cannot be read, so the run is shown from its checkpoint. Resume writes it again.`,
    ),
    errors.has('checkpoint.bin') &&
      !results?.finished &&
      'Its checkpoint is damaged or of another release, so the run cannot be resumed.',
  ].filter((fault) => fault !== false);
  return { name: checkpoint?.name ?? nameOfRun(id), problem, results, checkpoint, faults };
}

/** The command's advice for a terrain that has moved is a flag, which the workbench lacks. */
export function siteOfRun(id: string, { name, problem }: Origin, designs?: SiteOptions['designs']): Promise<Site> {
  return siteOfJob(problem, folderOf(id), { name, designs }).catch((cause) => {
    const paths = [Object(problem.terrain).path].flat().filter((path) => typeof path === 'string');
    const lost = paths.map((path) => pathFrom(folderOf(id), path)).find((path) => mayRead(path) && !existsSync(path));
    if (lost === undefined) throw cause;
    throw new InputError(`The terrain of this run is no longer at ${lost}. Put it back, to edit or resume the run.`, {
      cause,
    });
  });
}

/** `planned` is as from `NetworkSearch.planned`. */
export function packedResults(
  site: Site,
  results: Results,
  planned?: Point2[][],
): Pick<RunResults, 'contents' | 'plans'> {
  if ('roads' in results)
    return {
      contents: packNetwork(results, site, CONTENTS_BYTES, planned),
      plans: plansOnTerrain(site, results.roads),
    };
  if (results.designs.length === 0) return { contents: null };
  const plans = plansOnTerrain(site, [results.designs[bestOf(results.designs)]]);
  return { contents: packContents(results, site, CONTENTS_BYTES), plans };
}

function restored(
  id: string,
  site: Site,
  { settings, optimization: saved }: Checkpoint,
): { finished: boolean; results(): Results } {
  if (site.problem.network) {
    const optimization = new NetworkOptimization(
      new NetworkModel(site),
      settings,
      saved as unknown as SavedNetworkOptimization,
    );
    return { finished: optimization.finished, results: () => optimization.result(site, folderOf(id)) };
  }
  const road = new RoadModel(site);
  const optimization = createOptimization(road, settings, saved);
  return { finished: optimization.finished, results: () => frontOf(optimization, road, site, folderOf(id)) };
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
  if (existsSync(fileOfRun(id, 'study.json'))) return storedStudy(id);
  const files = readRunFiles(id);
  if (hasStudy(files.problem)) return storedStudy(id);
  const { results, checkpoint, faults } = files;
  const saved = checkpoint && 'optimization' in checkpoint ? checkpoint : undefined;
  // A run that is killed leaves its checkpoint, and no results or those of its last stop.
  const isStale = !results || (saved !== undefined && saved.optimization.seconds > results.seconds);
  let site: Site;
  try {
    site = await siteOfRun(id, files);
  } catch (error) {
    return fromReport(id, error, isStale);
  }
  const optimization = saved && restored(id, site, saved);
  if (!results || isStale) {
    const packed = optimization && packedResults(site, optimization.results());
    return { ...NO_RESULTS, ...packed, canResume: true, faults };
  }
  const isFinished = results.finished ?? optimization?.finished ?? !checkpoint;
  const estimates = saved?.optimization.heatMap;
  const map = estimates &&
    'alternatives' in results && { heatMap: heatMapOf(estimates, new RoadModel(site), results.alternatives) };
  const packed = packedResults(site, { ...results, ...map, finished: isFinished });
  return { ...packed, isFinished, canResume: !isFinished && checkpoint !== undefined, hasFiles: true, faults };
}
