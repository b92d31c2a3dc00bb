// What a profile fit works on, and its ties to the road's elevations.
import { Doubles, doubles, NO_DOUBLES } from '../../memory';
import { NodeRoad } from '../node-road';
import { hasVerticalCurves } from '../profile';
import { clampProfile } from '../range';
import { HaulPrices } from './haul-prices';
import { Rows, stepRows } from './rows';
import { Samples } from './samples';
import { System, solveBanded, solveTridiagonal } from './system';

export const MAX_STEPS: i32 = 30;
/** What each step leaves of the gap. */
export const GAP_RATE: f64 = 0.2;
/** Meters by which a row may be missed where nothing corrects it afterward. */
export const STRICT_MISS: f64 = 1e-9;
/** How often a profile is found again, with rows where the last one was too far from the ground. */
export const OFFSET_ROUNDS: i32 = 6;

@unmanaged
export class Fit {
  nodes: NodeRoad;
  system: System = new System();
  rows: Rows = new Rows();
  samples: Samples = new Samples();
  /** What one more m³ of surplus costs: the price of waste, less that of borrow, or in between where they balance. */
  surplusPrice: f64 = 0;
  haulPrices: HaulPrices = new HaulPrices();
  /** The best profile so far, while others are tried. */
  keptElevations: Doubles = NO_DOUBLES;
  /** How many m³ of surplus the profile sheds when that price rises by 1. */
  elasticity: f64 = 0;
  /** True surplus less sampled surplus. */
  surplusError: f64 = 0;
  smoothing: f64 = 0;
  /** Whether the samples were taken about a profile with parabolas. */
  isCurved: bool = false;
  // At the heights last added. The cost includes the surplus at its price.
  sampledCost: f64 = 0;
  sampledSurplus: f64 = 0;
  sampledLength: f64 = 0;
  /** Whether the steps of the last fit diverged, so that it fell back on the profile that it began with. */
  hasFailed: bool = false;

  constructor(nodes: NodeRoad) {
    this.nodes = nodes;
  }

  reserve(nodeCount: i32): void {
    this.system.reserve(nodeCount);
    this.samples.reserve(nodeCount);
    this.haulPrices.reserve(nodeCount);
    this.keptElevations = doubles(nodeCount);
  }
}

/** Needs `chooseBreaks`. */
export function readElevations(fit: Fit): void {
  const breaks = fit.nodes.breaks;
  const heights = fit.system.heights;
  fit.system.count = breaks.linkCount;
  for (let k = 0; k <= breaks.linkCount; k++) heights[k] = fit.nodes.elevations[breaks.node[k]];
  // Rows read a little past the end, where an earlier road may have left a NaN.
  for (let k = 1; k < 4; k++) heights[breaks.linkCount + k] = 0;
}

/** With limits that no profile can meet, the method may diverge. Then nothing is written, and the answer is false. */
export function writeElevations(fit: Fit): bool {
  const nodes = fit.nodes;
  const settings = nodes.road.site.settings;
  const stations = nodes.road.plan.station;
  const elevations = nodes.elevations;
  const breakNode = nodes.breaks.node;
  const heights = fit.system.heights;
  const linkCount = fit.system.count;
  for (let k = 1; k < linkCount; k++)
    if (!(abs(heights[k] - elevations[breakNode[k]]) < 4 * settings.maxOffset + 1)) return false;
  for (let link = 0; link < linkCount; link++) {
    const first = breakNode[link];
    const grade = (heights[link + 1] - heights[link]) / nodes.breaks.run[link];
    for (let node = first; node < breakNode[link + 1]; node++)
      elevations[node] = heights[link] + grade * (stations[node] - stations[first]);
  }
  if (!hasVerticalCurves(settings)) clampProfile(nodes);
  return true;
}

export function solve(fit: Fit): void {
  if (fit.rows.isWide) solveBanded(fit.system);
  else solveTridiagonal(fit.system);
}

export function takeStep(fit: Fit, gap: f64): void {
  const heights = fit.system.heights;
  const steps = fit.system.solutions;
  stepRows(fit.rows, fit.system, gap);
  for (let k = 1, last = fit.system.count; k < last; k++) heights[k] += steps[2 * k];
}
