import { clamp, norm } from '../../shared/numbers.js';
import type { PaperKernel } from '../../shared/paper/kernel.js';
import { mostPoints } from '../../shared/paper/layout.js';
import { pointSpacing } from '../../shared/paper/spacing.js';
import type { Problem } from '../../shared/problem.js';
import type { Grid } from '../../shared/terrain/terrain.js';

/** A road's plan, or a stretch of one, that searches change in place. Corner 0 is its start. */
export class Plan {
  points: number = 0;
  /** x, y and radius of the start, of each intersection point and of the end. */
  corners: Float64Array = new Float64Array(3 * 32);

  /** Keeps the corners there are. */
  resize(points: number): void {
    if (3 * (points + 2) > this.corners.length) {
      const larger = new Float64Array(6 * (points + 2));
      larger.set(this.corners);
      this.corners = larger;
    }
    this.points = points;
  }

  copy(points: number, corners: Float64Array, from: number = 0): void {
    this.resize(points);
    const own = this.corners;
    for (let i = 3 * points + 5; i >= 0; i--) own[i] = corners[from + i];
  }

  /** Takes the intersection points from `source`, and the ends from the problem. */
  read({ start, end }: Problem, points: number, source: ArrayLike<number>, from: number): void {
    this.resize(points);
    for (let i = 0; i < 3 * points; i++) this.corners[3 + i] = source[from + i];
    this.place(0, start[0], start[1]);
    this.place(points + 1, end[0], end[1]);
  }

  /** Puts the plan into the kernel between two heights, and gives its violation. */
  prepare(kernel: PaperKernel, startHeight: number, endHeight: number): number {
    const { points, corners } = this;
    kernel.reserve(points);
    const target = kernel.corners;
    for (let i = 3 * points + 5; i >= 0; i--) target[i] = corners[i];
    kernel.elevations[0] = startHeight;
    kernel.elevations[kernel.nodeCount(points) - 1] = endHeight;
    return kernel.call.preparePlan(points);
  }

  prepareWhole(kernel: PaperKernel): number {
    return this.prepare(kernel, kernel.problem.start[2], kernel.problem.end[2]);
  }

  equals({ points, corners }: Plan): boolean {
    for (let i = 3 * points + 2; i >= 3; i--) if (corners[i] !== this.corners[i]) return false;
    return points === this.points;
  }

  x(corner: number): number {
    return this.corners[3 * corner];
  }

  y(corner: number): number {
    return this.corners[3 * corner + 1];
  }

  distance(from: number, to: number): number {
    return norm(this.x(to) - this.x(from), this.y(to) - this.y(from));
  }

  /** Along the legs. */
  length(): number {
    let sum = 0;
    for (let leg = 0; leg <= this.points; leg++) sum += this.distance(leg, leg + 1);
    return sum;
  }

  place(corner: number, x: number, y: number): void {
    this.corners[3 * corner] = x;
    this.corners[3 * corner + 1] = y;
  }

  shift(corner: number, dx: number, dy: number): void {
    this.corners[3 * corner] += dx;
    this.corners[3 * corner + 1] += dy;
  }

  /** Moves a corner this share of the way to another. */
  slide(corner: number, toward: number, share: number): void {
    this.shift(corner, share * (this.x(toward) - this.x(corner)), share * (this.y(toward) - this.y(corner)));
  }

  /** Makes the corner two, in the same place. */
  double(corner: number): void {
    this.resize(this.points + 1);
    this.corners.copyWithin(3 * corner + 3, 3 * corner, 3 * this.points + 3);
  }

  remove(corner: number): void {
    this.corners.copyWithin(3 * corner, 3 * corner + 3, 3 * this.points + 6);
    this.points--;
  }

  /** Replaces a corner and the next by the point where their outer legs meet, if they turn the same way. */
  merge(corner: number): boolean {
    const inX = this.x(corner) - this.x(corner - 1);
    const inY = this.y(corner) - this.y(corner - 1);
    const outX = this.x(corner + 2) - this.x(corner + 1);
    const outY = this.y(corner + 2) - this.y(corner + 1);
    const acrossX = this.x(corner + 1) - this.x(corner);
    const acrossY = this.y(corner + 1) - this.y(corner);
    const turn = inX * outY - inY * outX;
    const ahead = (acrossX * outY - acrossY * outX) / turn;
    const behind = (inX * acrossY - inY * acrossX) / turn;
    if (!(ahead >= 0 && behind >= 0 && ahead * norm(inX, inY) < 4 * norm(acrossX, acrossY))) return false;
    this.shift(corner, ahead * inX, ahead * inY);
    this.remove(corner + 1);
    return true;
  }
}

/** The intersection points that a road of this length should have. */
export function pointsAlong(plan: Plan, kernel: PaperKernel, grid: Grid): number {
  return clamp(Math.round(plan.length() / pointSpacing(kernel.problem, grid)), 2, mostPoints(kernel));
}
