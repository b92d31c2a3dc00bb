/** The kernel that users get, from dist/, against the one that checks its indices and has its scratch arrays spoiled. */
import { describe, expect, it } from 'vitest';
import { RoadModel as FastModel } from '../../dist/shared/road/road-model.js';
import { createTaskRunner as createFastRunner } from '../../dist/worker/tasks/runner.js';
import { createReconnaissance, createSolver } from '../../src/coordinator/solvers/index.js';
import { Figure, Mode } from '../../src/shared/road/kernel-enums.js';
import { TaskKind } from '../../src/shared/tasks/kinds.js';
import { createTaskRunner } from '../../src/worker/tasks/runner.js';
import {
  CENTERLINE,
  drive,
  ENDS,
  forSeeds,
  hills,
  makeRoad,
  rectangle,
  windingDesign,
  zone,
} from '../support/roads.js';
import { boxesAcross } from '../support/solve.js';
import { makeStandardRoad, randomStandardDesign } from '../support/standard-roads.js';

const zones = [zone([rectangle(200, 330)], { cutCost: 30, costPerMeter: 2, cutSlope: 0.5 })];

describe('the checked build', () => {
  it('is what these tests run: it refuses an index past an array, and spoils what a road leaves behind', () => {
    const { kernel } = makeRoad({ surface: hills(1) }, ENDS).model;
    expect(() => kernel.call.evaluate(500, Mode.Fresh)).toThrow(/broke a bound/);
    // Most spoilings after the first few look for what has been written.
    for (let time = 0; time < 12; time++) {
      kernel.elevations.fill(7);
      kernel.spoilScratch();
      expect([...kernel.elevations]).not.toContain(7);
    }
  });

  it('gives the same bits as the fast one', () => {
    forSeeds(12, (seed) => {
      const ground = { surface: hills(seed, 25) };
      const standard = makeStandardRoad(ground, { zones, section: { ditchDepth: 0.3, ditchWidth: 0.5, rockDepth: 2 } });
      const plain = makeRoad(ground, { ...ENDS, zones, ...(seed % 3 === 0 && CENTERLINE), limits: { sagK: seed % 2 } });
      for (const [{ job, model }, design] of [
        [standard, randomStandardDesign(standard, seed)],
        [plain, windingDesign(plain, seed)],
      ]) {
        const all = (it) => [
          it.evaluate(design),
          it.margins(design),
          it.bill(design, [99]),
          it.draw(design).crossSectionAt(99),
        ];
        expect(all(model)).toEqual(all(new FastModel(job)));
      }
    });
  });
});

it.each([
  ['ground', { zones, limits: { maxOffset: 3 } }],
  [
    'vertical curves and haul',
    { limits: { crestK: 1, sagK: 2 }, costs: { haul: 1 }, via: [{ at: [300, 200], within: 80 }] },
  ],
  ['centerline', { ...CENTERLINE, limits: { crestK: 1 } }],
])('a task’s result depends on nothing that an earlier road left behind, with %s', (_, wishes) => {
  const road = makeRoad({ surface: hills(3) }, { ...ENDS, intersectionPoints: boxesAcross(3), ...wishes });
  const [checked, fast] = [createTaskRunner(road.job), createFastRunner(road.job)];
  // A longer road, off the terrain, which leaves NaNs past the end of the next.
  const stray = [
    ...Array.from({ length: 9 }, (_, i) => [100 + 40 * i, -50 - 9 * (i % 2), 10]).flat(),
    ...Array(38).fill(1e50),
  ];
  const run = (tasks) => {
    const expected = createFastRunner(road.job).run(tasks);
    fast.run(Float64Array.of(4 + stray.length, TaskKind.Price, 1, 9, ...stray));
    expect(fast.run(tasks)).toEqual(expected);
    expect(checked.run(tasks)).toEqual(expected);
    return expected;
  };
  const reconnaissanceSearch = createReconnaissance(road.model);
  drive(reconnaissanceSearch, run);
  for (const name of ['bilevel', 'ga', 'dms', 'ws'])
    drive(
      createSolver(name, road.model, reconnaissanceSearch.result(), {
        seed: 1,
        evaluations: name === 'bilevel' ? 620 : 200,
        weights: 2,
      }),
      run,
    );
});

describe.each([{}, CENTERLINE])('a NaN is a violation, with %j', (wishes) => {
  const road = makeRoad({ surface: () => 100 }, { ...ENDS, ...wishes });
  const design = [300, 250, 100, ...Array(6).fill(100)];

  it.each([0, 2, 3, 8])('as number %i of a design', (index) => {
    const { kernel } = road.model;
    const violationOf = (numbers) => {
      kernel.load(1, numbers, 0);
      kernel.call.evaluate(1, Mode.Fresh);
      return kernel.figures[Figure.Violation];
    };
    expect(violationOf(design)).toBe(0);
    expect(violationOf(design.with(index, Number.NaN))).toBeGreaterThan(1);
  });
});
