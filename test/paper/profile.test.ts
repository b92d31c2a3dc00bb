/** The kernel's profile solver, against a method that shares only the pricing with it. */
import { describe, expect, it } from 'vitest';
import { PaperKernel as FastKernel } from '../../dist/shared/paper/kernel.js';
import { flatten } from '../../src/shared/design.js';
import { Random } from '../../src/shared/random.js';
import { Figure, Mode } from '../../src/shared/road/kernel-enums.js';
import { CENTERLINE, drape, ENDS, forSeeds, hills, makeRoad, rectangle, zone } from '../support/roads.js';

const POINTS = [{ x: 290, y: 270, radius: 150 }];

/** Differential evolution on the true cost, with a penalty for the limits. */
function leastCost(road, lengthWeight, seed) {
  const kernel = new FastKernel(road.job);
  const random = new Random(seed);
  const costOf = (elevations) => {
    kernel.load(1, flatten({ points: POINTS, elevations }), 0);
    kernel.call.evaluate(1, Mode.Fresh);
    const { figures } = kernel;
    return figures[Figure.EarthworkCost] + lengthWeight * kernel.quantity('length') + 1e7 * figures[Figure.Violation];
  };
  const members = Array.from({ length: 60 }, () => drape(road, POINTS, () => 3 * random.bell()).elevations);
  const costs = members.map(costOf);
  for (let step = 0; step < 20000; step++) {
    const [a, b, c] = [0, 0, 0].map(() => members[random.below(60)]);
    const factor = random.between(0.5, 1);
    const trial = a.map((z, i) => z + factor * (b[i] - c[i]));
    const cost = costOf(trial);
    if (cost < costs[step % 60]) [members[step % 60], costs[step % 60]] = [trial, cost];
  }
  return Math.min(...costs);
}

describe('the fitted profile', () => {
  it.each([
    ['the paper’s model', {}, 0],
    ['a tight grade limit', { limits: { maxGradePercent: 3.5 } }, 0],
    ['a price on length', {}, 5000],
    ['shrinkage and cheap borrow', { costs: { shrinkage: 0.75, borrow: 1 } }, 0],
    ['ground sections', { section: { model: 'ground' } }, 0],
    ['walls', { section: { model: 'ground', maxReach: 4 } }, 0],
    ['clearing', { section: { model: 'ground' }, costs: { clearing: 20 } }, 0],
    ['vertical curves', { limits: { crestK: 15, sagK: 25 } }, 0],
    ['haul', { costs: { haul: 2 } }, 0],
    ['dear haul', { costs: { haul: 15 } }, 0],
    ['dear haul on ground sections', { costs: { haul: 15 }, section: { model: 'ground' } }, 0],
    [
      'a rock zone',
      {
        zones: [zone([rectangle(0, 250)], { cutCost: 30, cutSlope: 0.25 })],
      },
      0,
    ],
  ])('is within a hundredth of the best, with %s', (_, wishes, lengthWeight) => {
    forSeeds(3, (seed) => {
      const road = makeRoad({ surface: hills(seed, 8) }, { ...ENDS, ...CENTERLINE, segmentsPerTangent: 2, ...wishes });
      const { kernel } = road.model;
      kernel.loadPlan(1, flatten({ points: POINTS, elevations: [] }), 0);
      expect(kernel.call.preparePlan(1)).toBe(0);
      kernel.call.fitProfile(lengthWeight, Infinity);
      kernel.call.finishProfile(lengthWeight);
      const fitted = road.model.evaluate(kernel.design(1));
      expect(fitted.violations).toEqual([]);
      const gap = fitted.earthworkCost + lengthWeight * fitted.length - leastCost(road, lengthWeight, seed);
      expect(Math.abs(gap / fitted.earthworkCost)).toBeLessThan(0.01);
    });
  });

  it('is known not to exist, and by how much', () => {
    const { kernel } = makeRoad({ surface: (x) => x / 5 }, ENDS).model;
    kernel.loadPlan(0, [], 0);
    expect(kernel.call.preparePlan(0)).toBeCloseTo(480 * (0.2 - 0.15), 4);
  });
});
