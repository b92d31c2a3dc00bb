import type { Solver } from '../solvers/solver.js';
import { Driver, type SavedSearch } from './driver.js';
import { type Sample, sampleIsDue, sampleOf } from './history.js';
import type { RunPlan } from './settings.js';
import type { Stopwatch } from './stopwatch.js';

export interface SavedRun extends SavedSearch {
  seconds: number;
  samples: Sample[];
}

/** One solver with one seed. */
export class Run {
  readonly plan: RunPlan;
  readonly solver: Solver;
  readonly driver: Driver;
  readonly samples: Sample[];
  /** The time that its solver had had when this run's last result came. */
  seconds: number;

  constructor(plan: RunPlan, solver: Solver, clock: Stopwatch, saved?: SavedRun) {
    this.plan = plan;
    this.solver = solver;
    this.samples = saved?.samples ?? [];
    this.seconds = saved?.seconds ?? 0;
    this.driver = new Driver(solver, saved?.outstanding, () => {
      this.seconds = clock.seconds;
      const { evaluations } = solver;
      if (sampleIsDue(this.samples, evaluations)) this.samples.push(sampleOf(solver.front(), evaluations));
    });
  }

  save(): SavedRun {
    return { ...this.driver.save(), seconds: this.seconds, samples: this.samples };
  }
}
