/** Checkpoints that release 696ef59 wrote. */
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createOptimization, frontOf } from '../../src/coordinator/run/road-optimization.js';
import { resolveSettings } from '../../src/coordinator/run/settings.js';
import { writeAtomically } from '../../src/coordinator/store/atomic-file.js';
import { encodeCheckpoint, readCheckpoint, requireSameRun } from '../../src/coordinator/store/checkpoint.js';
import { fingerprintOf } from '../../src/coordinator/store/fingerprint.js';
import { migrateOptimization } from '../../src/coordinator/store/format-1/migrate.js';
import { loadSite, siteFromProblem } from '../../src/formats/site.js';
import { RoadModel } from '../../src/shared/road/road-model.js';
import { createTaskRunner } from '../../src/worker/tasks/runner.js';
import { runCli, tempFolder } from '../support/cli.js';
import { rectangle } from '../support/roads.js';
import { readFront, STORED, smallProblemFolder } from '../support/small-problem.js';

const FORMAT_1 = join(STORED, 'format-1');
const BUDGET = 2000;

/** `changes` stand for a model that has changed more than the real one has. */
async function migrate(folder: string, name: string, changes = {}, settingChanges = {}) {
  const checkpoint = readCheckpoint(join(folder, `checkpoint-${name}.bin`));
  const site = await siteFromProblem({ ...checkpoint.problem, ...changes }, folder);
  const settings = { ...checkpoint.settings, ...settingChanges };
  const road = new RoadModel(site);
  const { run } = createTaskRunner(site);
  const evaluator = { evaluate: async (tasks) => run(tasks) };
  const { optimization: saved, note } = await migrateOptimization(
    checkpoint.earlierOptimization,
    settings,
    road,
    evaluator,
  );
  const optimization = createOptimization(road, settings, saved);
  const finish = async () => {
    await optimization.solve(evaluator);
    return frontOf(optimization, road, site, folder);
  };
  return { old: checkpoint.earlierOptimization, road, optimization, note, finish };
}

function expectPricedByToday({ optimization, road }) {
  for (const { solver } of optimization.runs) {
    expect(solver.front().length).toBeGreaterThan(0);
    for (const member of solver.front()) {
      const { feasible, earthworkCost } = road.evaluate(member.design());
      expect([feasible, member.earthworkCost]).toEqual([true, expect.closeTo(earthworkCost, 3)]);
    }
  }
}

function expectBudgetSpent({ runs }) {
  for (const { solver, evaluations, front, failedPricing } of runs) {
    expect([front.length > 0, failedPricing], solver).toEqual([true, 0]);
    // A descent ends when it finds nothing more.
    expect(evaluations, solver).toBeGreaterThanOrEqual(solver === 'ws' ? 1300 : BUDGET);
    expect(evaluations, solver).toBeLessThan(1.1 * BUDGET);
  }
}

describe('a run of the earlier release', () => {
  it.each([
    ['bilevel', 'front'],
    ['ga', 'front'],
    ['dms', 'list'],
    ['ws', 'known'],
  ])('keeps every design of %s where the model is as it was', async (name, key) => {
    const { old, optimization, note } = await migrate(STORED, name);
    const { evaluations, [key]: stored } = old.runs[0].state;
    const costs = ({ earthworkCost, utilityCost }) => [earthworkCost, utilityCost];
    expect(optimization.runs[0].solver.front().map(costs)).toEqual(
      stored.map((member) => costs(member).map((cost) => expect.closeTo(cost, 3))),
    );
    expect([optimization.evaluations, note]).toEqual([evaluations, expect.stringContaining('Now infeasible: 0.')]);
  });

  it.each(['ground', 'tin'])('on %s is priced again, and goes on to its budget', async (name) => {
    const migrated = await migrate(FORMAT_1, name);
    expectPricedByToday(migrated);
    expect(migrated.optimization.runs.map(({ solver }) => solver.evaluations)).toEqual(
      migrated.old.runs.map(({ state }) => state.evaluations),
    );
    expect(migrated.note).toContain(`priced again: ${name === 'tin' ? 54 : 55}.`);
    expectBudgetSpent(await migrated.finish());
  });

  it('gives the plans of bilevel new profiles when the heights have moved', async () => {
    const migrated = await migrate(STORED, 'bilevel', {
      start: [500057, 4200308, 522],
    });
    const { length } = migrated.old.runs[0].state.front;
    expect(migrated.note).toContain(`Now infeasible: ${length}. Of those, repaired: ${length}.`);
    expectPricedByToday(migrated);
  });

  const wall = { zones: [{ polygons: rectangle(500280, 500320, 4200090, 4200700), avoid: true }], limits: {} };
  it('goes on and finds designs when its whole front is infeasible', async () => {
    const migrated = await migrate(FORMAT_1, 'ground', wall);
    expect(migrated.note).toMatch(/priced again: 55\. Now infeasible: 55\..*from a new start: 3\./);
    expectPricedByToday(migrated);
    expectBudgetSpent(await migrated.finish());
  });

  it.each([{ evaluations: 1000 }, { seconds: 0.001 }])(
    'still ends with designs when %j is spent too',
    async (spent) => {
      const { runs } = await (await migrate(FORMAT_1, 'ground', wall, spent)).finish();
      expect(runs.map(({ front }) => front.length > 0)).toEqual([true, true, true, true]);
    },
  );
});

it('a resumed run that finds no design leaves the earlier front where it is', async () => {
  const cwd = smallProblemFolder({ start: [500057, 4200308, 500], end: [500552, 4200316, 900] });
  const site = await loadSite(join(cwd, 'road.json'));
  const settings = resolveSettings({ evaluations: 100 });
  const optimization = createOptimization(new RoadModel(site), settings).save();
  const about = { name: site.name, problem: site.stored(cwd), fingerprint: fingerprintOf(site), settings };
  await writeAtomically(join(cwd, 'checkpoint.bin'), encodeCheckpoint({ ...about, optimization }));
  cpSync(join(STORED, 'front.json'), join(cwd, 'front.json'));
  expect((await runCli('solve --resume --out . --threads 1'.split(' '), { cwd })).code).toBe(3);
  expect(readFront(cwd)).toEqual(readFront(STORED));
});

describe('terrain that is now read differently', () => {
  const copied = () => {
    const cwd = tempFolder();
    cpSync(FORMAT_1, cwd, { recursive: true });
    return cwd;
  };

  it('is resumed from the problem file or from the checkpoint alone, with a note, and then again', async () => {
    const cwd = copied();
    mkdirSync(join(cwd, 'out'));
    for (const folder of ['out', '.']) cpSync(join(cwd, 'checkpoint-tin.bin'), join(cwd, folder, 'checkpoint.bin'));
    const resume = (line: string) => runCli(`solve ${line} --resume --threads 1`.split(' '), { cwd });

    const withFile = await resume('tin.yaml --out out');
    expect(withFile.stderr).toMatch(/earlier release.*read differently.*start is now at a height of .*, not 923.77 m/);
    expect(withFile.stderr).toContain('Stored designs priced again: 54.');
    expectBudgetSpent(readFront(cwd, 'out'));
    expect(await resume('tin.yaml --out out')).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/earlier/) });

    expect((await resume('--out .')).stderr).toContain('The start keeps its height of 923.77 m.');
    expectBudgetSpent(readFront(cwd));
  });

  it.each([
    ['tin.xml', '4200003.3 500007.7 9', '4200003.3 500007.7 8', 'the terrain has'],
    ['tin.yaml', '500057,', '500058,', 'problem (start) has'],
    ['tin.yaml', '4200196]', '4200196, 957]', 'problem (end) has'],
    ['tin.yaml', 'terrain: tin.xml', 'terrain: { path: tin.xml, cellSize: 3 }', 'the terrain has'],
    ['tin.yaml', 'segments', 'costs: { cut: 5 }\nsegments', 'problem (costs) has'],
    [
      'tin.yaml',
      'segments',
      `zones: [{ polygons: ${JSON.stringify(rectangle(500100, 500110, 4200010, 4200020))}, avoid: true }]\nsegments`,
      'problem (zones) has',
    ],
  ])('does not hide a change in %s, from %j to %j', async (file, from, to, message) => {
    const cwd = copied();
    writeFileSync(join(cwd, file), readFileSync(join(cwd, file), 'utf8').replace(from, to));
    const site = await loadSite(join(cwd, 'tin.yaml'));
    const checkpoint = readCheckpoint(join(cwd, 'checkpoint-tin.bin'));
    expect(() => requireSameRun(checkpoint, fingerprintOf(site), {}, site)).toThrow(message);
  });
});
