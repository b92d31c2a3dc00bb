/** Makes a plan feasible by walking downhill in violation, mostly near its worst place. */

import type { PaperKernel } from '../../shared/paper/kernel.js';
import { log } from '../../shared/portable-math.js';
import type { Random } from '../../shared/random.js';
import type { Neighborhood } from './moves.js';
import { Plan } from './plan.js';
import type { Trial } from './trial.js';

const STEP_SIZE = 0.12;
/** The share of the violation by which a step typically may make it worse. */
const TEMPERATURE = 0.01;
/** A longer road can always climb more. So length past the target is charged this share of the height that it gains. */
const DETOUR_CHARGE = 0.3;
const PULL_ROUNDS = 6;

export class RepairSearch {
  /** Of the last call. */
  plansTried: number = 0;
  private readonly kernel: PaperKernel;
  private readonly trial: Trial;
  private readonly neighborhood: Neighborhood;
  private readonly random: Random;
  private readonly candidate: Plan = new Plan();

  constructor(kernel: PaperKernel, trial: Trial, neighborhood: Neighborhood, random: Random) {
    this.kernel = kernel;
    this.trial = trial;
    this.neighborhood = neighborhood;
    this.random = random;
  }

  /** Gives the violation that is left. If that is 0, the kernel holds the plan with its profile. */
  repair(plan: Plan, budget: number): number {
    const { kernel, trial, neighborhood, random, candidate } = this;
    let violation = trial.fitWhole(plan);
    let detour = this.detour();
    let worst = this.cornerAtWorst();
    neighborhood.stepSize = STEP_SIZE;
    for (this.plansTried = 1; violation > 0 && this.plansTried < budget; this.plansTried++) {
      candidate.copy(plan.points, plan.corners);
      neighborhood.allowGrowth(plan, plan.points, 2);
      const near = Math.round(worst + random.scaleBetween(1, plan.points + 2) * random.between(-0.6, 1));
      if (kernel.problem.via.length > 0 && random.uniform() < 0.1) this.pullToVia(candidate);
      else neighborhood.move(candidate, random.uniform() < 0.2 ? 1 + random.below(plan.points) : near);
      const left = trial.fitWhole(candidate);
      const allowed = violation * (1 - TEMPERATURE * log(random.uniform())) + detour;
      if (left > 0 && !(left + this.detour() <= allowed)) continue;
      violation = left;
      detour = this.detour();
      worst = this.cornerAtWorst();
      plan.copy(candidate.points, candidate.corners);
    }
    return violation;
  }

  private cornerAtWorst(): number {
    const { kernel } = this;
    return 1 + Math.floor(kernel.call.worstPiece() / kernel.nodeCount(0));
  }

  private detour(): number {
    const { scalarization } = this.trial;
    const { call, problem } = this.kernel;
    const { costs, start, end } = problem;
    if (scalarization.slope === 0 || costs.length === 0) return 0;
    const excess = Math.max(call.leastLength() - scalarization.target / costs.length, 0);
    return DETOUR_CHARGE * excess * (end[2] > start[2] ? call.climbLimit() : call.descentLimit());
  }

  /** Random moves would never hit a control point that leaves no room. */
  private pullToVia(plan: Plan): void {
    const { kernel } = this;
    const count = kernel.problem.via.length;
    const via = this.random.below(count);
    for (let round = 0; round < PULL_ROUNDS; round++) {
      plan.prepareWhole(kernel);
      const [dx, dy] = kernel.doubles(kernel.call.viaMisses(), 2 * count).subarray(2 * via);
      const leg = Math.floor(kernel.integers(kernel.call.viaPieces(), count)[via] / kernel.nodeCount(0));
      for (let corner = Math.max(leg, 1); corner <= Math.min(leg + 1, plan.points); corner++)
        plan.shift(corner, dx, dy);
      this.neighborhood.keepInBoxes(plan);
    }
  }
}
