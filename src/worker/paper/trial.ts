/** Gives plans their best profile, and keeps the costs of the last one that was taken. */

import type { PaperKernel } from '../../shared/paper/kernel.js';
import { exp } from '../../shared/portable-math.js';
import { Figure } from '../../shared/road/kernel-enums.js';
import { lengthTerm, lengthWeight, type Scalarization, score } from '../../shared/search/scalarization.js';
import type { Plan } from './plan.js';
import type { Stretch } from './stretch.js';

/** Plans that the plan's own limits rule out rank behind those for which only no profile was found, which stay under this. */
const NO_PROFILE = 0.5;

export class Trial {
  scalarization: Scalarization = { target: 0, slope: 0, curvature: 0 };
  earthwork: number = 0;
  utility: number = 0;
  /** Fits whose steps diverged, so that the plan was judged by a profile that only follows the ground. */
  failedFits: number = 0;
  private readonly kernel: PaperKernel;

  constructor(kernel: PaperKernel) {
    this.kernel = kernel;
  }

  get score(): number {
    return score(this.scalarization, this.earthwork, this.utility);
  }

  /** Gives the violation of a whole road, and takes it if that is 0. The plan gets its repaired radii. */
  fitWhole(plan: Plan): number {
    const { kernel } = this;
    const violation = plan.prepareWhole(kernel);
    plan.copy(plan.points, kernel.corners);
    if (violation > 0) return violation + NO_PROFILE;
    const earthwork = this.fit(Number.POSITIVE_INFINITY);
    const missed = kernel.figures[Figure.Violation];
    if (!kernel.hasQuantities) return missed + NO_PROFILE;
    if (missed > 0) return (NO_PROFILE * missed) / (100 + missed);
    this.earthwork = earthwork;
    this.utility = kernel.figures[Figure.UtilityCost];
    return 0;
  }

  /** Takes a plan for the stretch if it is feasible and the road then scores under `threshold`. */
  fitStretch(plan: Plan, stretch: Stretch, threshold: number): boolean {
    const { kernel, scalarization } = this;
    if (plan.prepare(kernel, stretch.startHeight, stretch.endHeight) > 0) return false;
    const leastUtility = stretch.outsideUtility + kernel.problem.costs.length * kernel.call.leastLength();
    const ceiling = exp(threshold - lengthTerm(scalarization, leastUtility)) - stretch.outsideEarthwork;
    if (ceiling < 0) return false;
    const earthwork = stretch.outsideEarthwork + this.fit(ceiling);
    const utility = stretch.outsideUtility + kernel.figures[Figure.UtilityCost];
    if (kernel.figures[Figure.Violation] > 0 || !(score(scalarization, earthwork, utility) < threshold)) return false;
    this.earthwork = earthwork;
    this.utility = utility;
    return true;
  }

  /** Leaves a whole road in the kernel with a feasible profile, a fine one if wanted. False if it has none. */
  finish(plan: Plan, isFine: boolean): boolean {
    const { kernel } = this;
    if (plan.prepareWhole(kernel) > 0) return false;
    this.fit(Number.POSITIVE_INFINITY);
    if (isFine && kernel.figures[Figure.Violation] === 0) {
      kernel.call.finishProfile(this.lengthWeight());
      this.failedFits += kernel.call.hasFitFailed();
    }
    return kernel.figures[Figure.Violation] === 0 || (isFine && this.finish(plan, false));
  }

  private fit(ceiling: number): number {
    const earthwork = this.kernel.call.fitProfile(this.lengthWeight(), ceiling);
    this.failedFits += this.kernel.call.hasFitFailed();
    return earthwork;
  }

  /** The earthwork cost that a meter is worth. */
  private lengthWeight(): number {
    return this.kernel.problem.costs.length * lengthWeight(this.scalarization, this.earthwork, this.utility);
  }
}
