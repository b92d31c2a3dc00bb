/** A rough price for one straight step of the corridor search, by a road that keeps as near the ground as it may. */
import { clamp, norm } from '../numbers.js';
import { Random } from '../random.js';
import type { Kernel } from '../road/kernel.js';
import type { Grid } from '../terrain/terrain.js';

/** What makes one corridor differ from another. */
export interface Taste {
  seed: number;
  /** A meter of length is worth as much as a meter of road this deep in the ground. */
  lengthAsDepth: number;
  /** How strongly a smooth random field scales the costs, from 0 to 1. */
  whim: number;
  /** The share of the grade and offset limits to use; the rest is for rounding the corners. */
  boldness: number;
}

const WHIM_SIDE = 8;
const MAX_SAMPLES = 4;

export class StepCost {
  /** The road's height, the heights that it could have, and the zones' cost of a meter: before a step, then after. */
  road: number = 0;
  lowest: number = 0;
  highest: number = 0;
  toll: number = 0;
  readonly grade: number;
  readonly leastPerMeter: number;
  /** For each meter of a step that turns. Corridors that wiggle would not survive being simplified. */
  readonly perTurn: number;
  private readonly kernel: Kernel;
  private readonly offset: number;
  private readonly price: number;
  private readonly cellSize: number;
  private readonly whims: Float64Array;
  private readonly whimsPerMeter: number;

  constructor(kernel: Kernel, grid: Grid, { seed, lengthAsDepth, whim, boldness }: Taste) {
    const { limits, costs, start, end, corridorWidth } = kernel.problem;
    this.kernel = kernel;
    this.grade = (boldness * limits.maxGradePercent) / 100;
    this.offset = boldness * boldness * boldness * limits.maxOffset;
    this.price = (costs.cut + costs.fill) / 2 || 1;
    this.cellSize = Math.max(Math.min(grid.dx, grid.dy), 5);
    this.leastPerMeter = this.price * this.area(lengthAsDepth);
    this.perTurn = 0.1 * this.leastPerMeter;
    const random = new Random(seed);
    this.whims = Float64Array.from({ length: WHIM_SIDE * WHIM_SIDE }, () => 1 + 3 * whim * random.uniform());
    this.whimsPerMeter = 4 / Math.max(norm(end[0] - start[0], end[1] - start[1]), corridorWidth / 2, 1);
  }

  /** Infinity if the step is impossible. `run` is its length once the corner before it is rounded. */
  take(x0: number, y0: number, x1: number, y1: number, run: number): number {
    const { call, problem } = this.kernel;
    const samples = clamp(Math.round(run / this.cellSize), 1, MAX_SAMPLES);
    const rise = (this.grade * run) / samples;
    let area = 0;
    for (let sample = 1; sample <= samples; sample++) {
      const ground = call.groundHeight(x0 + ((x1 - x0) * sample) / samples, y0 + ((y1 - y0) * sample) / samples);
      this.lowest = Math.max(this.lowest - rise, ground - this.offset);
      this.highest = Math.min(this.highest + rise, ground + this.offset);
      if (!(this.lowest <= this.highest)) return Number.POSITIVE_INFINITY;
      this.road = clamp(clamp(ground, this.road - rise, this.road + rise), this.lowest, this.highest);
      area += this.area(Math.abs(ground - this.road)) / samples;
    }
    if (problem.section.model === 'ground' && run > 0) area += this.benchArea(x0, y0, x1, y1);
    let cost = (this.leastPerMeter + this.price * area + this.toll) * run * this.whimAt(x1, y1);
    if (problem.zones.length > 0 && run > 0) {
      cost += Math.max(call.crossZones(x0, y0, x1, y1, problem.section.width / 4), -this.toll * run);
      this.toll = Math.max(this.toll + call.tollChange.value, 0);
    }
    return cost;
  }

  /** The cost of bending the road's last part to end at this height. */
  arriveAt(z: number): number {
    if (z < this.lowest - 0.01 || z > this.highest + 0.01) return Number.POSITIVE_INFINITY;
    const miss = Math.abs(z - this.road);
    this.road = this.lowest = this.highest = z;
    return (this.price * this.area(miss) * miss) / (this.grade + 0.01);
  }

  private area(depth: number): number {
    const { width, cutSlope, fillSlope } = this.kernel.problem.section;
    return depth * (width + 0.5 * (cutSlope + fillSlope) * depth);
  }

  /** What a level roadbed takes on the hillside under the step's middle. */
  private benchArea(x0: number, y0: number, x1: number, y1: number): number {
    const { call, problem } = this.kernel;
    const { width, cutSlope, fillSlope } = problem.section;
    const scale = width / norm(x1 - x0, y1 - y0);
    const x = (x0 + x1) / 2;
    const y = (y0 + y1) / 2;
    const left = call.groundHeight(x - scale * (y1 - y0), y + scale * (x1 - x0));
    const tilt = Math.abs(left - call.groundHeight(x + scale * (y1 - y0), y - scale * (x1 - x0))) / (2 * width);
    const inCut = 1 / Math.max(1 - tilt * cutSlope, 0.05);
    const inFill = 1 / Math.max(1 - tilt * fillSlope, 0.05);
    // Half in cut and half in fill, or wholly in cut where fill would not catch.
    return width * width * tilt * Math.min((inCut + inFill) / 8, inCut / 2);
  }

  private whimAt(x: number, y: number): number {
    const { whims } = this;
    const u = x * this.whimsPerMeter;
    const v = y * this.whimsPerMeter;
    const column = Math.floor(u);
    const row = Math.floor(v);
    const west = column & (WHIM_SIDE - 1);
    const east = (column + 1) & (WHIM_SIDE - 1);
    const south = (row & (WHIM_SIDE - 1)) * WHIM_SIDE;
    const north = ((row + 1) & (WHIM_SIDE - 1)) * WHIM_SIDE;
    const below = whims[south + west] + (u - column) * (whims[south + east] - whims[south + west]);
    const above = whims[north + west] + (u - column) * (whims[north + east] - whims[north + west]);
    return below + (v - row) * (above - below);
  }
}
