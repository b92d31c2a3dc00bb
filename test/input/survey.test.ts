import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { siteFromProblem } from '../../src/formats/site.js';
import { triangulate } from '../../src/formats/terrain/triangulate.js';
import { InputError } from '../../src/shared/errors.js';
import { groundHeight } from '../../src/shared/road/ground.js';
import { dxfOf, lwPolyline } from '../support/drawing.js';
import {
  ENCODINGS,
  GRID,
  HAS_GDAL,
  landXml,
  ogr2ogr,
  readTerrain,
  refusal,
  saved,
  savedTiff,
} from '../support/input.js';
import { expectThePlane, onPlane, SOUTH, scatter, WEST } from '../support/plane.js';

const COARSE = { cellSize: 2 };
const POINTS = scatter(60);
const WOODS = POINTS.flatMap(([x, y, z]) => [
  [x, y, z, 2],
  [x + 1, y, z + 20, 5],
]);
const csv = (header: string, rows: unknown[][]) => `${[header, ...rows].join('\n')}\n`.trimStart();
const notesOf = async (terrain: object, within?: number) =>
  (await expectThePlane({ ...COARSE, ...terrain }, within)).notes.join('\n');

describe('what is not ground', () => {
  test.each<[string | number, RegExp]>([
    ['', /2 points, such as \[500022.2, 4100033.8\], are left out for want of a height/],
    ...['?', '<Null>', '-'].map((mark): [string, RegExp] => [mark, /2 points, .* for want of a height/]),
    [0, /2 points, such as \[500022.2, 4100033.8\], are left out for a height of 0/],
    [-999.99, /-999.99 are taken as no data/],
  ])('a height of %j in a survey is bridged', async (height, note) => {
    const grid = Array.from({ length: 49 }, (_, i) => onPlane(1.3 + 20 * (i % 7), 13.1 + 20 * Math.floor(i / 7)));
    for (const points of [[...POINTS, ...grid], ...(height === -999.99 ? [] : [grid])]) {
      const rows = points.map(([x, y, z], i) => [i, y, x, [grid[8], grid[9]].includes(points[i]) ? height : z]);
      expect(await notesOf({ path: saved('a.csv', csv('P,Northing,Easting,Z', rows)) })).toMatch(note);
    }
  });

  test('a height of 0 on a shore is ground', async () => {
    const shore = [...POINTS, onPlane(60, 60)].map(([x, y, z]) => [x, y, (z - 930).toFixed(3)]);
    expect((await readTerrain(saved('a.csv', csv('x,y,z', shore)), COARSE)).notes).not.toMatch(/left out|no data/);
  });

  test('a column of classes keeps the ground, by its name or by a letter', async () => {
    expect(await notesOf({ path: saved('a.csv', csv('X,Y,Z,Classification', WOODS)) })).toMatch(/points are left out/);
    await notesOf({ path: saved('a.txt', csv('', WOODS)), columns: 'XYZC' });
  });

  test.each(['class_code', 'raw_classification', 'Scalar_Classification', 'LAS Class', 'Clasificación'])(
    '%s is a column of classes',
    async (name) => {
      expect(await notesOf({ path: saved('a.csv', csv(`x,y,z,${name}`, WOODS)) })).toMatch(/points are left out/);
    },
  );

  test.each(['', 'x,y,z,c'])('classes under the header %j are pointed out, with advice that works', async (header) => {
    const path = saved('a.csv', csv(header, WOODS));
    const [, columns] = /may hold lidar classes.*columns to (\w+)/.exec((await readTerrain(path, COARSE)).notes) ?? [];
    expect(await notesOf({ path, columns })).toMatch(/points are left out/);
  });

  test.each([8888, 999.99, 1])('%d, far from all the ground, is pointed out, with advice that works', async (stray) => {
    const value = (column: number, row: number) => (column < 3 ? stray : 480 + column / 7 + row / 3);
    const path = savedTiff({ columns: 40, rows: 30, value });
    expect((await readTerrain(path)).notes).toContain(`set terrain.nodata to ${stray}.`);
    const { heights, notes } = await readTerrain(path, { nodata: stray });
    expect([heights.filter(Number.isNaN).length, notes.includes('nodata')]).toEqual([90, false]);
  });

  test('a stored problem keeps the points that it was solved on', async () => {
    const rows = POINTS.flatMap(([x, y, z]) => [
      [x, y, z, 2, ''],
      [x + 1, y, z + 20, 5, 7],
    ]);
    const site = await expectThePlane({ ...COARSE, path: saved('a.csv', csv('X,Y,Z,Class,Age', rows)) });
    const stored = site.stored('.') as { terrain: object };
    const groundOf = ({ terrain, problem: { start } }: typeof site) =>
      groundHeight(terrain, 'ground', start[0], start[1]);
    expect(groundOf(await siteFromProblem(stored, '.'))).toBe(groundOf(site));
    const released = await siteFromProblem({ ...stored, terrain: { ...stored.terrain, columns: undefined } }, '.');
    const unclassified = saved('b.csv', csv('X,Y,Z,Code,Age', rows));
    const all = await siteFromProblem({ ...stored, terrain: { ...COARSE, path: unclassified } }, '.');
    expect([groundOf(released), released.notes.join()]).toEqual([
      groundOf(all),
      expect.stringMatching(/classes are ignored/),
    ]);
    expect(groundOf(released)).toBeGreaterThan(groundOf(site) + 1);
  });

  test.each([0, -1, -99, -999, -10_000, 9999])('%d, far from all the ground, is a void in a grid', async (stray) => {
    const value = (column: number, row: number) => (column < 3 ? stray : 480 + column / 7 + row / 3);
    const path = savedTiff({ columns: 40, rows: 30, tile: 16, value });
    const { heights, notes } = await readTerrain(path);
    expect([heights.filter(Number.isNaN).length, notes]).toEqual([
      90,
      expect.stringContaining(`Heights of ${stray} are taken as no data`),
    ]);
    expect((await readTerrain(path, { nodata: 'none' })).heights[0]).toBe(stray);
    const onVoid = siteFromProblem({ terrain: path, start: [500_010, 4_199_950], end: [500_200, 4_199_950] }, '.');
    expect(await refusal(onVoid)).toMatch(/on a hole.*set terrain\.nodata to none/);
  });

  test('the sea beside a coast, a deep basin and a level plateau are ground', async () => {
    for (const value of [
      (column: number) => Math.max(0, 9 * column - 90),
      (column: number) => 5 * column - 420,
      (column: number) => (column < 9 ? 0 : 900),
    ])
      expect((await readTerrain(savedTiff({ columns: 40, rows: 9, value }))).heights.some(Number.isNaN)).toBe(false);
  });

  test('heights in millimeters are read whole, and are pointed out if the unit is not given', async () => {
    const path = saved('a.asc', GRID.replace(/1\.5.*/s, '513240 513250 513260\n513270 513280 513290'));
    expect((await readTerrain(path, { heightUnit: 'mm' })).heights[0]).toBeCloseTo(513.27, 3);
    expect((await readTerrain(path)).notes).toMatch(/too high.*heightUnit to mm/);
  });
});

describe('columns', () => {
  const northFirst = POINTS.map(([x, y, z]) => [y, x, z]);

  test('northing first is found from the CRS, and is written down', async () => {
    const path = saved('a.csv', csv('X,Y,H', northFirst));
    const site = await expectThePlane({ path, crs: 32610, ...COARSE });
    expect([site.notes.join(), site.stored('.').terrain]).toEqual([
      expect.stringMatching(/northing before easting/),
      expect.objectContaining({ columns: 'NEZ' }),
    ]);
    expect((await siteFromProblem(site.stored('.'), '.')).problem).toEqual(site.problem);
    expect(await refusal(expectThePlane(path))).toMatch(/terrain\.columns, as NEZ/);
  });

  test("a problem whose points are in the file's own order stays so, with a note", async () => {
    const [start, end] = [northFirst[5].slice(0, 2), northFirst[6].slice(0, 2)];
    const terrain = { path: saved('a.csv', csv('X,Y,H', northFirst)), crs: 32610, ...COARSE };
    const { problem, notes } = await siteFromProblem({ terrain, start, end }, '.');
    expect(problem.start).toEqual([...start, expect.closeTo(northFirst[5][2], 2)]);
    expect(notes.join()).toMatch(/seem to be swapped/);
  });

  test.each(['X (North),Y (East),Z', 'X_Northing,Y_Easting,Z_Elevation'])(
    '%s has the northing first',
    async (header) => {
      const path = saved('a.csv', csv(header, northFirst));
      const site = await expectThePlane({ path, ...COARSE });
      expect((await siteFromProblem(site.stored('.'), '.')).problem).toEqual(site.problem);
      const [start, end] = [northFirst[5].slice(0, 2), northFirst[6].slice(0, 2)];
      const { notes } = await siteFromProblem({ terrain: { path, ...COARSE }, start, end }, '.');
      expect(notes.join()).toMatch(/exports are mirrored.*columns to NEZ/);
    },
  );

  test.each(['pointid,Ellipsoid Height,POINT_X,POINT_Y,Ortho Height (m)', 'OID_,pointid,POINT_X,POINT_Y,grid_code'])(
    'the last of %s is the height',
    (header) =>
      notesOf({
        path: saved(
          'a.csv',
          csv(
            header,
            POINTS.map((point, i) => [i, 7, ...point]),
          ),
        ),
      }),
  );

  test('may be given by letters', () =>
    notesOf({
      path: saved(
        'a.txt',
        csv(
          '',
          northFirst.map((point, i) => [i, ...point, 'GS']),
        ),
      ),
      columns: 'PNEZD',
    }));

  test('may be as many as a spreadsheet has', async () => {
    const refusalOf = (count: number) =>
      refusal(
        siteFromProblem(
          { terrain: { path: 'lost.csv', columns: 'ENZ'.padEnd(count, '_') }, start: [0, 0], end: [1, 1] },
          '.',
        ),
      );
    expect(await refusalOf(16_384)).toMatch(/^lost.csv/);
    expect(await refusalOf(16_385)).toMatch(/^terrain.columns is .*16384 at most/);
  });

  test.each(['CRLF', 'UTF-16 LE'])('a cell may hold line breaks, quotes and inch marks, saved with %s', (name) => {
    const remarks = ['"top of\n\n1,2,3\nbank"', '12" oak', '"the ""old"" pin, bent"', '""'];
    return notesOf({
      path: saved(
        'a.csv',
        ENCODINGS[name](
          csv(
            'Remark,East,North,"Elevation\n(m)"',
            POINTS.map((point, i) => [remarks[i % 4], ...point]),
          ),
        ),
      ),
    });
  });

  test('a quote that is never closed is refused', async () => {
    expect(await refusal(readTerrain(saved('a.csv', 'x,y,z,d\n0,0,1,"a\n0,1,1,b\n1,0,1,c\n')))).toMatch(
      /line 2 opens a quote/,
    );
  });
});

test('a drawing with nothing but shapes that are not read is refused by their names', async () => {
  expect(await refusal(readTerrain(saved('a.dxf', dxfOf([['3DSOLID', 8, 'GROUND']]))))).toMatch(/no lines.*"3DSOLID"/);
});

describe('LandXML', () => {
  const surface = /<Surfaces>.*<\/Surfaces>/s.exec(landXml())?.[0] ?? '';
  const withSource = (source: string) =>
    saved('a.xml', landXml(undefined, '').replace('<Definition', `<SourceData>${source}</SourceData><Definition`));

  test.each([
    ['name="A" state="proposed"', 'name="B" state="existing"'],
    ['name="FG_Road"', 'name="Surface1"'],
    ['name="Surface1"', 'name="ExistingGround"'],
  ])('%s gives way to %s, but a run that was stored on the first stays on it', async (first, second) => {
    const path = saved(
      'a.xml',
      landXml(undefined, undefined, surface.replace('name="Ground"', second).replaceAll(' 10<', ' 7<')).replace(
        'name="Ground"',
        first,
      ),
    );
    const { at, settled } = await readTerrain(path, COARSE);
    expect(at(1000, 5000)).toBe(7);
    expect((await readTerrain(path, { ...COARSE, ...settled, hash: 'a' })).at(1000, 5000)).toBe(7);
    expect((await readTerrain(path, { ...COARSE, hash: 'a' })).at(1000, 5000)).toBe(10);
  });

  test('without faces, breaklines are edges and boundaries hold', async () => {
    const ridge = '<Breaklines><Breakline><PntList3D>5050 1000 40 5050 1100 40</PntList3D></Breakline></Breaklines>';
    const beside = '<DataPoints><PntList3D>5046 1050 15 5054 1050 15</PntList3D></DataPoints>';
    const pond =
      '<Boundaries><Boundary bndType="void"><PntList3D>5010 1010 11 5010 1030 13 5030 1030 13</PntList3D></Boundary></Boundaries>';
    const { at } = await readTerrain(withSource(ridge + beside + pond), COARSE);
    expect([at(1020, 5050), at(1050, 5050), at(1050, 5054), at(1026, 5014)]).toEqual([40, 40, 15, Number.NaN]);
  });
});

test('whatever the points, a breakline among them is a chain of edges', () => {
  const coordinate = fc.integer({ min: 0, max: 40 });
  const property = fc.property(fc.array(fc.tuple(coordinate, coordinate), { maxLength: 60 }), (inner) => {
    const positions = Float64Array.from(
      [
        [-1, 10.3],
        [41, 29.4],
        [20, -9],
        [20, 50],
        ...inner.filter(([x, y]) => Math.abs(y - 10.3 - (19.1 * (x + 1)) / 42) > 0.3),
      ].flat(),
    );
    const heights = new Float64Array(positions.length / 2).fill(1, 0, 2);
    const mesh = triangulate(
      { error: (message) => new InputError(message) },
      { kind: 'points', positions, heights, breaklines: [0, 1] },
      1,
    );
    let length = 0;
    mesh.triangles.forEach((a, edge) => {
      const b = mesh.triangles[edge % 3 === 2 ? edge - 2 : edge + 1];
      if (mesh.heights[a] + mesh.heights[b] === 2) length += Math.max(0, mesh.positions[2 * b] - mesh.positions[2 * a]);
    });
    expect(length).toBeCloseTo(42, 9);
  });
  fc.assert(property, { seed: 1 });
});

describe('contours', () => {
  const levels = Array.from({ length: 16 }, (_, i) => 4 * i);
  const lineAt = (rise: number) => [-60, 40, 180].map((east) => onPlane(east, (rise - 0.2 * east) / 0.3));
  const json = (properties: (z: number) => object, width: number) =>
    JSON.stringify({
      type: 'FeatureCollection',
      features: levels.map((rise) => ({
        type: 'Feature',
        properties: properties(900 + rise),
        geometry: { type: 'LineString', coordinates: lineAt(rise).map((point) => point.slice(0, width)) },
      })),
    });

  test('take their heights from z, or from a field that is found or named', async () => {
    await notesOf({
      path: saved(
        'a.geojson',
        json(() => ({}), 3),
      ),
    });
    expect(
      await notesOf({
        path: saved(
          'a.geojson',
          json((z) => ({ ID: z - 7, ContourElevation: z }), 2),
        ),
      }),
    ).toMatch(/the field "ContourElevation"/);
    const path = saved(
      'a.geojson',
      json((z) => ({ ID: z - 7, V: String(z) }), 2),
    );
    expect(await refusal(readTerrain(path))).toMatch(/fields with numbers are "ID", "V".*terrain\.heightField/);
    await notesOf({ path, heightField: 'v' });
  });

  test.skipIf(!HAS_GDAL).each([['a.shp', '-dim', 'XYZ'], ['a.gpkg']])('may be in %s', async (name, ...options) => {
    expect(
      (
        await expectThePlane({
          path: ogr2ogr(
            json((z) => ({ ELEV: z }), 2),
            name,
            ...options,
          ),
          ...COARSE,
        })
      ).frame.crs,
    ).toBe('EPSG:32610');
  });

  test("in a drawing, the sheet's flat linework is left out, and a layer may be chosen", async () => {
    const contours = levels.map((rise) =>
      lwPolyline(
        lineAt(rise).map(([x, y]) => [x, y]),
        8,
        'TOPO',
        38,
        900 + rise,
      ),
    );
    const fence = [
      [WEST, SOUTH + 33],
      [WEST + 99, SOUTH + 34],
    ];
    expect(await notesOf({ path: saved('a.dxf', dxfOf([...contours, lwPolyline(fence)])) })).toMatch(
      /1 of the lines .* lie at 0/,
    );
    await notesOf({
      path: saved('a.dxf', dxfOf([...contours, lwPolyline(fence, 8, 'FENCE', 38, 950)])),
      layer: 'topo',
    });
  });

  test('a spur climbs between two contours, and is no terrace', async () => {
    const spur = (z: number) =>
      lwPolyline(
        Array.from({ length: 41 }, (_, i) => [2 * i - 40, (2 * i - 40) ** 2 / 4 + 10 * z]),
        38,
        z,
      );
    const { at } = await readTerrain(saved('a.dxf', dxfOf([10, 20, 30].map(spur))), { cellSize: 1 });
    const crest = [120, 140, 160, 180].map((y) => at(0, y));
    expect(crest).toEqual(crest.toSorted());
    for (const [i, z] of crest.entries()) expect(Math.abs(z - (12 + 2 * i))).toBeLessThan(0.3);
  });
});
