/**
 * A road with a standard as the paper's solvers see it: its genes are its record. The counts and the ends are genes
 * with no range, and stations go with the length of the road that the search started from.
 */
import type { StandardDesign } from '../design.js';
import type { Landscape } from '../tasks/landscape.js';
import { expectSize, recordIn } from '../tasks/layout.js';
import type { Kernel } from './kernel.js';
import { designOf } from './record.js';

export class RoadLandscape implements Landscape {
  private readonly kernel: Kernel;
  private center: Float64Array = new Float64Array();

  constructor(kernel: Kernel) {
    this.kernel = kernel;
  }

  /** The kernel's first three figures are these. */
  get costs(): Float64Array {
    return this.kernel.figures;
  }

  evaluate(genes: Float64Array, from: number, count: number, asCenter: boolean): void {
    const { kernel } = this;
    expectSize(count, recordIn(kernel, genes, from, from + count, true) - from);
    if (asCenter) this.center = genes.slice(from, from + count);
    kernel.writeRecord(genes, from, count);
    kernel.call.evaluateRepaired();
  }

  vary(index: number, value: number): void {
    const { center } = this;
    const old = center[index];
    center[index] = value;
    this.evaluate(center, 0, center.length, false);
    center[index] = old;
  }

  decode(genes: Float64Array): StandardDesign {
    this.evaluate(genes, 0, genes.length, false);
    this.kernel.call.giveEvaluated();
    return designOf(this.kernel.readRecord(), this.kernel.problem);
  }
}
