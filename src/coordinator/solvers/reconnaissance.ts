/** What every solver starts from under a standard: a feasible road, or the nearest to one. No seed enters. */
import type { StandardDesign } from '../../shared/design.js';
import { clamp } from '../../shared/numbers.js';
import type { Problem } from '../../shared/problem.js';
import { Random } from '../../shared/random.js';
import { recordOf } from '../../shared/road/record.js';
import { RecordWriter } from '../../shared/tasks/records.js';
import { readStepResults, type Step, writeStep } from '../../shared/tasks/step.js';
import { byMerit, type Finished } from './pool.js';
import type { Search } from './solver.js';
import { Steps, WHOLE } from './steps.js';

/** Each takes more trouble than the one before, and is made only if that found nothing feasible. */
const ATTEMPTS = 4;
const KEPT = 8;
/** A wide search begins with more corridors, which on a cluster take no longer than two. */
const ISLANDS_PER_START = 3;
const MAX_STARTS = 32;
/** The first two corridor searches. */
const NARROW_AND_SHORT = { breadth: 0.25, lengthFactor: 2 };
const BROAD = { breadth: 0.9 };
/** An attempt that leaves more than this share of the violation is the last. */
const STALLED = 0.8;

export interface Reconnaissance {
  /** The best first. */
  roads: Finished[];
  /** They come from a road that the user gave, and the search keeps to its corridor. */
  isGiven?: boolean;
}

interface State extends Reconnaissance {
  given?: Float64Array;
  attempt: number;
  isAsked: boolean;
}

export class ReconnaissanceSearch implements Search {
  readonly evaluations: number = 0;
  private readonly problem: Problem;
  private readonly moreStarts: number;
  private readonly state: State;

  constructor(problem: Problem, saved?: unknown, given?: StandardDesign, islands: number = 0) {
    this.moreStarts = clamp(Math.floor(islands / ISLANDS_PER_START), 2, MAX_STARTS) - 2;
    this.problem = problem;
    this.state = (saved as State | undefined) ?? {
      attempt: 0,
      isAsked: false,
      roads: [],
      ...(given && { given: recordOf(problem, given) }),
    };
  }

  ask(): Float64Array | null {
    const { state } = this;
    if (state.isAsked || state.attempt === ATTEMPTS || state.roads[0]?.violation === 0) return null;
    state.isAsked = true;
    const steps = new Steps(this.problem, new Random(state.attempt));
    const strictness = 1 << (2 * state.attempt);
    const isRetry = state.attempt > 0;
    const hasNoise = isRetry || !steps.mayRoute;
    const starts = state.given
      ? steps.fromGiven(state.given)
      : [
          (!isRetry && steps.fromBaseline()) || { ...steps.start(hasNoise), ...NARROW_AND_SHORT },
          { ...steps.start(isRetry), ...BROAD },
          ...Array.from({ length: this.moreStarts }, () => steps.start(hasNoise)),
        ];
    const repairs = state.roads.slice(0, 2).map(({ road }): Step => ({ ...steps.hop(road, WHOLE), evaluations: 3000 }));
    const tasks = new RecordWriter();
    for (const step of [...starts, ...repairs]) writeStep(tasks, { ...step, strictness });
    return tasks.take();
  }

  tell(results: Float64Array): void {
    const { state } = this;
    const [before] = state.roads;
    state.roads = [...state.roads, ...readStepResults(results)].sort(byMerit).slice(0, KEPT);
    const [best] = state.roads;
    const hasStalled = before && before.violation > 1 && best.violation > STALLED * before.violation;
    state.attempt = hasStalled ? ATTEMPTS : state.attempt + 1;
    state.isAsked = false;
  }

  save(): unknown {
    return this.state;
  }

  result(): Reconnaissance {
    return { roads: this.state.roads, ...(this.state.given && { isGiven: true }) };
  }
}
