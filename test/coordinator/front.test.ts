import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FrontGauge } from '../../src/coordinator/front/gauge.js';
import { hypervolume, placesOn, scaleOf } from '../../src/coordinator/front/hypervolume.js';
import { type Costed, dominatedShare, nondominated } from '../../src/coordinator/front/pareto.js';
import { thin } from '../../src/coordinator/front/thin.js';
import { historyOf, sampleOf } from '../../src/coordinator/run/history.js';
import { score } from '../reference/score.mjs';

const costed = (earthworkCost: number, utilityCost: number) => ({ earthworkCost, utilityCost });
const pairs = (front: Costed[]) => front.map(({ earthworkCost, utilityCost }) => [earthworkCost, utilityCost]);
const dominates = (a: Costed, b: Costed) =>
  a.earthworkCost <= b.earthworkCost &&
  a.utilityCost <= b.utilityCost &&
  (a.earthworkCost < b.earthworkCost || a.utilityCost < b.utilityCost);

// Few distinct values, so that ties are common.
const cloud = fc.array(fc.record({ earthworkCost: fc.nat(12), utilityCost: fc.nat(12) }), { maxLength: 30 });
const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 99 }), fc.integer({ min: 1, max: 99 })), {
  minLength: 5,
  maxLength: 11,
});
const staircase = steps.map((sizes) => {
  let [logCost, length] = [16, 1000];
  return sizes.map(([down, across]) => {
    [logCost, length] = [logCost - down / 100, length + across];
    return costed(Math.exp(logCost), length);
  });
});

/** Steep at first and then nearly flat, like a road's; crowded at the short end. */
const roadLike = Array.from({ length: 3000 }, (_, i) => (i / 2999) ** 2).map((x) =>
  costed(1000 * 100 ** ((1 - x) ** 6) - x, 1200 + 500 * x),
);

describe('dominance', () => {
  it('agrees with comparing every pair', () => {
    fc.assert(
      fc.property(cloud, cloud, (items, others) => {
        const [front, rival] = [nondominated(items), nondominated(others)];
        const expected = items.filter((item) => !items.some((other) => dominates(other, item)));
        expect(pairs(front).map(String).sort()).toEqual([...new Set(pairs(expected).map(String))].sort());
        const beaten = front.filter((item) => others.some((other) => dominates(other, item)));
        expect(dominatedShare(front, rival) * front.length).toBeCloseTo(beaten.length);
      }),
      { seed: 1 },
    );
  });
});

describe('hypervolume', () => {
  it("gives the reference scorer's share", () => {
    fc.assert(
      fc.property(staircase, staircase, (front, best) => {
        const scale = scaleOf(best);
        const { share } = score(pairs(front), pairs(best));
        expect(hypervolume(front, scale) / hypervolume(best, scale) / (share || 1)).toBeCloseTo(share ? 1 : 0, 2);
      }),
      { seed: 1 },
    );
  });

  it('is finite for a single design, and for roads that cost nothing', () => {
    for (const front of [[costed(0, 0)], [costed(5, 7)]]) expect(hypervolume(front, scaleOf(front))).toBeCloseTo(1);
    const free = [costed(90, 10), costed(0, 20)];
    expect(hypervolume(free, scaleOf(free))).toBeCloseTo(0.21 / 1.21);
  });

  it("loses little in a sample's outline", () => {
    const scale = scaleOf(roadLike);
    const sample = sampleOf(roadLike, 10);
    expect(sample.outline.length).toBeLessThanOrEqual(2 * 202);
    expect(historyOf([sample], scale, [20, 1])[0][1]).toBeGreaterThan(hypervolume(roadLike, scale) - 1 / 200);
  });

  it('only grows on the gauge, whose scale the first designs fix', () => {
    const gauge = new FrontGauge();
    expect(gauge.read([[]]).hypervolume).toBe(0);
    const first = gauge.read([[costed(100, 10)], [costed(50, 20)]]);
    const better = gauge.read([[costed(100, 10)], [costed(5, 15)]]);
    expect(first.front).toHaveLength(2);
    expect(better.hypervolume).toBeGreaterThan(first.hypervolume);
    expect(gauge.read([[costed(100, 10)]]).hypervolume).toBe(better.hypervolume);
  });
});

describe('thinning', () => {
  it('comes within its allowance for gaps of the best of all choices', () => {
    fc.assert(
      fc.property(staircase, (front) => {
        const scale = scaleOf(front);
        const inner = front.slice(1, -1);
        const choices = inner.flatMap((a, i) => inner.slice(i + 1).map((b) => [front[0], a, b, front.at(-1)]));
        const worth = (choice: Costed[]) => {
          const { cost, length } = placesOn(choice, scale);
          const gaps = [1, 2, 3].map((i) => (cost[i] - cost[i - 1]) ** 2 + (length[i] - length[i - 1]) ** 2);
          return hypervolume(choice, scale) - 0.02 * (gaps[0] + gaps[1] + gaps[2]);
        };
        expect(worth(thin(front, 4))).toBeCloseTo(Math.max(...choices.map(worth)), 12);
      }),
      { seed: 1 },
    );
  });

  it('keeps both ends, the whole range and nearly all the hypervolume', () => {
    const scale = scaleOf(roadLike);
    const kept = thin(roadLike, 200);
    expect(new Set(kept).size).toBe(200);
    expect([kept[0], kept[199]]).toEqual([roadLike[0], roadLike.at(-1)]);
    expect(hypervolume(kept, scale) / hypervolume(roadLike, scale)).toBeGreaterThan(0.998);
    const { cost, length } = placesOn(kept, scale);
    for (let i = 1; i < 200; i++)
      expect(Math.hypot(cost[i] - cost[i - 1], length[i] - length[i - 1])).toBeLessThan(0.03);
  });

  it('leaves a small front as it is', () => {
    expect(thin(roadLike.slice(0, 200), 200)).toEqual(roadLike.slice(0, 200));
    expect(thin([], 200)).toEqual([]);
  });
});
