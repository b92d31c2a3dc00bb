/** Each move of the search, alone, on a road that no descent can improve. */
import { afterEach, describe, expect, it } from 'vitest';
import { createSolver } from '../../dist/coordinator/solvers/index.js';
import { Steps, WHOLE } from '../../dist/coordinator/solvers/steps.js';
import { HOP_NAMES, MOVE_NAMES, overrideTuning } from '../../dist/shared/search/tuning.js';
import { createTaskRunner } from '../../dist/worker/tasks/runner.js';
import { Random } from '../../src/shared/random.js';
import { designOf, recordOf } from '../../src/shared/road/record.js';
import { RecordWriter } from '../../src/shared/tasks/records.js';
import { readStepResults, writeStep } from '../../src/shared/tasks/step.js';
import { fromDesign, planAt, planLength } from '../reference/alignment.mjs';
import { drive } from '../support/roads.js';
import { expectAudited, STRUCTURES, underStandard } from '../support/standard-search.js';

afterEach(() => overrideTuning({}));

const bump = (offset, width) => Math.exp(-((offset / width) ** 2));
const knoll = (x, y, atX, atY) => 14 * bump(Math.hypot(x - atX, y - atY), 30);
/** Across the way at x = 300, with a high pass at one y and a low one at another. */
const ridge = (high, low, width) => (x, y) =>
  100 + bump(x - 300, 25) * (16 - 8 * bump(y - high, width) - 16 * bump(y - low, width));
const level = () => 100;
const corners = (...rows) => rows.map(([x, y, radius = 60]) => ({ x, y, radius, spiral: 0 }));
const pvis = (...stations) => stations.map((station) => ({ station, elevation: 100, curve: 20 }));
const without = (names) => Object.fromEntries(names.map((name) => [name, 0]));
const NO_SPIRALS = { spiralBelow: 0, minSpiral: 0 };
/** Level along a road of these points between these ends, with banks on both sides. */
function valleyAlong(start, end, points) {
  const road = fromDesign({ start: [...start, 0], end: [...end, 0] }, { points, profile: [] });
  const line = Array.from({ length: 120 }, (_, i) => planAt(road, (i * planLength(road)) / 119));
  const surface = (x, y) =>
    100 + Math.min(Math.max(Math.min(...line.map((at) => Math.hypot(x - at.x, y - at.y))) - 5, 0), 6);
  return { surface, start, end };
}
const dip = (x) => 100 - 6 * bump(x - 430, 45);

function runnerOf(road) {
  const runner = createTaskRunner(road.job);
  const tasks = new RecordWriter();
  const run = (step) => {
    writeStep(tasks, step);
    return readStepResults(runner.run(tasks.take()))[0];
  };
  return { runner, run, steps: new Steps(road.problem, new Random(1)) };
}

const totalOf = ({ earthworkCost, utilityCost }) => earthworkCost + utilityCost;

/** Descents alone, until they have nothing more to give. */
function descended(road, { points = [], profile = [] }) {
  overrideTuning(without(HOP_NAMES));
  const { run, steps } = runnerOf(road);
  let record = recordOf(road.problem, { points, profile, structures: [] });
  let found = null;
  for (let left = 3; left > 0; left--) {
    found = run(steps.fromGiven(record)[1]);
    record = found.road.record;
  }
  overrideTuning({});
  expect(found.violation).toBe(0);
  return found;
}

const countOf = (key) => (before, after) => after[key].length - before[key].length;

const HOPS = {
  shiftCorners: { surface: ridge(230, 290, 15), points: corners([300, 230, 100]), profile: pvis(150, 330) },
  shiftLeg: {
    surface: ridge(300, 250, 12),
    wishes: {
      start: [150, 60],
      end: [450, 60],
      via: [
        [200, 180],
        [400, 180],
      ].map((at) => ({ at, within: 25 })),
    },
    points: corners([230, 300], [370, 300]),
    profile: pvis(200, 420),
  },
  // A descent keeps the radius above the one that needs spirals.
  changeRadius: {
    ...valleyAlong([60, 200], [300, 380], corners([300, 200, 22])),
    points: corners([300, 200, 46]),
    profile: pvis(200),
  },
  splitCurve: {
    ...valleyAlong([60, 60], [380, 390], corners([263, 60, 240], [380, 177, 160])),
    wishes: { limits: NO_SPIRALS },
    points: corners([380, 60, 200]),
    profile: pvis(200),
  },
  joinCurves: {
    ...valleyAlong([200, 150], [200, 250], corners([350, 150, 50], [350, 250, 50])),
    wishes: { limits: { ...NO_SPIRALS, minTangentSame: 50 } },
    points: corners([345, 150, 24], [345, 250, 24]),
    profile: pvis(170),
  },
  dropCorner: {
    surface: level,
    points: corners([200, 230], [400, 170]),
    profile: pvis(200),
    shows: countOf('points'),
    by: -2,
  },
  addCorner: {
    surface: (x, y) => 100 + knoll(x, y, 200, 195) + knoll(x, y, 400, 205),
    points: corners([200, 250]),
    profile: pvis(150, 330),
  },
  addTwoCorners: {
    ...valleyAlong([60, 200], [540, 200], corners([180, 260], [330, 190], [430, 240])),
    points: corners([180, 260]),
    profile: pvis(150, 330),
  },
  dropPvi: { surface: level, profile: pvis(60, 120, 180, 240, 300, 360, 420), shows: countOf('profile'), by: -2 },
  addPvi: { surface: dip, profile: pvis(370) },
  movePvi: {
    surface: (x) => dip(x) + 0.3 * Math.sin(x / 20) * bump(x - 150, 80),
    profile: pvis(45, 95, 145, 195, 370),
  },
  respacePvis: {
    surface: (x) => dip(x) + 0.3 * Math.sin(x / 20) * bump(x - 150, 80),
    profile: pvis(45, 95, 145, 195, 370),
  },
  // In open cut the road rises toward the ground, and never comes deep enough for the tunnel that is cheaper.
  liftPvis: {
    surface: (x) => 100 + 14 * Math.min(Math.max((44 - Math.abs(x - 300)) / 12, 0), 1),
    wishes: {
      structures: { tunnel: { ...STRUCTURES.tunnel, costPerMeter: 60, costPerEnd: 100, minCover: 11 } },
      limits: { maxOffset: 13 },
    },
    profile: [
      [130, 100],
      [205, 108],
      [275, 108],
      [350, 100],
    ].map(([station, elevation]) => ({ station, elevation, curve: 40 })),
  },
};

describe('alone, gains what no descent does:', () => {
  it.each(HOP_NAMES)('%s', (name) => {
    const { surface, start: from = [60, 200], end = [540, 200], wishes, shows, by, ...design } = HOPS[name];
    const road = underStandard({ surface, cell: 4, columns: 151, rows: 101 }, { start: from, end, ...wishes });
    const before = descended(road, design);
    // Laying the profile anew would pass for any move in plan.
    overrideTuning({ ...without(HOP_NAMES.filter((other) => other !== name)), redrapeShare: 0 });
    const { run, steps, runner } = runnerOf(road);
    // Finishing takes out idle PVIs of itself, so a count is taken without it.
    const start = shows
      ? { record: recordOf(road.problem, { points: [], structures: [], ...design }), surplusPrice: 0 }
      : before.road;
    const after = run({ ...steps.hop(start, WHOLE), evaluations: 500, finishes: !shows });
    expect(runner.moveCounts()[name].kept).toBeGreaterThan(0);
    if (shows) return expect(shows(designOf(start.record), designOf(after.road.record))).toBeLessThanOrEqual(by);
    expect(totalOf(after)).toBeLessThan(0.98 * totalOf(before));
    expectAudited(road, road.model.evaluate(designOf(after.road.record)));
  });
});

describe('where two ridges each have a high pass and a low one,', () => {
  const ridgeAt = (middle, passes) => (x, y) =>
    bump(x - middle, 25) * passes.reduce((height, [at, depth]) => height - depth * bump(y - at, 20), 20);
  // A third, with one pass, brings all roads together between them.
  const ridges = [
    ridgeAt(300, [
      [280, 20],
      [120, 10],
    ]),
    ridgeAt(600, [[200, 20]]),
    ridgeAt(900, [
      [280, 20],
      [120, 10],
    ]),
  ];
  const surface = (x, y) => ridges.reduce((z, own) => z + own(x, y), 100);
  const road = underStandard({ surface, columns: 121 }, { end: [1140, 200] });
  const through = (westY, eastY) =>
    descended(road, {
      points: corners([240, westY], [360, westY], [520, 200], [680, 200], [840, eastY], [960, eastY]),
      profile: pvis(150, 280, 400, 600, 780, 900, 1020),
    });
  const passesOf = ({ record }) => {
    const line = fromDesign(road.reference, designOf(record));
    const places = Array.from({ length: 400 }, (_, i) => planAt(line, (i * planLength(line)) / 400));
    return [300, 900].map((x) => Math.round(places.find((place) => place.x > x).y / 40) * 40);
  };
  const LOW = [280, 280];
  const searchFrom = (roads, values) => {
    overrideTuning({ ...without(HOP_NAMES), ...without(['exploreShare', 'alternativeShare']), ...values });
    const solver = createSolver(
      'bilevel',
      road.model,
      { roads },
      { seed: 1, evaluations: 2500, population: 1, goal: 'best' },
    );
    const runner = createTaskRunner(road.job);
    drive(solver, runner.run);
    return {
      passes: passesOf({ record: recordOf(road.problem, solver.alternatives()[0]) }),
      counts: runner.moveCounts(),
    };
  };
  const NO_HOPS = without(['hopShare', 'hopSharePerPoint']);
  const NO_REROUTES = without(['rerouteShare', 'rerouteSharePerPoint']);
  const NO_RESTARTS = without(['restartShare', 'restartSharePerPoint']);

  it('rerouting finds the low passes', () => {
    expect(searchFrom([through(120, 120)], { ...NO_HOPS, ...NO_RESTARTS }).passes).toEqual(LOW);
  });

  it('so does a new road', () => {
    expect(searchFrom([through(120, 120)], { ...NO_HOPS, ...NO_REROUTES }).passes).toEqual(LOW);
  });

  it('recombining takes one low pass from each of two roads', () => {
    const { passes } = searchFrom([through(280, 120), through(120, 280)], {
      ...NO_REROUTES,
      ...NO_RESTARTS,
      roughness: 0,
    });
    expect(passes).toEqual(LOW);
  });

  it('a low pass is adopted from a road that is too rough to win as it stands', () => {
    const host = through(280, 120);
    const donor = designOf(through(280, 280).road.record);
    const profile = donor.profile.map((pvi) => ({ ...pvi, elevation: pvi.elevation - (pvi.station > 700 ? 0.75 : 0) }));
    const sunk = recordOf(road.problem, { ...donor, profile });
    const passesWith = (values) => {
      overrideTuning(values);
      const { run, steps } = runnerOf(road);
      return passesOf(run({ ...steps.recombine(host.road, sunk), finishes: false }).road);
    };
    expect(passesWith({ roughness: 0 })).toEqual([280, 120]);
    expect(passesWith({})).toEqual(LOW);
  });
});

it('has a case for every move that is counted', () => {
  expect([...Object.keys(HOPS), 'reroute', 'recombine', 'adopt']).toEqual(MOVE_NAMES);
});
