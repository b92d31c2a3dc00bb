/** Small studies, through the library, the command, a cluster and the report. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect } from 'vitest';
import { corridorsOf } from '../../dist/coordinator/front/corridor-groups.js';
import { resolveSettings } from '../../dist/coordinator/run/settings.js';
import { StudyOptimization } from '../../dist/coordinator/run/study-optimization.js';
import { readCheckpoint } from '../../dist/coordinator/store/checkpoint.js';
import { siteFromProblem } from '../../dist/formats/site.js';
import { loadJob, siteOfJob } from '../../dist/formats/study/site.js';
import { evaluate, loadProblem, solve } from '../../dist/index.js';
import { NetworkModel } from '../../dist/shared/network/model.js';
import { TaskKind } from '../../dist/shared/tasks/kinds.js';
import { reportOfFile } from '../../dist/solving/stored-report.js';
import { StudyResults } from '../../dist/solving/study-results.js';
import { StudyRun } from '../../dist/solving/study-run.js';
import { createTaskRunner } from '../../dist/worker/tasks/runner.js';
import { fromDesign } from '../reference/alignment.mjs';
import { brokenLimits, price } from '../reference/audit.mjs';
import { readGrid } from '../reference/model.mjs';
import { CHROMIUM, openPage } from '../report/browser.js';
import { test } from '../support/broker.js';
import { ROOT, tempFolder } from '../support/cli.js';
import { PLANNING } from '../support/small-problem.js';
import { withThreadFaults } from '../support/thread-faults.mjs';

const SAMPLES = join(ROOT, 'test/fixtures/stored/study');
const PROBLEM = join(SAMPLES, 'study.yaml');
const TERRAIN = join(ROOT, 'test/fixtures/vectors/hills.asc');
const SETTINGS = { evaluations: 4000, seed: 5 };

const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), 'utf8'));
const repeatable = ({ cases, regret, leastRegret, evaluations }) => ({ cases, regret, leastRegret, evaluations });

/** Tasks are worked out on this thread, and each only once for all the tests. Results come back out of order. */
const answers = new Map<string, Float64Array>();
function evaluatorOf(site, threads: number, onTask = (_tasks: Float64Array) => {}) {
  const { run } = createTaskRunner(site);
  let count = 0;
  return {
    threads: () => threads,
    async evaluate(tasks: Float64Array) {
      onTask(tasks);
      for (let turns = (count++ * 7) % 11; turns > 0; turns--) await null;
      const key = `${site.name} ${tasks.join()}`;
      if (!answers.has(key)) answers.set(key, run(tasks));
      return answers.get(key).slice();
    },
  };
}

async function solveHere(site, settings, evaluator = evaluatorOf(site, 1), clock = undefined) {
  const optimization = new StudyOptimization(site, resolveSettings(settings), undefined, clock);
  await optimization.solve(evaluator);
  const study = new StudyResults(optimization, site);
  const results = site.study.cases.map((_, index) => study.caseAt(index, '.'));
  return { ...study.file('.'), results };
}

describe('a study of four cases', () => {
  let calm: Awaited<ReturnType<typeof solveHere>>;
  const kinds: number[][] = [[], [], [], []];
  beforeAll(async () => {
    const site = await loadJob(PROBLEM);
    calm = await solveHere(
      site,
      SETTINGS,
      evaluatorOf(site, 1, (tasks) => kinds[tasks.at(-1)].push(tasks[1])),
    );
  });

  test('shares its corridor searches, and keeps to its budget', () => {
    expect(kinds.filter((own) => own.includes(TaskKind.Route))).toHaveLength(2);
    for (const { evaluations } of calm.cases) expect(evaluations).toSatisfy((made) => made > 2000 && made <= 4000);
  });

  test('has the regrets that the model and the auditor give, and none below 0', async () => {
    const grid = { ...readGrid(TERRAIN), bilinear: true };
    const designs = calm.results.map(({ alternatives }) => alternatives[0]);
    expect(calm.regret.flat()).toContain(null);
    expect(Math.max(...calm.regret.flat())).toBeGreaterThan(10);
    for (const [j, { problem }] of calm.results.entries()) {
      const [terms, { totalCost }] = [{ ...problem, grid }, calm.cases[j]];
      const priced = await evaluate(await loadProblem(problem), designs);
      const audited = designs.map((design) => {
        const road = fromDesign(terms, design);
        const { earthworkCost, utilityCost } = price(terms, road);
        return Object.keys(brokenLimits(terms, road)).length > 0 ? null : earthworkCost + utilityCost;
      });
      for (const [i, { [j]: regret }] of calm.regret.entries()) {
        expect([priced[i].feasible, audited[i] !== null]).toEqual([regret !== null, regret !== null]);
        if (regret === null) continue;
        expect(regret).toSatisfy((own) => (i === j ? own === 0 : own >= 0));
        expect(priced[i].totalCost - totalCost).toBeCloseTo(regret, 2);
        expect(Math.abs(audited[i] - audited[j] - regret)).toBeLessThan(0.002 * totalCost);
      }
    }
  });

  test("gives a case that the clock left without a road the best of the others'", async () => {
    const site = await loadJob(PROBLEM);
    const optimization = new StudyOptimization(site, resolveSettings(SETTINGS));
    const stop = new AbortController();
    const stopAfterScouts = () => optimization.progress.round > 0 && stop.abort();
    await optimization.solve(evaluatorOf(site, 1, stopAfterScouts), stop.signal);
    optimization.search.stop();
    expect(optimization.progress.casesFeasible).toBe(2);
    await optimization.solve(evaluatorOf(site, 1));
    const results = new StudyResults(optimization, site);
    const bests = site.study.cases.map((_, index) => results.caseAt(index, '.').alternatives[0]);
    expect(bests.map(({ feasible }) => feasible)).toEqual([true, true, true, true]);
    expect(results.file('.').regret.map((row, index) => row[index])).toEqual([0, 0, 0, 0]);
  });

  test('gives the same on many threads, stopped and resumed time and again, and repeats no finished case', async () => {
    const [site, out] = [await loadJob(PROBLEM), tempFolder()];
    let [checkpoint, stops, afterDone] = [null, 0, 0];
    for (let run = await StudyRun.open({ site, settings: SETTINGS, out }); ; stops++) {
      const { search } = run.optimization;
      const done = search.state.cases.map(({ round }) => round > search.lastRound);
      const stop = new AbortController();
      let tasks = 0;
      const evaluator = evaluatorOf(site, 50, (task) => {
        if (done[task.at(-1)]) expect(task[1]).toBe(TaskKind.Compare);
        if (++tasks > 12 + stops) stop.abort();
      });
      afterDone += Number(done.includes(true));
      await run.search(evaluator, stop.signal).finally(() => run.folder.close());
      if (run.optimization.finished) {
        await run.writeResults();
        break;
      }
      checkpoint = readCheckpoint(join(out, 'checkpoint.bin'));
      run = await StudyRun.open({ site: await siteOfJob(checkpoint.problem, out), settings: {}, out, checkpoint });
    }
    expect([stops > 3, afterDone > 0]).toEqual([true, true]);
    expect(repeatable(readJson(out, 'study.json'))).toEqual(repeatable(calm));
  });

  test('gives the same on a cluster that loses a worker, and writes its folders and its report', async ({ rig }) => {
    const [{ url }, out] = [await rig.broker(), rig.newPath('out')];
    const flags = ['--evaluations', SETTINGS.evaluations, '--seed', SETTINGS.seed, '--metrics-port', 0];
    const coordinator = rig.roadfront(['solve', PROBLEM, '--nats', url, '--out', out, ...flags]);
    const lost = rig.worker(url, [], withThreadFaults({ after: 1, stallUntil: rig.newPath('never') }));
    await lost.says(/stalled/);
    expect(await coordinator.metrics()).toMatchObject({ roadfront_cases: 4, roadfront_cases_done: 0 });
    await lost.kill();
    rig.worker(url);
    expect(await coordinator.ended()).toBe(0);
    expect(repeatable(readJson(out, 'study.json'))).toEqual(repeatable(calm));
    expect(coordinator.stdout).toMatch(/^4 of 4 cases feasible.*Least worst regret: the design of case/s);
    expect(readFileSync(join(out, 'study.csv'), 'utf8').split('\n')[0]).toContain(
      'name,limits.maxGradePercent,costs.length,',
    );
    const folder = join(out, 'cases/3');
    expect(readdirSync(folder).sort()).toEqual(['front.csv', 'front.json', 'report.html']);
    const front = readJson(folder, 'front.json');
    expect((await siteFromProblem(front.problem, folder)).problem.costs.length).toBe(200);
    expect(await reportOfFile(join(folder, 'front.json'), front)).toContain('id="contents"');

    if (!CHROMIUM) return;
    const page = await openPage(pathToFileURL(join(out, 'report.html')).href);
    expect(await page.locator('#least-regret').textContent()).toContain(`case ${calm.leastRegret} (`);
    expect(await page.locator('#study-costs .plot').count()).toBe(6);
    await page
      .locator('#study-cases')
      .getByRole('button', { name: /^3 limits/ })
      .click();
    expect(await page.locator('#picked-case').textContent()).toContain(
      Math.round(calm.cases[3].totalCost).toLocaleString('en-US'),
    );
    expect(await page.locator('#study-cases').textContent()).toContain('breaks a limit');
  });

  test('under a clock gives every case a road and a like share, and ends in time', async () => {
    const site = await loadJob(PROBLEM);
    // Time passes with the work done, and not with this machine's speed.
    const clock = { seconds: 0, start() {}, stop() {} };
    const inner = evaluatorOf(site, 1);
    const evaluate = async (tasks) => {
      const results = await inner.evaluate(tasks);
      clock.seconds += (results[1] + ({ [TaskKind.Route]: 4400, [TaskKind.Reroute]: 1800 }[tasks[1]] ?? 15)) / 50;
      return results;
    };
    const { cases, finished, seconds } = await solveHere(site, { seconds: 1000 }, { ...inner, evaluate }, clock);
    expect([finished, cases.every(({ feasible }) => feasible)]).toEqual([true, true]);
    expect(seconds).toSatisfy((taken) => taken > 800 && taken < 1100);
    const shares = cases.map(({ evaluations }) => evaluations);
    expect(Math.min(...shares)).toBeGreaterThan(Math.max(...shares) / 3);
  });
});

test('a case with no road is marked, and the library solves the rest', async () => {
  const road = {
    standard: 'forest',
    terrain: TERRAIN,
    start: [500100, 4200180],
    end: [500160, 4200200],
    intersectionPoints: 0,
  };
  const cases = [
    { name: 'too high', set: { end: [500160, 4200200, 9000] } },
    { name: 'plain', set: { 'limits.maxGradePercent': 30 } },
  ];
  const problem = await loadProblem({ ...road, corridorWidth: 40, study: { cases } });
  expect(problem.cases).toEqual(['too high', 'plain']);
  await expect(solve(problem, { runs: 2 })).rejects.toThrow('runs is 2, which means nothing for a study');
  const study = await solve(problem, { evaluations: 300, threads: 1 });
  expect(study).toMatchObject({
    cases: [
      { feasible: false, totalCost: null, corridor: null, reason: expect.stringContaining('grade') },
      { feasible: true, corridor: 0 },
    ],
    regret: [
      [null, null],
      [null, 0],
    ],
    leastRegret: 1,
  });
  expect(study.results[0].designs).toEqual([]);
});

test("networks go on from each other, and their regrets are the model's", async () => {
  const { problem } = readJson(PLANNING, 'network.json');
  const site = await siteOfJob({ ...problem, study: { vary: { 'network.haulage': [0, 20] } } }, PLANNING, {
    name: 'net',
  });
  const laidOut = new Set();
  const evaluator = evaluatorOf(site, 1, (tasks) => tasks[1] === TaskKind.LayOut && laidOut.add(tasks.at(-1)));
  const { cases, regret, results } = await solveHere(site, { evaluations: 300, seconds: 20 }, evaluator, {
    seconds: 0.001,
    start() {},
    stop() {},
  });
  expect(laidOut.size).toBe(1);
  for (const [j, { totalCost }] of cases.entries())
    for (const [i, network] of results.entries()) {
      expect(regret[i][j]).toBeGreaterThanOrEqual(0);
      expect(new NetworkModel(site.study.siteOf(j)).evaluate(network).totalCost - totalCost).toBeCloseTo(
        regret[i][j],
        2,
      );
    }
});

test("a thread's memory does not grow with the cases", async () => {
  const { problem } = readJson(SAMPLES, 'study.json');
  const { study: _study, ...road } = problem;
  const site = await siteOfJob(
    { ...road, study: { vary: { 'costs.cut': Array.from({ length: 60 }, (_, i) => i) } } },
    SAMPLES,
  );
  const { run } = createTaskRunner(site);
  const sizes = site.study.cases.map((_, index) => {
    run(Float64Array.of(4, TaskKind.Compare, 0, index));
    return site.terrain.memory.buffer.byteLength;
  });
  expect(sizes[59]).toBe(sizes[0]);
  expect(() => run(Float64Array.of(4, TaskKind.Compare, 0, 60))).toThrow('Malformed task');
});

test('roads that are not distinct share a corridor, and the commonest comes first', () => {
  const at = (y: number) => ({ outline: Float64Array.of(0, y, 50, y, 100, y), separation: 10 });
  expect(corridorsOf([at(50), at(0), undefined, at(16), at(8)])).toEqual([1, 0, null, 0, 0]);
  expect(corridorsOf(Array.from({ length: 90 }, (_, i) => at((i % 3 ? 40 : 0) + i / 20)))).toEqual(
    Array.from({ length: 90 }, (_, i) => (i % 3 ? 0 : 1)),
  );
});

test('the stored samples open; after a change of an unreleased checkpoint, see scripts/write-fixtures.mjs', async () => {
  const sample = readJson(SAMPLES, 'study.json');
  expect((await loadProblem(join(SAMPLES, 'study.json'))).cases).toEqual(sample.cases.map(({ name }) => name));
  const [checkpoint, out] = [readCheckpoint(join(SAMPLES, 'checkpoint.bin')), tempFolder()];
  const site = await loadJob(PROBLEM);
  const run = await StudyRun.open({ site, settings: {}, out, checkpoint });
  await run.search(evaluatorOf(site, 1), new AbortController().signal).finally(() => run.folder.close());
  const { study } = await run.writeResults();
  for (const [index, { totalCost }] of sample.cases.entries())
    expect(Math.abs(study.cases[index].totalCost / totalCost - 1)).toBeLessThan(0.02);
  run.folder.removeRun();
  expect(existsSync(join(out, 'cases'))).toBe(false);
});
