/** Under `ground`, maxOffset holds along the whole road. */
import { describe, expect, it } from 'vitest';
import { SOLVER_NAMES } from '../../src/coordinator/solvers/solver.js';
import { Figure, Mode } from '../../src/shared/road/kernel-enums.js';
import { groundAt } from '../reference/model.mjs';
import { finishedProfile } from '../support/finished-profile.js';
import { CENTERLINE, ENDS, expectClose, forSeeds, hills, makeRoad, windingDesign } from '../support/roads.js';
import { boxesAcross, designsOf, reconnoitered } from '../support/solve.js';

/** The farthest that the finished road lies from the ground, by brute force. */
function greatestOffset({ reference }, design): number {
  const { segments, heightAt } = finishedProfile(reference, design);
  let [greatest, station] = [0, 0];
  for (const { run, at } of segments) {
    for (let steps = Math.ceil(run / 0.05), step = 0; step <= steps && run > 1e-6; step++) {
      const road = heightAt(station + (run * step) / steps);
      greatest = Math.max(greatest, Math.abs(groundAt(reference.grid, ...at(step / steps)) - road));
    }
    station += run;
  }
  return greatest;
}

describe('the offset limit', () => {
  const ridge = (x) => 100 + (x === 300 ? 6 : 0);
  const level = { points: [], elevations: [100, 100] };

  it('sees a ridge between nodes, which `centerline` does not', () => {
    const wishes = { ...ENDS, limits: { maxOffset: 5 } };
    expect(makeRoad({ surface: ridge }, wishes).model.evaluate(level).violations).toEqual([
      { limit: 'offset', station: expect.closeTo(240, 5), amount: expect.closeTo(1, 5) },
    ]);
    expect(makeRoad({ surface: ridge }, { ...wishes, ...CENTERLINE }).model.evaluate(level).feasible).toBe(true);
    expect(makeRoad({ surface: ridge }, { ...ENDS, limits: { maxOffset: 5.96 } }).model.evaluate(level).feasible).toBe(
      true,
    );
  });

  it('is missed by as much as brute force finds', () => {
    forSeeds(30, (seed) => {
      const cell = [2, 10, 25][seed % 3];
      const limits = { maxOffset: 1 + (seed % 5), ...(seed % 2 && { crestK: 0.2, sagK: 0.2 }) };
      const road = makeRoad(
        { surface: hills(seed, 12, 1), cell, columns: 1 + 600 / cell, rows: 1 + 400 / cell },
        { ...ENDS, limits },
      );
      const design = windingDesign(road, seed);
      const { violations, deepestCut, highestFill } = road.model.evaluate(design);
      if (violations.some(({ limit }) => limit === 'verticalCurve')) return;
      const amounts = violations.filter(({ limit }) => limit === 'offset').map(({ amount }) => amount);
      const truth = greatestOffset(road, design);
      expectClose(Math.max(0.05, ...amounts), Math.max(0.05, truth - limits.maxOffset), 0.025);
      expectClose(Math.max(deepestCut, highestFill), truth, 0.025);
    });
  });

  it.each([
    ['the fit', (call) => call.fitProfile(0, Infinity)],
    ['the repair', (call) => call.priceHeightsAboveGround(Mode.Fresh)],
  ])('is met by %s, which lifts the road toward the ridge and no further', (_, findProfile) => {
    const { model } = makeRoad({ surface: ridge }, { ...ENDS, limits: { maxOffset: 5 } });
    model.kernel.load(0, [0, 0], 0);
    expect(model.kernel.call.preparePlan(0)).toBe(0);
    findProfile(model.kernel.call);
    expect(model.kernel.figures[Figure.Violation]).toBe(0);
    expectClose(model.evaluate(model.kernel.design(0)).deepestCut, 5, 0.02);
  });
});

describe.each([
  ['with boxes', { intersectionPoints: boxesAcross(3), limits: { maxOffset: 2 } }],
  ['with vertical curves and no boxes', { limits: { maxOffset: 1.5, crestK: 1, sagK: 1 } }],
])('%s, on ground that is rough between nodes', (_, wishes) => {
  const road = makeRoad({ surface: hills(6, 20, 1.5) }, { ...ENDS, segmentsPerTangent: 2, ...wishes });
  const { solve } = reconnoitered(road);

  it.each(SOLVER_NAMES)('%s finds a front that uses the limit and keeps it', (name) => {
    const designs = designsOf(road, solve(name, { evaluations: 400, weights: 3 }));
    expect(designs.flatMap(({ violations }) => violations)).toEqual([]);
    const offsets = designs.map((design) => greatestOffset(road, design));
    expect(Math.max(...offsets)).toBeLessThanOrEqual(wishes.limits.maxOffset + 0.05);
    expect(Math.max(...offsets)).toBeGreaterThan(wishes.limits.maxOffset - 0.1);
  });
});
