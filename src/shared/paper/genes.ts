/**
 * A road as the paper's solvers see it. Its genes are x, y and a radius gene from 0 to 1 for each point, then for each
 * free node a gene from −1 to 1 for its height above the ground. So a profile follows the ground when the plan moves.
 */
import type { Design } from '../design.js';
import type { Limits } from '../problem.js';
import { Mode } from '../road/kernel-enums.js';
import type { Landscape } from '../tasks/landscape.js';
import type { PaperKernel } from './kernel.js';
import { designSize, pointsIn } from './layout.js';

/** Cheap roads lie centimeters from the ground and short ones meters, so the gene is finest near 0. */
function heightOf(gene: number, maxOffset: number): number {
  return maxOffset * gene * (0.04 + 0.96 * gene * gene);
}

function radiusOf(gene: number, { minRadius, maxRadius }: Limits): number {
  return minRadius + (maxRadius - minRadius) * gene * gene;
}

export function radiusGene(radius: number, { minRadius, maxRadius }: Limits): number {
  return radius > minRadius ? Math.min(Math.sqrt((radius - minRadius) / (maxRadius - minRadius)), 1) : 0;
}

/** Decodes, repairs and prices. A variation measures only the pieces that differ from its center's. */
export class PaperLandscape implements Landscape {
  private readonly kernel: PaperKernel;
  private genes: Float64Array = new Float64Array();
  private from: number = 0;
  private points: number = 0;
  private centerHasQuantities: boolean = false;
  private holdsCenterPlan: boolean = false;

  constructor(kernel: PaperKernel) {
    this.kernel = kernel;
  }

  /** The kernel's first three figures are these. */
  get costs(): Float64Array {
    return this.kernel.figures;
  }

  evaluate(genes: Float64Array, from: number, count: number, asCenter: boolean): void {
    const { kernel } = this;
    this.genes = genes;
    this.from = from;
    this.points = pointsIn(kernel, (count - designSize(kernel, 0)) / (3 + kernel.nodeCount(0)));
    this.preparePlan(-1, 0);
    this.loadHeights();
    kernel.call.priceHeightsAboveGround(asCenter ? Mode.Keep : Mode.Fresh);
    this.centerHasQuantities = this.holdsCenterPlan = kernel.hasQuantities;
  }

  vary(index: number, value: number): void {
    const { kernel } = this;
    const node = index - 3 * this.points + 1;
    if (node < 1 || !this.holdsCenterPlan) this.preparePlan(node < 1 ? index : -1, value);
    this.loadHeights();
    if (node > 0) kernel.elevations[node] = heightOf(value, kernel.problem.limits.maxOffset);
    kernel.call.priceHeightsAboveGround(node > 0 && this.centerHasQuantities ? Mode.ReusePlan : Mode.Reuse);
    // Finding that ground is missing marks the plan, which must then be prepared again.
    this.holdsCenterPlan = node > 0 && kernel.hasQuantities;
  }

  decode(genes: Float64Array): Design {
    this.evaluate(genes, 0, genes.length, false);
    return this.kernel.design(this.points);
  }

  /** Gene `changed`, unless it is negative, takes `value`. */
  private preparePlan(changed: number, value: number): void {
    const { kernel, points } = this;
    kernel.loadPlan(points, this.genes, this.from);
    const { corners } = kernel;
    if (changed >= 0) corners[3 + changed] = value;
    for (let at = 5; at < 3 * points + 3; at += 3) corners[at] = radiusOf(corners[at], kernel.problem.limits);
    kernel.call.preparePlan(points);
  }

  private loadHeights(): void {
    const { kernel, genes, points } = this;
    const { elevations } = kernel;
    const { maxOffset } = kernel.problem.limits;
    const first = this.from + 3 * points - 1;
    for (let node = kernel.nodeCount(points) - 2; node > 0; node--)
      elevations[node] = heightOf(genes[first + node], maxOffset);
  }
}
