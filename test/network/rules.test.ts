/** The rules between roads, on cases worked by hand. */
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/shared/random.js';
import { auditNetwork } from '../reference/network.mjs';
import { landing, level, makeNetwork, WEST_ROAD } from '../support/networks.js';
import { forSeeds, rectangle } from '../support/roads.js';
import { STRUCTURES } from '../support/standard-search.js';

const DEGREE = Math.PI / 180;

/** A straight road on level ground, at so many degrees from east. */
const straight = (name, [x, y], degrees, length, more = {}) => ({
  name,
  joins: null,
  start: [x, y, 100],
  end: [x + length * Math.cos(degrees * DEGREE), y + length * Math.sin(degrees * DEGREE), 100],
  points: [],
  profile: [],
  structures: [],
  ...more,
});
const from = (road) => ({ joins: { road, station: 0 } });
const TRUNK = straight('trunk', [40, 200], 0, 300);

const evaluate = (roads, network = {}, wishes = {}, ground = level) =>
  makeNetwork(ground, network, wishes).model.evaluate({ roads });
/** The worst amount of each limit that the last road breaks. */
const broken = (...args) =>
  Object.fromEntries(
    evaluate(...args)
      .roads.at(-1)
      .violations.toSorted((a, b) => a.amount - b.amount)
      .map(({ limit, amount }) => [limit, Number(amount.toFixed(1))]),
  );

describe('a junction', () => {
  it('lies on the road that it leaves, at its height', () => {
    expect(broken([TRUNK])).toEqual({});
    expect(broken([straight('a', [42, 200], 0, 100)])).toEqual({ end: 2 });
    expect(broken([{ ...TRUNK, start: [40, 200, 100.5] }])).toEqual({ end: 0.5 });
    expect(broken([TRUNK, straight('b', [200, 203], 90, 100, from('trunk'))])).toEqual({ end: 3 });
    expect(evaluate([TRUNK, straight('b', [200, 200], 90, 100, from('trunk'))]).roads[1].joins).toEqual({
      road: 'trunk',
      station: expect.closeTo(160, 6),
    });
  });

  it.each([
    [25, { junction: 5 }],
    [155, { junction: 5 }],
    [-31, {}],
  ])('of %i° misses the least angle by %o', (degrees, expected) => {
    expect(broken([TRUNK, straight('b', [200, 200], degrees, 100, from('trunk'))])).toEqual(expected);
  });

  it("may carry straight on from a road's end, and not double back there", () => {
    expect(broken([TRUNK, straight('b', [340, 200], 0, 100, from('trunk'))])).toEqual({});
    expect(broken([TRUNK, straight('b', [340, 200], 155, 100, from('trunk'))])).toEqual({ junction: 5 });
    expect(broken([straight('a', [40, 40], -90, 20)])).toEqual({});
    expect(broken([straight('a', [40, 360], 90, 20)])).toEqual({});
  });

  it("takes its angle from either leg at a line's corner", () => {
    const existing = [
      [
        [40, 200],
        [200, 200],
        [200, 360],
      ],
    ];
    expect(broken([straight('a', [200, 200], 0, 100)], { existing })).toEqual({});
    expect(broken([straight('a', [200, 200], -90, 100)], { existing })).toEqual({});
    expect(broken([straight('a', [199, 200], -10, 100)], { existing })).toMatchObject({ junction: 20 });
  });

  it('is gentle for its first meters', () => {
    const slope = { surface: (x) => 96 + 0.1 * x };
    const climb = { ...TRUNK, end: [340, 200, 130] };
    expect(broken([climb], {}, {}, slope)).toEqual({ junction: 2 });
    expect(broken([climb], {}, { limits: { junctionGradePercent: 10 } }, slope)).toEqual({});
  });

  it('keeps off a parent that is too steep, too tight or too far from the ground there, and off its structures', () => {
    const humped = { ...TRUNK, profile: [{ station: 150, elevation: 106, curve: 30 }] };
    const branch = { ...straight('b', [140, 200], 90, 100, from('trunk')), start: [140, 200, 104] };
    expect(broken([humped, branch])).toEqual({});
    expect(broken([humped, branch], {}, { limits: { parentGradePercent: 3 } })).toEqual({ parent: 1 });
    expect(broken([humped, branch], {}, { limits: { parentOffset: 1 } })).toEqual({ parent: expect.closeTo(3, 0) });
    const bridged = { ...humped, structures: [{ kind: 'bridge', from: 80, to: 120 }] };
    expect(Object.keys(broken([bridged, branch], {}, { structures: STRUCTURES }))).toEqual(['parent']);

    const bent = { ...TRUNK, points: [{ x: 240, y: 200, radius: 50, spiral: 0 }], end: [240, 350, 100] };
    const outward = straight('b', [190 + 50 * Math.SQRT1_2, 250 - 50 * Math.SQRT1_2], -45, 100, from('trunk'));
    expect(broken([bent, outward], {}, { limits: { parentRadius: 80 } })).toEqual({ parent: 30 });
    expect(broken([bent, outward], {}, { limits: { parentRadius: 50 } })).toEqual({});
  });

  it('lets a loaded truck turn toward the exit', () => {
    const [toNorth, toSouth] = [20, -20].map((degrees) => straight('a', [40, 200], degrees, 100));
    expect(broken([toNorth], { exit: [40, 40] })).toEqual({});
    expect(broken([toSouth], { exit: [40, 40] })).toEqual({ junction: 20 });
    expect(broken([toSouth], { exit: [40, 360] })).toEqual({});
    const back = straight('b', [200, 200], 120, 100, from('trunk'));
    expect(broken([TRUNK, back], { exit: [40, 40] })).toEqual({ junction: 30 });
  });
});

describe('room between roads', () => {
  it('is owed beyond three widths of the junction, to roads of any kind', () => {
    const limits = { minJunctionAngle: 5 };
    const lack = (degrees) => 5 - 15 * Math.sin(degrees * DEGREE);
    const sharp = broken([straight('a', [40, 200], 80, 100)], {}, { limits });
    expect(sharp.clearance).toBeCloseTo(lack(10), 0);
    expect(broken([straight('a', [40, 200], 69, 100)], {}, { limits })).toEqual({});
    expect(broken([TRUNK, straight('b', [40, 100], 45, 200)]).clearance).toBeGreaterThan(4);
  });

  it('is refused wherever the auditor refuses it', () => {
    const made = makeNetwork({ surface: (_, y) => 100 + 0.06 * (y - 200) }, {});
    const counts = [0, 0];
    forSeeds(25, (seed) => {
      const random = new Random(seed);
      const roads = ['a', 'b'].map((name) => {
        const road = straight(name, [40, random.between(170, 230)], random.between(-25, 25), random.between(40, 120));
        for (const end of [road.start, road.end]) end[2] = 100 + 0.06 * (end[1] - 200);
        return road;
      });
      const lack = auditNetwork(made.reference, { roads }).broken.find(({ rule }) => rule === 'room between roads');
      const own = made.model.evaluate({ roads }).roads.flatMap(({ violations }) => violations);
      counts[Number(lack !== undefined)]++;
      if (lack?.amount > 0.4) expect(own.map(({ limit }) => limit)).toContain('clearance');
    });
    expect(Math.min(...counts)).toBeGreaterThan(3);
  });
});

describe('a destination', () => {
  it('is reached by a road that passes it, or ends in it, or is there already', () => {
    const destinations = [
      landing('passed', 200, 209),
      landing('ended', 345, 200),
      landing('old', 45, 100),
      landing('missed', 200, 211),
      { name: 'yard', inside: [[rectangle(100, 120, 195, 260)]], load: 0 },
    ];
    const network = evaluate([TRUNK], { destinations });
    expect(network.destinations.map(({ reached, road }) => [reached, road])).toEqual([
      [true, 'trunk'],
      [true, 'trunk'],
      [true, null],
      [false, null],
      [true, 'trunk'],
    ]);
    expect(network.destinations.slice(0, 2).map(({ station }) => Math.round(station))).toEqual([160, 300]);
    expect([network.feasible, network.roads[0].feasible]).toEqual([false, true]);
    expect(broken([{ ...TRUNK, serves: ['missed'] }], { destinations })).toEqual({ via: 1 });
  });

  it('may be polygons that overlap', () => {
    const inside = [[rectangle(320, 350, 180, 220)], [rectangle(330, 360, 180, 220).reverse()]];
    expect(evaluate([TRUNK], { destinations: [{ name: 'yard', inside, load: 0 }] }).feasible).toBe(true);
  });

  it('may ask for a platform, and for a road near the ground', () => {
    const humped = { ...TRUNK, profile: [{ station: 150, elevation: 106, curve: 30 }] };
    const platform = { length: 20, gradePercent: 3 };
    const at = (x, more) => ({ destinations: [landing('L', x, 200, more)] });
    expect(broken([humped], at(140, {}))).toEqual({});
    expect(broken([humped], at(140, { withinHeight: 1 }))).toEqual({ via: 3 });
    expect(broken([humped], at(140, { platform }))).toEqual({ platform: 1 });
    expect(broken([humped], at(190, { platform }))).toEqual({});
    expect(broken([humped], at(340, { platform }))).toEqual({ platform: 1 });
    const raised = { ...TRUNK, end: [340, 200, 102] };
    expect(broken([raised], at(340, {}))).toEqual({ end: 2 });
    expect(broken([raised], at(340, { withinHeight: 2 }))).toEqual({});
  });
});

describe('loads', () => {
  const destinations = [landing('A', 340, 200, { load: 1000 }), landing('B', 200, 300, { load: 3000 })];
  const roads = [TRUNK, straight('spur', [200, 200], 90, 100, from('trunk'))];

  it('pay for the new roads, and with an exit for the way to it', () => {
    const own = evaluate(roads, { destinations, haulage: 2 });
    expect(own.roads.map(({ load }) => load)).toEqual([4000, 3000]);
    expect(own.loadDistance).toBeCloseTo(1000 * 0.3 + 3000 * 0.26, 6);
    expect(own.totalCost).toBeCloseTo(own.roads[0].totalCost + own.roads[1].totalCost + 2 * 1080, 6);
    // Down the west road, and 100 m along another that leaves it 20 m short of its end.
    const existing = [
      WEST_ROAD,
      [
        [40, 60],
        [300, 60],
      ],
    ];
    const toExit = evaluate(roads, { destinations, haulage: 2, existing, exit: [140, 58] });
    expect(toExit.destinations.map(({ distance }) => distance)).toEqual([540, 500].map((m) => expect.closeTo(m, -0.7)));
  });

  it('follow an existing road that leaves the terrain and comes back', () => {
    const existing = [
      [
        [40, 200],
        [40, 500],
        [100, 500],
        [100, 380],
      ],
    ];
    const [{ distance }] = evaluate([TRUNK], { destinations, existing, exit: [100, 380] }).destinations;
    expect(distance).toBeCloseTo(300 + 300 + 60 + 120, 3);
  });

  it("give a road its class's standard", () => {
    const { limits, section, costs } = makeNetwork(level, {}).problem;
    const classes = [
      { aboveLoad: 3000, standard: 'wide', limits, section: { ...section, width: 8 }, costs: { ...costs, length: 50 } },
    ];
    const {
      roads: [trunk, spur],
    } = evaluate(roads, { destinations, classes });
    expect([trunk.standard, spur.standard]).toEqual(['wide', 'made up']);
    expect([trunk.utilityCost, spur.utilityCost]).toEqual([15_000, 3000].map((cost) => expect.closeTo(cost, 6)));
    expect(trunk.footprint / 300 - spur.footprint / 100).toBeCloseTo(3, 3);
  });
});

it.each([
  [[TRUNK, TRUNK], 'roads[1].name: an earlier road is called trunk too'],
  [[{ ...TRUNK, ...from('trunk') }], 'roads[0].joins: no earlier road is called trunk'],
  [[{ ...TRUNK, serves: ['Z'] }], 'roads[0].serves: the problem has no destination called Z'],
  [[{ ...TRUNK, serves: ['A', 'A'] }], 'roads[0].serves: A is served twice'],
  [[{ ...TRUNK, end: undefined }], 'roads[0].end: the problem leaves it free'],
])('what is no network is refused by its key', (roads, message) => {
  expect(() => evaluate(roads, { destinations: [landing('A', 340, 200)] })).toThrow(message);
});
