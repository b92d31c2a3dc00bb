import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadSite, siteFromProblem } from '../../src/formats/site.js';
import { inspectTerrain } from '../../src/formats/terrain/inspection.js';
import { MAIN, ROOT, runCli } from '../support/cli.js';
import { GRID, saved, savedTiff } from '../support/input.js';

describe('inspect', () => {
  test('prints JSON, with samples in meters and null where there are none', async () => {
    const path = saved('grid.asc', GRID.replace(' 2 ', ' -9999 '));
    const at = ['500009,4200001', '500015,4200015', '-1,-2'].flatMap((point) => ['--at', point]);
    const { code, stdout, stderr } = await runCli([
      'inspect',
      path,
      '--json',
      '--crs',
      '2263',
      '--height-unit',
      'ft',
      ...at,
    ]);
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      columns: 3,
      rows: 2,
      crs: 'EPSG:2263',
      minHeight: 0.4572,
      maxHeight: 1.905,
      at: [{ x: 500_009, y: 4_200_001, sample: 1.2192 }, { sample: null }, { x: -1, y: -2, sample: null }],
    });
    expect(stderr).toContain('-9999 are taken as no data');
  });

  test('prints a summary for people', async () => {
    const { stdout } = await runCli(['inspect', join(ROOT, 'examples/jacksboro.tif')]);
    expect(stdout).toMatch(/300 columns × 300 rows.*EPSG:32616.*x 748035 to 757005.*longitude -84\.1/s);
  });

  test('exits 2 on a bad file, with no stack trace', async () => {
    const path = saved('grid.asc', GRID.slice(0, -8));
    expect(await runCli(['inspect', path])).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(/^[^\n]*truncated[^\n]*\n$/),
    });
  });
});

test('init prints the default problem, and its commented lines are valid too', async () => {
  const value = (column: number, row: number) => 100 + 3 * Math.sin(column / 5) + row / 4;
  const folder = dirname(
    savedTiff({ columns: 60, rows: 60, value, corner: [-123, 40], cell: 0.0002, geoKeys: { 1024: 2, 2048: 4326 } }),
  );
  const args = ['init', 'terrain.tif', '--from', '-122.996,39.996', '--to', '-122.992,39.993', '--nodata', '-5'];
  const { code, stdout } = await runCli(args, { cwd: folder });
  expect(code).toBe(0);
  const plain = { terrain: { path: 'terrain.tif', nodata: -5 }, start: [-122.996, 39.996], end: [-122.992, 39.993] };
  expect((await loadSite(saved('road.yaml', stdout, folder))).stored(folder)).toEqual(
    (await siteFromProblem(plain, folder)).stored(folder),
  );

  const enabled = stdout.replace(/^( *)# (?=(?!crs|unit|surface)\w+:( \S+)?( +#.*)?$| {2}- (?!.*geojson))/gm, '$1');
  const { problem } = await loadSite(saved('full.yaml', enabled, folder));
  expect([problem.zones.length, problem.via.length]).toEqual([1, 1]);
  expect(problem.intersectionPoints).toBeInstanceOf(Array);
});

test('init says so, and gives no boxes, where the default limits allow no road', async () => {
  const cliff = savedTiff({ columns: 12, rows: 6, value: (column) => (column < 6 ? 10 : 900) });
  const { code, stdout, stderr } = await runCli(['init', cliff, '--from', '500020,4199970', '--to', '500100,4199970']);
  expect([code, stdout.includes('{ x: [')]).toEqual([0, false]);
  expect(stderr).toContain('the default limits will need changing');
});

test.skipIf(process.platform === 'win32')(
  'init keeps a relative path only in the current folder, and a problem may be piped',
  () => {
    const folder = dirname(saved('grid.asc', GRID));
    const init = '"$0" "$1" init grid.asc --from 500006,4200010 --to 500024,4200010';
    const evaluate = '"$0" "$1" evaluate /dev/stdin none.json';
    saved('none.json', '{ "designs": [] }', folder);
    const { stdout } = spawnSync('sh', ['-c', `${init} > here.yaml && ${init} | ${evaluate}`, process.execPath, MAIN], {
      cwd: folder,
    });
    expect(readFileSync(join(folder, 'here.yaml'), 'utf8')).toMatch(/^ {2}path: grid\.asc /m);
    expect(JSON.parse(String(stdout))).toEqual({ designs: [] });
  },
);

const FORMATS = join(ROOT, '../shared/formats');

describe.skipIf(!existsSync(FORMATS))("other people's files", () => {
  test('every raster has the samples that GDAL reads', async () => {
    const expected = JSON.parse(readFileSync(join(FORMATS, 'expected.json'), 'utf8'));
    expect(Object.keys(expected).length).toBeGreaterThan(0);
    for (const [name, { columns, rows, at }] of Object.entries(expected)) {
      const inspection = await inspectTerrain(
        join(FORMATS, name),
        {},
        at.map(({ x, y }) => [x, y]),
      );
      const near = at.map(({ sample }) => ({ sample: sample === null ? null : expect.closeTo(sample, 2.7) }));
      expect(inspection, name).toMatchObject({ columns, rows, at: near });
    }
  });

  test.each(['landxml_indot_terrain.xml', 'landxml_inframodel_y10_surface.xml'])(
    '%s has the heights of its points',
    async (name) => {
      const points = [...readFileSync(join(FORMATS, name), 'latin1').matchAll(/<P id="\d+">([^<]*)</g)].map(
        ([, text]) => text.split(' ').map(Number),
      );
      const { at } = await inspectTerrain(
        join(FORMATS, name),
        {},
        points.map(([north, east]) => [east, north]),
      );
      const near = at.filter(({ sample }, i) => sample !== null && Math.abs(sample - points[i][2]) < 0.2);
      expect(near.length / points.length).toBeGreaterThan(0.75);
    },
  );
});
