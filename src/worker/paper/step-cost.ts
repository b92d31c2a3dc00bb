/** A rough price for one straight step of the corridor search, by a road that keeps as near the ground as it may. */
import { clamp, norm } from '../../shared/numbers.js';
import type { CorridorSettings } from '../../shared/paper/corridor-task.js';
import type { PaperKernel } from '../../shared/paper/kernel.js';
import { Random } from '../../shared/random.js';
import type { Grid } from '../../shared/terrain/terrain.js';

const NOISE_SIDE = 8;
const MAX_SAMPLES = 4;

export class StepCost {
  /** The road's height, the heights that it could have, and the zones' cost of a meter: before a step, then after. */
  road: number = 0;
  lowest: number = 0;
  highest: number = 0;
  zoneRate: number = 0;
  readonly leastPerMeter: number;
  /** For each meter of a step that turns. Corridors that wiggle would not survive being simplified. */
  readonly perTurn: number;
  private readonly kernel: PaperKernel;
  private readonly offset: number;
  private readonly climb: number;
  private readonly descent: number;
  private readonly cellSize: number;
  private readonly noiseField: Float64Array;
  private readonly noiseCellsPerMeter: number;

  constructor(kernel: PaperKernel, grid: Grid, { seed, lengthAsDepth, noise, limitShare }: CorridorSettings) {
    const { limits, start, end, corridorWidth } = kernel.problem;
    this.kernel = kernel;
    this.climb = limitShare * kernel.call.climbLimit();
    this.descent = limitShare * kernel.call.descentLimit();
    this.offset = limitShare * limitShare * limitShare * limits.maxOffset;
    this.cellSize = Math.max(Math.min(grid.dx, grid.dy), 5);
    this.leastPerMeter = kernel.call.estimateMeter(lengthAsDepth, 0) || 1;
    this.perTurn = 0.1 * this.leastPerMeter;
    const random = new Random(seed);
    this.noiseField = Float64Array.from({ length: NOISE_SIDE * NOISE_SIDE }, () => 1 + 3 * noise * random.uniform());
    this.noiseCellsPerMeter = 4 / Math.max(norm(end[0] - start[0], end[1] - start[1]), corridorWidth / 2, 1);
  }

  /** Infinity if the step is impossible. `run` is its length once the corner before it is rounded. */
  take(x0: number, y0: number, x1: number, y1: number, run: number): number {
    const { call, problem } = this.kernel;
    const samples = clamp(Math.round(run / this.cellSize), 1, MAX_SAMPLES);
    const rise = (this.climb * run) / samples;
    const fall = (this.descent * run) / samples;
    let squares = 0;
    for (let sample = 1; sample <= samples; sample++) {
      const ground = call.groundHeight(x0 + ((x1 - x0) * sample) / samples, y0 + ((y1 - y0) * sample) / samples);
      this.lowest = Math.max(this.lowest - fall, ground - this.offset);
      this.highest = Math.min(this.highest + rise, ground + this.offset);
      if (!(this.lowest <= this.highest)) return Number.POSITIVE_INFINITY;
      this.road = clamp(clamp(ground, this.road - fall, this.road + rise), this.lowest, this.highest);
      squares += (ground - this.road) * (ground - this.road);
    }
    const tilt = problem.section.model === 'ground' && run > 0 ? this.tiltUnder(x0, y0, x1, y1) : 0;
    if (Number.isNaN(tilt)) return Number.POSITIVE_INFINITY;
    const earthwork = call.estimateMeter(Math.sqrt(squares / samples), tilt);
    let cost = (this.leastPerMeter + earthwork + this.zoneRate) * run * this.noiseAt(x1, y1);
    if (problem.zones.length > 0 && run > 0) {
      cost += Math.max(call.crossZones(x0, y0, x1, y1, problem.section.width / 4), -this.zoneRate * run);
      this.zoneRate = Math.max(this.zoneRate + call.tollChange(), 0);
    }
    return cost;
  }

  /** The cost of bending the road's last part to end at this height. */
  arriveAt(z: number): number {
    if (z < this.lowest - 0.01 || z > this.highest + 0.01) return Number.POSITIVE_INFINITY;
    const miss = Math.abs(z - this.road);
    const grade = z > this.road ? this.climb : this.descent;
    this.road = this.lowest = this.highest = z;
    return (this.kernel.call.estimateMeter(miss, 0) * miss) / (grade + 0.01);
  }

  /** The least run in which the road can reach this height; 0 for NaN, which is any. */
  runTo(z: number): number {
    return Math.max((z - this.highest) / this.climb, (this.lowest - z) / this.descent, 0) || 0;
  }

  /** Of the hillside across the step's middle. */
  private tiltUnder(x0: number, y0: number, x1: number, y1: number): number {
    const { call, problem } = this.kernel;
    const { width } = problem.section;
    const scale = width / norm(x1 - x0, y1 - y0);
    const x = (x0 + x1) / 2;
    const y = (y0 + y1) / 2;
    const left = call.groundHeight(x - scale * (y1 - y0), y + scale * (x1 - x0));
    return Math.abs(left - call.groundHeight(x + scale * (y1 - y0), y - scale * (x1 - x0))) / (2 * width);
  }

  private noiseAt(x: number, y: number): number {
    const { noiseField } = this;
    const u = x * this.noiseCellsPerMeter;
    const v = y * this.noiseCellsPerMeter;
    const column = Math.floor(u);
    const row = Math.floor(v);
    const west = column & (NOISE_SIDE - 1);
    const east = (column + 1) & (NOISE_SIDE - 1);
    const south = (row & (NOISE_SIDE - 1)) * NOISE_SIDE;
    const north = ((row + 1) & (NOISE_SIDE - 1)) * NOISE_SIDE;
    const below = noiseField[south + west] + (u - column) * (noiseField[south + east] - noiseField[south + west]);
    const above = noiseField[north + west] + (u - column) * (noiseField[north + east] - noiseField[north + west]);
    return below + (v - row) * (above - below);
  }
}
