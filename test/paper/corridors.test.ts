import { describe, expect, it } from 'vitest';
import { explainFailure } from '../../src/coordinator/solvers/explain.js';
import { nearestMiss } from '../../src/coordinator/solvers/index.js';
import { evaluate } from '../reference/model.mjs';
import { CENTERLINE, ENDS, hills, makeRoad, rectangle, zone } from '../support/roads.js';
import { boxesAcross, designsOf, reconnoitered, reconnoiteredFast } from '../support/solve.js';

const cheapest = (road, evaluations) => designsOf(road, reconnoitered(road).solve('bilevel', { evaluations })).at(-1);

describe('without boxes', () => {
  it('climbs a slope of twice the grade limit in switchbacks', () => {
    const road = makeRoad(
      { surface: (x) => 0.3 * x, rows: 21 },
      { start: [60, 100], end: [540, 100], limits: { maxOffset: 6 } },
    );
    const design = cheapest(road, 600);
    expect(evaluate(road.reference, design, 0.1).feasible).toBe(true);
    expect(design.length).toBeGreaterThan(960);
    const turns = road.model.draw(design).alignment.elements.map(({ turn = 0 }) => Math.abs(turn));
    expect(turns.reduce((a, b) => a + b)).toBeGreaterThan(2 * Math.PI);
  });

  it('finds the corridors on both sides of a hill', () => {
    const hill = (x, y) => 80 * Math.exp(-((x - 300) ** 2 + (y - 200) ** 2) / 5000);
    const { plans } = reconnoitered(makeRoad({ surface: hill }, ENDS)).reconnaissance;
    const sides = plans.map((plan) => Math.sign(plan.reduce((sum, y, i) => (i % 3 === 1 ? sum + y - 200 : sum), 0)));
    expect(new Set(sides)).toEqual(new Set([1, -1]));
  });

  it('goes round a dear zone and through a cheap one', () => {
    const detours = (costPerMeter) => {
      const road = makeRoad(
        { surface: () => 0 },
        { ...ENDS, zones: [zone([rectangle(250, 350, 100)], { costPerMeter })] },
      );
      return reconnoitered(road).reconnaissance.plans.filter((plan) => plan.some((y, i) => i % 3 === 1 && y < 101))
        .length;
    };
    expect(detours(1000)).toBeGreaterThan(5);
    expect(detours(0.01)).toBeLessThan(3);
  });

  it('passes exactly through a control point that leaves no room', () => {
    const road = makeRoad({ surface: hills(2) }, { ...ENDS, via: [{ at: [333, 87], within: 0 }] });
    expect(cheapest(road, 600).violations).toEqual([]);
  });

  it('finds a road no dearer than with boxes', () => {
    const ground = { surface: hills(8, 20) };
    const boxed = cheapest(makeRoad(ground, { ...ENDS, ...CENTERLINE, intersectionPoints: boxesAcross(3) }), 15_000);
    expect(cheapest(makeRoad(ground, { ...ENDS, ...CENTERLINE }), 15_000).earthworkCost).toBeLessThan(
      boxed.earthworkCost,
    );
  });
});

describe('bilevel', () => {
  it('stops by itself when the front stops improving', () => {
    const road = makeRoad(
      { surface: hills(4) },
      { ...ENDS, ...CENTERLINE, intersectionPoints: boxesAcross(1), segmentsPerTangent: 2 },
    );
    expect(reconnoiteredFast(road).solve('bilevel', {}).evaluations).toBeLessThan(500_000);
  });

  it('keeps to many boxes, which it works on a stretch at a time', () => {
    const boxes = boxesAcross(14).map(({ x }) => ({ x, y: [170, 230] }));
    const road = makeRoad({ surface: hills(4) }, { ...ENDS, intersectionPoints: boxes, limits: { minRadius: 5 } });
    const { solve } = reconnoitered(road);
    const [early, late] = [100, 8000].map((evaluations) => designsOf(road, solve('bilevel', { evaluations })));
    expect(late.flatMap(({ violations }) => violations)).toEqual([]);
    expect(late.at(-1).earthworkCost).toBeLessThan(0.9 * early.at(-1).earthworkCost);
  });
});

describe('an infeasible problem', () => {
  const explain = (road) => {
    const { reconnaissance, solve } = reconnoitered(road);
    const solver = solve('bilevel', { evaluations: 1500 });
    expect(solver.front()).toEqual([]);
    return explainFailure(nearestMiss(road.model, reconnaissance, [solver.leastInfeasible()]));
  };

  it.each([
    ['grade', { surface: (x) => 0.3 * x }, { intersectionPoints: boxesAcross(1) }],
    [
      'overlap',
      { surface: () => 0 },
      { intersectionPoints: [{ x: [80, 90], y: [380, 390] }], limits: { minRadius: 400 } },
    ],
  ])('names the %s limit', (limit, ground, wishes) => {
    const message = explain(makeRoad(ground, { ...ENDS, ...wishes }));
    expect(message).toMatch(new RegExp(`${limit}: .* missed by [\\d.]+ m in all, most at station \\d+ m`));
  });

  it('names a zone that bars the way', () => {
    const zones = [zone([rectangle(300, 301, -9, 409)], { avoid: true })];
    expect(explain(makeRoad({ surface: () => 0 }, { ...ENDS, zones }))).toMatch(
      /zone: the roadbed enters an avoided zone.*\(x 30\d,/,
    );
  });
});
