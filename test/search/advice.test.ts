/** Spoils good problems in one way each. The code is the built one, whose kernel is the fast one. */
import { describe, expect, it } from 'vitest';
import { explainFailure } from '../../dist/coordinator/solvers/explain.js';
import { siteFromProblem } from '../../dist/formats/site.js';
import { InfeasibleError, loadProblem, solve } from '../../dist/index.js';
import { RoadModel } from '../../dist/shared/road/road-model.js';
import { overrideTuning } from '../../dist/shared/search/tuning.js';
import { Adviser } from '../../dist/solving/advice/adviser.js';
import { runTrial } from '../../dist/solving/advice/trial.js';
import { createTaskRunner } from '../../dist/worker/tasks/runner.js';
import { withAdvice, withChanges } from '../../src/shared/advice.js';
import { Random } from '../../src/shared/random.js';
import { hillSite, KNOLL } from '../support/hill-site.js';
import { rectangle } from '../support/roads.js';

/** Set SPOIL_SEED for other sites and spoilings. */
const SEED = Number(process.env.SPOIL_SEED ?? 1);
const random = new Random(SEED);
const about = (value: number, spread: number) => Math.round(value + random.between(-spread, spread));
const { ground, problem: plain } = hillSite(SEED);

/** It has one of everything, so that the innocent can be blamed. */
const good = {
  ...plain,
  tieIns: { start: { azimuth: about(85, 10) } },
  zones: [{ name: 'marsh', polygons: rectangle(500, 620, 20, 110), avoid: true }],
  via: [{ at: [about(380, 30), about(270, 15)] }, { at: [about(760, 30), about(210, 15)] }],
};

/** Threads take longer to start than these tasks do. */
async function inThisThread(job) {
  const { run } = createTaskRunner(job);
  const closed = new AbortController();
  return {
    evaluate: (tasks) => new Promise((resolve) => setImmediate(() => closed.signal.aborted || resolve(run(tasks)))),
    close: async () => closed.abort(),
  };
}

const never = new AbortController().signal;

async function hasRoad(problem: object) {
  const site = await siteFromProblem(problem, '.');
  const { design } = await runTrial(site, Number.POSITIVE_INFINITY, inThisThread, never);
  return new RoadModel(site).evaluate(design).feasible;
}

/** After the reconnaissance's first attempt. By default it ends at the first advice, however bold. */
async function adviceOn(problem: object, tuning: object = { trialTasksWithAdvice: 0, nearMiss: 0, nearMissShare: 0 }) {
  overrideTuning(tuning);
  const site = await siteFromProblem(problem, '.');
  const adviser = new Adviser(site, new RoadModel(site), inThisThread, never);
  const miss = adviser.certain ? null : await runTrial(site, 0, inThisThread, never);
  await adviser.advise(miss);
  return { message: explainFailure(miss, adviser.findings()), advice: adviser.findings().advice };
}

async function failureOf(problem: object, options: object) {
  const error = await solve(await loadProblem(problem), { threads: 1, ...options }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InfeasibleError);
  return error;
}

const set = (key: string, value: unknown) => ({
  path: key.split('.').map((step) => (/^\d/.test(step) ? Number(step) : step)),
  value,
});
const wall = about(900, 40);
const ring = [rectangle(1010, 1150, 190, 330), rectangle(1030, 1130, 210, 310)];
const feet = Math.round(ground(80, 240) / 0.3048);

describe('advice', () => {
  it('is not needed for the problem that is spoiled', async () => {
    expect(await hasRoad(good)).toBe(true);
  });

  it.each([
    ['a height in feet', set('start.2', feet), ['start', 2], /start has a height .* above the ground.* in feet/],
    ['an end on a knoll', set('end', KNOLL), ['end'], /reaches the end/],
    [
      'a tie-in that points away',
      set('tieIns.start.azimuth', about(270, 20)),
      ['tieIns', 'start', 'azimuth'],
      /tieIns\.start\.azimuth points/,
    ],
    [
      'a zone around the end',
      set('zones.1', { name: 'moat', polygons: ring, avoid: true }),
      ['zones', 1, 'avoid'],
      /zones\[1\] \("moat"\) bars the way/,
    ],
    ['a via point on a knoll', set('via.1.at', KNOLL), ['via', 1], /passes via\[1\]/],
    ['a grade that is too gentle', set('limits.maxGradePercent', 1), ['limits', 'maxGradePercent'], /maxGradePercent/],
    ['a radius that is far too great', set('limits.minRadius', 2500), ['limits', 'minRadius'], /minRadius is 2500/],
  ])('names %s, and the first that is taken gives a road', async (_, spoiling, path, naming) => {
    const spoiled = withChanges(good, [spoiling]);
    const { message, advice } = await adviceOn(spoiled);
    expect(message).toMatch(naming);
    expect(message).not.toContain('marsh');
    expect(advice[0].path.slice(0, path.length)).toEqual(path);
    expect(await hasRoad(withAdvice(spoiled, advice[0]))).toBe(true);
  });

  const ROAD = [
    [80, 100],
    [80, 400],
  ];
  const free = { ...plain, start: { along: ROAD }, end: { at: [560, 260], within: 20 } };

  it.each([
    ['a height in feet', set('end.at.2', Math.round(ground(560, 260) / 0.3048)), ['end', 'at', 2]],
    ['a line that takes no junction', set('limits.parentGradePercent', 0.1), ['limits', 'parentGradePercent']],
  ])('names %s with free ends, and leaves them free', async (_, spoiling, path) => {
    const sloping = set(
      'start.along',
      ROAD.map(([x, y], i) => [x, y, ground(x, 250) + i]),
    );
    const spoiled = withChanges(free, [sloping, spoiling]);
    const { advice } = await adviceOn(spoiled);
    expect(advice[0].path).toEqual(path);
    const site = await siteFromProblem(spoiled, '.');
    const mended = withAdvice(spoiled, advice[0]);
    expect(site.revised([advice[0]]).freeEnds).toEqual((await siteFromProblem(mended, '.')).problem.freeEnds);
    expect(await hasRoad(mended)).toBe(true);
  });

  it('comes with the error of solve, and mends two faults at once', async () => {
    const zone = { polygons: rectangle(wall, wall + 15, -10, 610), avoid: true };
    const spoiled = withChanges(plain, [set('start.2', feet), set('zones', [zone])]);
    const {
      advice: [first],
      message,
      timeRanOut,
    } = await failureOf(spoiled, {});
    expect([message, timeRanOut]).toEqual([expect.stringContaining('zones[0] ("zone 1") bars the way'), false]);
    expect([first.path, first.also[0].path]).toEqual([
      ['start', 2],
      ['zones', 0, 'avoid'],
    ]);
    expect(await hasRoad(withAdvice(spoiled, first))).toBe(true);
  });

  it("eases a limit of the paper's road", async () => {
    const limits = { maxClimbPercent: 2, maxOffset: 8 };
    const spoiled = { ...plain, standard: undefined, intersectionPoints: [], limits };
    const { advice } = await adviceOn(spoiled, {});
    const eased = advice.find(({ path }) => path[1] === 'maxClimbPercent');
    expect(eased.value).toBeLessThan(7);
    const { designs } = await solve(await loadProblem(withAdvice(spoiled, eased)), { evaluations: 100, threads: 1 });
    expect(designs).not.toEqual([]);
  });

  it('says that time ran out, and does not say that there is no road', async () => {
    const { message, advice, timeRanOut } = await failureOf(good, { seconds: 0.001 });
    expect(message).toMatch(/^Time ran out after 0.001 s, .* More --seconds may find one\.$/);
    expect([advice, timeRanOut]).toEqual([[], true]);
  });

  it('is tried on the very problem that the changed file gives', async () => {
    const written = { ...good, limits: { minRadius: 150 }, crossings: [{ lines: rectangle(300, 310), clearance: 3 }] };
    const site = await siteFromProblem(written, '.');
    for (const changes of [
      [set('limits.maxGradePercent', 1)],
      [set('limits.designSpeed', 30), set('limits.minRadius', null)],
      [set('end', [903.3, 411.7]), set('limits.maxGradePercent', 2)],
      [set('via.0', null), set('tieIns.start.azimuth', null), set('crossings.0.clearance', null)],
      [set('zones.0.avoid', false), set('zones.0.costPerMeter', 5)],
    ])
      expect(site.revised(changes)).toEqual((await siteFromProblem(withChanges(written, changes), '.')).problem);
    expect(site.revised([set('end', [550, 50])]), 'in the marsh').toBeNull();
  });
});
