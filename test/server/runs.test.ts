import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { decodeHeightsMessage } from '../../src/report/heights-message.js';
import { test } from '../support/broker.js';
import { runCli } from '../support/cli.js';
import { writeGeoTiff } from '../support/geotiff.js';
import { readFront } from '../support/small-problem.js';
import { startWorkbench } from '../support/workbench.js';

const isFinished = ({ phase }) => phase === 'finished';

test('a saved problem gives the same designs with solve, though the run was watched, interrupted and resumed', async () => {
  const first = await startWorkbench();
  const { draft } = await first.json('session');
  const marsh = [
    [500_280, 4_200_150],
    [500_320, 4_200_150],
    [500_300, 4_200_260],
  ];
  Object.assign(draft.problem, { limits: { minRadius: 25 }, zones: [{ polygons: marsh, avoid: true }] });
  await first.json('save', { draft, path: 'saved/marsh.yaml' });
  const flags = ['--seed', '7', '--evaluations', '16000', '--threads', '1', '--out', 'solved'];
  const solving = runCli(['solve', 'saved/marsh.yaml', ...flags], { cwd: first.folder });

  const { id } = await first.json('runs', { settings: { seed: 7, evaluations: 16_000 }, draft });
  expect((await first.call('runs', { settings: {}, draft })).text).toBe('A run is under way. Stop it first.');
  await first.statusWhen(({ revision }) => revision > 0);
  expect(await first.json(`runs/${id}`)).toMatchObject({ isFinished: false, contents: { name: 'road' } });
  first.child.kill('SIGINT');
  expect((await first.done).code).toBe(130);

  const second = await startWorkbench([], first);
  expect(await second.json('runs')).toMatchObject([{ id }]);
  expect((await second.json(`runs/${id}`)).isFinished).toBe(false);
  // As a run that is killed leaves its folder.
  rmSync(join(first.folder, 'runs', id, 'front.json'));
  expect(await second.json(`runs/${id}`)).toMatchObject({
    isFinished: false,
    hasFiles: false,
    contents: { name: 'road' },
  });
  await second.json(`runs/${id}/resume`, {});
  await second.statusWhen(isFinished);
  expect((await solving).code).toBe(0);
  expect(readFront(first.folder, 'runs', id).designs).toEqual(readFront(first.folder, 'solved').designs);
});

test('solves on a cluster, and tells its workers', async ({ rig }) => {
  const { url } = await rig.broker();
  const { json, statusWhen, folder } = await startWorkbench(['road.yaml', '--nats', url]);
  const { draft } = await json('session');
  const unstarted = await json('runs', { settings: {}, draft });
  expect(unstarted).toMatchObject({ phase: 'starting', workers: 0 });
  expect(await json('stop', {})).toMatchObject({ phase: 'stopped', evaluations: 0 });
  expect(await json(`runs/${unstarted.id}`)).toMatchObject({ contents: null });
  rig.worker(url, ['--threads', 2]);
  const { id } = await json('runs', { settings: { evaluations: 1500 }, draft });
  expect(await statusWhen(isFinished)).toMatchObject({ id, workers: 1, threads: 2 });
  expect(readFront(folder, 'runs', id).designs.length).toBeGreaterThan(0);
});

test('tells of bad settings, of bad zones among good ones and of a problem with no road in the words of solve', async () => {
  const { json, call, statusWhen } = await startWorkbench();
  const { draft } = await json('session');
  expect((await call('runs', { settings: { seed: 'one' }, draft })).text).toMatch(/^seed must be a whole number/);
  for (const terrain of ['a\0b', 'x'.repeat(300)])
    expect((await json('check', { ...draft, problem: { terrain } })).faults).toEqual([
      expect.stringContaining(terrain),
    ]);
  const ring = [
    [500_280, 4_200_150],
    [500_320, 4_200_150],
    [500_300, 4_200_260],
  ];
  const zones = [{ polygons: 'lost.geojson' }, { polygons: ring, cutCost: 'dear' }, { polygons: ring, avoid: true }];
  const crossings = [{ lines: 'lost.kml' }, { lines: ring }];
  expect(await json('check', { ...draft, problem: { ...draft.problem, zones, crossings } })).toMatchObject({
    faults: [/^zones\[1\].cutCost/, /^lost.geojson/, /^lost.kml/].map((fault) => expect.stringMatching(fault)),
    zones: [{ name: 'zone 3' }],
    crossings: [{ name: 'crossing 2' }],
  });
  const [section, limits] = [{ model: 'centerline' }, { maxGradePercent: 0.01, maxOffset: 0.01 }];
  Object.assign(draft.problem, { standard: undefined, intersectionPoints: [], section, limits });
  await json('runs', { settings: { evaluations: 300 }, draft });
  expect((await statusWhen(({ phase }) => /failed|finished/.test(phase))).fault).toMatch(/^No feasible design/);
  expect(await json('runs')).toMatchObject([{ phase: 'failed' }]);
});

test("saving keeps a file's comments, and replaces another file or a changed one only when told to", async () => {
  const { json, call, folder } = await startWorkbench();
  const { draft } = await json('session');
  Object.assign(draft.problem, { standard: 'rural', start: [500_090, 4_200_200], costs: { cut: 5 } });
  const saved = await json('save', { draft, path: 'road.yaml' });
  const text = readFileSync(join(folder, 'road.yaml'), 'utf8');
  expect(parse(text)).toEqual(draft.problem);
  expect(text).toMatch(/^# Over the hills\nstandard: rural # as the district asks\n[\s\S]*start: \[500090, 4200200\]/);

  writeFileSync(join(folder, 'other.yaml'), 'mine');
  expect((await call('save', { draft, path: 'other.yaml' })).status).toBe(409);
  expect(readFileSync(join(folder, 'other.yaml'), 'utf8')).toBe('mine');
  await json('save', { draft, path: 'other.yaml', replace: true });
  expect(readFileSync(join(folder, 'other.yaml'), 'utf8')).toBe(text);

  const again = { draft: { ...draft, ...saved }, path: 'road.yaml' };
  expect(await json('save', again)).toEqual(saved);
  const edited = `${text}corridorWidth: 250\n`;
  writeFileSync(join(folder, 'road.yaml'), edited);
  expect(await call('save', again)).toMatchObject({ status: 409, text: expect.stringContaining('has changed since') });
  expect(readFileSync(join(folder, 'road.yaml'), 'utf8')).toBe(edited);
  await json('save', { ...again, replace: true });
  expect(readFileSync(join(folder, 'road.yaml'), 'utf8')).toBe(text);
});

test('a dropped problem finds its files beside it, or else in the folder', async () => {
  const { json, call, folder } = await startWorkbench();
  const upload = async (name: string) =>
    JSON.parse(
      (await call(`uploads/one/${name}`, undefined, { method: 'PUT', body: readFileSync(join(folder, name)) })).text,
    );
  const path = await upload('road.yaml');
  expect((await json('open', { path })).problem.terrain).toBe('hills.tif');
  await upload('hills.tif');
  expect((await json('open', { path })).problem.terrain).toBe('uploads/one/hills.tif');
});

test('gives the relief of any window, at no more than the size asked for and no finer than the terrain', async () => {
  const { address, token, folder } = await startWorkbench();
  const plane = (x: number, y: number) => 100 + (x - 500_000) / 8 + (4_200_000 - y) / 16;
  const value = (column: number, row: number) => plane(500_001 + 2 * column, 4_199_999 - 2 * row);
  writeGeoTiff(join(folder, 'plane.tif'), { columns: 700, rows: 500, cell: 2, tile: 64, value });
  for (const [x, y, spacing] of [
    [[0, 1e6], [0, 1e7], 1398 / 49],
    [[500_100, 500_130], [4_199_500, 4_199_520], 2],
  ]) {
    const body = JSON.stringify({ terrain: 'plane.tif', window: { x, y }, columns: 50, rows: 50 });
    let answer: { grid; heights; share };
    do {
      const response = await fetch(new URL(`/api/relief?token=${token}`, address), { method: 'POST', body });
      answer = decodeHeightsMessage(await response.arrayBuffer());
    } while (answer.share < 1);
    const { west, south, dx, dy, columns } = answer.grid;
    const errors = [...answer.heights].map((height, i) =>
      Math.abs(height - plane(west + (i % columns) * dx, south + Math.floor(i / columns) * dy)),
    );
    expect(dx).toBeCloseTo(spacing as number);
    // Half a cell's rise.
    expect(Math.max(...errors)).toBeLessThan(0.19);
  }
});
