import { describe, expect, test } from 'vitest';
import { type Crs, transformBetween, WGS84 } from '../../src/formats/crs/crs.js';
import { utmZoneAt } from '../../src/formats/crs/epsg.js';
import { chooseFrame } from '../../src/formats/crs/frame.js';
import { crsFromGeoKeys } from '../../src/formats/crs/geokeys.js';
import { inUnit } from '../../src/formats/crs/in-unit.js';
import { isLocal, parseCrs, unitsIn } from '../../src/formats/crs/parse.js';
import type { Point2 } from '../../src/shared/problem.js';

const US_FOOT = 1200 / 3937;
const NAD83 =
  'GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';
const mercator = (name: string, meridian: number, easting: number, unit: number) =>
  `PROJCS["${name}",${NAD83},PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",${easting}],PARAMETER["False_Northing",0.0],` +
  `PARAMETER["Central_Meridian",${meridian}],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Unit",${unit}]]`;

function metersOff(crs: Crs, point: Point2, [longitude, latitude]: Point2): number {
  const [east, north] = transformBetween(crs, WGS84)(point);
  return 111_320 * Math.hypot((east - longitude) * Math.cos((latitude * Math.PI) / 180), north - latitude);
}

// From gdaltransform 3.6. Datum shifts differ by a meter or two between registers.
test.each<[number, Point2, Point2]>([
  [27700, [366541.2, 344859.1], [-2.5, 53]],
  [2263, [984250.0, 194305.3], [-74, 40.7]],
  [31287, [222669.2, 347157.6], [11, 47]],
  [2056, [2642695.4, 1205590.5], [8, 47]],
  [2100, [412051.6, 4205998.8], [23, 38]],
  [2053, [0.0, 2876834.6], [29, -26]],
  [3078, [580017.7, 383669.8], [-85, 44]],
  [2193, [1600000.0, 5350223.8], [173, -42]],
  [3857, [1113194.9, 6446275.8], [10, 50]],
  [32718, [500000.0, 8673446.4], [-75, -12]],
])('EPSG:%d lies where GDAL puts it', (code, point, lonLat) => {
  expect(metersOff(parseCrs(`EPSG:${code}`), point, lonLat)).toBeLessThan(3);
});

describe('a .prj', () => {
  test('gets its code from its name, but not if its numbers were changed', () => {
    expect(parseCrs(mercator('NAD_1983_UTM_Zone_10N', -123, 500_000, 1)).name).toBe('EPSG:26910');
    const edited = mercator('NAD_1983_UTM_Zone_10N', -117, 500_000, 1);
    expect(parseCrs(edited).name).toBe(edited);
  });

  test('may have a vertical part', () => {
    const vertical = 'VERTCS["NAVD_1988",VDATUM["NAVD_1988"],UNIT["Foot_US",0.3048006096012192]]';
    const crs = parseCrs(`${mercator('NAD_1983_UTM_Zone_10N', -123, 500_000, 1)},\n${vertical}`);
    expect(crs).toMatchObject({ name: 'EPSG:26910', metersPerUnit: 1, heightUnit: US_FOOT });
    expect(parseCrs('EPSG:26910+6360').heightUnit).toBeCloseTo(US_FOOT, 9);
  });

  test('in feet becomes the same projection in meters', () => {
    const feet = parseCrs(mercator('Site', -123, 500_000 / US_FOOT, 0.3048006096));
    expect(feet.metersPerUnit).toBe(US_FOOT);
    const lonLat = transformBetween(parseCrs('EPSG:26910'), WGS84)([510_000, 4_200_000]);
    expect(metersOff(inUnit(feet, 1), [510_000, 4_200_000], lonLat)).toBeLessThan(0.001);
  });
});

describe('WKT in US survey feet', () => {
  const FOOT = 'UNIT["Foot_US",0.3048006096012192]';
  const first = mercator('Site', -123, 500_000 / US_FOOT, 0).replace('UNIT["Unit",0]', FOOT);
  const second =
    'PROJCRS["Site",BASEGEOGCRS["NAD83",DATUM["North American Datum 1983",ELLIPSOID["GRS 1980",6378137,298.257222101]]],' +
    'CONVERSION["Site",METHOD["Transverse Mercator"],PARAMETER["Latitude of natural origin",0],' +
    'PARAMETER["Longitude of natural origin",-123],PARAMETER["Scale factor at natural origin",0.9996],' +
    `PARAMETER["False easting",${500_000 / US_FOOT}],PARAMETER["False northing",0]],` +
    `CS[Cartesian,2],AXIS["(E)",east],AXIS["(N)",north],${FOOT}]`;
  const upward = 'CS[vertical,1],AXIS["(H)",up],LENGTHUNIT["metre",1]';

  test.each<[string, string, number?]>([
    ['an unknown name for its unit', first.replace('Foot_US', 'Pie')],
    ['only the name of its unit', first.replace(FOOT, 'UNIT["US survey foot"]')],
    ['its unit before its parameters', first.replace(`,${FOOT}`, '').replace('PROJECTION', `${FOOT},PROJECTION`)],
    ['keywords in lower case', first.replace(/\w+\[/g, (keyword) => keyword.toLowerCase())],
    ['round brackets', first.replaceAll('[', '(').replaceAll(']', ')')],
    ['a vertical part within it', first.replace(/\]$/, ',VERTCS["H",VDATUM["H"],UNIT["Meter",1.0]]]'), 1],
    ['the implied units of WKT 2', second],
    ['long keywords', `COMPOUNDCRS["Site",${second.replace('PROJCRS', 'PROJECTEDCRS')},VERTICALCRS["H",${upward}]]`, 1],
  ])('may have %s', (_, wkt, heightUnit) => {
    const crs = parseCrs(wkt);
    const lonLat = transformBetween(parseCrs('EPSG:26910'), WGS84)([510_000, 4_200_000]);
    expect([crs.metersPerUnit, crs.heightUnit]).toEqual([US_FOOT, heightUnit]);
    expect(unitsIn(wkt)).toEqual({ crsUnit: US_FOOT, heightUnit });
    expect(metersOff(crs, [510_000 / US_FOOT, 4_200_000 / US_FOOT], lonLat)).toBeLessThan(0.001);
    expect(metersOff(inUnit(crs, 1), [510_000, 4_200_000], lonLat)).toBeLessThan(0.001);
  });

  test.each([
    `ENGINEERINGCRS["Site",EDATUM["Site"],CS[Cartesian,2],AXIS["x",east],AXIS["y",north],LENGTH${FOOT}]`,
    `COMPD_CS["Site",LOCAL_CS["Site",${FOOT}],VERT_CS["H",UNIT["metre",1]]]`,
  ])('may be a local grid: %s', (wkt) => {
    expect([isLocal(wkt), unitsIn(wkt).crsUnit]).toEqual([true, US_FOOT]);
  });
});

test('longitudes in grads are not taken as degrees', () => {
  const grads = NAD83.replace('"GCS_North_American_1983"', '"Site"').replace(/"Degree",[^\]]*/, '"Grad",0.01570796327');
  expect(() => parseCrs(grads)).toThrow('another unit than degrees');
});

test('GeoTIFF keys may define a projection in feet without a code', () => {
  const crs = crsFromGeoKeys({
    GTModelTypeGeoKey: 1,
    GeographicTypeGeoKey: 4269,
    ProjectedCSTypeGeoKey: 32767,
    ProjCoordTransGeoKey: 1,
    ProjLinearUnitsGeoKey: 9003,
    ProjNatOriginLongGeoKey: -123,
    ProjNatOriginLatGeoKey: 0,
    ProjFalseEastingGeoKey: 500_000 / US_FOOT,
    ProjFalseNorthingGeoKey: 0,
    ProjScaleAtNatOriginGeoKey: 0.9996,
  }) as Crs;
  const lonLat = transformBetween(parseCrs('EPSG:26910'), WGS84)([510_000, 4_200_000]);
  expect(metersOff(crs, [510_000 / US_FOOT, 4_200_000 / US_FOOT], lonLat)).toBeLessThan(0.001);
});

test.each<[string, Point2, string]>([
  ['EPSG:27700', [400_000, 300_000], 'EPSG:27700'],
  ['EPSG:5070', [0, 1_600_000], 'EPSG:5070'],
  ['EPSG:4326', [-71.5, -33], 'EPSG:32719'],
  ['EPSG:3857', [1000, 1000], 'EPSG:32631'],
  ['EPSG:3395', [1_000_000, 6_000_000], 'EPSG:32632'],
  ['+proj=sinu +R=6371007.181', [-8_000_000, 4_500_000], 'EPSG:32615'],
])('terrain in %s at %j is worked in %s', (name, start, working) => {
  expect(chooseFrame(parseCrs(name), 1, start)?.frame.crs).toBe(working);
});

test('UTM zones wrap around the date line', () => {
  expect([-180, 179.9, 183, 359].map((longitude) => utmZoneAt([longitude, 10]).name)).toEqual([
    'EPSG:32601',
    'EPSG:32660',
    'EPSG:32601',
    'EPSG:32630',
  ]);
});
