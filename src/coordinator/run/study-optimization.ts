/** One study, under the clock and with a state that can be saved. */
import type { Evaluator } from '../../shared/evaluator.js';
import { tuning } from '../../shared/search/tuning.js';
import type { Site } from '../../shared/site.js';
import { TaskKind } from '../../shared/tasks/kinds.js';
import { evaluationsIn, TASK_KIND } from '../../shared/tasks/records.js';
import type { Step } from '../../shared/tasks/step.js';
import { PagePool } from '../../shared/terrain/page-pool.js';
import { DEFAULT_WIDTH } from '../solvers/memetic.js';
import { type CaseNetwork, networkCases } from '../solvers/study/network-round.js';
import { type CaseRoad, roadCases } from '../solvers/study/road-round.js';
import type { CaseKind } from '../solvers/study/round.js';
import { type CaseState, type Stage, StudySearch, type StudyState } from '../solvers/study/search.js';
import { expectedWork } from '../solvers/timetable.js';
import { Driver, type SavedSearch } from './driver.js';
import { Scheduler } from './scheduler.js';
import type { Settings } from './settings.js';
import { Stopwatch } from './stopwatch.js';
import { withinTime } from './time-limit.js';

/** A study's tasks are long, so a few for each thread keep it busy; and the clock has only those to wait for. */
const LOAD_PER_THREAD = 4;
/** Of a road whose work is estimated before its size is known. */
const USUAL_POINTS = 15;

export type Found = CaseRoad | CaseNetwork;

export interface SavedStudy extends Omit<StudyState<Found>, 'cases'> {
  seconds: number;
  work: number;
  /** One for each case, with its round if that is under way. */
  runs: (CaseState<Found> & { live?: SavedSearch })[];
}

export interface StudyProgress {
  cases: number;
  /** Those with a feasible design. */
  casesFeasible: number;
  /** Those that have had their last round. */
  casesDone: number;
  casesCompared: number;
  /** The earliest that a case is in. */
  round: number;
  /** Of the rounds, from 0 to 1; 0 if only the clock ends them. */
  share: number;
  leastTotalCost: number;
}

type Threads = Pick<Evaluator, 'evaluate' | 'threads'>;

export class StudyOptimization {
  readonly search: StudySearch<Found>;
  readonly pages: PagePool;
  private readonly kind: CaseKind<Found>;
  private readonly drivers: Set<Driver<Stage>> = new Set();
  /** Those that may have finished. */
  private readonly told: Set<Driver<Stage>> = new Set();
  /** Of the tasks answered, in the time of an evaluation. */
  private work: number;
  private threads: number = 1;
  private comparisonWork: { value: number; until: number } = { value: 0, until: 0 };

  constructor(
    { problem, terrain, study }: Site,
    readonly settings: Settings,
    saved?: SavedStudy,
    private readonly clock: Stopwatch = new Stopwatch(saved?.seconds),
  ) {
    this.work = saved?.work ?? 0;
    this.pages = new PagePool(terrain);
    this.kind = (problem.network ? networkCases : roadCases)({ problem, terrain }, this.pages) as CaseKind<Found>;
    const cases = saved?.runs.map(({ live: _live, ...own }) => own) ?? [];
    const state = saved && { cases, efforts: saved.efforts, isStopped: saved.isStopped };
    this.search = new StudySearch(problem, study?.cases ?? [], this.kind, settings, state);
    this.search.affordable = () => (tuning.timedRoundShare * this.workLeft()) / this.search.state.cases.length;
    for (const [index, { live }] of saved?.runs.entries() ?? [])
      if (live) this.drive(this.search.resumeRound(index, live.state), live.outstanding);
  }

  get seconds(): number {
    return this.clock.seconds;
  }

  get evaluations(): number {
    return this.search.evaluations;
  }

  get finished(): boolean {
    return this.search.finished;
  }

  /** Whether the clock ended the rounds, and not the budget. */
  get timeRanOut(): boolean {
    return this.search.state.isStopped;
  }

  get intact(): boolean {
    return [...this.drivers].every(({ intact }) => intact);
  }

  /** The tasks that it can have in flight. */
  get width(): number {
    return Math.min(this.search.state.cases.length, this.kind.mostAtOnce) * (this.settings.islands ?? DEFAULT_WIDTH);
  }

  get progress(): StudyProgress {
    const { search } = this;
    const { cases, isStopped } = search.state;
    const totals = search.designs.map((index) => search.totalOf(index) as number);
    return {
      cases: cases.length,
      casesFeasible: totals.length,
      casesDone: cases.filter(({ round }) => isStopped || round > search.lastRound).length,
      casesCompared: cases.filter(({ column }) => column).length,
      round: cases.reduce((least, { round }) => Math.min(least, round), search.lastRound),
      share: cases.reduce((sum, { round }) => sum + Math.max(round - 1, 0), 0) / (cases.length * search.lastRound),
      leastTotalCost: Math.min(...totals),
    };
  }

  /**
   * Works until it is finished or the signal comes. To go on after that, restore it from `save`. The rounds leave time
   * for the comparison, which no clock cuts short.
   */
  async solve(evaluator: Threads, signal?: AbortSignal): Promise<void> {
    const { search, clock, settings } = this;
    const counted = this.counting(evaluator);
    if (!search.isComparing)
      await withinTime(clock, settings.seconds, signal, async (stop, goOn) => {
        const hasTime = (): boolean => goOn() && (settings.seconds === undefined || this.workLeft() > 0);
        if (goOn()) await this.runStages(() => search.beginRound(), counted, stop, hasTime);
      });
    if (signal?.aborted) return;
    if (!search.isComparing) search.stop();
    this.drivers.clear();
    this.told.clear();
    await withinTime(clock, undefined, signal, (stop, goOn) =>
      this.runStages(() => search.beginComparison(), evaluator, stop, goOn),
    );
  }

  save(): SavedStudy {
    this.endFinished();
    const { cases, ...state } = this.search.state;
    const runs: SavedStudy['runs'] = [...cases];
    for (const driver of this.search.isComparing ? [] : this.drivers)
      runs[driver.search.index] = { ...cases[driver.search.index], live: driver.save() };
    return { ...state, seconds: this.seconds, work: this.work, runs };
  }

  private async runStages(
    begin: () => Stage | null,
    evaluator: Threads,
    stop: AbortSignal,
    goOn: () => boolean,
  ): Promise<void> {
    const scheduler = new Scheduler(undefined, LOAD_PER_THREAD);
    for (const driver of this.drivers) scheduler.add(driver);
    let idle = 0;
    scheduler.addWaiting({
      goFirst: false,
      begin: () => {
        this.endFinished();
        // Cases with nothing to search, such as a road that is all locked, would take turns for ever.
        const stage = idle <= 2 * this.search.state.cases.length * (tuning.studyRounds + 2) ? begin() : null;
        const driver = stage && this.drive(stage);
        if (driver) idle = driver.finished ? idle + 1 : 0;
        return driver;
      },
    });
    await scheduler.run(evaluator, stop, goOn);
    this.endFinished();
  }

  private drive(stage: Stage, outstanding?: Float64Array[]): Driver<Stage> {
    const driver: Driver<Stage> = new Driver(stage, outstanding, () => this.told.add(driver));
    this.drivers.add(driver);
    this.told.add(driver);
    return driver;
  }

  private endFinished(): void {
    for (const driver of this.told) if (driver.finished && this.drivers.delete(driver)) this.search.end(driver.search);
    this.told.clear();
  }

  private counting(evaluator: Threads): Threads {
    return {
      threads: () => {
        this.threads = evaluator.threads();
        return this.threads;
      },
      evaluate: async (tasks) => {
        const results = await evaluator.evaluate(tasks);
        const step = { kind: tasks[TASK_KIND], evaluations: evaluationsIn(results), finishes: false } as Step;
        const isPricing = tasks[TASK_KIND] === TaskKind.Compare;
        this.work += isPricing ? tuning.pricingWorkPerNumber * tasks.length : expectedWork(step, USUAL_POINTS);
        return results;
      },
    };
  }

  /** What the rounds can still do at the pace so far, with the tasks in flight and the comparison to follow. */
  private workLeft(): number {
    const { search, seconds, settings } = this;
    const limit = settings.seconds ?? Number.POSITIVE_INFINITY;
    const { cases } = search.state;
    // It takes a pass over all the cases, which is too much for every task.
    if (seconds >= this.comparisonWork.until) {
      const numbers = search.designs.reduce((sum, index) => sum + this.kind.flat(cases[index].found[0]).length, 0);
      this.comparisonWork = {
        value: tuning.pricingWorkPerNumber * numbers * cases.length,
        until: seconds + limit / 200,
      };
    }
    if (this.comparisonWork.value === 0) return Number.POSITIVE_INFINITY;
    const inFlight = LOAD_PER_THREAD * this.threads * tuning.hopEvaluations;
    return (this.work / seconds) * (limit - seconds) - this.comparisonWork.value - inFlight;
  }
}
