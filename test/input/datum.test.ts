import { execFileSync } from 'node:child_process';
import { dirname } from 'node:path';
import fc from 'fast-check';
import proj4 from 'proj4';
import { describe, expect, test } from 'vitest';
import { parseLatLon } from '../../src/formats/lat-lon.js';
import { siteFromProblem } from '../../src/formats/site.js';
import { runCli } from '../support/cli.js';
import { HAS_GDAL, refusal, saved } from '../support/input.js';
import { shiftGrid } from '../support/shift-grid.js';

const gridAt = ([x, y]: number[], cell = 100) =>
  saved(
    'a.asc',
    `ncols 9\nnrows 9\nxllcenter ${x - 4 * cell}\nyllcenter ${y - 4 * cell}\ncellsize ${cell}\n${'5 '.repeat(81)}`,
  );
const siteAt = (start: number[], terrain: object = {}, more: object = {}, cell = 100) =>
  siteFromProblem(
    { terrain: { path: gridAt(start, cell), ...terrain }, start, end: [start[0] + cell / 2, start[1]], ...more },
    '.',
  );
const metersBetween = ([lon, lat]: number[], other: number[] = []) =>
  111_320 * Math.hypot((lon - other[0]) * Math.cos((lat * Math.PI) / 180), lat - other[1]);

/** As the command exports it, and as the report's page does. */
async function expectAt(loading: ReturnType<typeof siteAt>, lonLat: number[], within = 0.5) {
  const site = await loading;
  const start = site.problem.start.slice(0, 2) as [number, number];
  expect(metersBetween(lonLat, site.frame.toLonLat?.(start))).toBeLessThan(within);
  expect(metersBetween(lonLat, proj4(site.frame.projDefinition as string, 'WGS84').forward(start))).toBeLessThan(
    within,
  );
  return site;
}

// From gdaltransform 3.6 without grids: a sign of rotations, a datum with shifts by area, a Paris meridian, and more.
const KNOWN: [number, number[], number[]][] = [
  [3021, [1590720.17, 6896928.21], [17.5464972, 62.1741513]],
  [2097, [200000.0, 294155.89], [126.9979108, 36.1479594]],
  [26713, [500000.0, 5387218.56], [-105.0006632, 48.6399394]],
  [23032, [500000.0, 6699458.45], [8.9985434, 60.4295501]],
  [27572, [549771.54, 2192985.11], [1.6792798, 46.7349455]],
  [5170, [200000.0, 441180.82], [127.0007888, 37.4728075]],
  [2000, [286871.69, 2014479.54], [-63.0687778, 18.215]],
  [3994, [6100221.6, -3935671.97], [172.505, -42.5]],
  [31370, [155853.55, 132631.75], [4.4512631, 50.5044451]],
  [28992, [142863.98, 470673.11], [5.209591, 52.2240039]],
];

test.each(KNOWN)('EPSG:%d at %j lies where GDAL puts it', (crs, point, lonLat) =>
  expectAt(siteAt(point, { crs }), lonLat),
);

test.skipIf(!HAS_GDAL).each(['wkt1', 'wkt_esri', 'wkt2'])('a datum is known in %s with no code', (form) => {
  const [code, point, lonLat] = KNOWN[0];
  const wkt = execFileSync('gdalsrsinfo', ['-o', form, '--single-line', `EPSG:${code}`], { encoding: 'utf8' });
  return expectAt(
    siteAt(point, {
      crs: wkt
        .trim()
        .replace(/"[^"]*"/, '"Site"')
        .replace(/,(AUTHORITY|ID)\[[^\]]*\]/g, ''),
    }),
    lonLat,
  );
});

test('a shift that is coarse or unknown gets a note, and may be given', async () => {
  expect((await siteAt([500_000, 4_400_000], { crs: 26713 })).notes.join()).toMatch(
    /NAD27 has a shift .* only about \d+ m.*terrain\.datumShift/,
  );
  const crs = '+proj=utm +zone=33 +ellps=bessel';
  expect((await siteAt([500_000, 5_400_000], { crs })).notes.join()).toMatch(/no known shift/);
  const lonLat = proj4(`${crs} +towgs84=600,70,400`, 'WGS84').forward([500_000, 5_400_000]);
  expect(
    (await expectAt(siteAt([500_000, 5_400_000], { crs, datumShift: [600, 70, 400] }), lonLat)).notes.join(),
  ).not.toMatch(/shift/);
});

test('terrain in degrees keeps the frame that it was stored with', async () => {
  const site = await siteAt([15, 62], { crs: 4124 }, {}, 0.002);
  const stored = site.stored('.') as { terrain: object };
  expect((await siteFromProblem(stored, '.')).problem).toEqual(site.problem);
  const released = await siteFromProblem({ ...stored, terrain: { ...stored.terrain, datumShift: undefined } }, '.');
  // As release 1.0.0 has it.
  expect(released.problem.start.slice(0, 2)).toEqual(
    [500136.8904, 6874179.9802].map((value) => expect.closeTo(value, 3)),
  );
});

describe('an NTv2 grid', () => {
  const gridFile = (radius?: number, nodes?: number) => saved('shift.gsb', shiftGrid(radius, nodes));
  const GAUSS_KRUGER = '+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel';
  const point = proj4('+proj=longlat +ellps=bessel', GAUSS_KRUGER).forward([9, 50]);
  const shifted = [9 - 4 / 3600, 50 + 3 / 3600];

  test('is used both ways, when it is named as a setting or in the CRS', async () => {
    const start = { lat: shifted[1], lon: shifted[0] };
    const site = await expectAt(siteAt(point, { crs: 31467, datumShift: gridFile() }, { start }), shifted, 0.05);
    expect(site.problem.start.slice(0, 2)).toEqual(point.map((value) => expect.closeTo(value, 2)));
    const folder = dirname(gridAt(point));
    await expectAt(siteFromProblem(site.stored(folder), folder), shifted, 0.05);
    await expectAt(siteAt(point, { crs: `${GAUSS_KRUGER} +nadgrids=${gridFile()}` }), shifted, 0.05);
  });

  test('is refused if it is for another place or datum, or is damaged', async () => {
    const message = (datumShift: string, at = point) => refusal(siteAt(at, { crs: 31467, datumShift }));
    expect(await message(gridFile(), [3_500_000, 5_900_000])).toMatch(/does not cover the terrain/);
    expect(await message(gridFile(6_378_206.4))).toMatch(/must shift from the terrain's/);
    expect(await message(gridFile(undefined, 2e9))).toMatch(/damaged/);
  });
});

test.each([
  [25832, 32, 'EPSG:4647'],
  [25833, 3, '+x_0=3500000'],
  [32633, 33, '+x_0=33500000'],
])('eastings in EPSG:%d may have the prefix %d', async (crs, prefix, name) => {
  const lonLat = proj4(`EPSG:326${crs % 100}`, 'WGS84').forward([412_000, 5_671_000]);
  const site = await expectAt(siteAt([prefix * 1e6 + 412_000, 5_671_000], { crs }), lonLat);
  expect([site.frame.crs, site.notes.join()]).toEqual([expect.stringContaining(name), expect.stringMatching(/prefix/)]);
});

test('a terrain that its CRS cannot place gets a note, and no coordinates in place of null ones', async () => {
  const { frame, notes } = await siteAt([45_412_000, 5_671_000], { crs: 25832 });
  expect([frame.toLonLat, frame.projDefinition, notes.join()]).toEqual([
    null,
    null,
    expect.stringMatching(/far outside the area/),
  ]);
});

describe("Arc/Info's .prj", () => {
  const ALBERS =
    'Parameters\n 29 30  0.000 /* 1st standard parallel\n 45 30 0.000\n -96 0 0.000\n 23 0 0.000\n0.0\n0.0\n';
  test.each<[string, string, number[]]>([
    ['STATEPLANE\nFipszone 4602\nDatum NAD83\nUnits FEET\nZunits METERS', 'EPSG:2286', [1_120_330, 420_180]],
    ['STATEPLANE\nFipszone 403\nDatum NAD27\nUnits FEET', 'EPSG:26743', [1_500_000, 500_000]],
    [`ALBERS\nDatum NAD83\nUnits METERS\n${ALBERS}`, 'EPSG:5070', [100_000, 1_600_000]],
    ['UTM\nZone 19\nDatum WGS84\nUnits METERS\nYshift 10000000', 'EPSG:32719', [400_000, 6_300_000]],
  ])('%j is %s', async (text, crs, point) => {
    const path = gridAt(point);
    saved('a.prj', `Projection ${text}\n`, dirname(path));
    const { frame, problem } = await siteAt(point, { crs });
    await expectAt(siteAt(point, { path }), frame.toLonLat?.([problem.start[0], problem.start[1]]) as number[], 0.05);
  });
});

describe('latitude and longitude', () => {
  test.each([
    'geo:39.43,-120.24',
    'https://www.google.com/maps/@39.43,-120.24,15z',
    'https://www.google.co.uk/maps/place/Creek/@39.5,-120.3,14z/data=!4m4!3m3!8m2!3d39.43!4d-120.24?entry=ttu',
    'https://maps.google.com/?q=39.43%2C-120.24',
    'https://www.openstreetmap.org/?mlat=39.43&mlon=-120.24#map=15/39.5/-120.3',
    'https://www.openstreetmap.org/#map=15/39.43/-120.24',
    'geo:39.43, −120.24;u=10',
    '39.43N,120.24W',
    '39.43° N, 120.24° W',
    '120.24w 39.43n',
    `39°25'48.0"N 120°14'24.0"W`,
    '39°25′48″N 120°14′24″W',
    'N39 25.8 W120 14.4',
    'lon=-120.24, lat=39.43',
  ])('may be written as %s', (text) =>
    expect(parseLatLon(text)).toEqual({ lat: expect.closeTo(39.43, 9), lon: expect.closeTo(-120.24, 9) }),
  );

  test('are never read from bare numbers, or from half a pair', () => {
    fc.assert(
      fc.property(fc.array(fc.double(), { maxLength: 3 }), (numbers) => !parseLatLon(numbers.join(', '))),
      { seed: 1 },
    );
    for (const text of ['39N 120N', 'geo:-120.24,39.43', `39°61'N 120°W`, 'lat=1,lat=2', '4366803N 732402E'])
      expect(parseLatLon(text)).toBeUndefined();
  });

  test('serve for ends and via points, and are stored as x and y', async () => {
    const [crs, point, [lon, lat]] = KNOWN[0];
    const near = point.map((value) => expect.closeTo(value, 0));
    const site = await siteAt(point, { crs }, { start: `geo:${lat},${lon},7`, via: [{ at: { lat, lon } }] });
    expect(site.stored('.')).toMatchObject({ start: [...near, 7], via: [{ at: near }] });
    expect(await refusal(siteAt(point, { crs }, { end: { lat: lon, lon: lat } }))).toMatch(
      /end is at latitude .* off the terrain\. The middle .* latitude 6/,
    );
    expect(await refusal(siteAt(point, {}, { end: { lat, lon } }))).toMatch(/has no CRS.*terrain\.crs/);
    const { stdout } = await runCli(['inspect', gridAt(point), '--json', `--crs=${crs}`, '--at', `${lat}N, ${lon}E`]);
    expect(JSON.parse(stdout).at).toEqual([{ x: near[0], y: near[1], sample: 5, height: 5 }]);
  });
});
