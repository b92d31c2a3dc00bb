import { mkdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import proj4 from 'proj4';
import { describe, expect, test } from 'vitest';
import { loadSite, siteFromProblem } from '../../src/formats/site.js';
import type { Point2 } from '../../src/shared/problem.js';
import { groundHeight } from '../../src/shared/road/ground.js';
import { RoadModel } from '../../src/shared/road/road-model.js';
import type { Site } from '../../src/shared/site.js';
import { tileHeights } from '../../src/shared/terrain/terrain.js';
import { groundAt, readProblem } from '../reference/model.mjs';
import { ROOT, tempFolder } from '../support/cli.js';
import type { GeoTiff } from '../support/geotiff.js';
import { refusal, saved, savedTiff } from '../support/input.js';

const US_FOOT = 1200 / 3937;
const [EAST, NORTH] = [560_000, 4_400_000];
const ground = ([x, y]: number[]) => 300 + 12 * Math.sin((x - EAST) / 170) + 9 * Math.cos((y - NORTH) / 130);
const local = (east: number, north: number): Point2 => [EAST + east, NORTH + north];

interface Form {
  /** From UTM zone 10 to the file's coordinates, and back. */
  to: (point: Point2) => Point2;
  from: (point: Point2) => Point2;
  cell: number;
  heightUnit?: number;
  geoKeys?: GeoTiff['geoKeys'];
}
const projected = (code: string) => {
  const { forward, inverse } = proj4('EPSG:32610', code);
  return { to: (point: Point2) => forward(point), from: (point: Point2) => inverse(point) };
};
const FORMS: Record<string, Form> = {
  meters: { to: (point) => point, from: (point) => point, cell: 5 },
  feet: {
    to: ([x, y]) => [x / US_FOOT, y / US_FOOT],
    from: ([x, y]) => [x * US_FOOT, y * US_FOOT],
    cell: 16,
    heightUnit: US_FOOT,
    geoKeys: { 1024: 1, 3072: 32610, 3076: 9003 },
  },
  degrees: { ...projected('EPSG:4326'), cell: 0.00006, geoKeys: { 1024: 2, 2048: 4326 } },
  'Web Mercator': { ...projected('EPSG:3857'), cell: 6.5, geoKeys: { 1024: 1, 3072: 3857 } },
};

/** The same hills, about 1.4 km across, and a road over them, in one form. */
function problemIn(name: string, changes: Partial<GeoTiff> = {}) {
  const { to, from, cell, heightUnit = 1, geoKeys } = FORMS[name];
  const corner = to(local(-200, 1100));
  const value = (column: number, row: number) =>
    ground(from([corner[0] + (column + 0.5) * cell, corner[1] - (row + 0.5) * cell])) / heightUnit;
  const terrain = savedTiff({ columns: 280, rows: 270, value, corner, cell, geoKeys, ...changes });
  return { terrain, start: to(local(0, 0)), end: to(local(900, 800)) };
}

const square = (east: number, north: number, half: number) =>
  [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([u, v]) => local(east + u * half, north + v * half));
const tilesOf = ({ terrain }: Site) =>
  terrain.tiles.map((_, slot) => Buffer.from(tileHeights(terrain, slot).slice().buffer).toString('base64'));

test("the ground is the reference model's, bit for bit at the samples", async () => {
  const path = join(ROOT, 'test/fixtures/vectors/random.json');
  const [{ terrain, problem }, { grid, start }] = [await loadSite(path), readProblem(path)];
  expect(terrain.grid).toMatchObject({ west: grid.west, south: grid.south, dx: grid.cell, columns: grid.columns });
  expect(tileHeights(terrain, 0).slice(0, grid.columns)).toEqual(grid.heights.slice(0, grid.columns));
  expect(problem.start[2]).toBeCloseTo(start[2], 6);
  expect(groundHeight(terrain, 'centerline', start[0] + 33, start[1] + 7)).toBeCloseTo(
    groundAt(grid, start[0] + 33, start[1] + 7),
    6,
  );
});

describe.each(Object.keys(FORMS))('terrain in %s', (name) => {
  const { to } = FORMS[name];

  test('prices a road as the same ground in meters does', async () => {
    const design = { points: [{ x: EAST + 600, y: NORTH + 150, radius: 120 }], elevations: Array(10).fill(305) };
    const sites = await Promise.all([name, 'meters'].map((form) => siteFromProblem(problemIn(form), '.')));
    const [priced, inMeters] = sites.map((site) => new RoadModel(site).evaluate(design));
    expect(inMeters.earthworkCost).toBeGreaterThan(1e5);
    expect(Number(priced.earthworkCost) / Number(inMeters.earthworkCost)).toBeCloseTo(1, 2.5);
    expect(priced.length).toBeCloseTo(Number(inMeters.length), 2);
    expect(sites[0].frame.cadUnit).toBe(name === 'feet' ? 'us-ft' : 'm');
    const lonLat = FORMS.degrees.to(local(0, 0));
    for (const axis of [0, 1]) expect(sites[0].frame.toLonLat?.(local(0, 0))[axis]).toBeCloseTo(lonLat[axis], 8);
  });

  test('is stored as a problem that loads back the same, from another folder', async () => {
    const problem = problemIn(name);
    const ring = square(400, 400, 50).map(FORMS.degrees.to);
    saved(
      'pond.geojson',
      JSON.stringify({ type: 'Polygon', coordinates: [[...ring, ring[0]]] }),
      dirname(problem.terrain),
    );
    const [low, high] = [to(local(500, 100)), to(local(700, 300))];
    const full = {
      ...problem,
      intersectionPoints: [{ x: [low[0], high[0]], y: [low[1], high[1]] }],
      limits: { designSpeed: 30, maxGradePercent: 0.5 },
      zones: [
        { polygons: 'pond.geojson', avoid: true },
        { polygons: square(700, 500, 80).map(to), cutCost: 20 },
      ],
      via: [{ at: [...to(local(600, 200)), 310], within: 30 }],
    };
    const site = await siteFromProblem(full, dirname(problem.terrain));
    expect(site.problem.zones[0].polygons[0][0].flat()).toEqual(
      square(400, 400, 50)
        .flat()
        .map((value) => expect.closeTo(value, 3)),
    );
    expect(site.problem.via[0].at).toEqual([...local(600, 200), 310].map((value) => expect.closeTo(value, 3)));
    const folder = tempFolder();
    const again = await loadSite(
      saved('front.json', JSON.stringify({ problem: site.stored(folder), designs: [] }), folder),
    );
    expect(JSON.stringify(again.problem)).toBe(JSON.stringify(site.problem));
    expect([again.terrain.grid, again.frame.crs, tilesOf(again)]).toEqual([
      site.terrain.grid,
      site.frame.crs,
      tilesOf(site),
    ]);
    expect(again.stored(folder)).toEqual(site.stored(folder));
  });
});

test.each<[string, number[]]>([
  ['south up', [5, 0, 0, 5]],
  ['east first', [-5, 0, 0, -5]],
  ['turned', [4, 3, 3, -4]],
])('a grid that is %s gives the same ground', async (_, [a, b, c, d]) => {
  const origin = local(-150 * (a + b), -150 * (c + d));
  const value = (i: number, j: number) =>
    ground([origin[0] + a * (i + 0.5) + b * (j + 0.5), origin[1] + c * (i + 0.5) + d * (j + 0.5)]);
  const tags: GeoTiff['tags'] = {
    33550: null,
    34264: [12, [a, b, 0, origin[0], c, d, 0, origin[1], 0, 0, 0, 0, 0, 0, 0, 1]],
  };
  const terrain = savedTiff({ columns: 300, rows: 300, value, tags });
  const { problem } = await siteFromProblem({ terrain, start: local(-510, 33), end: local(620, -55) }, '.');
  for (const end of [problem.start, problem.end]) expect(end[2]).toBeCloseTo(ground(end), 1.5);
});

test('cellSize resamples, and neighboring tiles agree on the samples that they share', async () => {
  const problem = problemIn('degrees');
  const { terrain } = await siteFromProblem({ ...problem, terrain: { path: problem.terrain, cellSize: 4 } }, '.');
  expect([terrain.grid.dx, terrain.tiles.length]).toEqual([4, 4]);
  const [west, east] = [0, 1].map((slot) => tileHeights(terrain, slot));
  expect(west.filter((_, i) => i % 257 === 256)).toEqual(east.filter((_, i) => i % 257 === 0));
  expect(groundHeight(terrain, 'ground', ...local(821, 640))).toBeCloseTo(ground(local(821, 640)), 1.5);
});

test('a stored problem finds a terrain that has moved, and refuses one that has changed', async () => {
  const problem = problemIn('meters');
  const stored = (await siteFromProblem(problem, '.')).stored('.');
  const moved = join(tempFolder(), 'moved.tif');
  renameSync(problem.terrain, moved);
  expect(await refusal(siteFromProblem(stored, '.'))).toMatch(/there is no file.*--terrain/);
  expect((await siteFromProblem(stored, '.', { terrainPath: moved })).problem.start[2]).toBeCloseTo(309, 1);
  const changed = saved('changed.tif', readFileSync(moved).fill(0, 100, 104));
  expect(await refusal(siteFromProblem(stored, '.', { terrainPath: changed }))).toMatch(
    /not the terrain that this problem was solved on/,
  );
});

test('a stored path holds by whichever link its folder is reached', async () => {
  const real = join(tempFolder(), 'deep/down');
  mkdirSync(real, { recursive: true });
  const link = join(tempFolder(), 'link');
  symlinkSync(real, link, 'junction');
  const site = await siteFromProblem(problemIn('meters'), '.');
  for (const folder of [link, real])
    expect((await siteFromProblem(site.stored(link), folder)).problem).toEqual(site.problem);
});

test('settings that were probably not meant get a note', async () => {
  const problem = problemIn('meters');
  const odd = {
    start: [...problem.start, 1014],
    limits: { maxGradePercent: 0.15 },
    zones: [{ polygons: square(400, 0, 10) }],
  };
  const { notes } = await siteFromProblem({ ...problem, ...odd }, '.');
  expect(notes.join('\n')).toMatch(/zones\[0\].*changes nothing.*z of 1014 m.*309\.0 m.*for 15%, write 15/s);
});

describe('a place where no road can be', () => {
  const EXTENT = 'spans x 559802.5 to 561197.5, y 4399752.5 to 4401097.5.';

  test.each<[object, string[]]>([
    [{ start: [1, 2] }, ['start is [1, 2], which is off the terrain', EXTENT]],
    [{ end: [NORTH, EAST] }, ['end is [4400000, 560000]', EXTENT, 'swapped', '[560000, 4400000]']],
    [{ end: FORMS.degrees.to(local(9, 9)).toReversed() }, ['longitude and latitude', '[560009, 4400009]']],
    [{ end: local(0, 0) }, ['the same place as start']],
    [{ end: local(-190, 1090) }, ['end is [559810, 4401090], on a hole', EXTENT]],
    [{ via: [{ at: local(-300, 0) }] }, ['via[0].at is [559700, 4400000], which is off the terrain']],
    [{ intersectionPoints: [{ x: [0, 1], y: [0, 1] }] }, ['intersectionPoints[0] spans x 0 to 1', EXTENT]],
    [
      { zones: [{ name: 'bog', polygons: square(0, 0, 9), avoid: true }] },
      ['start is [560000, 4400000], which is inside zones[0] ("bog")'],
    ],
    [
      { zones: [{ polygons: square(300, 0, 50), avoid: true }], via: [{ at: local(300, 0) }] },
      ['via[0].at', 'inside zones[0]'],
    ],
    [
      { zones: [{ name: 'bog', polygons: square(9000, 0, 9) }] },
      ['zones[0] ("bog") lies wholly off the terrain', EXTENT],
    ],
    [{ zones: [{ polygons: square(300, 0, 9).map(([x, y]) => [y, x]) }] }, ['swapped']],
  ])('%j', async (changes, parts) => {
    const problem = problemIn('meters', { value: (column, row) => (column < 5 && row < 5 ? Number.NaN : 1) });
    const message = await refusal(siteFromProblem({ ...problem, ...changes }, '.', { file: 'road.yaml' }));
    for (const part of ['road.yaml: ', ...parts]) expect(message).toContain(part);
  });
});

describe('zones', () => {
  const zoneOf = async (polygons: unknown) =>
    (await siteFromProblem({ ...problemIn('meters'), zones: [{ polygons, avoid: true }] }, '.')).problem.zones[0];
  const file = (content: object) => saved('bog.geojson', JSON.stringify(content));
  const feature = (type: string, coordinates: unknown) => ({ type: 'Feature', geometry: { type, coordinates } });
  const withHole = [square(0, 0, 100), square(0, 0, 30)];

  test('may be written as a ring, a ring with holes or a list, and a start may lie in a hole', async () => {
    const ring = square(400, 0, 10);
    expect((await zoneOf([...ring, ring[0]])).polygons).toEqual([[ring]]);
    expect((await zoneOf(withHole)).polygons).toEqual([withHole]);
    expect((await zoneOf([withHole, [ring]])).polygons).toEqual([withHole, [ring]]);
    expect(await refusal(zoneOf([ring, square(600, 0, 10)]))).toMatch(
      /polygons\[1\] would be a hole, but lies outside/,
    );
    expect(await refusal(zoneOf(ring.slice(2)))).toMatch(/zones\[0\]\.polygons is .* three different corners/);
  });

  test("in GeoJSON may be in the terrain's coordinates, and those off the terrain are left out", async () => {
    const features = [feature('MultiPolygon', [withHole, [square(9000, 0, 5)]]), { type: 'Feature', geometry: null }];
    expect(await zoneOf(file({ type: 'FeatureCollection', features }))).toEqual({
      name: 'bog',
      polygons: [withHole],
      avoid: true,
    });
  });

  test('in GeoJSON may name a CRS', async () => {
    const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::3857' } };
    const { polygons } = await zoneOf(
      file({ ...feature('Polygon', [square(400, 0, 10).map(FORMS['Web Mercator'].to)]), crs }),
    );
    expect(polygons[0][0][0]).toEqual(local(390, -10).map((value) => expect.closeTo(value, 3)));
  });

  test('may be 50,000 polygons', async () => {
    const many = Array.from({ length: 50_000 }, (_, i) => [
      square(50 + 3 * (i % 250), 50 + 3 * Math.floor(i / 250), 1),
    ]);
    expect((await zoneOf(file(feature('MultiPolygon', many)))).polygons.length).toBe(50_000);
  });

  test('in longitude and latitude are not taken for meters on a local grid', async () => {
    const terrain = savedTiff({ columns: 20, rows: 20, corner: [0, 200], value: () => 1, tags: { 34735: null } });
    const zoneOnGrid = (size: number) => {
      const zones = [
        {
          polygons: file(
            feature('Polygon', [
              [
                [12, 42],
                [12 + size, 42],
                [12, 42 + size],
              ],
            ]),
          ),
          avoid: true,
        },
      ];
      return siteFromProblem({ terrain, start: [100, 100], end: [150, 150], zones }, '.');
    };
    expect(await refusal(zoneOnGrid(0.001))).toMatch(/need a terrain with a CRS/);
    expect((await zoneOnGrid(20)).problem.zones[0].polygons[0][0][1]).toEqual([32, 42]);
  });

  test('must be areas', async () => {
    expect(await refusal(zoneOf(file(feature('LineString', square(0, 0, 1)))))).toMatch(
      /bog\.geojson holds no polygons, only 1 feature.*buffer/,
    );
  });
});

test.each(['first-road', 'county-road', 'forest-road', 'mountain-road', 'network'])(
  'the example %s loads',
  async (name) => {
    const site = await loadSite(join(ROOT, `examples/${name}.yaml`));
    expect([site.name, site.frame.crs, site.problem.zones.length]).toEqual([
      name,
      'EPSG:32616',
      name === 'county-road' ? 3 : 0,
    ]);
  },
);
