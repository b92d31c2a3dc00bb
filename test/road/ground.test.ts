import { describe, expect, it } from 'vitest';
import { groundQuantities } from '../reference/sections.mjs';
import { ENDS, expectClose, forSeeds, hills, makeRoad, windingDesign } from '../support/roads.js';

const LENGTH = 480;

/** A straight, level road at height z, eastward along y = 200. */
function straightRoad(surface, z, section = {}) {
  const wishes = { start: [60, 200, z], end: [540, 200, z], section: { model: 'ground', ...section } };
  const { model } = makeRoad({ surface }, wishes);
  const design = { points: [], elevations: [z, z] };
  return { ...model.evaluate(design), drawing: model.draw(design) };
}

describe('the ground model', () => {
  it('measures a trapezoid on level ground', () => {
    expectClose(straightRoad(() => 100, 98).cut, (5 * 2 + 1 * 2 ** 2) * LENGTH, 1e-6);
    expectClose(straightRoad(() => 100, 102).fill, (5 * 2 + 1.5 * 2 ** 2) * LENGTH, 1e-6);
  });

  it('measures cut and fill in one section on a plane hillside', () => {
    const { cut, fill, wall } = straightRoad((_, y) => y / 4, 50);
    const edge = 2.5 / 4;
    expectClose(cut, ((2.5 * edge) / 2 + edge ** 2 / (2 * (1 - 0.25))) * LENGTH, 1e-4);
    expectClose(fill, ((2.5 * edge) / 2 + edge ** 2 / (2 * (1 / 1.5 - 0.25))) * LENGTH, 1e-4);
    expect(wall).toBe(0);
  });

  it('ends a slope that never meets the ground in a wall', () => {
    const { fill, wall, costs, drawing } = straightRoad((_, y) => 0.75 * y, 150);
    const edge = 2.5 * 0.75;
    const height = edge + 30 * (0.75 - 1 / 1.5);
    expectClose(wall, height * LENGTH, 1e-4);
    expectClose(fill, ((2.5 * edge) / 2 + (30 * (edge + height)) / 2) * LENGTH, 1e-3);
    expectClose(costs.wall, 300 * wall, 1e-6);
    const corners = [
      [-10, 157.5],
      [-10, 157.5],
      [-2.5, 150],
      [2.5, 150],
      [32.5, 130],
      [32.5, 130 - height],
    ];
    expect(drawing.crossSectionAt(100).template).toEqual(
      corners.map((corner) => corner.map((value) => expect.closeTo(value, 5))),
    );
  });

  it('takes a slope of 0 as a vertical face', () => {
    expectClose(straightRoad(() => 100, 98, { cutSlope: 0 }).cut, 5 * 2 * LENGTH, 1e-6);
  });

  it('needs ground under the side slopes too', () => {
    const holed = (x, y) => (x === 300 && y === 220 ? Number.NaN : 100);
    expect(straightRoad(holed, 101).feasible).toBe(true);
    expect(straightRoad(holed, 110).violations.map(({ limit }) => limit)).toEqual(['terrain']);
  });

  it('agrees with brute force on random roads and terrain', () => {
    let walls = 0;
    forSeeds(14, (seed) => {
      const section = { model: 'ground', maxReach: seed % 2 ? 30 : 3 };
      const road = makeRoad({ surface: hills(seed, 25) }, { ...ENDS, section });
      const design = windingDesign(road, seed);
      const [priced, truth] = [road.model.evaluate(design), groundQuantities(road.reference, design)];
      expectClose(priced.cut, truth.cut, 2, 0.01, 'cut');
      expectClose(priced.fill, truth.fill, 2, 0.01, 'fill');
      expectClose(priced.wall, truth.wall, 5, 0.1, 'wall');
      walls += truth.wall;
    });
    expect(walls).toBeGreaterThan(100);
  });
});
