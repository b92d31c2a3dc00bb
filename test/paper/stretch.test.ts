import { describe, expect, it } from 'vitest';
import { flatten } from '../../src/shared/design.js';
import { Random } from '../../src/shared/random.js';
import { Figure, Mode } from '../../src/shared/road/kernel-enums.js';
import { Neighborhood } from '../../src/worker/paper/moves.js';
import { Plan } from '../../src/worker/paper/plan.js';
import { Stretch } from '../../src/worker/paper/stretch.js';
import { drape, ENDS, expectClose, makeRoad } from '../support/roads.js';

describe.each(['ground', 'centerline'])('a stretch of a long road, under %s', (model) => {
  // The road is in cut for its first third and in fill for its last, so whatever the middle digs is hauled far.
  const costs = { cut: 0, fill: 0, waste: 0, borrow: 0, haul: 10 };
  const road = makeRoad({ surface: () => 100 }, { ...ENDS, costs, section: { model }, segmentsPerTangent: 1 });
  const points = Array.from({ length: 14 }, (_, i) => ({ x: 92 + 32 * i, y: 200 + 3 * (i % 2), radius: 40 }));
  const design = drape(road, points, (x) => (x < 200 ? -2 : x > 400 ? 3 : 0));

  it.each([
    [0, 6, -1],
    [4, 10, -1],
    [4, 10, 1],
    [8, 14, 1],
  ])('from leg %i to %i, moved by %i m, changes the haul as the whole road’s changes', (firstLeg, lastLeg, lift) => {
    const { kernel, grid } = road.model;
    const node = 2 * firstLeg + 6;
    const moved = { points, elevations: design.elevations.map((z, i) => (Math.abs(i + 1 - node) < 2 ? z + lift : z)) };
    const [before, after] = [design, moved].map((it) => road.model.evaluate(it).earthworkCost);

    const [whole, stretch] = [new Plan(), new Stretch(kernel, grid, new Neighborhood(kernel, grid, new Random(1)))];
    whole.read(road.problem, 14, flatten(design), 0);
    kernel.load(14, flatten(design), 0);
    kernel.call.evaluate(14, Mode.Fresh);
    stretch.readRoad(14);
    stretch.take(whole, firstLeg, lastLeg);
    for (const at of [5, 6, 7]) kernel.elevations[at] += lift;
    kernel.call.evaluate(6, Mode.Fresh);
    const seen = stretch.outsideEarthwork + kernel.figures[Figure.EarthworkCost];
    stretch.takeWhole(whole);
    expect(Math.abs(after - before)).toBeGreaterThan(50);
    expectClose(seen - before, after - before, 0, 0.03);
  });
});
