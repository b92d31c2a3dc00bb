import { Packr } from 'msgpackr';
import { describe, expect, it } from 'vitest';
import { Driver } from '../../src/coordinator/run/driver.js';
import { resolveSettings } from '../../src/coordinator/run/settings.js';
import { adviceOnWidth } from '../../src/coordinator/run/width.js';
import { partOf } from '../../src/coordinator/solvers/islands/migration.js';
import { Random } from '../../src/shared/random.js';
import { Archive } from '../../src/shared/search/archive.js';
import { MOST_FAILURES, readProgress } from '../../src/shared/tasks/descend.js';
import { CENTERLINE, drive, ENDS, forSeeds, hills, makeRoad } from '../support/roads.js';
import { boxesAcross, reconnoitered } from '../support/solve.js';

const packr = new Packr({ moreTypes: true, useRecords: false });
const road = makeRoad(
  { surface: hills(5) },
  { ...ENDS, ...CENTERLINE, intersectionPoints: boxesAcross(2), segmentsPerTangent: 2 },
);
const small = reconnoitered(road);
const costsOf = (solver) => solver.front().map(({ earthworkCost, utilityCost }) => [earthworkCost, utilityCost]);

function sentBy(driver: Driver) {
  const sent = [];
  for (let round = driver.nextToSend(); round; round = driver.nextToSend()) sent.push(round);
  return sent;
}

describe.each([
  ['ga', { islands: 4, evaluations: 12_000 }],
  ['dms', { islands: 4, evaluations: 12_000 }],
  ['bilevel', { islands: 4, evaluations: 4000 }],
  ['bilevel', { islands: 4, population: 4, evaluations: 10_000 }],
  ['ws', { weights: [0.6, 0.7, 0.8, 0.9], evaluations: 12_000 }],
])('%s with %j', (name, settings) => {
  // On the small road a descent ends within its first task.
  const { start, run } =
    name === 'ws'
      ? reconnoitered(makeRoad({ surface: hills(5) }, { ...ENDS, ...CENTERLINE, intersectionPoints: boxesAcross(8) }))
      : small;
  const known = new Map();
  const resultsOf = (tasks: Float64Array) => {
    const key = Buffer.from(tasks.buffer, tasks.byteOffset, tasks.byteLength).toString('latin1');
    if (!known.has(key)) known.set(key, run(tasks));
    return known.get(key);
  };

  it('asks for the same tasks in whatever order results come, and wherever it is saved and restored', () => {
    const calm = start(name, settings);
    drive(calm, resultsOf);
    const tasks = known.size;
    if (name !== 'ws') expect(Math.abs(calm.evaluations - settings.evaluations)).toBeLessThan(5);
    forSeeds(4, (seed) => {
      const random = new Random(seed);
      let driver = new Driver(start(name, settings));
      let out = sentBy(driver);
      while (out.length > 0) {
        const [round] = out.splice(random.below(out.length), 1);
        driver.receive(round, resultsOf(round.tasks));
        if (random.uniform() < 0.1) {
          const { state, outstanding } = packr.unpack(Buffer.from(packr.pack(driver.save())));
          driver = new Driver(start(name, settings, state), outstanding);
          out = [];
        }
        out.push(...sentBy(driver));
      }
      expect([driver.finished, known.size, costsOf(driver.search)]).toEqual([true, tasks, costsOf(calm)]);
    });
  });

  it('lets every other island, or weight, run a further epoch while one task is slow', () => {
    const driver = new Driver(start(name, settings));
    const out = sentBy(driver);
    while (out.length < 4) {
      const round = out.shift();
      driver.receive(round, resultsOf(round.tasks));
      out.push(...sentBy(driver));
    }
    const before = driver.search.evaluations;
    for (const round of out.slice(1)) driver.receive(round, resultsOf(round.tasks));
    const hasConverged = ({ results }) => name === 'ws' && readProgress(results.subarray(2)).failures === MOST_FAILURES;
    const goingOn = 3 - out.slice(1).filter(hasConverged).length;
    expect(goingOn).toBeGreaterThan(0);
    expect([sentBy(driver).length, driver.search.evaluations]).toEqual([goingOn, before]);
  });
});

it('the parts of a front leave no member out, and are equally long', () => {
  const front = Array.from({ length: 101 }, (_, i) => ({ utilityCost: i, earthworkCost: 100 - i, spread: 100 - i }));
  const parts = [0, 1, 2, 3].map((island) => partOf(new Archive(front), island, 4, 0));
  expect(parts.slice(1).map(({ range }) => range.low)).toEqual([25, 50, 75].map((edge) => expect.closeTo(edge, 9)));
  expect(parts.slice(0, 3).map(({ range }) => range.high)).toEqual(parts.slice(1).map(({ range }) => range.low));
  expect(new Set(parts.flatMap(({ members }) => members)).size).toBe(101);
});

it('a malformed epoch of an island is refused', () => {
  const { start, run } = small;
  const good = ['ga', 'dms'].map((name) => drive(start(name, { islands: 2, population: 8 }), run, 1)[0]);
  forSeeds(200, (seed) => {
    const random = new Random(seed);
    const tasks = good[seed % 2].slice();
    tasks[random.below(seed % 3 ? 70 : tasks.length)] = [Number.NaN, -1, 0, 1e40, 2.5, -1e9][random.below(6)];
    try {
      run(tasks);
    } catch (error) {
      expect(error.message).toMatch(/^Malformed/);
    }
  });
  expect(() => run(good[0].with(3, 7))).toThrow(/^Malformed/);
});

it.each([
  [{}, 32, null],
  [{}, 64, /64 threads busy: at most 32 with bilevel.*--islands 192\./],
  [{ runs: 2 }, 64, null],
  [{ islands: 16, population: 4 }, 64, null],
  [{ solver: 'ga' }, 16, /at most 4 with ga.*--islands 48\./],
  [{ solver: 'dms', islands: 16 }, 16, null],
  [{ solver: 'dms', islands: 16, runs: 2 }, 40, /at most 32 with dms.*--islands 60\./],
  [{ solver: 'all', islands: 100, weights: [0.5] }, 8, /at most 1 with ws\..*with --weights 24\./],
])('%j on %i threads gets the advice %s', (settings, threads, advice) => {
  expect(adviceOnWidth(resolveSettings(settings), threads)).toEqual(advice && expect.stringMatching(advice));
});
