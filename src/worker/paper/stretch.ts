/**
 * A few legs of a long road, priced as a road of their own between fixed heights and against the rest's mass curve.
 * Searching a stretch at a time makes a move cost the same whatever the road's length.
 */

import type { PaperKernel } from '../../shared/paper/kernel.js';
import type { Via } from '../../shared/problem.js';
import { Figure, Mode } from '../../shared/road/kernel-enums.js';
import { knotsIn, volumesTo } from '../../shared/road/mass-curve.js';
import type { Grid } from '../../shared/terrain/terrain.js';
import type { Neighborhood } from './moves.js';
import { Plan } from './plan.js';

/** So many knots stand for the mass curve on each side of a stretch. */
const OUTSIDE_KNOTS = 48;

/** What stretches take from the whole road. */
interface WholeRoad {
  nodeX: Float64Array;
  nodeY: Float64Array;
  stations: Float64Array;
  elevations: Float64Array;
  /** Null if haul is free. */
  knots: Float64Array | null;
  viaPiece: Int32Array;
  figures: Float64Array;
}

export class Stretch {
  readonly plan: Plan = new Plan();
  startHeight: number = 0;
  endHeight: number = 0;
  /** What the rest of the road adds to the two costs. */
  outsideEarthwork: number = 0;
  outsideUtility: number = 0;
  private road: WholeRoad | null = null;
  private firstLeg: number = 0;
  private lastLeg: number = 0;
  private readonly kernel: PaperKernel;
  private readonly grid: Grid;
  private readonly neighborhood: Neighborhood;

  constructor(kernel: PaperKernel, grid: Grid, neighborhood: Neighborhood) {
    this.kernel = kernel;
    this.grid = grid;
    this.neighborhood = neighborhood;
  }

  /** Makes the stretch the whole road. */
  takeWhole(whole: Plan): void {
    const { start, end, via } = this.kernel.problem;
    this.plan.copy(whole.points, whole.corners);
    this.startHeight = start[2];
    this.endHeight = end[2];
    this.outsideEarthwork = 0;
    this.outsideUtility = 0;
    this.frame(whole, 0, whole.points, via);
  }

  /** Reads the whole road, while the kernel holds it, for the stretches to come. */
  readRoad(points: number): void {
    const { kernel } = this;
    const nodes = kernel.nodeCount(points);
    this.road = {
      nodeX: kernel.doubles(kernel.call.nodeX(), nodes).slice(),
      nodeY: kernel.doubles(kernel.call.nodeY(), nodes).slice(),
      stations: kernel.doubles(kernel.call.nodeStations(), nodes).slice(),
      knots: kernel.problem.costs.haul > 0 ? knotsIn(kernel) : null,
      elevations: kernel.elevations.slice(0, nodes),
      viaPiece: kernel.integers(kernel.call.viaPieces(), kernel.problem.via.length).slice(),
      figures: kernel.figures.slice(),
    };
  }

  /** Lets later stretches see the costs that this one has left the road with. */
  noteCosts(earthwork: number, utility: number): void {
    this.road?.figures.set([earthwork, utility], Figure.EarthworkCost);
  }

  /** From the start of one leg's tangent to the end of another's. Needs `readRoad`. */
  take(whole: Plan, firstLeg: number, lastLeg: number): void {
    const { kernel, plan, grid } = this;
    const road = this.road as WholeRoad;
    const { figures } = road;
    const first = firstLeg * kernel.nodeCount(0);
    const last = kernel.nodeCount(lastLeg) - 1;
    plan.copy(lastLeg - firstLeg, whole.corners, 3 * firstLeg);
    if (firstLeg > 0) plan.place(0, grid.west + road.nodeX[first], grid.south + road.nodeY[first]);
    if (lastLeg < whole.points)
      plan.place(plan.points + 1, grid.west + road.nodeX[last], grid.south + road.nodeY[last]);
    this.startHeight = road.elevations[first];
    this.endHeight = road.elevations[last];
    const vias = kernel.problem.via.filter((_, via) => road.viaPiece[via] >= first && road.viaPiece[via] < last);
    this.frame(whole, firstLeg, lastLeg, vias);

    const price = (): void => {
      plan.prepare(kernel, this.startHeight, this.endHeight);
      kernel.elevations.set(road.elevations.subarray(first, last + 1));
      kernel.call.evaluate(plan.points, Mode.Fresh);
    };
    price();
    kernel.call.setOutsideSurplus(figures[Figure.Surplus] - kernel.figures[Figure.Surplus]);
    if (road.knots) this.surround(road.knots, road.stations[first], road.stations[last]);
    price();
    this.outsideEarthwork = figures[Figure.EarthworkCost] - kernel.figures[Figure.EarthworkCost];
    this.outsideUtility = figures[Figure.UtilityCost] - kernel.figures[Figure.UtilityCost];
  }

  putBack(whole: Plan): void {
    const changed = this.plan;
    const { points } = whole;
    const growth = changed.points - (this.lastLeg - this.firstLeg);
    whole.resize(points + growth);
    whole.corners.copyWithin(3 * (this.lastLeg + 1 + growth), 3 * (this.lastLeg + 1), 3 * (points + 2));
    for (let i = 3; i < 3 * changed.points + 3; i++) whole.corners[3 * this.firstLeg + i] = changed.corners[i];
  }

  /** Gives the kernel the mass curve of the road before one station and after another. */
  private surround(knots: Float64Array, from: number, to: number): void {
    const { kernel } = this;
    const massAt = (station: number): number => {
      const [cut, fill] = volumesTo(knots, station);
      return cut - fill / kernel.problem.costs.shrinkage;
    };
    const away = (start: number, run: number): number[][] =>
      Array.from({ length: run === 0 ? 0 : OUTSIDE_KNOTS }, (_, i) => {
        const distance = (run * (i + 1)) / OUTSIDE_KNOTS;
        return [distance, massAt(start + distance) - massAt(start)];
      });
    const [before, after] = [away(from, -from).reverse(), away(to, knots[knots.length - 3] - to)];
    kernel.write(kernel.call.reserveOutsideKnots(before.length, after.length), [...before, ...after].flat());
  }

  private frame(whole: Plan, firstLeg: number, lastLeg: number, vias: Via[]): void {
    const { kernel, neighborhood } = this;
    this.firstLeg = firstLeg;
    this.lastLeg = lastLeg;
    neighborhood.firstBox = firstLeg;
    neighborhood.pinnedAtStart = Number(firstLeg > 0);
    neighborhood.pinnedAtEnd = Number(lastLeg < whole.points);
    kernel.setVias(vias);
    kernel.call.setOutsideSurplus(0);
    kernel.call.reserveOutsideKnots(0, 0);
  }
}
