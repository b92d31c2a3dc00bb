/** The runs under runs/: the one that is under way, and those that `solve` or the workbench left there. */
import { join } from 'node:path';
import { HTTPException } from 'hono/http-exception';
import { resolveSettings, type SolveSettings } from '../coordinator/run/settings.js';
import { PARTIAL_SUFFIX } from '../coordinator/store/atomic-file.js';
import { readCheckpoint } from '../coordinator/store/checkpoint.js';
import { DEFAULT_PARENT } from '../coordinator/store/out-folder.js';
import { parseDesigns } from '../formats/designs-file.js';
import { siteFromProblem } from '../formats/site.js';
import type { Difference, RunRequest, RunResults, StoredRun } from '../report/workbench-api.js';
import type { StandardDesign } from '../shared/design.js';
import { InputError } from '../shared/errors.js';
import { RoadModel } from '../shared/road/road-model.js';
import type { Site } from '../shared/site.js';
import { FolderRun, type RunOrder } from '../solving/folder-run.js';
import { differencesOf } from './differences.js';
import { type Computing, LiveRun } from './live-run.js';
import { fileOfRun, folderOf, RunFolders } from './run-folders.js';
import { holdsProblem, NO_RESULTS, packedResults, readRunFiles, siteOfRun, storedResults } from './stored-results.js';
import type { Workspace } from './workspace.js';

export class Runs {
  latest?: LiveRun;
  private isStarting: boolean = false;
  private readonly folders: RunFolders;

  constructor(
    private readonly workspace: Workspace,
    private readonly computing: Computing,
  ) {
    this.folders = new RunFolders(workspace);
  }

  /** The newest first. */
  list(): StoredRun[] {
    const [runs, live] = [this.folders.list(), this.latest?.isActive ? this.latest.status : undefined];
    if (!live) return runs;
    // It has no files until its search begins.
    const own = { modified: Date.now(), ...runs.find(({ id }) => id === live.id), id: live.id, phase: live.phase };
    return [own, ...runs.filter(({ id }) => id !== live.id)];
  }

  rename(id: string, name: string): void {
    this.folders.setNote(id, 'name.txt', name);
  }

  async open(id: string): Promise<RunResults> {
    const { latest } = this;
    const isLatest = latest?.status.id === id;
    if (isLatest && (latest.written || (latest.isActive && latest.status.revision > 0))) {
      const { written, run } = latest;
      const isFinished = run.optimization.finished;
      const state = { isFinished, canResume: !latest.isActive && !isFinished, hasFiles: written !== undefined };
      return { ...packedResults(run.site, written ?? run.front()), ...state, faults: [] };
    }
    const failure = this.folders.failureOf(id);
    const results = (isLatest || failure) && !holdsProblem(id) ? NO_RESULTS : await storedResults(id);
    return failure ? { ...results, faults: [failure, ...results.faults] } : results;
  }

  differences(ids: string[]): Difference[] {
    return differencesOf(ids.map((id) => readRunFiles(id).problem));
  }

  /** The run's problem, with the ground under `design` too, wherever that has been moved to. */
  async siteFor(id: string, written: unknown): Promise<{ site: Site; design: StandardDesign }> {
    const [design] = parseDesigns({ designs: [written] }, '', true) as StandardDesign[];
    const site = await siteOfRun(id, readRunFiles(id), [design]);
    if (site.problem.standard === undefined) throw new InputError('Only a road under a standard can be edited.');
    return { site, design };
  }

  start(request: RunRequest): Promise<LiveRun> {
    return this.begin(async () => {
      const settings = resolveSettings(request.settings as SolveSettings);
      if ('draft' in request)
        return { settings, site: await siteFromProblem(request.draft.problem, '.', { name: request.draft.name }) };
      const { site, design } = await this.siteFor(request.from, request.design);
      const overlap = new RoadModel(site).evaluate(design).violations.find(({ limit }) => limit === 'overlap');
      if (overlap) throw new InputError('The road has curves that overlap. Undo that first.');
      return { settings: { ...settings, goal: 'best' }, site, given: design };
    });
  }

  resume(id: string): Promise<LiveRun> {
    return this.begin(async () => {
      const checkpoint = readCheckpoint(fileOfRun(id, 'checkpoint.bin'));
      const out = this.workspace.writable(folderOf(id));
      this.workspace.writable(join(out, `checkpoint.bin${PARTIAL_SUFFIX}`));
      const site = await siteOfRun(id, checkpoint);
      return { settings: {}, site, out, checkpoint };
    });
  }

  private async begin(order: () => Promise<RunOrder>): Promise<LiveRun> {
    if (this.isStarting || this.latest?.isActive)
      throw new HTTPException(409, { message: 'A run is under way. Stop it first.' });
    this.workspace.writable(DEFAULT_PARENT);
    this.isStarting = true;
    try {
      this.latest = new LiveRun(await FolderRun.open(await order()), this.computing, this.folders);
      return this.latest;
    } finally {
      this.isStarting = false;
    }
  }
}
