/** The runs under runs/: the one that is under way, and those that `solve` or the workbench left there. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { HTTPException } from 'hono/http-exception';
import { createOptimization, frontOf } from '../coordinator/run/road-optimization.js';
import { resolveSettings, type SolveSettings } from '../coordinator/run/settings.js';
import { PARTIAL_SUFFIX } from '../coordinator/store/atomic-file.js';
import { type Checkpoint, type EarlierCheckpoint, readCheckpoint } from '../coordinator/store/checkpoint.js';
import { DEFAULT_PARENT, type RunFile } from '../coordinator/store/out-folder.js';
import { parseDesigns } from '../formats/designs-file.js';
import { requireReadable } from '../formats/file-scope.js';
import { readFrontFile } from '../formats/front-reader.js';
import { siteFromProblem } from '../formats/site.js';
import type { RunRequest, StoredRun } from '../report/workbench-api.js';
import type { StandardDesign } from '../shared/design.js';
import { InputError } from '../shared/errors.js';
import type { AnyFrontFile } from '../shared/front-file.js';
import { RoadModel } from '../shared/road/road-model.js';
import type { Site } from '../shared/site.js';
import { FolderRun, type RunOrder } from '../solving/folder-run.js';
import { type Computing, LiveRun } from './live-run.js';
import { requirePlainName } from './uploads.js';
import type { Workspace } from './workspace.js';

const MAX_LISTED = 200;
/** The date and the time that a run's folder has after its problem's name. */
const STAMP = /-\d{8}-\d{6}(-\d+)?$/;

export interface OpenRun {
  site: Site;
  front: AnyFrontFile;
  isFinished: boolean;
  hasFiles: boolean;
}

function folderOf(id: string): string {
  return requireReadable(join(DEFAULT_PARENT, requirePlainName(id)));
}

export function fileOfRun(id: string, file: RunFile): string {
  return requireReadable(join(folderOf(id), file));
}

function checkpointOf(id: string): Checkpoint | EarlierCheckpoint {
  return readCheckpoint(fileOfRun(id, 'checkpoint.bin'));
}

async function openStored(id: string): Promise<OpenRun> {
  const has = (file: RunFile): boolean => existsSync(fileOfRun(id, file));
  const checkpoint = has('checkpoint.bin') ? checkpointOf(id) : undefined;
  const saved = checkpoint && 'optimization' in checkpoint ? checkpoint : undefined;
  // A run that was killed has only its checkpoint.
  if (saved && !has('front.json')) {
    const site = await siteFromProblem(saved.problem, folderOf(id), { name: saved.name });
    const road = new RoadModel(site);
    const optimization = createOptimization(road, saved.settings, saved.optimization);
    return { site, front: frontOf(optimization, road, site, folderOf(id)), isFinished: false, hasFiles: false };
  }
  const front = readFrontFile(fileOfRun(id, 'front.json'));
  const site = await siteFromProblem(front.problem, folderOf(id), { name: id.replace(STAMP, '') });
  const isFinished = saved
    ? createOptimization(new RoadModel(site), saved.settings, saved.optimization).finished
    : !checkpoint;
  return { site, front, isFinished, hasFiles: true };
}

export class Runs {
  latest?: LiveRun;
  private isStarting: boolean = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly computing: Computing,
  ) {}

  /** The newest first. */
  list(): StoredRun[] {
    const mayList = this.workspace.mayRead(DEFAULT_PARENT) && existsSync(DEFAULT_PARENT);
    return (mayList ? readdirSync(DEFAULT_PARENT) : [])
      .flatMap((id) => {
        const found = ['front.json', 'checkpoint.bin']
          .map((file) => join(DEFAULT_PARENT, id, file))
          .find((path) => this.workspace.mayRead(path) && existsSync(path));
        return found ? [{ id, modified: statSync(found).mtimeMs }] : [];
      })
      .sort((a, b) => b.modified - a.modified)
      .slice(0, MAX_LISTED);
  }

  async open(id: string): Promise<OpenRun> {
    const { latest } = this;
    if (latest?.status.id !== id) return openStored(id);
    const hasFiles = existsSync(fileOfRun(id, 'front.json'));
    if (hasFiles && latest.status.revision === 0) return openStored(id);
    return { site: latest.run.site, front: latest.front(), isFinished: latest.run.optimization.finished, hasFiles };
  }

  /** The run's problem, with the ground under `design` too, wherever that has been moved to. */
  async siteFor(id: string, written: unknown): Promise<{ site: Site; design: StandardDesign }> {
    const [design] = parseDesigns({ designs: [written] }, '', true) as StandardDesign[];
    const { name, problem } = existsSync(fileOfRun(id, 'checkpoint.bin'))
      ? checkpointOf(id)
      : { name: id.replace(STAMP, ''), ...readFrontFile(fileOfRun(id, 'front.json')) };
    const site = await siteFromProblem(problem, folderOf(id), { name, designs: [design] });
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
      const checkpoint = checkpointOf(id);
      const out = this.workspace.writable(folderOf(id));
      this.workspace.writable(join(out, `checkpoint.bin${PARTIAL_SUFFIX}`));
      const site = await siteFromProblem(checkpoint.problem, out, { name: checkpoint.name });
      return { settings: {}, site, out, checkpoint };
    });
  }

  private async begin(order: () => Promise<RunOrder>): Promise<LiveRun> {
    if (this.isStarting || this.latest?.isActive)
      throw new HTTPException(409, { message: 'A run is under way. Stop it first.' });
    this.workspace.writable(DEFAULT_PARENT);
    this.isStarting = true;
    try {
      this.latest = new LiveRun(await FolderRun.open(await order()), this.computing);
      return this.latest;
    } finally {
      this.isStarting = false;
    }
  }
}
