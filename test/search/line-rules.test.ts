/** Each rule along the line moves the road: the one found without it breaks it, or costs more under it. */
import { describe, expect, it } from 'vitest';
import { RoadModel } from '../../dist/shared/road/road-model.js';
import { designOf } from '../../src/shared/road/record.js';
import { beginSearch } from '../support/estimates.js';
import { underStandard } from '../support/standard-search.js';

/** On the kernel that users get, which is quicker. */
function search(road, seed) {
  const model = new RoadModel(road.job);
  const { kernel } = model;
  beginSearch({ ...road, model }, undefined, seed);
  kernel.call.setCorridorSearch(200, 800, 0, 30, 0, 0, 1);
  kernel.call.routeRoad(0, -1);
  kernel.call.descendRoad(2);
  kernel.call.hopRoad(0, 0, 150);
  kernel.call.finishRoad();
  return designOf(kernel.readRecord());
}

function bestOf(road, tries) {
  const designs = Array.from({ length: tries }, (_, i) => search(road, i + 1));
  const costs = designs
    .map((design) => road.model.evaluate(design))
    .map((own) => (own.feasible ? own.totalCost : Infinity));
  return designs[costs.indexOf(Math.min(...costs))];
}

/** The roads found without the rule and with it, both priced with it. */
function bothWays(surface, usual, rule, tries = 1) {
  const ends = { start: [60, 200, surface(60, 200)], end: [540, 200, surface(540, 200)] };
  const without = { ...ends, ...usual, limits: { tightRadius: 0, ...usual.limits } };
  const ruled = underStandard({ surface }, { ...without, ...rule, limits: { ...without.limits, ...rule.limits } });
  const [blind, seeing] = [underStandard({ surface }, without), ruled].map((road) =>
    ruled.model.evaluate(bestOf(road, tries)),
  );
  expect(seeing.violations).toEqual([]);
  return { blind, seeing };
}

const step = (x, from, to) => Math.min(Math.max((x - from) / (to - from), 0), 1);
const hillside = (x) => 100 + 0.15 * x;
const waves = (x) => 100 + 1.5 * Math.sin(x / 22);
const ridge = (x) => 100 + 0.06 * x + 45 * (step(x, 220, 280) - step(x, 320, 380));
const TUNNEL = { tunnel: { costPerMeter: 300, costPerEnd: 1000, minCover: 5 } };

describe('the search keeps', () => {
  it.each([
    ['sustainedGrade', hillside, {}, { limits: { sustainedGrades: [{ length: 250, percent: 9 }] } }],
    ['grade', hillside, {}, { limits: { gradeCompensation: 150 } }],
    ['grade', ridge, { structures: TUNNEL }, { limits: { tunnelGradePercent: 4 } }],
    ['leastGrade', () => 100, {}, { limits: { minGradePercent: 1 } }],
    [
      'tieIn',
      waves,
      { tieIns: { start: { azimuth: 30, gradePercent: 0 }, end: { azimuth: 150, gradePercent: 2 } } },
      {
        tieIns: {
          start: { azimuth: 30, gradePercent: 0, length: 70 },
          end: { azimuth: 150, gradePercent: 2, length: 50 },
        },
      },
    ],
  ])('the limit %s, case %#', (name, surface, usual, rule) => {
    const { blind } = bothWays(surface, usual, rule);
    expect(new Set(blind.violations.map(({ limit }) => limit))).toEqual(new Set([name]));
  });
});

describe('the search', () => {
  it('smooths a profile whose changes of grade have a price', () => {
    const { blind, seeing } = bothWays(waves, {}, { costs: { gradeChange: 400 } });
    expect(seeing.gradeChange).toBeLessThan(0.4 * blind.gradeChange);
    expect(seeing.totalCost).toBeLessThan(blind.totalCost);
  });

  it('spreads a climb on which trucks lose time', () => {
    const rule = { truckSpeed: 17, trafficPrices: { length: 0, riseAndFall: 0, turning: 0, truckDelay: 40_000 } };
    const { blind, seeing } = bothWays((x) => 100 + 20 * step(x, 210, 390), {}, rule);
    expect(seeing.truckDelay).toBeLessThan(0.7 * blind.truckDelay);
    expect(seeing.totalCost).toBeLessThan(blind.totalCost);
  });

  const steep = (x) => 100 + 0.35 * x;
  const climb = { start: [200, 200, steep(200)], end: [380, 200, steep(380)] };

  it('climbs a steep hillside by hairpins that the design speed would not allow', () => {
    const usual = { ...climb, limits: { minRadius: 40, maxOffset: 14 } };
    const { blind, seeing } = bothWays(steep, usual, { limits: { hairpinRadius: 10 } });
    expect(Math.min(...seeing.points.map(({ radius }) => radius))).toBeLessThan(20);
    expect(seeing.totalCost).toBeLessThan(0.8 * blind.totalCost);
  });

  it('takes fewer hairpins where they have a price', () => {
    const usual = { ...climb, limits: { minRadius: 40, maxOffset: 14, hairpinRadius: 10 } };
    // A hillside that is gentle only in a narrow band, where short legs are cheap.
    const band = (x, y) => steep(x) + 0.0008 * (y - 200) ** 2;
    // So short a search finds the way with one hairpin about once in four.
    const { blind, seeing } = bothWays(band, usual, { costs: { hairpin: 100_000 } }, 8);
    expect(seeing.hairpins).toBeLessThan(blind.hairpins);
  });
});
