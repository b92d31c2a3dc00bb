/** What every solver must do under a standard, and the parts that the memetic search is made of. */
import { Packr } from 'msgpackr';
import { describe, expect, it } from 'vitest';
import { asFinished } from '../../src/coordinator/solvers/given-roads.js';
import { mergeResult } from '../../src/coordinator/solvers/incumbent.js';
import { createSolver } from '../../src/coordinator/solvers/index.js';
import { SOLVER_NAMES } from '../../src/coordinator/solvers/solver.js';
import { Steps } from '../../src/coordinator/solvers/steps.js';
import { Random } from '../../src/shared/random.js';
import { designOf } from '../../src/shared/road/record.js';
import { RecordWriter } from '../../src/shared/tasks/records.js';
import { readStepResults, writeStep } from '../../src/shared/tasks/step.js';
import { createTaskRunner } from '../../src/worker/tasks/runner.js';
import { drive, forSeeds, hills } from '../support/roads.js';
import { designsOf, reconnoitered, reconnoiteredFast } from '../support/solve.js';
import { expectAudited, underStandard } from '../support/standard-search.js';

const packr = new Packr({ moreTypes: true, useRecords: false });
const road = underStandard({ surface: hills(5, 12, 0.1) }, { tieIns: { start: { azimuth: 70, gradePercent: 1 } } });
const { solve, start, run, reconnaissance } = reconnoitered(road);

function tasksOf(...steps) {
  const tasks = new RecordWriter();
  for (const step of steps) writeStep(tasks, step);
  return tasks.take();
}

describe.each(SOLVER_NAMES)('%s under a standard', (name) => {
  const settings = {
    evaluations: name === 'bilevel' ? 5000 : 1200,
    weights: 3,
    population: name === 'ga' ? 30 : undefined,
  };
  let undisturbed = [];

  it('gives a front that the auditor accepts, at the costs that it saw', () => {
    const solver = solve(name, settings);
    undisturbed = designsOf(road, solver);
    expect(undisturbed.length).toBeGreaterThan(1);
    expect(undisturbed.map(({ earthworkCost }) => earthworkCost)).toEqual(
      solver.front().map(({ earthworkCost }) => earthworkCost),
    );
    for (const design of [undisturbed[0], undisturbed.at(-1)]) expectAudited(road, design);
  });

  it('lowers and straightens a road that bends on a needless bank', () => {
    const level = underStandard({ surface: () => 100 });
    const bank = asFinished(level.model, {
      points: [{ x: 300, y: 260, radius: 200, spiral: 0 }],
      profile: [120, 360].map((station) => ({ station, elevation: 101.5, curve: 40 })),
      structures: [],
    });
    const solver = createSolver(
      name,
      level.model,
      { roads: [bank], isGiven: true },
      { ...settings, seed: 1, evaluations: 1200 },
    );
    drive(solver, createTaskRunner(level.job).run);
    const least = (key) => Math.min(...solver.front().map((member) => member[key]));
    expect(least('earthworkCost')).toBeLessThan(0.5 * bank.earthworkCost);
    expect(least('utilityCost')).toBeLessThan(0.98 * bank.utilityCost);
  });

  it('goes on exactly from a saved state, whatever the thread did in between', () => {
    let solver = start(name, settings);
    for (let outstanding = drive(solver, run, 0); outstanding.length > 0; ) {
      solver = start(name, settings, packr.unpack(Buffer.from(packr.pack(solver.save()))));
      outstanding = drive(solver, run, 2, outstanding);
    }
    expect(designsOf(road, solver)).toEqual(undisturbed);
  });

  it('searches otherwise with another seed', () => {
    expect(designsOf(road, solve(name, { ...settings, seed: 2 }))).not.toEqual(undisturbed);
  });
});

describe('steps', () => {
  it('are refused when malformed, and leave the thread fit for more', () => {
    const steps = new Steps(road.problem, new Random(1));
    const [{ road: first }, { road: second }] = reconnaissance.roads;
    const good = [
      { ...steps.hop(first, steps.stretch(first, 3, 4)), evaluations: 20 },
      steps.recombine(first, second.record),
    ].map((step) => tasksOf(step));
    const expected = good.map(run);
    forSeeds(80, (seed) => {
      const random = new Random(seed);
      const tasks = good[seed % 2].slice();
      tasks[random.below(random.uniform() < 0.5 ? 20 : tasks.length)] = [Number.NaN, -1, 0, 1e300, 2.5, 3000][
        random.below(6)
      ];
      try {
        run(tasks);
      } catch (error) {
        expect(error.message).toMatch(/^Malformed/);
      }
    });
    expect(good.map(run)).toEqual(expected);
  });

  it('on stretches apart add up when they are merged', () => {
    const long = underStandard({ surface: hills(5, 16, 0), columns: 301 }, { end: [2940, 200] });
    const { run: runLong } = reconnoiteredFast(long);
    const steps = new Steps(long.problem, new Random(1));
    const [{ road: base }] = readStepResults(
      runLong(tasksOf({ ...steps.start(false), evaluations: 0, finishes: false })),
    );
    const points = base.record[0];
    const hops = [
      { fixedAtStart: 0, fixedAtEnd: points - 4 },
      { fixedAtStart: points - 4, fixedAtEnd: 0 },
      { fixedAtStart: 0, fixedAtEnd: points - 4 },
    ].map((stretch) => ({ ...steps.hop(base, stretch), evaluations: 900, finishes: false }));
    const [first, last, rival] = readStepResults(runLong(tasksOf(...hops))).map((result) => result.road);
    const merged = (...results) => {
      const version = { road: base, number: 0 };
      const incumbent = { latest: version, history: [] };
      for (const [changed, gain] of results) mergeResult(incumbent, version, changed, gain);
      return incumbent.latest.road;
    };
    const figures = ({ record }) => long.model.evaluate(designOf(record));
    const both = figures(merged([first, 1], [last, 1]));
    for (const key of ['length', 'cut', 'turning']) {
      const [before, one, other] = [base, first, last].map((each) => figures(each)[key]);
      expect([one, other]).not.toContain(before);
      expect(both[key] / (one + other - before)).toBeCloseTo(1, 4);
    }

    // Of two changes to one stretch the greater gain stands, whichever came first, and the change elsewhere stays.
    const lengthOf = (...results) => figures(merged(...results)).length;
    expect(lengthOf([rival, 1], [last, 1])).not.toBeCloseTo(both.length, 3);
    expect(lengthOf([first, 2], [last, 1], [rival, 1])).toBeCloseTo(both.length, 6);
    expect(lengthOf([rival, 1], [last, 1], [first, 2])).toBeCloseTo(both.length, 6);
  });
});
