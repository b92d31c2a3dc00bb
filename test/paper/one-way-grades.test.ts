import { describe, expect, it } from 'vitest';
import { explainFailure } from '../../src/coordinator/solvers/explain.js';
import { nearestMiss } from '../../src/coordinator/solvers/index.js';
import { ENDS, hills, makeRoad } from '../support/roads.js';
import { boxesAcross, designsOf, reconnoitered } from '../support/solve.js';

const section = { model: 'ground' };

/** The steepest climb (sign 1) or descent (−1) of a design, in percent. */
function steepest({ model }, design, sign) {
  const { profile } = model.draw(design).alignment;
  const grades = profile
    .slice(1)
    .map((to, i) => (to.elevation - profile[i].elevation) / (to.station - profile[i].station));
  return Math.max(...grades.map((grade) => 100 * sign * grade));
}

describe.each([
  ['maxClimbPercent', 1],
  ['maxDescentPercent', -1],
])('%s', (key, sign) => {
  const straight = (slope, limits) =>
    makeRoad({ surface: (x) => slope * x }, { ...ENDS, segmentsPerTangent: 1, section, limits }).model.evaluate({
      points: [],
      elevations: [],
    });

  it('limits one way only, and is off unless it is given', () => {
    expect(straight(0.1 * sign, { [key]: 8 }).violations).toEqual([
      { limit: 'grade', station: 0, amount: expect.closeTo(0.02 * 480, 4) },
    ]);
    expect(straight(-0.1 * sign, { [key]: 8 }).feasible).toBe(true);
    expect(straight(0.1 * sign, {}).feasible).toBe(true);
  });

  it.each(['bilevel', 'ga'])('is kept by %s, which still uses the other way’s limit', (solver) => {
    const road = makeRoad(
      { surface: hills(5, 20) },
      {
        start: [60, 200, 500],
        end: [540, 200, 500],
        section,
        intersectionPoints: boxesAcross(2),
        limits: { [key]: 2, maxOffset: 30 },
      },
    );
    const designs = designsOf(road, reconnoitered(road).solve(solver, { evaluations: solver === 'ga' ? 600 : 150 }));
    expect(designs.flatMap(({ violations }) => violations)).toEqual([]);
    expect(Math.max(...designs.map((design) => steepest(road, design, sign)))).toBeLessThan(2.001);
    expect(Math.max(...designs.map((design) => steepest(road, design, -sign)))).toBeGreaterThan(3);
  });

  it('makes the corridor wind where the slope is steeper', () => {
    const lengthOn = (slope) => {
      const road = makeRoad(
        { surface: (x) => slope * x, rows: 21 },
        { start: [60, 100], end: [300, 100], section, limits: { [key]: 6, maxOffset: 3 } },
      );
      return designsOf(road, reconnoitered(road).solve('bilevel', { evaluations: 100 }))[0].length;
    };
    expect(lengthOn(0.12 * sign)).toBeGreaterThan(480);
    expect(lengthOn(-0.12 * sign)).toBeLessThan(260);
  });

  it('is named where it rules out every road', () => {
    const road = makeRoad(
      { surface: (x) => 0.1 * sign * x },
      { ...ENDS, section, intersectionPoints: [], limits: { [key]: 8 } },
    );
    expect(explainFailure(nearestMiss(road.model, reconnoitered(road).reconnaissance, []))).toMatch(
      sign > 0 ? '8% up and 15% down' : '15% up and 8% down',
    );
  });
});
