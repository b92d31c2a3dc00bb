/** The searches see what the exact pricing charges. These tests run over the table, so a new quantity is in them at once. */
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/shared/random.js';
import { designOf } from '../../src/shared/road/record.js';
import { MAX_STRATA, QUANTITIES, QUANTITY_NAMES } from '../../src/shared/road/tables.js';
import { beginSearch, priceOnly, reshaped, STRAIGHT } from '../support/estimates.js';
import { expectClose, hills, rectangle, zone } from '../support/roads.js';
import { makeStandardRoad } from '../support/standard-roads.js';

const SECTION = { pavementDepth: 0.3, ditchDepth: 0.4, ditchWidth: 0.6, rockDepth: 1.5, maxReach: 7 };
const OF_SWITCHBACK = ['hairpins', 'gradeChange', 'truckDelay', 'widening'];
const OF_PITS = ['toPits', 'fromPits', 'pitCharge'];
const PLAIN = QUANTITY_NAMES.filter(
  (name) => ![...OF_SWITCHBACK, ...OF_PITS].includes(name) && !QUANTITIES[name].isOfStrata,
);
const OF_SECTION = PLAIN.filter((name) => QUANTITIES[name].isOfSection);

const STRATA = Array.from({ length: MAX_STRATA }, (_, i) => ({
  ...{ name: `stratum ${i}`, cutSlope: (i % 4) / 2, shrinkage: 1 + i / 10, usable: i % 3 > 0 },
  depth: i + 1 < MAX_STRATA ? 0.6 * (i + 1) : undefined,
}));
const LAYERED = [-6, 0.2, 3, 9].map((depth) => {
  const ground = { surface: (_x, y) => depth + 0.3 * (y - 40), cell: 20, columns: 5, rows: 5 };
  const section = { ...SECTION, strip: 0.3, strata: STRATA, benches: { every: 3, width: 1 } };
  return {
    depth,
    road: makeStandardRoad(ground, { start: [30, 40, 0], end: [50, 40, 0], section, costs: { wallPerHeight: 9 } }),
  };
});

describe('on samples of a road that has everything', () => {
  const bump = (x, middle) => Math.max(0, 1 - Math.abs(x - middle) / 45);
  // A hillside that undulates, with a ravine to bridge and a ridge to tunnel.
  const surfaceAt = (level) => (x, y) =>
    level + 0.25 * (y - 200) + 3.5 * Math.sin(x / 24) - 30 * bump(x, 400) + 30 * bump(x, 700);
  const design = {
    points: [
      { x: 200, y: 212, radius: 150, spiral: 10 },
      { x: 550, y: 190, radius: 200, spiral: 0 },
      { x: 850, y: 210, radius: 120, spiral: 0 },
    ],
    profile: [
      { station: 250, elevation: 102, curve: 60 },
      { station: 600, elevation: 98, curve: 60 },
    ],
    structures: [],
  };
  const roadWith = (level, { toll = 20, culvert = 500, pits = undefined } = {}) =>
    makeStandardRoad(
      { surface: surfaceAt(level), cell: 5, columns: 221, rows: 81 },
      {
        ...{ start: [60, 200, 100], end: [1040, 200, 100], section: SECTION, limits: { maxOffset: 10 } },
        pits,
        drains: { cost: 300, maxSpacing: 3, maxFall: 0.03 },
        costs: { rock: 9, haul: 1, wall: 60 },
        structures: {
          bridge: { costPerMeter: 2500, costPerEnd: 2000, maxHeight: 60 },
          tunnel: { costPerMeter: 2500, costPerEnd: 2000, minCover: 3 },
        },
        zones: [
          zone([rectangle(100, 300)], { cutCost: 11, cutSlope: 0.5, fillSlope: 2 }),
          zone([rectangle(800, 980)], { costPerMeter: toll, cutSlope: 0 }),
        ],
        crossings: [
          {
            name: 'brook',
            lines: [
              [
                [520, 100],
                [530, 300],
              ],
            ],
            cost: culvert,
          },
        ],
      },
    );
  const meritOf = (road) => {
    beginSearch(road, design);
    return road.model.kernel.call.sampledMerit();
  };
  /** These have no price to change: the search adds them as they are. */
  const WITHOUT = { zoneCharge: { toll: 0 }, crossingCharge: { culvert: 0 } };
  // The one has earth to spare, and the other lacks it.
  const makers = [(charges) => roadWith(100.5, charges), (charges) => reshaped(roadWith(98, charges))];
  const roads = makers.map((make) => ({ make, road: make() }));

  /** The estimate of a quantity is how fast the merit grows with its price. */
  function estimateAndExact({ make, road }, name) {
    const { kernel } = road.model;
    const index = QUANTITY_NAMES.indexOf(name);
    const prices = beginSearch(road, design);
    const merit = kernel.call.sampledMerit();
    kernel.call.giveRoad();
    kernel.call.evaluateRecord(true);
    const exact = kernel.quantities[index];
    if (name in WITHOUT) return [merit - meritOf(make(WITHOUT[name])), exact];
    const step = 0.002 * Math.max(prices[index], 1);
    prices[index] += step;
    return [(kernel.call.sampledMerit() - merit) / step, exact];
  }

  // Each pit has a price of its own, so its quantities are held together, by what it saves.
  it.each([
    ['waste', 'toPits', makers[0]],
    ['borrow', 'fromPits', makers[1]],
  ])('a %s pit', (kind, name, make) => {
    const [without, withPit] = [[], [{ at: [300, 300], kind, capacity: 1500, cost: 2 }]].map((pits) => {
      const road = make({ pits });
      const { kernel } = road.model;
      const merit = meritOf(road);
      kernel.call.giveRoad();
      const { totalCost } = road.model.evaluate(designOf(kernel.readRecord()));
      return { merit, totalCost, volume: kernel.quantity(name), charge: kernel.quantity('pitCharge') };
    });
    expect([withPit.volume, withPit.charge]).toEqual([expect.closeTo(1500), expect.closeTo(3000)]);
    expectClose(without.merit - withPit.merit, without.totalCost - withPit.totalCost, 0, 0.03);
  });

  it.each(PLAIN)('%s', (name) => {
    const pairs = roads.map((road) => estimateAndExact(road, name));
    const most = Math.max(...pairs.map(([, exact]) => exact));
    expect(most, 'give this road some of the quantity').toBeGreaterThan(1);
    // The search's mass curve has 32 knots, which round off the peaks of a whole road's.
    const tolerance = name === 'haul' ? 0.25 : 0.03;
    for (const [estimate, exact] of pairs) expectClose(estimate, exact, 1e-4 * most, tolerance);
  });
});

it.each(OF_SWITCHBACK)('the search prices %s on a switchback exactly', (name) => {
  const road = makeStandardRoad(
    { surface: (_x, y) => y / 2 },
    { start: [60, 100], end: [540, 280], truckSpeed: 20, section: { wheelbase: 6 } },
  );
  const corner = (x, y, radius) => ({ x, y, radius, spiral: 0 });
  const design = {
    points: [corner(400, 100, 20), corner(400, 140, 20), corner(100, 140, 15)],
    profile: [{ station: 400, elevation: 65, curve: 60 }],
    structures: [],
  };
  const { kernel } = road.model;
  const index = QUANTITY_NAMES.indexOf(name);
  const prices = beginSearch(road, design);
  const merit = kernel.call.sampledMerit();
  prices[index] += 1;
  const estimate = kernel.call.sampledMerit() - merit;
  kernel.call.giveRoad();
  kernel.call.evaluateRecord(true);
  expect(kernel.quantities[index]).toBeGreaterThan(1);
  expectClose(estimate, kernel.quantities[index], 1e-4);
});

it.each(QUANTITY_NAMES.filter((name) => QUANTITIES[name].isOfStrata))('%s is exact on a plane', (name) => {
  const amounts = LAYERED.map(({ depth, road }) => {
    const { kernel } = road.model;
    priceOnly(beginSearch(road), name);
    kernel.call.evaluateRecord(false);
    expectClose(kernel.call.sectionCostOnPlane(depth, 0.3), kernel.quantity(name) / 20, 1e-3, 1e-4);
    return kernel.quantity(name);
  });
  expect(Math.max(...amounts)).toBeGreaterThan(1);
});

describe.each([
  ['a fill', -3, 0.4],
  ['a cut', 4, 0.5],
  ['a cut that reaches a bench', 6, 0.5],
])('with topsoil and a choice of walls, %s', (_, depth, tilt) => {
  const section = { cutSlope: 1.5, fillSlope: 2, strip: 0.3, benches: { every: 24, width: 2 }, walls: 'cheapest' };

  it.each([1, 3000])('is exact on a plane where a wall costs %d', (wall) => {
    const ground = { surface: (_x, y) => depth + tilt * (y - 100), cell: 20, columns: 5, rows: 11 };
    const costs = { wall, waste: 0, borrow: 0, strip: 3, clearing: 1 };
    const ends = { start: [30, 100, 0], end: [50, 100, 0] };
    const road = makeStandardRoad(ground, { ...ends, section: { ...section, maxReach: 80 }, costs });
    const priced = road.model.evaluate(STRAIGHT);
    expect(priced.wall > 0).toBe(wall === 1);
    beginSearch(road);
    expectClose(road.model.kernel.call.sectionCostOnPlane(depth, tilt), priced.earthworkCost / 20, 0, 1e-4);
  });
});

describe('on a plane, as the corridor search takes the ground', () => {
  const cases = [0, 0.3, -0.8].flatMap((tilt) =>
    [-6, -1.1, 0.2, 2, 9].flatMap((depth) =>
      [SECTION, { ...SECTION, cutSlope: 0, fillSlope: 0 }, { maxReach: 0 }, SECTION].map((section, i) => {
        const ground = { surface: (_x, y) => depth + tilt * (y - 40), cell: 20, columns: 5, rows: 5 };
        const road = makeStandardRoad(ground, { start: [30, 40, 0], end: [50, 40, 0], section });
        return { depth, tilt, road: i === 3 ? reshaped(road) : road };
      }),
    ),
  );

  // A surcharge comes from a zone, which a plane has none of.
  it.each(OF_SECTION.filter((name) => name !== 'cutSurcharge'))('%s is exact', (name) => {
    const amounts = cases.map(({ depth, tilt, road }) => {
      const { kernel } = road.model;
      priceOnly(beginSearch(road), name);
      kernel.call.evaluateRecord(false);
      expectClose(kernel.call.sectionCostOnPlane(depth, tilt), kernel.quantity(name) / 20, 1e-4, 1e-4);
      return kernel.quantity(name);
    });
    expect(Math.max(...amounts)).toBeGreaterThan(1);
  });
});

describe("a sample's derivatives are its finite differences", () => {
  const road = makeStandardRoad({ surface: hills(5, 30, 0.3) }, { section: SECTION });
  const { kernel } = road.model;
  const STEP = 0.008;
  const MOVES = { up: [0, 0, 1], left: [0, 1, 0], ahead: [1, 0, 0] };

  /** For each place: the derivative that is given after the value at `at`, and the differences behind and before. */
  function slopesOf(at, move) {
    const random = new Random(7);
    const [ahead, left, up] = MOVES[move];
    return Array.from({ length: 150 }, () => {
      const [x, y, heading] = [random.between(60, 540), random.between(60, 340), random.between(0, 7)];
      const [z, curvature] = [kernel.call.groundHeight(x, y) + 2.5 * random.bell(), random.bell() / 40];
      const [dx, dy] = [Math.cos(heading), Math.sin(heading)];
      const [behind, here, before] = [-STEP, 0, STEP].map((by) => {
        const place = [x + by * (ahead * dx - left * dy), y + by * (ahead * dy + left * dx), z + by * up];
        return kernel.doubles(kernel.call.sampleAt(...place, heading, curvature), 12).slice(at);
      });
      const given = here[1 + Object.keys(MOVES).indexOf(move)];
      return { given, back: (here[0] - behind[0]) / STEP, forth: (before[0] - here[0]) / STEP };
    });
  }

  function expectDerivatives(at, move) {
    const slopes = slopesOf(at, move);
    // Across a kink, such as a cell's edge, no difference is the derivative.
    const smooth = slopes.filter(({ back, forth }) => Math.abs(forth - back) < 0.01 + 0.02 * Math.abs(forth));
    expect(smooth.length).toBeGreaterThan(0.6 * slopes.length);
    expect(smooth.filter(({ forth }) => Math.abs(forth) > 0.1).length).toBeGreaterThan(10);
    for (const { given, back, forth } of smooth) expectClose(given, (back + forth) / 2, 0.015, 0.02, move);
  }

  it.each(OF_SECTION.filter((name) => name !== 'cutSurcharge'))('of %s', (name) => {
    priceOnly(beginSearch(road, STRAIGHT), name);
    for (const move of Object.keys(MOVES)) expectDerivatives(0, move);
  });

  it('of the surplus and of the toes', () => {
    beginSearch(road);
    for (const move of Object.keys(MOVES)) expectDerivatives(4, move);
    for (const toe of [8, 10]) expectDerivatives(toe, 'up');
  });
});
