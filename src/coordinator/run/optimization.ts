import type { Evaluator } from '../../shared/evaluator.js';
import type { Search, Solver, SolverName, SolverSettings } from '../solvers/solver.js';
import { Driver, type SavedSearch } from './driver.js';
import { Run, type SavedRun } from './run.js';
import { Scheduler } from './scheduler.js';
import { planRuns, type Settings } from './settings.js';
import { Stopwatch } from './stopwatch.js';
import { createRunGroup, nextTurn, type RunGroup } from './turns.js';

/** Makes an optimization's searches, anew or from what they saved. */
export interface Searches<Reconnaissance> {
  reconnaissance(saved?: unknown): Search & { result(): Reconnaissance };
  solver(name: SolverName, reconnaissance: Reconnaissance, settings: SolverSettings, saved?: unknown): Solver;
}

/** Checkpoints hold these keys, which call the reconnaissance a survey. */
export interface SavedOptimization<Reconnaissance = unknown> {
  seconds: number;
  /** While the reconnaissance is under way. */
  surveying: SavedSearch | null;
  /** Once it is done. */
  survey: Reconnaissance | null;
  runs: SavedRun[];
  solverSeconds: Partial<Record<SolverName, number>>;
}

/** The reconnaissance and then all the runs of one `solve`. It can be saved whenever the event loop turns. */
export class Optimization<Reconnaissance = unknown> {
  readonly settings: Settings;
  /** Empty until the reconnaissance is done. */
  readonly runs: Run[] = [];
  reconnaissance: Reconnaissance | null = null;
  private readonly searches: Searches<Reconnaissance>;
  private readonly clock: Stopwatch;
  private readonly groups: Map<SolverName, RunGroup> = new Map();
  private reconnoitering: Driver<Search & { result(): Reconnaissance }> | null = null;

  constructor(searches: Searches<Reconnaissance>, settings: Settings, saved?: SavedOptimization<Reconnaissance>) {
    this.searches = searches;
    this.settings = settings;
    this.clock = new Stopwatch(saved?.seconds);
    if (saved?.survey) this.createRuns(saved.survey, saved);
    else if (saved?.surveying)
      this.reconnoitering = new Driver(searches.reconnaissance(saved.surveying.state), saved.surveying.outstanding);
  }

  get seconds(): number {
    return this.clock.seconds;
  }

  get evaluations(): number {
    return this.runs.reduce((sum, { solver }) => sum + solver.evaluations, 0);
  }

  get finished(): boolean {
    return this.runs.length > 0 && (this.runs.every(({ driver }) => driver.finished) || this.timeIsUp());
  }

  get intact(): boolean {
    return this.reconnoitering?.intact !== false && this.runs.every(({ driver }) => driver.intact);
  }

  /** Works until the optimization is finished or the signal comes. To go on after that, restore it from `save`. */
  async solve(evaluator: Evaluator, signal: AbortSignal = new AbortController().signal): Promise<void> {
    this.clock.start();
    try {
      if (this.runs.length === 0) {
        this.reconnoitering ??= new Driver(this.searches.reconnaissance());
        await new Scheduler().add(this.reconnoitering).run(evaluator, signal);
        if (!this.reconnoitering.finished) return;
        this.createRuns(this.reconnoitering.search.result());
        this.reconnoitering = null;
      }
      await this.takeTurns(evaluator, signal);
    } finally {
      this.clock.stop();
    }
  }

  save(): SavedOptimization<Reconnaissance> {
    const { seconds, reconnaissance } = this;
    const surveying = this.reconnoitering?.save() ?? null;
    const solverSeconds = Object.fromEntries([...this.groups].map(([name, { clock }]) => [name, clock.seconds]));
    return { seconds, surveying, survey: reconnaissance, runs: this.runs.map((run) => run.save()), solverSeconds };
  }

  private createRuns(reconnaissance: Reconnaissance, saved?: SavedOptimization<Reconnaissance>): void {
    const runs = planRuns(this.settings).map((plan, i) => {
      const group = this.groups.get(plan.solver) ?? createRunGroup(this.settings, saved?.solverSeconds[plan.solver]);
      const ownReconnaissance = saved?.runs[i].survey as Reconnaissance | undefined;
      const solver = this.searches.solver(
        plan.solver,
        ownReconnaissance ?? reconnaissance,
        plan.settings,
        saved?.runs[i].state,
      );
      const run = new Run(plan, solver, group.clock, saved?.runs[i]);
      group.runs.push(run);
      group.scheduler.add(run.driver);
      this.groups.set(plan.solver, group);
      return run;
    });
    this.runs.push(...runs);
    this.reconnaissance = reconnaissance;
  }

  private get secondsLeft(): number {
    return (this.settings.seconds ?? Number.POSITIVE_INFINITY) - this.seconds;
  }

  /**
   * The clock alone would call a problem infeasible just because its reconnaissance was slow. So with no design in
   * hand, this goes on until the first one, or until the solvers have had the whole time and each has a result.
   */
  private timeIsUp(): boolean {
    if (this.secondsLeft > 0) return false;
    if (this.runs.some(({ solver }) => solver.front().length > 0)) return true;
    const solverSeconds = [...this.groups.values()].reduce((sum, { clock }) => sum + clock.seconds, 0);
    const allTried = this.runs.every(({ solver, driver }) => solver.evaluations > 0 || driver.finished);
    return allTried && solverSeconds >= (this.settings.seconds ?? 0);
  }

  private async takeTurns(evaluator: Evaluator, interrupt: AbortSignal): Promise<void> {
    const stop = new AbortController();
    const goOn = (): boolean => {
      if (interrupt.aborted || this.timeIsUp()) stop.abort();
      return !stop.signal.aborted;
    };
    interrupt.addEventListener('abort', goOn, { signal: stop.signal });
    // Timers can fire a millisecond early.
    const delay = Math.max(0, 1000 * this.secondsLeft) + 2;
    const alarm = Number.isFinite(delay) ? setTimeout(goOn, delay) : undefined;
    try {
      while (goOn()) {
        const turn = nextTurn([...this.groups.values()], this.secondsLeft);
        if (!turn) return;
        const { scheduler, clock } = turn.group;
        clock.start();
        await scheduler.run(evaluator, stop.signal, () => goOn() && clock.seconds < turn.until);
        clock.stop();
      }
    } finally {
      for (const { clock } of this.groups.values()) clock.stop();
      clearTimeout(alarm);
      stop.abort();
    }
  }
}
