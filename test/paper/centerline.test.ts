import { describe, expect, it } from 'vitest';
import { RoadModel } from '../../src/shared/road/road-model.js';
import { terrainFromHeights } from '../../src/shared/terrain/terrain.js';
import { evaluate } from '../reference/model.mjs';
import { drape, ENDS, expectClose, forSeeds, hills, makeRoad as makeAnyRoad, windingDesign } from '../support/roads.js';

const makeRoad = (ground, wishes) =>
  makeAnyRoad(ground, { ...wishes, section: { model: 'centerline', ...wishes.section } });

/** Every case goes through this. */
function expectBruteForce(road, design) {
  const priced = road.model.evaluate(design);
  const truth = evaluate(road.reference, design, 0.004);
  for (const key of ['cut', 'fill']) expectClose(priced[key], truth[key], 0.05, 3e-5, key);
  expectClose(priced.length, truth.length, 1e-6, 0, 'length');
  expect(priced.feasible).toBe(truth.feasible);
  for (const [limit, worst] of Object.entries(truth.worst)) {
    const amounts = priced.violations.filter((violation) => violation.limit === limit).map(({ amount }) => amount);
    expectClose(Math.max(0, ...amounts), worst, 2e-6, 0, limit);
  }
}

// By position, so that a piece of no length has no cliff, which the reference measures in one step.
const wavy = (x, y) => 1.5 * Math.sin(x + 2 * y);

describe('the centerline model', () => {
  it('agrees with brute force on random roads and terrain', () => {
    forSeeds(40, (seed) => {
      const cell = [2, 10, 50][seed % 3];
      const road = makeRoad({ surface: hills(seed), cell, columns: 1 + 600 / cell, rows: 1 + 400 / cell }, ENDS);
      expectBruteForce(road, windingDesign(road, seed, seed % 2 ? 2 : 0.05));
    });
  });

  it.each([
    [
      'collinear points',
      [60, 100],
      [
        [200, 135, 50],
        [340, 170, 50],
      ],
      [540, 220],
    ],
    [
      'a tangent of no length',
      [100, 100],
      [
        [200, 100, 50],
        [200, 200, 50],
      ],
      [300, 200],
    ],
    ['a turn near 180°', [50, 195], [[560, 200, 2]], [50, 205]],
    [
      'a heading through ±π',
      [550, 200],
      [
        [400, 203, 300],
        [200, 196, 300],
      ],
      [50, 201],
    ],
    ['a road along cell boundaries', [100, 100], [[300, 100, 20]], [300, 350]],
    ['the same, westward and southward', [300, 350], [[300, 100, 20]], [100, 100]],
    ['a road through cell corners', [50, 50], [[250, 250, 10]], [450, 50]],
    [
      'a road along the rim',
      [0, 0],
      [
        [600, 0, 30],
        [600, 400, 30],
      ],
      [0, 400],
    ],
    ['an arc within one cell', [100, 105], [[205, 105, 1]], [205, 300]],
    ['an arc that hardly turns', [50, 200], [[300, 200.01, 1e6]], [550, 200]],
    ['no intersection point', [33, 71], [], [571, 333]],
  ])('handles %s', (_, start, corners, end) => {
    const road = makeRoad({ surface: hills(3) }, { start, end });
    const points = corners.map(([x, y, radius]) => ({ x, y, radius }));
    const design = drape(road, points, wavy);
    // The reference's rounding decides which side of a boundary it walks on, so it gets the side that owns it.
    const inward = (value, rim) => (value === rim ? value - 1e-7 : value + 1e-7);
    const moved = ([x, y, z]) => [inward(x, 600), inward(y, 400), z];
    const reference = { ...road.reference, start: moved(road.problem.start), end: moved(road.problem.end) };
    const nudged = points.map(({ x, y, radius }) => ({ x: inward(x, 600), y: inward(y, 400), radius }));
    design.elevations = drape({ reference }, nudged, wavy).elevations;
    expectBruteForce(
      { model: { evaluate: () => road.model.evaluate(design) }, reference },
      { ...design, points: nudged },
    );
  });

  it('finds depth changing sign twice within one cell of an arc', () => {
    const ground = { surface: (_, y) => 0.2 * y, cell: 600, columns: 2, rows: 2 };
    const road = makeRoad(ground, { start: [100, 100, 38], end: [500, 100, 38], segmentsPerTangent: 1 });
    expectBruteForce(road, { points: [{ x: 300, y: 300, radius: 200 }], elevations: [38, 38] });
  });

  it('gives the same figures for a road reversed', () => {
    forSeeds(25, (seed) => {
      const there = makeRoad({ surface: hills(seed) }, ENDS);
      const back = makeRoad({ surface: hills(seed) }, { start: ENDS.end, end: ENDS.start });
      const design = windingDesign(there, seed);
      const reversed = back.model.evaluate({
        points: design.points.toReversed(),
        elevations: design.elevations.toReversed(),
      });
      for (const key of ['cut', 'fill', 'length'])
        expectClose(reversed[key], there.model.evaluate(design)[key], 1e-6, 1e-8, key);
    });
  });

  it('gives the same figures with the origin millions of meters away', () => {
    forSeeds(25, (seed) => {
      const [west, south] = [7_300_000, 9_100_000];
      const near = makeRoad({ surface: hills(seed) }, ENDS);
      const far = makeRoad(
        { surface: hills(seed), west, south },
        { start: [west + 60, south + 200], end: [west + 540, south + 200] },
      );
      const design = windingDesign(near, seed);
      const points = design.points.map(({ x, y, radius }) => ({ x: x + west, y: y + south, radius }));
      const moved = far.model.evaluate({ ...design, points });
      for (const key of ['cut', 'fill', 'length'])
        expectClose(moved[key], near.model.evaluate(design)[key], 1e-5, 1e-7, key);
    });
  });

  it.each(['centerline', 'ground'])('measures a plane alike on square and oblong cells, under %s', (model) => {
    const surface = (x, y) => 100 + x / 8 - y / 16;
    const road = makeRoad({ surface }, { ...ENDS, section: { model } });
    const heights = Float32Array.from({ length: 61 * 101 }, (_, i) => surface((i % 61) * 10, Math.floor(i / 61) * 4));
    const terrain = terrainFromHeights({ west: 0, south: 0, dx: 10, dy: 4, columns: 61, rows: 101 }, heights);
    forSeeds(10, (seed) => {
      const design = windingDesign(road, seed);
      const oblong = new RoadModel({ problem: road.problem, terrain }).evaluate(design);
      expectClose(oblong.cut, road.model.evaluate(design).cut, 0.5, model === 'ground' ? 1e-3 : 1e-8);
    });
  });
});

describe('the limits', () => {
  const level = { surface: () => 100 };
  const bend = { points: [{ x: 300, y: 300, radius: 50 }], elevations: Array(6).fill(100) };

  it('say where they are broken and by how much', () => {
    const boxes = [{ x: [0, 290], y: [0, 400] }];
    const { model } = makeRoad(level, { ...ENDS, intersectionPoints: boxes, limits: { minRadius: 60, maxOffset: 14 } });
    const { violations } = model.evaluate({ ...bend, elevations: [100, 116, 100, 100, 100, 100] });
    const run = (260 - (50 * 100) / 240) / 3;
    const middle = 3 * run + 50 * Math.atan(100 / 240);
    expect(violations).toEqual(
      [
        ['grade', run, 16 - 0.15 * run],
        ['grade', 2 * run, 16 - 0.15 * run],
        ['offset', 2 * run, 2],
        ['radius', middle, 10],
        ['box', middle, 10],
      ].map(([limit, station, amount]) => ({
        limit,
        station: expect.closeTo(station, 6),
        amount: expect.closeTo(amount, 6),
      })),
    );
  });

  it('leave no quantities where arcs overlap', () => {
    const priced = makeRoad(level, ENDS).model.evaluate({ ...bend, points: [{ x: 300, y: 300, radius: 720 }] });
    expect(priced).toMatchObject({ cut: null, earthworkCost: null, feasible: false });
    expect(priced.violations[0]).toEqual({ limit: 'overlap', station: 0, amount: expect.closeTo(40, 6) });
  });

  it.each(['centerline', 'ground'])('find a hole between nodes, under %s', (model) => {
    const holed = { surface: (x, y) => (x === 130 && y === 200 ? Number.NaN : 100) };
    const priced = makeRoad(holed, { ...ENDS, section: { model } }).model.evaluate({
      points: [],
      elevations: [100, 100],
    });
    expect(priced.cut).toBeNull();
    expect(priced.violations).toEqual([
      { limit: 'terrain', station: expect.closeTo(60, -1), amount: expect.closeTo(20, -1) },
    ]);
  });

  it('agree with brute force on whether a road keeps to the ground', () => {
    const verdicts = new Set();
    forSeeds(60, (seed) => {
      const whole = makeRoad(level, ENDS);
      const surface = (x, y) =>
        Math.abs(x - 300) < 200 && (7 * x + 13 * y + 10 * seed) % 1010 === 0 ? Number.NaN : 100;
      const road = makeRoad({ surface }, ENDS);
      const design = windingDesign(whole, seed);
      const isOff = evaluate(road.reference, design, 0.01).worst.terrain > 0;
      expect(road.model.evaluate(design).cut === null).toBe(isOff);
      verdicts.add(isOff);
    });
    expect(verdicts.size).toBe(2);
  });

  it('refuse at once a road far off the terrain', () => {
    const priced = makeRoad(level, ENDS).model.evaluate({ ...bend, points: [{ x: 9e9, y: 9e9, radius: 0 }] });
    expect(priced.violations.map(({ limit }) => limit)).toContain('terrain');
  });

  it('refuse a design that does not fit the problem', () => {
    const { model } = makeRoad(level, { ...ENDS, intersectionPoints: 1 });
    expect(() => model.evaluate({ points: [], elevations: [1, 2] })).toThrow(
      /has 0 intersection points, but the problem has 1/,
    );
    expect(() => model.evaluate({ ...bend, elevations: [1] })).toThrow(/has 1, but .* need 6/);
    expect(() => model.evaluate({ ...bend, elevations: Array(6).fill(Number.NaN) })).toThrow(/elevations: NaN/);
  });
});
