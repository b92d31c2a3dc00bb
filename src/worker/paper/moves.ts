/** The random changes that annealing tries on a plan. Each touches a corner or a few neighboring ones. */

import { clamp } from '../../shared/numbers.js';
import type { PaperKernel } from '../../shared/paper/kernel.js';
import { mostPoints } from '../../shared/paper/layout.js';
import { exp } from '../../shared/portable-math.js';
import { type Box, boxesOf, type Problem } from '../../shared/problem.js';
import type { Random } from '../../shared/random.js';
import type { Grid } from '../../shared/terrain/terrain.js';
import { type Plan, pointsAlong } from './plan.js';

// The shares of the moves, each added to those before it. The rest displace one corner.
const JUMP = 0.03;
const RADIUS = JUMP + 0.14;
const SLIDE = RADIUS + 0.25;
const LEG = SLIDE + 0.15;
const BEND = LEG + 0.1;
const GROUP = BEND + 0.1;
/** Without boxes, this share of moves adds or takes away a point instead. */
const RESHAPE = 0.15;
/** A step is up to this many times longer or shorter than the step size. */
const SPREAD = 5;
const ACCEPTANCE = 0.28;

export class Neighborhood {
  /** 1 if the first or last corner must stay, to hold the heading where a stretch joins the rest of its road. */
  pinnedAtStart: number = 0;
  pinnedAtEnd: number = 0;
  /** The box of corner 1. */
  firstBox: number = 0;
  /** Where the number of points is free, a plan may grow to this many. */
  private room: number = 0;
  /** The typical step, as a share of a leg. */
  stepSize: number = 0;
  private readonly kernel: PaperKernel;
  private readonly grid: Grid;
  private readonly random: Random;
  private readonly problem: Problem;
  private readonly boxes: Box[] | null;

  constructor(kernel: PaperKernel, grid: Grid, random: Random) {
    const { problem } = kernel;
    this.kernel = kernel;
    this.grid = grid;
    this.problem = problem;
    this.random = random;
    this.boxes = boxesOf(problem);
  }

  /** Changes the plan at or next to the corner. */
  move(plan: Plan, wanted: number): void {
    const { random } = this;
    const first = 1 + this.pinnedAtStart;
    const last = plan.points - this.pinnedAtEnd;
    const corner = clamp(wanted, first, last);
    const step = Math.min(this.stepSize * random.scaleBetween(1 / SPREAD, SPREAD), 1);
    const choice = random.uniform();
    if (!this.boxes && (last < first || random.uniform() < RESHAPE)) this.reshape(plan, corner, first, last, step);
    else if (last < first) return;
    else if (choice < JUMP) this.jump(plan, corner);
    else if (choice < RADIUS) this.changeRadius(plan, corner, step);
    else if (choice < SLIDE) plan.slide(corner, corner + 2 * random.below(2) - 1, step * random.bell());
    else if (choice < LEG && last > first) this.moveLeg(plan, Math.min(corner, last - 1), step);
    else if (choice < BEND) this.bend(plan, corner, first, last, step);
    else this.displace(plan, corner, choice < GROUP ? Math.min(corner + 1 + random.below(2), last) : corner, step);
    this.keepInBoxes(plan);
  }

  /** Lets a part of a road, which has `points` now, grow as far as the whole road's length allows, and by `extra`. */
  allowGrowth(whole: Plan, points: number, extra: number): void {
    const allowed = Math.min(pointsAlong(whole, this.kernel, this.grid) + extra, mostPoints(this.kernel));
    this.room = points + Math.min(allowed - whole.points, 2);
  }

  /** Steers the step size toward that at which a fair share of moves is accepted. */
  adapt(wasAccepted: boolean): void {
    this.stepSize = clamp(this.stepSize * (1 + 0.1 * (Number(wasAccepted) - ACCEPTANCE)), 0.004, 0.3);
  }

  keepInBoxes(plan: Plan): void {
    if (!this.boxes) return;
    for (let corner = 1; corner <= plan.points; corner++) {
      const { x, y } = this.boxes[this.firstBox + corner - 1];
      plan.place(corner, clamp(plan.x(corner), x[0], x[1]), clamp(plan.y(corner), y[0], y[1]));
    }
  }

  private displace(plan: Plan, from: number, to: number, step: number): void {
    const size = 0.5 * step * (plan.distance(from - 1, from) + plan.distance(to, to + 1));
    const dx = size * this.random.bell();
    const dy = size * this.random.bell();
    for (let corner = from; corner <= to; corner++) plan.shift(corner, dx, dy);
  }

  private jump(plan: Plan, corner: number): void {
    const { random } = this;
    const box = this.boxes?.[this.firstBox + corner - 1];
    if (box) plan.place(corner, random.between(box.x[0], box.x[1]), random.between(box.y[0], box.y[1]));
    else this.displace(plan, corner, corner, 0.7);
  }

  private changeRadius(plan: Plan, corner: number, step: number): void {
    const { minRadius, maxRadius } = this.problem.limits;
    const radius = plan.corners[3 * corner + 2] * exp(5 * step * this.random.bell());
    plan.corners[3 * corner + 2] = clamp(radius, minRadius, maxRadius);
  }

  /** Slides a leg's ends along the legs beside it, which stay where they are. */
  private moveLeg(plan: Plan, corner: number, step: number): void {
    const { random } = this;
    const size = step * plan.distance(corner, corner + 1);
    const distance = size * random.bell();
    const other = random.uniform() < 0.5 ? distance : size * random.bell();
    plan.slide(corner, corner - 1, distance / (plan.distance(corner - 1, corner) + 1e-9));
    plan.slide(corner + 1, corner + 2, other / (plan.distance(corner + 1, corner + 2) + 1e-9));
  }

  /** Draws some corners toward the chord between their neighbors, or away from it: a step along the front. */
  private bend(plan: Plan, corner: number, first: number, last: number, step: number): void {
    const { random } = this;
    const from = Math.max(corner - random.below(3), first);
    const to = Math.min(corner + random.below(3), last);
    const chordX = plan.x(to + 1) - plan.x(from - 1);
    const chordY = plan.y(to + 1) - plan.y(from - 1);
    const share = Math.min(3 * step * random.bell(), 1) / (chordX * chordX + chordY * chordY + 1e-9);
    for (let moved = from; moved <= to; moved++) {
      const left = (plan.y(moved) - plan.y(from - 1)) * chordX - (plan.x(moved) - plan.x(from - 1)) * chordY;
      plan.shift(moved, share * left * chordY, -share * left * chordX);
    }
  }

  /** Takes a point away, or adds one, or both. */
  private reshape(plan: Plan, corner: number, first: number, last: number, step: number): void {
    const { random } = this;
    const isFree = this.problem.intersectionPoints === null;
    const grows = isFree && plan.points < this.room && (last < first || random.uniform() < 0.7);
    if (!grows) {
      if (last < first) return;
      if (!(corner < last && random.uniform() < 0.5 && plan.merge(corner))) plan.remove(corner);
      if (isFree && (plan.points >= this.room || random.uniform() < 0.2)) return;
    }
    const end = plan.points - this.pinnedAtEnd;
    const at = first + random.below(end - first + 2);
    if (at <= end && random.uniform() < 0.4) this.splitCorner(plan, at);
    else this.splitLeg(plan, at - 1, step);
  }

  private splitCorner(plan: Plan, corner: number): void {
    const cut =
      this.random.between(0.1, 0.4) * Math.min(plan.distance(corner - 1, corner), plan.distance(corner, corner + 1));
    plan.double(corner);
    plan.slide(corner, corner - 1, cut / (plan.distance(corner - 1, corner) + 1e-9));
    plan.slide(corner + 1, corner + 2, cut / (plan.distance(corner + 1, corner + 2) + 1e-9));
  }

  private splitLeg(plan: Plan, leg: number, step: number): void {
    const { minRadius, maxRadius } = this.problem.limits;
    const length = plan.distance(leg, leg + 1);
    plan.double(leg);
    plan.slide(leg + 1, leg + 2, this.random.between(0.25, 0.75));
    plan.corners[3 * leg + 5] = clamp(this.random.scaleBetween(0.2, 2) * length, minRadius, maxRadius);
    this.displace(plan, leg + 1, leg + 1, step);
  }
}
