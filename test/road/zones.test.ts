import { describe, expect, it } from 'vitest';
import { Random } from '../../src/shared/random.js';
import { layOut } from '../reference/model.mjs';
import { drape, ENDS, expectClose, forSeeds, makeRoad, rectangle, windingDesign, zone } from '../support/roads.js';

const LEVEL = { surface: () => 100 };

/** A straight road 2 m below level ground. */
function priceCutting(wishes) {
  const ends = { start: [60, 200, 98], end: [540, 200, 98] };
  return makeRoad(LEVEL, { ...ends, ...wishes }).model.evaluate({ points: [], elevations: [98, 98] });
}

function isInside([x, y], rings) {
  const crossings = rings.flatMap((ring) =>
    ring.filter(([x0, y0], i) => {
      const [x1, y1] = ring[(i + 1) % ring.length];
      return y0 > y !== y1 > y && x < x0 + ((x1 - x0) * (y - y0)) / (y1 - y0);
    }),
  );
  return crossings.length % 2 === 1;
}

function randomRing(random, size) {
  const [x, y] = [random.between(130, 470), random.between(50, 350)];
  return Array.from({ length: 7 }, (_, i) => {
    const reach = size * random.between(0.3, 1);
    return [x + reach * Math.cos(0.9 * i), y + reach * Math.sin(0.9 * i)];
  });
}

/** Calls back with each step's middle, its unit vector to the left, and its length. */
function walk(road, design, step, visit) {
  for (const { run, at } of layOut(road.reference, design.points).segments)
    for (let steps = Math.ceil(run / step), k = 0; k < steps; k++) {
      const [[x0, y0], [x1, y1]] = [at(k / steps), at((k + 1) / steps)];
      visit(at((k + 0.5) / steps), [((y0 - y1) * steps) / run, ((x1 - x0) * steps) / run], run / steps);
    }
}

describe('zones', () => {
  it.each(['centerline', 'ground'])('let the later one win, property by property, under %s', (model) => {
    const zones = [
      zone([rectangle(0, 300)], { costPerMeter: 10, cutCost: 20, cutSlope: 0.25 }),
      zone([rectangle(200, 400)], { costPerMeter: 1, cutSlope: 2 }),
    ];
    const { cut, costs } = priceCutting({ zones, section: { model } });
    expectClose(cut, 140 * 11 + 200 * 18 + 140 * 14, 1e-4);
    expectClose(costs.cut, 20 * (140 * 11 + 100 * 18) + 4 * (100 * 18 + 140 * 14), 1e-3);
    expectClose(costs.zones, 140 * 10 + 200 * 1, 1e-5);
  });

  it('have holes', () => {
    const zones = [zone([rectangle(100, 500), rectangle(200, 450, 100, 300)], { costPerMeter: 1 })];
    expectClose(priceCutting({ zones }).costs.zones, 150, 1e-6);
  });

  it('keep the roadbed out, however small they are, whatever lies over them', () => {
    const speck = (y) => [
      zone([rectangle(300, 300.01, y, y + 0.01)], { avoid: true }),
      zone([rectangle(0, 600)], { costPerMeter: 1 }),
    ];
    expect(priceCutting({ zones: speck(202.5) }).feasible).toBe(true);
    expect(priceCutting({ zones: speck(202.4) }).violations).toMatchObject([
      { limit: 'zone', amount: expect.closeTo(0.1, 6) },
    ]);
  });

  it("do not count what lies behind the road's square end", () => {
    expect(priceCutting({ zones: [zone([rectangle(0, 59.9)], { avoid: true })] }).feasible).toBe(true);
  });

  it('charge what brute force does', () => {
    forSeeds(20, (seed) => {
      const random = new Random(seed);
      const zones = Array.from({ length: 8 }, (_, i) => zone([randomRing(random, 120)], { costPerMeter: i + 1 }));
      const road = makeRoad(LEVEL, { ...ENDS, zones });
      const design = windingDesign(road, seed);
      let charge = 0;
      walk(road, design, 0.05, (point, _, length) => {
        charge += length * (zones.findLast(({ polygons }) => isInside(point, polygons[0]))?.costPerMeter ?? 0);
      });
      expectClose(road.model.evaluate(design).costs.zones, charge, 1.5);
    });
  });

  it('are entered when brute force says so', () => {
    const verdicts = new Set();
    forSeeds(60, (seed) => {
      const random = new Random(seed + 1);
      const rings = Array.from({ length: 4 }, () => randomRing(random, 12));
      const road = makeRoad(LEVEL, { ...ENDS, zones: rings.map((ring) => zone([ring], { avoid: true })) });
      const design = windingDesign(road, seed);
      const isEntered = road.model.evaluate(design).violations.some(({ limit }) => limit === 'zone');
      // Sampling a narrower roadbed can only miss an entry, and a wider one only invent it.
      const entersWithin = (half) => {
        let enters = false;
        walk(road, design, 0.2, ([x, y], [leftX, leftY]) => {
          const near = rings.filter(([[x0, y0]]) => Math.hypot(x - x0, y - y0) < 30);
          for (let share = -1; share <= 1; share += 0.125)
            enters ||= near.some((ring) => isInside([x + share * half * leftX, y + share * half * leftY], [ring]));
        });
        return enters;
      };
      expect(entersWithin(isEntered ? 3 : 2.5)).toBe(isEntered);
      verdicts.add(isEntered);
    });
    expect(verdicts.size).toBe(2);
  });
});

describe('control points', () => {
  it('are missed by the distance beyond `within`, and by the height beyond 0.1 m', () => {
    expect(priceCutting({ via: [{ at: [300, 220, 98.1], within: 20 }] }).feasible).toBe(true);
    expect(priceCutting({ via: [{ at: [300, 230], within: 20 }] }).violations).toEqual([
      { limit: 'via', station: 240, amount: 10 },
    ]);
    expect(priceCutting({ via: [{ at: [300, 200, 99], within: 1 }] }).violations[0].amount).toBeCloseTo(0.9, 9);
  });

  it('are as far from a winding road as brute force says', () => {
    forSeeds(25, (seed) => {
      const random = new Random(seed + 1);
      const at = [random.between(0, 600), random.between(0, 400)];
      const road = makeRoad(LEVEL, { ...ENDS, via: [{ at, within: 0 }] });
      const design = drape(road, windingDesign(road, seed).points, () => 0);
      let nearest = Infinity;
      walk(road, design, 0.02, ([x, y]) => {
        nearest = Math.min(nearest, Math.hypot(x - at[0], y - at[1]));
      });
      expectClose(road.model.evaluate(design).violations.find(({ limit }) => limit === 'via').amount, nearest, 0.011);
    });
  });
});
