/** Simulated annealing on plans. Every plan tried gets its best profile from the kernel. */
import { clamp } from '../numbers.js';
import { boxesOf } from '../problem.js';
import { Random } from '../random.js';
import type { Kernel } from '../road/kernel.js';
import { Figure } from '../road/kernel-module.js';
import { mostPoints } from '../tasks/layout.js';
import type { Grid } from '../terrain/terrain.js';
import { type Aim, lengthTerm, lengthWeight, score } from './aim.js';
import { Mover, TUNE } from './moves.js';
import { Plan } from './plan.js';
import { pointSpacing } from './spacing.js';
import { readRoad, Stretch } from './stretch.js';

/** Roads with more points than this are annealed a stretch at a time. */
export const WHOLE_POINTS: number = TUNE.whole ?? 9;
export const STRETCH_POINTS: number = TUNE.stretch ?? 6;
export const MOVES_PER_STRETCH: number = TUNE.perStretch ?? 50;
/** Counted against a plan that looks feasible, but for which no profile was found. */
const NO_PROFILE = 0.5;

export interface Heat {
  temperature: number;
  stride: number;
}

export class Annealer {
  readonly kernel: Kernel;
  /** Where the chain stands. */
  readonly current: Plan = new Plan();
  /** The best feasible plan of the last call. */
  readonly best: Plan = new Plan();
  bestScore: number = 0;
  /** Of the current plan. */
  violation: number = 0;
  earthwork: number = 0;
  evaluations: number = 0;
  private utility: number = 0;
  private readonly candidate: Plan = new Plan();
  private readonly bestOfStretch: Plan = new Plan();
  private readonly random: Random = new Random(0);
  readonly mover: Mover;
  private readonly stretch: Stretch;
  private readonly spacing: number;

  constructor(kernel: Kernel, grid: Grid) {
    this.kernel = kernel;
    this.mover = new Mover(kernel.problem, this.random);
    this.stretch = new Stretch(kernel, grid, this.mover);
    this.spacing = pointSpacing(kernel.problem, grid);
  }

  /** Works on `current`. `earthwork` is a guess at its cost, which sets the worth of length for the first fit. */
  run(seed: number, budget: number, aim: Aim, heat: Heat, earthwork: number, stopsWhenFeasible: boolean): void {
    const { kernel, mover, stretch, current } = this;
    this.random.reseed(seed);
    this.evaluations = 1;
    this.bestScore = Number.POSITIVE_INFINITY;
    this.earthwork = earthwork;
    this.utility = aim.target;
    mover.stride = heat.stride;
    // Moves keep to the boxes by themselves, and a stretch's points are not the first.
    kernel.call.boxCount.value = 0;
    try {
      stretch.takeWhole(current);
      mover.keepInBoxes(current);
      this.fitWhole(current, aim);
      if (this.violation > 0) this.mend(budget, aim);
      if (this.violation > 0) return;
      this.noteBest(current, score(aim, this.earthwork, this.utility));
      if (stopsWhenFeasible) return;
      mover.stride = heat.stride;
      if (current.points > WHOLE_POINTS) this.annealStretches(budget, aim, heat.temperature);
      else this.annealWhole(budget, aim, heat.temperature);
    } finally {
      stretch.takeWhole(current);
      kernel.call.boxCount.value = boxesOf(kernel.problem)?.length ?? 0;
    }
  }

  /** Leaves the best plan in the kernel with its finest profile. False if there is none. */
  finishBest(aim: Aim): boolean {
    const { kernel, best } = this;
    if (this.bestScore === Number.POSITIVE_INFINITY) return false;
    const { start, end, costs } = kernel.problem;
    const weight = costs.length * lengthWeight(aim, this.earthwork, this.utility);
    for (const isFine of [true, false]) {
      if (best.prepare(kernel, start[2], end[2]) > 0) return false;
      kernel.call.fitProfile(weight, Number.POSITIVE_INFINITY);
      if (isFine && kernel.figures[Figure.Violation] === 0) kernel.call.finishProfile(weight);
      if (kernel.figures[Figure.Violation] === 0) return true;
    }
    return false;
  }

  private noteBest(plan: Plan, value: number): void {
    if (value >= this.bestScore) return;
    this.bestScore = value;
    this.best.copy(plan.points, plan.corners);
  }

  /** Sets `violation`, and the costs if that is 0. The plan gets its repaired radii. */
  private fitWhole(plan: Plan, aim: Aim): void {
    const { kernel } = this;
    const { start, end, costs } = kernel.problem;
    this.violation = plan.prepare(kernel, start[2], end[2]);
    plan.copy(plan.points, kernel.corners);
    if (this.violation > 0) {
      this.violation += NO_PROFILE;
      return;
    }
    const weight = costs.length * lengthWeight(aim, this.earthwork, this.utility);
    const earthwork = kernel.call.fitProfile(weight, Number.POSITIVE_INFINITY);
    const missed = kernel.figures[Figure.Violation];
    this.violation = (NO_PROFILE * missed) / (100 + missed);
    if (missed > 0) return;
    this.earthwork = earthwork;
    this.utility = kernel.figures[Figure.UtilityCost];
  }

  /** Walks downhill in violation, mostly near the worst place. */
  private mend(budget: number, aim: Aim): void {
    const { kernel, mover, random, current, candidate } = this;
    const cornerAtWorst = (): number =>
      1 + Math.floor(kernel.call.pieceAt(kernel.call.worstStation.value) / kernel.nodeCount(0));
    let { violation } = this;
    let worst = cornerAtWorst();
    mover.stride = 0.12;
    while (violation > 0 && this.evaluations < budget) {
      this.evaluations++;
      mover.mostPoints = this.roomFor(current, current.points) + 2;
      candidate.copy(current.points, current.corners);
      const reach = random.scaleBetween(1, current.points + 2);
      if (kernel.problem.via.length > 0 && random.uniform() < 0.1) this.pullToVia(candidate);
      else
        mover.move(
          candidate,
          random.uniform() < 0.2
            ? 1 + random.below(current.points)
            : Math.round(worst + reach * random.between(-0.6, 1)),
        );
      this.fitWhole(candidate, aim);
      if (!(this.violation <= violation * (1 - 0.01 * Math.log(random.uniform())))) continue;
      violation = this.violation;
      worst = cornerAtWorst();
      current.copy(candidate.points, candidate.corners);
    }
    this.violation = violation;
  }

  /** Random moves would never hit a control point that leaves no room. */
  private pullToVia(plan: Plan): void {
    const { kernel } = this;
    const { start, end, via } = kernel.problem;
    const chosen = this.random.below(via.length);
    for (let round = 0; round < 6; round++) {
      plan.prepare(kernel, start[2], end[2]);
      const [dx, dy] = kernel.doubles('viaMiss', 2 * via.length).subarray(2 * chosen);
      const leg = Math.floor(kernel.integers('viaPiece', via.length)[chosen] / kernel.nodeCount(0));
      for (let corner = Math.max(leg, 1); corner <= Math.min(leg + 1, plan.points); corner++)
        plan.shift(corner, dx, dy);
      this.mover.keepInBoxes(plan);
    }
  }

  /** How many points a part of the current road may have, if it has `points` now. */
  private roomFor(whole: Plan, points: number): number {
    const allowed = clamp(Math.round(whole.length() / this.spacing), 2, mostPoints(this.kernel));
    return Math.min(points + allowed - whole.points, points + 2);
  }

  private annealWhole(budget: number, aim: Aim, temperature: number): void {
    const { current, stretch } = this;
    stretch.takeWhole(current);
    this.mover.mostPoints = this.roomFor(current, current.points);
    this.noteBest(this.bestOfStretch, this.annealStretch(budget, aim, temperature));
    current.copy(stretch.plan.points, stretch.plan.corners);
  }

  /** Sweeps stretches that do not overlap, from the far end so that changes shift no index, and refits the whole. */
  private annealStretches(budget: number, aim: Aim, temperature: number): void {
    const { kernel, current, candidate, stretch, random } = this;
    const before = new Plan();
    while (this.evaluations < budget - 2) {
      const road = readRoad(kernel, current.points);
      const figures = kernel.figures.slice();
      const { earthwork, utility } = this;
      before.copy(current.points, current.corners);
      let lastLeg = current.points + random.below(STRETCH_POINTS);
      for (; lastLeg > 1 && this.evaluations < budget - 1; lastLeg -= STRETCH_POINTS + 1) {
        const firstLeg = clamp(lastLeg - STRETCH_POINTS, 0, before.points);
        const end = Math.min(lastLeg, before.points);
        if (end - firstLeg < 2) continue;
        stretch.take(before, road, figures, firstLeg, end);
        if (!this.startStretch(aim)) continue;
        this.mover.mostPoints = this.roomFor(current, stretch.plan.points);
        const moves = Math.ceil((MOVES_PER_STRETCH * (end - firstLeg)) / STRETCH_POINTS);
        this.annealStretch(Math.min(this.evaluations + moves, budget - 1), aim, temperature);
        stretch.putBack(stretch.plan, current);
        // Later stretches see the length and the cost that earlier ones have changed.
        figures[Figure.EarthworkCost] = this.earthwork;
        figures[Figure.UtilityCost] = this.utility;
      }
      this.evaluations++;
      stretch.takeWhole(current);
      this.fitWhole(current, aim);
      if (this.violation > 0) {
        current.copy(before.points, before.corners);
        this.earthwork = earthwork;
        this.utility = utility;
        this.fitWhole(current, aim);
        if (this.violation > 0) return;
      }
      this.noteBest(current, score(aim, this.earthwork, this.utility));
    }
    void candidate;
  }

  private startStretch(aim: Aim): boolean {
    this.evaluations++;
    return this.fitStretch(this.stretch.plan, aim, Number.POSITIVE_INFINITY);
  }

  /** Takes the plan's costs as the current ones if it is feasible and scores under `threshold`. */
  private fitStretch(plan: Plan, aim: Aim, threshold: number): boolean {
    const { kernel, stretch } = this;
    const lengthPrice = kernel.problem.costs.length;
    if (plan.prepare(kernel, stretch.startHeight, stretch.endHeight) > 0) return false;
    const leastUtility = stretch.outsideUtility + lengthPrice * kernel.call.leastLength();
    const ceiling = Math.exp(threshold - lengthTerm(aim, leastUtility)) - stretch.outsideEarthwork;
    if (ceiling < 0) return false;
    const weight = lengthPrice * lengthWeight(aim, this.earthwork, this.utility);
    const earthwork = stretch.outsideEarthwork + kernel.call.fitProfile(weight, ceiling);
    const utility = stretch.outsideUtility + kernel.figures[Figure.UtilityCost];
    if (kernel.figures[Figure.Violation] > 0 || !(score(aim, earthwork, utility) < threshold)) return false;
    this.earthwork = earthwork;
    this.utility = utility;
    return true;
  }

  /** Metropolis steps on the stretch. Gives the score of `bestOfStretch`. */
  private annealStretch(budget: number, aim: Aim, temperature: number): number {
    const { kernel, mover, random, candidate } = this;
    const { plan } = this.stretch;
    let value = score(aim, this.earthwork, this.utility);
    let least = Number.POSITIVE_INFINITY;
    while (this.evaluations < budget) {
      this.evaluations++;
      candidate.copy(plan.points, plan.corners);
      mover.move(
        candidate,
        1 + mover.pinnedAtStart + random.below(plan.points - mover.pinnedAtStart - mover.pinnedAtEnd),
      );
      // Drawing the threshold first lets the kernel give up on a plan that cannot reach it.
      if (candidate.equals(plan)) continue;
      const isAccepted = this.fitStretch(candidate, aim, value - temperature * Math.log(random.uniform()));
      mover.adapt(isAccepted);
      if (!isAccepted) continue;
      plan.copy(candidate.points, kernel.corners);
      value = score(aim, this.earthwork, this.utility);
      if (value >= least) continue;
      least = value;
      this.bestOfStretch.copy(plan.points, plan.corners);
    }
    return least;
  }
}
