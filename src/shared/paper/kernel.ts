import type { Design } from '../design.js';
import type { Job } from '../evaluator.js';
import { boxesOf } from '../problem.js';
import { Kernel } from '../road/kernel.js';
import { LIMIT_NAMES } from '../road/tables.js';

/** The kernel for a problem without a standard, whose roads the host writes straight into its arrays. */
export class PaperKernel extends Kernel {
  /** x, y and radius of the start, of each intersection point and of the end. */
  corners: Float64Array = new Float64Array();
  /** Of every node, the ends included. */
  elevations: Float64Array = new Float64Array();
  private capacity: number = -1;

  constructor(job: Job) {
    super(job);
    this.reserve(boxesOf(job.problem)?.length ?? 0);
  }

  /** For a search, which would otherwise use the millimeters by which the check of depths may be out. */
  tightenOffset(): void {
    this.tolerances[LIMIT_NAMES.indexOf('offset')] *= 0.9;
  }

  nodeCount(points: number): number {
    return (points + 1) * (this.problem.segmentsPerTangent + 1);
  }

  /** Makes room for a road. If the arrays have to grow, what they held is lost. */
  reserve(points: number): void {
    if (points <= this.capacity) return;
    this.capacity = Math.max(points, 2 * this.capacity);
    this.call.reserveNodes(this.capacity);
    this.corners = this.doubles(this.call.corners(), 3 * (this.capacity + 2));
    this.elevations = this.doubles(this.call.elevations(), this.nodeCount(this.capacity));
  }

  /** Takes x, y and radius of each point from `source`, and adds the problem's ends. */
  loadPlan(points: number, source: ArrayLike<number>, from: number): void {
    this.reserve(points);
    const { corners, elevations } = this;
    const { start, end } = this.problem;
    for (let i = 0; i < 3 * points; i++) corners[3 + i] = source[from + i];
    corners[0] = start[0];
    corners[1] = start[1];
    corners[3 * points + 3] = end[0];
    corners[3 * points + 4] = end[1];
    elevations[0] = start[2];
    elevations[this.nodeCount(points) - 1] = end[2];
  }

  /** Takes a flat design: the plan as for `loadPlan`, then the free elevations. */
  load(points: number, source: ArrayLike<number>, from: number): void {
    this.loadPlan(points, source, from);
    const { elevations } = this;
    const first = from + 3 * points - 1;
    for (let node = this.nodeCount(points) - 2; node > 0; node--) elevations[node] = source[first + node];
  }

  /** The road held. */
  design(points: number): Design {
    const { corners } = this;
    return {
      points: Array.from({ length: points }, (_, i) => ({
        x: corners[3 * i + 3],
        y: corners[3 * i + 4],
        radius: corners[3 * i + 5],
      })),
      elevations: Array.from(this.elevations.subarray(1, this.nodeCount(points) - 1)),
    };
  }
}
