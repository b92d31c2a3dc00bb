/** Simulated annealing on plans. Every plan tried gets its best profile from the kernel. */

import { MOVES_PER_POINT, type StepControl } from '../../shared/paper/anneal-task.js';
import type { PaperKernel } from '../../shared/paper/kernel.js';
import { log } from '../../shared/portable-math.js';
import { boxesOf } from '../../shared/problem.js';
import { Random } from '../../shared/random.js';
import type { Scalarization } from '../../shared/search/scalarization.js';
import type { Grid } from '../../shared/terrain/terrain.js';
import { Neighborhood } from './moves.js';
import { Plan } from './plan.js';
import { RepairSearch } from './repair-search.js';
import { Stretch } from './stretch.js';
import { Trial } from './trial.js';

/** Roads with more points than this are annealed a stretch at a time. */
const WHOLE_POINTS = 9;
const STRETCH_POINTS = 6;
/** A plan that is ruled out needs no profile, so this many of them count as one evaluation. */
const REPAIRS_PER_EVALUATION = 4;

export class Annealer {
  readonly kernel: PaperKernel;
  readonly neighborhood: Neighborhood;
  readonly trial: Trial;
  /** Where the chain stands. */
  readonly current: Plan = new Plan();
  /** The best feasible plan of the last run. */
  readonly best: Plan = new Plan();
  private bestScore: number = 0;
  /** Of the last run's budget. */
  evaluationsLeft: number = 0;
  private readonly random: Random = new Random(0);
  private readonly repairSearch: RepairSearch;
  private readonly stretch: Stretch;
  private readonly candidate: Plan = new Plan();
  private readonly beforeSweep: Plan = new Plan();

  constructor(kernel: PaperKernel, grid: Grid) {
    this.kernel = kernel;
    this.neighborhood = new Neighborhood(kernel, grid, this.random);
    this.trial = new Trial(kernel);
    this.repairSearch = new RepairSearch(kernel, this.trial, this.neighborhood, this.random);
    this.stretch = new Stretch(kernel, grid, this.neighborhood);
  }

  /**
   * Repairs `current`, then anneals it unless `control` is null, and gives the violation left. `earthwork` is a guess at
   * its cost, which sets the worth of length for the first fit.
   */
  run(
    seed: number,
    budget: number,
    scalarization: Scalarization,
    control: StepControl | null,
    earthwork: number,
  ): number {
    const { kernel, neighborhood, repairSearch, trial, stretch, current } = this;
    this.random.reseed(seed);
    this.bestScore = Number.POSITIVE_INFINITY;
    Object.assign(trial, { scalarization, earthwork, utility: scalarization.target, failedFits: 0 });
    // Moves keep to the boxes by themselves, and a stretch's points are not the first.
    kernel.call.useBoxes(0);
    try {
      stretch.takeWhole(current);
      neighborhood.keepInBoxes(current);
      const violation = repairSearch.repair(current, budget * REPAIRS_PER_EVALUATION);
      this.evaluationsLeft = budget - Math.ceil(repairSearch.plansTried / REPAIRS_PER_EVALUATION);
      neighborhood.stepSize = control?.stepSize ?? 0;
      if (violation > 0) return violation;
      this.noteBest(current);
      if (control && current.points <= WHOLE_POINTS) this.annealWhole(control.temperature);
      else if (control)
        while (this.evaluationsLeft > STRETCH_POINTS * MOVES_PER_POINT && this.sweep(control.temperature));
      return 0;
    } finally {
      stretch.takeWhole(current);
      kernel.call.useBoxes(boxesOf(kernel.problem)?.length ?? 0);
    }
  }

  /** Leaves the best plan in the kernel with its profile. False if there is none. */
  finishBest(isFine: boolean): boolean {
    return this.bestScore < Number.POSITIVE_INFINITY && this.trial.finish(this.best, isFine);
  }

  private noteBest(plan: Plan): void {
    if (this.trial.score >= this.bestScore) return;
    this.bestScore = this.trial.score;
    this.best.copy(plan.points, plan.corners);
  }

  private annealWhole(temperature: number): void {
    const { current, stretch } = this;
    stretch.takeWhole(current);
    this.neighborhood.allowGrowth(current, current.points, 0);
    while (this.evaluationsLeft > 0) if (this.step(temperature)) this.noteBest(stretch.plan);
    stretch.putBack(current);
  }

  /**
   * Anneals stretches that do not overlap, from the far end so that new points shift no index, and then refits the
   * whole. False if that fails, as it can where vertical curves meet across a stretch's end; the sweep is then undone.
   */
  private sweep(temperature: number): boolean {
    const { current, beforeSweep, stretch, trial, random } = this;
    const { points } = current;
    beforeSweep.copy(points, current.corners);
    stretch.readRoad(points);
    for (let end = points + random.below(STRETCH_POINTS); end > 1; end -= STRETCH_POINTS + 1) {
      const firstLeg = Math.max(end - STRETCH_POINTS, 0);
      const lastLeg = Math.min(end, points);
      if (lastLeg - firstLeg < 2 || this.evaluationsLeft < 3) continue;
      stretch.take(beforeSweep, firstLeg, lastLeg);
      this.evaluationsLeft--;
      if (!trial.fitStretch(stretch.plan, stretch, Number.POSITIVE_INFINITY)) continue;
      this.neighborhood.allowGrowth(current, stretch.plan.points, 0);
      const stop = Math.max(this.evaluationsLeft - MOVES_PER_POINT * (lastLeg - firstLeg), 1);
      while (this.evaluationsLeft > stop) this.step(temperature);
      stretch.putBack(current);
      stretch.noteCosts(trial.earthwork, trial.utility);
    }
    this.evaluationsLeft--;
    stretch.takeWhole(current);
    const isFeasible = trial.fitWhole(current) === 0;
    if (isFeasible) this.noteBest(current);
    else current.copy(points, beforeSweep.corners);
    return isFeasible;
  }

  /** One Metropolis step on the stretch. True if it moved. */
  private step(temperature: number): boolean {
    const { neighborhood, random, candidate, trial, stretch } = this;
    const { plan } = stretch;
    this.evaluationsLeft--;
    candidate.copy(plan.points, plan.corners);
    neighborhood.move(
      candidate,
      1 +
        neighborhood.pinnedAtStart +
        random.below(plan.points - neighborhood.pinnedAtStart - neighborhood.pinnedAtEnd),
    );
    if (candidate.equals(plan)) return false;
    // Drawing the threshold first lets the kernel give up on a plan that cannot reach it.
    const isAccepted = trial.fitStretch(candidate, stretch, trial.score - temperature * log(random.uniform()));
    neighborhood.adapt(isAccepted);
    if (isAccepted) plan.copy(candidate.points, this.kernel.corners);
    return isAccepted;
  }
}
