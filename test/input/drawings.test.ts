/** DXF drawings: their units, their meshes, and what they hide. */
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { siteFromProblem } from '../../src/formats/site.js';
import { inspectTerrain } from '../../src/formats/terrain/inspection.js';
import { tempFolder } from '../support/cli.js';
import { dxfOf, type Entity, lwPolyline } from '../support/drawing.js';
import { refusal, saved, savedTiff } from '../support/input.js';

const [FEET, MILLIMETERS, METERS] = [2, 4, 6];
const xyz = ([x, y, z]: number[], code = 10) => [code, x, code + 10, y, code + 20, z];
const face = (corners: number[][], ...groups: Entity): Entity => [
  '3DFACE',
  ...groups,
  ...corners.flatMap((corner, i) => xyz(corner, 10 + i)),
];
const square = (x: number, y: number, side: number) => [
  [x, y],
  [x + side, y],
  [x + side, y + side],
  [x, y + side],
];

async function inspect(text: string, points: number[][], options: object = {}) {
  const { at, notes } = await inspectTerrain(saved('site.dxf', text), { cellSize: 10, ...options }, points);
  return { heights: at.map(({ height }) => height), notes: notes.join('\n') };
}

/** A ridge along the long diagonal, which Delaunay's triangles would cut through; and a notch in the outline. */
const CORNERS = [
  [0, 100, 110],
  [200, 60, 100],
  [400, 100, 110],
  [200, 140, 100],
  [400, 300, 120],
];
const FACES = [
  [0, 1, 2],
  [0, 2, 3],
  [2, 4, 3],
];
const [RIDGE, NOTCH] = [
  [200, 100],
  [200, 170],
];
const polyface = (faces = FACES): Entity[] => [
  ['POLYLINE', 70, 64],
  ...CORNERS.map((corner) => ['VERTEX', ...xyz(corner), 70, 192]),
  ...faces.map(([a, b, c]) => ['VERTEX', ...xyz([0, 0, 0]), 70, 128, 71, -(a + 1), 72, b + 1, 73, c + 1]),
  ['SEQEND'],
];
const faces = (...groups: Entity) =>
  FACES.map((corners) =>
    face(
      [...corners, corners[2]].map((i) => CORNERS[i]),
      ...groups,
    ),
  );

describe('a surface keeps its triangles and its outline', () => {
  const list = FACES.flatMap((corners) => [3, ...corners]).flatMap((number) => [90, number]);
  test.each<[string, Entity[]]>([
    ['3D faces', faces()],
    ['a polyface mesh', polyface()],
    [
      'a MESH',
      [['MESH', 91, 0, 92, 5, ...CORNERS.flatMap((corner) => xyz(corner)), 93, 12, ...list, 94, 1, 90, 0, 90, 1]],
    ],
    ['faces over a base', [...faces(), face(CORNERS.slice(0, 4).map(([x, y]) => [x, y, 50]))]],
    ['faces within a flat frame', [...faces(), lwPolyline(square(-50, -50, 600), 70, 1)]],
  ])('as %s', async (_, entities) => {
    expect((await inspect(dxfOf(entities), [RIDGE, NOTCH])).heights).toEqual([110, null]);
  });

  test('as a polygon mesh', async () => {
    const vertices = [0, 1, 3, 2].map((i) => ['VERTEX', ...xyz(CORNERS[i]), 70, 64]);
    const mesh = [['POLYLINE', 70, 16, 71, 2, 72, 2], ...vertices, ['SEQEND']];
    expect((await inspect(dxfOf(mesh), [RIDGE])).heights).toEqual([110]);
  });

  test('or its triangles alone, among spot heights', async () => {
    const { heights } = await inspect(dxfOf([...polyface(), ['POINT', ...xyz([0, 300, 100])]]), [RIDGE, [100, 200]]);
    expect(heights).toEqual([110, expect.any(Number)]);
  });

  test('and is refused if a face names a vertex that is not there', async () => {
    expect(await refusal(inspect(dxfOf(polyface([[0, 1, 8]])), []))).toMatch(/at line \d+ names a vertex/);
  });
});

describe('what a drawing does not show', () => {
  const roof = (...groups: Entity) =>
    face(
      square(150, 80, 100).map((corner) => [...corner, 130]),
      ...groups,
    );
  const layers = [
    ['LAYER', 2, 'Frozen', 70, 1, 62, 7],
    ['LAYER', 2, 'Off', 70, 0, 62, -7],
  ];
  const block = [['BLOCK', 2, 'House'], roof(8, 'ROOFS'), ['ENDBLK']];
  const ridgeWith = (entity: Entity, options?: object) =>
    inspect(dxfOf([...faces(8, 'TIN'), entity], block, { layers }), [RIDGE], options);

  test.each<[string, Entity, number, object?]>([
    ['an invisible entity', roof(60, 1), 110],
    ['a frozen layer', roof(8, 'FROZEN'), 110],
    ['a layer that is off', roof(8, 'Off'), 110],
    ['a block on a frozen layer', ['INSERT', 8, 'Frozen', 2, 'House'], 110],
    ["a block's own layer, if the block is on one that is off", ['INSERT', 8, 'Off', 2, 'House'], 130],
    ['a frozen layer that is named', roof(8, 'Frozen'), 130, { layer: ['TIN', 'frozen'] }],
  ])('with %s, the ground is at the right height', async (_, entity, height, options) => {
    expect((await ridgeWith(entity, options)).heights).toEqual([height]);
  });

  test('is named in a note, and is read if there is nothing else', async () => {
    expect((await ridgeWith(roof(8, 'Off'))).notes).toMatch(/switched off "Off".*unless terrain.layer names it/);
    expect((await inspect(dxfOf(faces(8, 'Off'), [], { layers }), [RIDGE])).heights).toEqual([110]);
  });
});

describe('the unit of a drawing', () => {
  const slope = (x: number, y: number, side: number, units: number) =>
    dxfOf([face(square(x, y, side).map((corner, i) => [...corner, i < 2 ? 100 : 200]))], [], { units });

  test.each<[string, number[], object, number, RegExp]>([
    ['gives way to terrain.unit', [0, 0, 400, FEET], { unit: 'm' }, 150, /taken as meters/],
    ['is not millimeters if the site would be a speck', [0, 0, 400, MILLIMETERS], {}, 150, /0.4 m across/],
    ['gives way to a CRS that fits', [5e5, 42e5, 400, FEET], { crs: 32610 }, 150, /its CRS is in meters/],
    ['holds if the CRS fits only with it', [164e4, 138e5, 400, FEET], { crs: 32610 }, 45.72, /feet, and is read so/],
  ])('%s', async (_, [x, y, side, units], options, height, note) => {
    const { heights, notes } = await inspect(slope(x, y, side, units), [[x + side / 2, y + side / 2]], options);
    expect([heights[0], notes]).toEqual([expect.closeTo(height, 2), expect.stringMatching(note)]);
  });

  const georeferenced = () => ({
    terrain: savedTiff({ columns: 100, rows: 100, value: () => 1 }),
    x: 500_000,
    y: 4_199_000,
  });
  const local = () => ({ terrain: { path: saved('a.dxf', slope(0, 0, 1000, METERS)), cellSize: 50 }, x: 0, y: 0 });

  test.each([
    ['feet', georeferenced, FEET, 0.3048],
    ['millimeters', georeferenced, MILLIMETERS, 0.001],
    ['meters, though it says feet', georeferenced, FEET, 1],
    ['feet on a local grid', local, FEET, 0.3048],
    ['millimeters on a local grid', local, MILLIMETERS, 0.001],
    ['meters on a local grid, though it says millimeters', local, MILLIMETERS, 1],
  ])('places zones and crossings that are in %s', async (_, ground, units, unit) => {
    const { terrain, x, y } = ground();
    const ring = square(x + 200, y + 200, 100);
    const path = saved(
      'site.dxf',
      dxfOf(
        [
          lwPolyline(
            ring.map((corner) => corner.map((v) => v / unit)),
            70,
            1,
          ),
        ],
        [],
        { units },
      ),
    );
    const shapes = { zones: [{ polygons: path, avoid: true }], crossings: [{ lines: path, cost: 1 }] };
    const ends = { start: [x + 100, y + 900], end: [x + 900, y + 900] };
    const { problem } = await siteFromProblem({ standard: 'forest', terrain, ...ends, ...shapes }, '.');
    const near = ring.map((corner) => corner.map((value) => expect.closeTo(value, 6)));
    expect([problem.zones[0].polygons[0][0], problem.crossings[0].lines[0].slice(0, 4)]).toEqual([near, near]);
  });
});

describe('a stored problem keeps its terrain', () => {
  let folder: string;
  const hidden = ['POINT', 60, 1, ...xyz([0, 300, 100])];
  const text = dxfOf([...polyface(), hidden], [], { units: FEET });
  const problem = { terrain: { path: 'site.dxf', cellSize: 1 }, start: RIDGE, end: [350, 100] };
  beforeEach(() => {
    folder = tempFolder();
    saved('site.dxf', text, folder);
  });
  const load = async (edit: (terrain: Record<string, unknown>) => object) => {
    const stored = JSON.parse(JSON.stringify((await siteFromProblem(problem, folder)).stored(folder)));
    return siteFromProblem({ ...problem, terrain: edit(stored.terrain) }, folder);
  };

  test('as it is read today', async () => {
    expect((await load((terrain) => terrain)).problem.start[2]).toBeCloseTo(110 * 0.3048, 0.5);
  });

  test('as the first version read it: in meters, with new triangles, and with what is hidden', async () => {
    const site = await load(({ readerVersion, ...terrain }) => ({ ...terrain, unit: 'm', heightUnit: 'm' }));
    expect([site.problem.start[2], site.terrain.grid.rows]).toEqual([expect.closeTo(100, 6), 241]);
    expect(site.stored(folder).terrain).not.toHaveProperty('readerVersion');
  });

  test('or says what to do if that has changed, without naming a key that only a checkpoint holds', async () => {
    const changed = { ...problem, terrain: { ...problem.terrain, hash: 'other' } };
    expect(await refusal(siteFromProblem(changed, folder))).toMatch(/^(?!.*terrain\.hash).*--terrain.*start a new run/);
    expect(await refusal(siteFromProblem(changed, folder, { file: join(folder, 'a.json') }))).toMatch(
      /remove terrain\.hash/,
    );
  });
});

test('inspect gives the nearest sample, and the height at which a road starts', async () => {
  const terrain = savedTiff({ columns: 10, rows: 10, value: (column, row) => column * row });
  const [start, end] = [
    [500_038, 4_199_952],
    [500_070, 4_199_930],
  ];
  const { at } = await inspectTerrain(terrain, {}, [start, [0, 0]]);
  const { problem } = await siteFromProblem({ standard: 'forest', terrain, start, end }, '.');
  expect(at).toMatchObject([
    { sample: 12, height: 14.19 },
    { sample: null, height: null },
  ]);
  expect(problem.start[2]).toBeCloseTo(14.19, 3);
});
