/**
 * What every solver starts from: feasible plans, found from the ground alone. Without boxes they come from the
 * corridor search, and the paper's solvers get boxes around the best of them. No seed enters.
 */

import type { Design } from '../../../shared/design.js';
import { clamp, norm } from '../../../shared/numbers.js';
import { type EpochResult, readEpochResult, writeRepair } from '../../../shared/paper/anneal-task.js';
import {
  type CorridorSettings,
  MAX_CORRIDOR_CELLS,
  readCorridor,
  writeCorridorTask,
} from '../../../shared/paper/corridor-task.js';
import { pointSpacing } from '../../../shared/paper/spacing.js';
import { type Box, boxesOf, type Problem } from '../../../shared/problem.js';
import { Random } from '../../../shared/random.js';
import { Mode } from '../../../shared/road/kernel-enums.js';
import { EARTHWORK_ALONE } from '../../../shared/search/scalarization.js';
import { offsetsOf, RecordWriter } from '../../../shared/tasks/records.js';
import type { Search } from '../solver.js';
import type { PaperRoad } from './road.js';

export interface PaperReconnaissance {
  /** x, y and radius of each point; the cheapest plan first. If none is feasible, those that came nearest. */
  plans: Float64Array[];
  boxes: Box[];
  /** The indices of the plans that lie in the boxes. */
  boxedPlans: number[];
}

/** Each attempt takes more trouble than the one before, and is made only if that found nothing feasible. */
const ATTEMPTS = 3;
const LIMIT_SHARES = [0.9, 0.96, 1];
/** From the cheapest corridor to the most direct, and then detours, which later attempts leave out. */
const CORRIDORS: Pick<CorridorSettings, 'lengthAsDepth' | 'noise'>[] = [
  { lengthAsDepth: 0.1, noise: 0 },
  { lengthAsDepth: 0.5, noise: 0 },
  { lengthAsDepth: 3, noise: 0 },
  { lengthAsDepth: 100, noise: 0 },
  { lengthAsDepth: 0.15, noise: 1 },
  { lengthAsDepth: 0.4, noise: 1 },
  { lengthAsDepth: 1.5, noise: 0.7 },
  { lengthAsDepth: 15, noise: 0.2 },
];
const MOST_DIRECT = 3;

interface State {
  attempt: number;
  isAsked: boolean;
  /** The plans to repair next; null while corridors are still to be found. */
  drafts: Float64Array[] | null;
  outcomes: EpochResult[];
}

/** Points in the boxes: as near the straight line as may be, at their centers, and further ones at random. */
function draftsIn(boxes: Box[], { start, end, limits }: Problem, attempt: number): Float64Array[] {
  const random = new Random(attempt);
  const draft = (place: (box: Box) => number[]): Float64Array =>
    Float64Array.from(boxes.flatMap((box) => [...place(box), limits.minRadius]));
  const center = ({ x, y }: Box): number[] => [(x[0] + x[1]) / 2, (y[0] + y[1]) / 2];
  const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
  const onLine = (box: Box): number[] => {
    const [x, y] = center(box);
    const share = ((x - start[0]) * dx + (y - start[1]) * dy) / (dx * dx + dy * dy) || 0;
    return [clamp(start[0] + share * dx, ...box.x), clamp(start[1] + share * dy, ...box.y)];
  };
  const anywhere = ({ x, y }: Box): number[] => [random.between(...x), random.between(...y)];
  return [draft(onLine), draft(center), ...Array.from({ length: 6 * attempt }, () => draft(anywhere))];
}

export class PaperReconnaissanceSearch implements Search {
  readonly evaluations: number = 0;
  private readonly road: PaperRoad;
  private readonly boxes: Box[] | null;
  private readonly state: State;

  constructor(road: PaperRoad, saved?: unknown) {
    this.road = road;
    this.boxes = boxesOf(road.problem);
    this.state = (saved as State | undefined) ?? {
      attempt: 0,
      isAsked: false,
      drafts: this.draftsFor(0),
      outcomes: [],
    };
  }

  ask(): Float64Array | null {
    const { state } = this;
    if (state.isAsked || state.attempt === ATTEMPTS || state.outcomes[0]?.found) return null;
    state.isAsked = true;
    const tasks = new RecordWriter();
    if (state.drafts) this.writeRepairs(tasks, state.drafts);
    else this.writeCorridors(tasks);
    return tasks.take();
  }

  tell(results: Float64Array): void {
    const { state } = this;
    const records = offsetsOf(results);
    state.isAsked = false;
    if (!state.drafts) {
      state.drafts = records.flatMap((at) => readCorridor(results, at) ?? []);
      return;
    }
    const costOf = ({ found }: EpochResult): number => found?.earthworkCost ?? Number.MAX_VALUE;
    state.outcomes = records.map((at) => readEpochResult(results, at));
    state.outcomes.sort((a, b) => costOf(a) - costOf(b) || a.violation - b.violation);
    state.drafts = this.draftsFor(++state.attempt);
  }

  save(): unknown {
    return this.state;
  }

  get attempts(): number {
    return this.state.attempt;
  }

  soFar(): PaperReconnaissance | null {
    return this.state.outcomes.length > 0 ? this.result() : null;
  }

  result(): PaperReconnaissance {
    const { outcomes } = this.state;
    const plans = outcomes.filter(({ found }) => found || !outcomes[0].found).map(({ plan }) => plan);
    if (this.boxes) return { plans, boxes: this.boxes, boxedPlans: plans.map((_, index) => index) };
    const reach = 0.75 * pointSpacing(this.road.problem, this.road.grid);
    const boxes = Array.from({ length: plans[0].length / 3 }, (_, point): Box => {
      const [x, y] = plans[0].subarray(3 * point);
      return { x: [x - reach, x + reach], y: [y - reach, y + reach] };
    });
    return { plans, boxes, boxedPlans: [0] };
  }

  private draftsFor(attempt: number): Float64Array[] | null {
    return this.boxes && draftsIn(this.boxes, this.road.problem, attempt);
  }

  private writeRepairs(tasks: RecordWriter, drafts: Float64Array[]): void {
    const { attempt, outcomes } = this.state;
    // The nearest misses so far get another chance.
    drafts.concat(outcomes.slice(0, 2).map(({ plan }) => plan)).forEach((plan, index) => {
      const evaluations = Math.min((500 + 5 * plan.length) * (1 + 2 * attempt), 7500);
      const seed = 100 * attempt + index;
      writeRepair(tasks, plan, evaluations, seed, EARTHWORK_ALONE, 0);
    });
  }

  private writeCorridors(tasks: RecordWriter): void {
    const { attempt } = this.state;
    const { start, end } = this.road.problem;
    const distance = norm(end[0] - start[0], end[1] - start[1]);
    const cells = Math.min(Math.round(clamp(4 * distance, 8000, 100_000)) * (1 + 2 * attempt), MAX_CORRIDOR_CELLS);
    CORRIDORS.slice(0, attempt === 0 ? undefined : MOST_DIRECT + 1).forEach((settings, seed) => {
      writeCorridorTask(
        tasks,
        { ...settings, seed, limitShare: seed === MOST_DIRECT ? 1 : LIMIT_SHARES[attempt] },
        cells,
      );
    });
    writeCorridorTask(tasks, { seed: 0, lengthAsDepth: 0, noise: 0, limitShare: 0 }, 0);
  }
}

/** The plan with a profile that follows the ground as far as the limits allow. */
export function designAlong({ kernel }: PaperRoad, plan: Float64Array): Design {
  const points = plan.length / 3;
  kernel.loadPlan(points, plan, 0);
  kernel.elevations.fill(0, 1, kernel.nodeCount(points) - 1);
  kernel.call.preparePlan(points);
  kernel.call.priceHeightsAboveGround(Mode.Fresh);
  return kernel.design(points);
}
