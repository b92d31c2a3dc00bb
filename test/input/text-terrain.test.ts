import { dirname } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tempFolder } from '../support/cli.js';
import { ENCODINGS, GRID, landXml, readTerrain, refusal, saved, withoutGdal } from '../support/input.js';

const read = (name: string, content: string | Uint8Array, options = {}) => readTerrain(saved(name, content), options);

async function expectTheGrid(name: string, content: string | Uint8Array) {
  const { heights, extent } = await read(name, content);
  expect([...heights]).toEqual([4, 5, 6.25, 1.5, 2, 3]);
  expect(extent).toEqual({ x: [500_005, 500_025], y: [4_200_005, 4_200_015] });
}

describe('ESRI ASCII', () => {
  test.each(Object.keys(ENCODINGS))('saved with %s', (name) => expectTheGrid('grid.asc', ENCODINGS[name](GRID)));

  test.each([
    ['capitals and tabs', GRID.toUpperCase().replaceAll(' ', '\t')],
    [
      'centers',
      GRID.replace('xllcorner 500000', 'xllcenter 5.00005E+05').replace('yllcorner 4200000', 'yllcenter 4200005'),
    ],
    ['dx and dy', GRID.replace('cellsize 10', 'dx 10\ndy 10')],
    ['two cell sizes', GRID.replace('cellsize 10', 'cellsize 10 10')],
    ['keys in another order', `cellsize 10\n${GRID.replace('cellsize 10\n', '')}`],
    ['decimal commas', GRID.replaceAll('.', ',').replace('size 10', 'size 10,0')],
    ['wrapped rows', GRID.replace('2 3\n4 5', '2\n3 4\n5')],
    ['text after the last row', `${GRID}PROJECTION\nZone 10\n`],
  ])('with %s', (_, text) => expectTheGrid('grid.txt', text));

  test('numbers are read as Number reads them, across the pieces of a large file', async () => {
    const numbers = fc.tuple(fc.double({ min: -9000, max: 9000, noNaN: true }), fc.integer({ min: 0, max: 17 }));
    const words = fc
      .sample(numbers, { seed: 1, numRuns: 1000 })
      .map(([value, digits], i) => (i % 9 ? (value + i).toFixed(digits) : value.toExponential(digits)));
    const text = `ncols 1000\nnrows 200\nxllcorner 0\nyllcorner 0\ncellsize 1\n${`${words.join(' ')}\n`.repeat(200)}`;
    expect(text.length).toBeGreaterThan(2 << 20);
    const { heights } = await read('large.asc', text);
    expect(heights.findIndex((height, i) => height !== Math.fround(Number(words[i % 1000])))).toBe(-1);
  });

  test('voids may be declared, or written as nan', async () => {
    const { heights } = await read('grid.asc', GRID.replace('1.5 2', 'NODATA_value -1\nnan -1'));
    expect([...heights.subarray(3)]).toEqual([Number.NaN, Number.NaN, 3]);
  });

  test('a grid with no CRS is taken as degrees only if it looks like them', async () => {
    const degrees = GRID.replace('500000', '-105').replace('4200000', '40').replace('size 10', 'size 0.001');
    const { crs, notes } = await read('grid.asc', degrees);
    expect(crs?.name).toBe('EPSG:4326');
    expect(notes).toMatch(/look like degrees.*terrain\.crs/);
    expect((await read('grid.asc', degrees, { unit: 'm' })).crs).toBeNull();
    expect((await read('grid.asc', degrees.replace('0.001', '1'))).crs).toBeNull();
  });

  test('its .prj gives the CRS, and a broken one can be overridden', async () => {
    const path = saved('grid.asc', GRID);
    saved('grid.prj', 'Projection UTM\nZone 10\nDatum NAD83\nZunits FEET\nUnits METERS\nParameters\n', dirname(path));
    expect(await readTerrain(path)).toMatchObject({ crs: { name: 'EPSG:26910' }, heightUnit: 0.3048 });
    saved('grid.prj', 'LOCAL_CS["Site",LOCAL_DATUM["Site",0],UNIT["Foot",0.3048]]', dirname(path));
    expect(await readTerrain(path)).toMatchObject({ crs: null, unit: 0.3048 });
    saved('grid.prj', 'PROJCS["cut off', dirname(path));
    expect(await refusal(readTerrain(path))).toMatch(/grid\.prj is cut short.*terrain\.crs/);
    expect((await readTerrain(path, { crs: 32610 })).crs?.name).toBe('EPSG:32610');
  });

  test.each([
    [GRID.replace(' 6.25', ''), /3 × 2 values, which is 6, but there are 5.*truncated/],
    [`${GRID}7`, /there are 7/],
    [GRID.replace('5 6', 'x 6'), /row 2, column 2 is "x"/],
    [GRID.replace('ncols 3', 'ncols 3000000000'), /3000000000 × 2 values, more than/],
    [GRID.replace('ncols 3', 'ncols 2.5'), /ncols is 2.5/],
    [GRID.replace('cellsize 10', 'cellsize 0'), /cellsize is 0/],
    [GRID.replace('cellsize', 'cellsise'), /"cellsise" is neither/],
    [GRID.replace('xllcorner 500000\n', ''), /lacks xllcorner or xllcenter/],
  ])('is refused: %j', async (text, message) => expect(await refusal(read('grid.asc', text))).toMatch(message));
});

describe('SRTM', () => {
  const tile = Buffer.alloc(2 * 1201 * 1201, 1);
  tile.writeInt16BE(-12, 0);
  tile.writeInt16BE(-32768, 2);

  test('is placed by its name', async () => {
    const { at, extent } = await read('s09w072.hgt', tile);
    expect(extent).toEqual({ x: [-72, -71], y: [-9, -8] });
    expect([at(-72, -8), at(-72 + 1 / 1200, -8), at(-71, -9)]).toEqual([-12, Number.NaN, 257]);
  });

  test('is refused if renamed or cut short', async () => {
    expect(await refusal(read('hills.hgt', tile))).toMatch(/as in N44W072\.hgt/);
    expect(await refusal(read('N44W072.hgt', tile.subarray(1000)))).toMatch(/truncated/);
  });
});

describe('points', () => {
  const rows = [4, 5, 6.25, 1.5, 2, 3].map((z, i) => [500_005 + 10 * (i % 3), 4_200_005 + 10 * Math.floor(i / 3), z]);
  const table = (line: (x: number, y: number, z: number, i: number) => string) =>
    `${rows.map(([x, y, z], i) => line(x, y, z, i)).join('\n')}\n`;
  const joined = (separator: string) => table((...point) => point.slice(0, 3).join(separator));
  const local = (locale: string, value: number) => value.toLocaleString(locale, { minimumFractionDigits: 2 });

  test.each(Object.keys(ENCODINGS))('saved with %s', (name) =>
    expectTheGrid('points.csv', ENCODINGS[name](`Nord,Ost,Höhe\n${table((x, y, z) => `${y},${x},${z}`)}`)),
  );

  test.each([
    ['spaces', joined('   ')],
    ['tabs and decimal commas', joined('\t').replaceAll('.', ',')],
    ['spaces and decimal commas', joined(' ').replaceAll('.', ',')],
    ['commas and spaces', joined(', ')],
    ['semicolons and decimal commas', `sep=;\nX;Y;Z\n${joined(';').replaceAll('.', ',')};;\n`],
    ['quotes', `"x","y","z"\n${table((x, y, z) => `"${x}","${y}","${z}"`)}`],
    [
      'quoted thousands',
      table((...point) =>
        point
          .slice(0, 3)
          .map((value) => `"${local('en-US', value)}"`)
          .join(','),
      ),
    ],
    [
      'German thousands',
      table((...point) =>
        point
          .slice(0, 3)
          .map((value) => local('de-DE', value))
          .join(';'),
      ),
    ],
    ['titles and comments', `Survey of 12 May 2024, sheet 3 of 4\n\n# x y z\n${joined(' ')}# end\n`],
    ['a title that holds three numbers', `Survey,12,5,2024\nx,y,z\n${joined(',')}`],
    [
      'named columns',
      `Point,Northing (m),Easting (m),Elevation (m),Code\n${table((x, y, z, i) => `${i},${y},${x},${z},"top, bank"`)}`,
    ],
    ['an unknown name for heights', `Y;X;DGM1\nm;m;m\n${table((x, y, z) => `${y};${x};${z}`)}`],
    ['degrees beside meters', `Lat,Lon,East,North,Elev\n${table((x, y, z) => `37.9,-123,${x},${y},${z}`)}`],
    ['further columns', table((x, y, z) => `${x}.0 ${y} ${z} 255 0 0`)],
    ['any order, and a repeated row', `${joined(' ').split('\n').reverse().join('\n')}\n${rows[0].join(' ')}`],
  ])('with %s', (_, text) => expectTheGrid('points.csv', text));

  test('a unit in the header is that of the column', async () => {
    expect(await read('points.csv', `x,y,elev_ft\n${joined(',')}`)).toMatchObject({ unit: 1, heightUnit: 0.3048 });
  });

  test('a grid keeps its spacing through rounding, and its missing points are holes', async () => {
    const lines = Array.from(
      { length: 900 },
      (_, i) => `${((i % 30) * 4.9977).toFixed(2)} ${(Math.floor(i / 30) * 4.9977).toFixed(2)} ${i}`,
    );
    const { columns, rows, heights } = await read('points.xyz', lines.toSpliced(31, 1).join('\n'));
    expect([columns, rows, ...heights.subarray(30, 33)]).toEqual([30, 30, 30, Number.NaN, 32]);
  });

  test('scattered points on a plane give that plane, and an undeclared void gives no pit', async () => {
    const corners = [
      [0, 0],
      [200, 0],
      [0, 200],
      [200, 200],
    ];
    const scatter = [...corners, ...Array.from({ length: 300 }, (_, i) => [(i * 61.803) % 200, (i * i * 7.549) % 200])];
    const text = `${scatter.map(([x, y]) => `${x} ${y} ${100 + x / 10 - y / 20}`).join('\n')}\n100.5 100.5 -9999`;
    const { heights, samples, columns, at } = await read('points.xyz', text, { cellSize: 2 });
    const errors = heights.map((height, i) => {
      const [x, y] = samples.positionOf(i % columns, Math.floor(i / columns));
      return Math.abs(height - (100 + x / 10 - y / 20));
    });
    expect(at(100, 100)).toBe(105);
    expect(errors.filter((error) => error < 1e-4).length).toBe(101 * 101);
  });

  test.each([
    [table((x, y, z, i) => `${i + 1},${y},${x},${z}`), /no header says which of its 4 columns.*point,northing,easting/],
    [table((x, y, z) => `${x},0,${y},0,${z},0`), /decimal points/],
    [`x,y,z\n${joined(',').replaceAll('.', ',')}`, /line \d .* columns.*decimal points/],
    [`x,y,z\n${table((x, y) => `${x},${y},12,5`)}`, /line 2 .* columns.*decimal points/],
    ['1,500;2,500;3,500\n4,500;5,500;6,500\n7,500;1,000;2,000', /"1,500" may have a decimal comma or a thousands/],
    [joined(';').replace('6.25', '6,25'), /line \d is .*as in the other rows/],
    [joined(' ').replace(' 6.25', ''), /line 3 is "500025 4200005"/],
    [`x,y,z\n${joined(',').replace('500005', '5OOOO5')}`, /line 2 is "5OOOO5/],
    [`x,y,z,height\n${table((x, y, z) => `${x},${y},${z},0`)}`, /both "z" and "height"/],
    [`${joined(' ')}500005 4200005 9`, /\[500005, 4200005\] is given twice/],
    ['0 0 1\n1 1 2\n2.5 2.5 3', /not in one line/],
    [`${joined(',')}#VALUE!,1,2`, /line 7 is "#VALUE!/],
    ['hello\n', /no row has three numbers.*GeoTIFF/],
  ])('are refused: %j', async (text, message) => expect(await refusal(read('points.csv', text))).toMatch(message));
});

describe('LandXML', () => {
  const coarse = { cellSize: 5 };

  test.each(Object.keys(ENCODINGS))('saved with %s has northing first', async (name) => {
    const { at, extent } = await read('ground.xml', ENCODINGS[name](landXml()), coarse);
    expect(extent).toEqual({ x: [1000, 1100], y: [5000, 5100] });
    expect([at(1000, 5000), at(1025, 5080), at(1100, 5100)]).toEqual([10, 12.5, 20]);
  });

  test('an invisible face is a hole; a face may have four corners; points alone are triangulated', async () => {
    const heightsWith = async (faces: string) => {
      const { at } = await read('ground.xml', landXml(undefined, faces), coarse);
      return [at(1080, 5020), at(1020, 5080)];
    };
    expect(await heightsWith('<F>1 2 3</F><F i="1">1 3 4</F>')).toEqual([18, Number.NaN]);
    expect(await heightsWith('<F>1 2 3 4</F>')).toEqual([18, 12]);
    expect(await heightsWith('')).toEqual([18, 12]);
  });

  test('units and the CRS are those stated', async () => {
    const xml = landXml(
      '<Imperial linearUnit="USSurveyFoot" elevationUnit="feet"/>',
      undefined,
      '<CoordinateSystem epsgCode="2263"/>',
    );
    expect(await read('ground.xml', xml, coarse)).toMatchObject({
      unit: 1200 / 3937,
      heightUnit: 1200 / 3937,
      crs: { name: 'EPSG:2263' },
    });
  });

  test("the file's unit holds under a CRS that is defined in another", async () => {
    const { unit, crs } = await read('ground.xml', landXml('<Imperial linearUnit="foot"/>'), {
      ...coarse,
      crs: 'EPSG:26910',
    });
    expect([unit, crs?.name]).toEqual([0.3048, '+proj=utm +zone=10 +datum=NAD83 +to_meter=0.3048']);
  });

  test('of several surfaces, the first is read unless another is named', async () => {
    const surface = /<Surfaces>.*<\/Surfaces>/s.exec(landXml())?.[0] ?? '';
    const xml = landXml(undefined, undefined, surface.replace('Ground', 'Design').replaceAll(' 10<', ' 20<'));
    expect((await read('two.xml', xml, coarse)).notes).toMatch(/"Ground", "Design".*terrain\.surface/);
    expect((await read('two.xml', xml, { ...coarse, surface: 'Design' })).at(1000, 5000)).toBe(20);
    expect(await refusal(read('two.xml', xml, { surface: 'EG' }))).toMatch(
      /"EG", but must be one of "Ground", "Design"/,
    );
  });

  test.each([
    [
      'entities',
      landXml().replace('<LandXML', '<!DOCTYPE LandXML [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><LandXML'),
      /XML entities/,
    ],
    ['a cut', landXml().slice(0, -40), /not valid XML.*truncated/],
    ['a face with no such point', landXml(undefined, '<F>1 2 9</F>'), /the point 9/],
    ['a point with no height', landXml().replace('1000 10<', '1000<'), /line 4 has "5000 1000"/],
    ['a stray point', landXml().replace('5100 1000', '1e9 1000'), /stray point/],
    ['deep nesting', `<LandXML>${'<a>'.repeat(1000)}`, /nested/],
    ['no surface', '<LandXML><Alignments/></LandXML>', /no surface/],
    ['another root', '<gpx/>', /root "gpx"/],
  ])('is refused with %s', async (_, xml, message) =>
    expect(await refusal(read('ground.xml', xml, coarse))).toMatch(message),
  );
});

test.each([
  ['dem.img', 'EHFA_HEADER_TAG\0', /ERDAS Imagine.*gdal_translate .*dem\.img terrain\.tif/],
  ["o'dem.nc", 'CDF\x01', /NetCDF.*'.*o'\\''dem\.nc'/],
  ['N44W072.hgt.7z', Buffer.from('7z\xbc', 'latin1'), /archive.*Unpack it/],
  ['site.dwg', 'AC1032\0', /CAD drawing.*DXF/],
  ['points.xlsx', 'PK\x03\x04', /spreadsheet.*CSV/],
  ['dem.tif', '<!DOCTYPE html>', /web page/],
  ['dem.bin', '\x01\0\0\0\x02', /not known.*gdal_translate/],
  ['dem.tif', '', /empty/],
])('%s is refused by name where there is no GDAL', async (name, content, message) =>
  expect(await withoutGdal(() => refusal(read(name, content)))).toMatch(message),
);

test('an empty folder or a missing file is refused', async () => {
  expect(await refusal(readTerrain(tempFolder()))).toMatch(/holds no terrain/);
  expect(await refusal(readTerrain('nowhere.tif'))).toBe('nowhere.tif: there is no such file.');
});

test.each([
  ['spaces, and only its heights have decimals', (x, y, z) => `${x} 000;6 ${y} 000;${z},000`],
  ['apostrophes', (x, y, z) => `${x}'000,000\t6'${y}'000,000\t${z},000`],
  ['spaces, beside a date', (x, y, z) => `${x} 000,000;6 ${y} 000,000;${z},000;12.05.2024`],
  [
    'spaces that do not break, in columns apart by spaces',
    (x, y, z) => `${x}\u202f000,000 6\u00a0${y}\u00a0000,000 ${z},000`,
  ],
])('a comma before three digits is a decimal mark in a table whose thousands have %s', async (_, row) => {
  const rows = [row(652, 861, 140), row(653, 861, 150), row(652, 862, 144), row(653, 862, 154)];
  expect((await readTerrain(saved('survey.csv', rows.join('\n')))).at(653_000, 6_861_000)).toBe(150);
});

test('a column that is taken as heights for want of another is named', async () => {
  const { notes } = await readTerrain(saved('survey.csv', 'Point;X;Y\n1;0;0\n2;90;0\n3;0;90\n'), { cellSize: 10 });
  expect(notes).toContain('"Point" is taken as that');
});
