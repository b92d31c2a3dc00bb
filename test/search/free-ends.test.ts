/** A single road whose ends the search may choose. */
import { expect, it } from 'vitest';
import { fromDesign, planLength, profileAt } from '../reference/alignment.mjs';
import { auditNetwork } from '../reference/network.mjs';
import { JUNCTION_LIMITS, level, WEST_ROAD } from '../support/networks.js';
import { hills, rectangle } from '../support/roads.js';
import { designsOf, reconnoitered, reconnoiteredFast } from '../support/solve.js';
import { bestOf, underStandard } from '../support/standard-search.js';

const wishesWith = (freeEnds, more = {}) => ({
  start: [40, 200],
  end: [400, 200],
  limits: JUNCTION_LIMITS,
  freeEnds,
  ...more,
});
const solve = (road, evaluations, begin = reconnoiteredFast) =>
  bestOf(designsOf(road, begin(road).solve('bilevel', { evaluations, goal: 'best' })));

it('leaves a line where that is cheapest, and costs no more than from a fixed place on it', () => {
  // A ridge stands between the line and the end, but for its northern part.
  const ridge = (x, y) => 14 * Math.exp(-((x - 150) ** 2) / 900) * Math.min(Math.max((300 - y) / 40, 0), 1);
  const ground = { surface: (x, y) => hills(2, 3, 0)(x, y) + ridge(x, y) };
  const road = underStandard(ground, wishesWith({ start: { along: [WEST_ROAD] } }));
  const free = solve(road, 3000);
  expect(free.start[1]).toBeGreaterThan(270);
  const network = { existing: [WEST_ROAD], destinations: [] };
  expect(auditNetwork({ ...road.reference, network }, { roads: [{ ...free, joins: null }] }).broken).toEqual([]);
  const fixed = solve(underStandard(ground, wishesWith(undefined, { start: [40, 340] })), 2000);
  expect(free.totalCost).toBeLessThan(fixed.totalCost);
});

it('ends at the near side of a circle or a polygon, and may end on a line too', () => {
  const freeEnds = { start: { at: [100, 200], within: 30 }, end: { inside: [[rectangle(350, 450, 150, 260)]] } };
  const between = solve(underStandard(level, wishesWith(freeEnds, { start: [100, 200] })), 600, reconnoitered);
  expect(between.length).toBeCloseTo(220, 0);
  const slanted = [
    [300, 40],
    [460, 360],
  ];
  const onLine = solve(underStandard(level, wishesWith({ end: { along: [slanted] } }, { end: [380, 200] })), 600);
  expect(onLine.length).toBeCloseTo(340 * Math.sin(Math.atan2(2, 1)), 0);
  expect(onLine.start).toEqual([40, 200, 100]);
});

it('levels out for a platform, and uses the height that it is allowed', () => {
  const slope = { surface: (x) => 100 + 0.11 * x };
  const end = { at: [400, 200], within: 0, withinHeight: 2, platform: { length: 30, gradePercent: 2 } };
  const design = solve(underStandard(slope, wishesWith({ end })), 1200);
  const road = fromDesign(design, design);
  expect(design.end.slice(0, 2)).toEqual([400, 200]);
  expect(144 - design.end[2]).toBeGreaterThan(0.3);
  expect(144 - design.end[2]).toBeLessThanOrEqual(2 + 1e-9);
  for (const back of [1, 29]) expect(profileAt(road, planLength(road) - back).grade).toBeLessThan(0.0201);
});

it('refuses a design that lacks its own ends, or moves a fixed one', () => {
  const { model } = underStandard(level, wishesWith({ start: { along: [WEST_ROAD] } }));
  const design = { points: [], profile: [], structures: [] };
  expect(() => model.evaluate(design)).toThrow('start: the problem leaves it free');
  expect(() => model.evaluate({ ...design, start: [40, 99, 100], end: [401, 200, 100] })).toThrow(
    'end: the design has 401',
  );
});
