import { clamp, norm } from '../../shared/numbers.js';
import { boxesOf } from '../../shared/problem.js';
import { RoadLandscape } from '../../shared/road/genes.js';
import { CORNER_SIZE, PVI_SIZE, partsOf } from '../../shared/road/record.js';
import type { RoadModel } from '../../shared/road/road-model.js';
import type { Reconnaissance } from './reconnaissance.js';
import type { Space } from './space.js';

/** How far a gene may go from the starting road's, as a share of the shorter leg or grade beside it. */
const REACH = 0.35;

/** A box about the numbers of the reconnaissance's best road. */
export function roadSpace({ kernel, problem }: RoadModel, reconnaissance: Reconnaissance): Space {
  const road = reconnaissance.roads[0].road.record;
  const { limits } = problem;
  const boxes = boxesOf(problem);
  const [corners, pvis, structures, end] = partsOf(road);
  const length = road[structures - PVI_SIZE];
  const [lower, upper, stations] = [road.slice(), road.slice(), new Float64Array(end)];
  const free = (index: number, low: number, high: number, share: number): void => {
    lower[index] = Math.min(low, road[index]);
    upper[index] = Math.max(high, road[index]);
    stations[index] = share;
  };
  const legTo = (at: number): number =>
    norm(road[at] - road[at - CORNER_SIZE], road[at + 1] - road[at + 1 - CORNER_SIZE]);
  let legs = 0;
  for (let at = corners + CORNER_SIZE; at < pvis; at += CORNER_SIZE) legs += legTo(at);
  for (let point = 0, along = 0; point < road[0]; point++) {
    const at = corners + CORNER_SIZE * (point + 1);
    const reach = REACH * Math.min(legTo(at), legTo(at + CORNER_SIZE));
    along += legTo(at) / legs;
    [boxes?.[point].x, boxes?.[point].y].forEach(([low, high] = [-Infinity, Infinity], axis) => {
      free(at + axis, Math.max(road[at + axis] - reach, low), Math.min(road[at + axis] + reach, high), along);
    });
    free(at + 2, Math.max(road[at + 2] / 2, limits.minRadius), Math.min(2 * road[at + 2], limits.maxRadius), along);
  }
  for (let at = pvis + PVI_SIZE; at < structures - PVI_SIZE; at += PVI_SIZE) {
    const [station, elevation, curve] = road.subarray(at);
    const run = Math.min(station - road[at - PVI_SIZE], road[at + PVI_SIZE] - station);
    const rise = Math.min((REACH * run * limits.maxGradePercent) / 100, limits.maxOffset);
    free(at, station - REACH * run, station + REACH * run, station / length);
    free(at + 1, elevation - rise, elevation + rise, station / length);
    free(at + 2, curve / 2, 1.5 * curve, station / length);
  }
  for (let at = structures; at < end; at += 3) {
    const reach = REACH * Math.min(road[at + 2] - road[at + 1], limits.minRadius);
    for (const index of [at + 1, at + 2]) free(index, road[index] - reach, road[index] + reach, road[index] / length);
  }
  const start = Array.from(road, (value, index) => (value - lower[index]) / (upper[index] - lower[index]) || 0);
  const landscape = new RoadLandscape(kernel);
  return {
    lower,
    upper,
    stations,
    groupEnds: [pvis, end],
    logScale: true,
    starts: [start],
    draw: (uniform) => {
      // A few genes at a time, since a road that is changed everywhere is never feasible.
      const [rate, size] = [(6 * uniform()) / end, uniform() * uniform()];
      return start.map((unit) => (uniform() < rate ? clamp(unit + size * (uniform() - 0.5), 0, 1) : unit));
    },
    decode: (genes) => landscape.decode(genes),
  };
}
