import { clamp } from '../../../shared/numbers.js';
import { PaperLandscape, radiusGene } from '../../../shared/paper/genes.js';
import { designSize } from '../../../shared/paper/layout.js';
import type { Space } from '../space.js';
import type { PaperReconnaissance } from './reconnaissance.js';
import type { PaperRoad } from './road.js';

/** A road's genes within the reconnaissance's boxes. Every start has the profile that follows the ground. */
export function paperSpace({ kernel, problem }: PaperRoad, { boxes, plans, boxedPlans }: PaperReconnaissance): Space {
  const landscape = new PaperLandscape(kernel);
  const size = designSize(kernel, boxes.length);
  const lower = new Float64Array(size).fill(-1);
  const upper = new Float64Array(size).fill(1);
  lower.set(boxes.flatMap(({ x, y }) => [x[0], y[0], 0]));
  upper.set(boxes.flatMap(({ x, y }) => [x[1], y[1], 1]));
  const pointWith = (planGene: (index: number) => number): number[] =>
    Array.from(lower, (_, index) => (index < 3 * boxes.length ? planGene(index) : 0.5));
  const starts = boxedPlans.map((plan) =>
    pointWith((index) => {
      if (index % 3 === 2) return radiusGene(plans[plan][index], problem.limits);
      return clamp((plans[plan][index] - lower[index]) / (upper[index] - lower[index]) || 0, 0, 1);
    }),
  );
  return {
    lower,
    upper,
    stations: lower.map((_, index) => {
      const node =
        index < 3 * boxes.length ? kernel.nodeCount(Math.floor(index / 3)) - 0.5 : index - 3 * boxes.length + 1;
      return node / (kernel.nodeCount(boxes.length) - 1);
    }),
    groupEnds: [3 * boxes.length, size],
    starts,
    draw: (uniform) => {
      // Anything from a start, which is feasible, to a plan wholly at random, which seldom is.
      const start = starts[Math.floor(uniform() * starts.length)];
      const share = Math.sqrt(uniform());
      return pointWith((index) => start[index] + share * (uniform() - start[index]));
    },
    logScale: true,
    decode: (genes) => landscape.decode(genes),
  };
}
