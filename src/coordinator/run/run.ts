import type { Solver } from '../solvers/solver.js';
import { Driver, type SavedSearch } from './driver.js';
import { type Sample, sampleIsDue, sampleOf } from './history.js';
import type { RunPlan } from './settings.js';
import type { Stopwatch } from './stopwatch.js';

export interface SavedRun extends SavedSearch {
  seconds: number;
  samples: Sample[];
  /** A reconnaissance of its own: a run from an earlier release keeps the boxes that its genes refer to. */
  survey?: unknown;
}

/** One solver with one seed. */
export class Run {
  readonly plan: RunPlan;
  readonly solver: Solver;
  readonly driver: Driver;
  readonly samples: Sample[];
  /** The time that its solver had had when this run's last result came. */
  seconds: number;
  private readonly own: Pick<SavedRun, 'survey'>;

  constructor(plan: RunPlan, solver: Solver, clock: Stopwatch, saved?: SavedRun) {
    this.plan = plan;
    this.solver = solver;
    this.samples = saved?.samples ?? [];
    this.own = saved?.survey ? { survey: saved.survey } : {};
    this.seconds = saved?.seconds ?? 0;
    this.driver = new Driver(solver, saved?.outstanding, () => {
      this.seconds = clock.seconds;
      const { evaluations } = solver;
      if (sampleIsDue(this.samples, evaluations)) this.samples.push(sampleOf(solver.front(), evaluations));
    });
  }

  save(): SavedRun {
    return { ...this.driver.save(), ...this.own, seconds: this.seconds, samples: this.samples };
  }
}
