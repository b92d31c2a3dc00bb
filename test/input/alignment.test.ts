import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readAlignment } from '../../src/formats/alignment/landxml.js';
import { elevationOn, piecesOf } from '../../src/shared/alignment/parabolas.js';
import { TILE_CELLS, tilesAcross } from '../../src/shared/terrain/terrain.js';
import { TileCover } from '../../src/shared/terrain/tile-cover.js';
import { along, fromDesign, planAt, planLength, profileAt } from '../reference/alignment.mjs';
import { alignmentXml, DESIGN, ENDS, ROAD } from '../support/alignment-file.js';
import { ROOT, tempFolder } from '../support/cli.js';
import { ENCODINGS, refusal, saved } from '../support/input.js';
import { CORNER } from '../support/made-front.js';

const SHARED = join(ROOT, '../shared');
const LENGTH = planLength(ROAD);
const XML = alignmentXml();
const read = (text: string | Uint8Array, choice = {}) => readAlignment(saved('road.xml', text), choice);

const planOf = ({ elements }) => ({
  elements: elements.map((element) => ({ ...element, from: element.startCurvature, to: element.endCurvature })),
});
const heightAt = ({ profile }, station: number) =>
  elevationOn(
    piecesOf(profile).findLast(({ from }, i) => i === 0 || from <= station),
    station,
  );

/** The farthest that the geometry lies from the part of `road` that starts at `first`. */
function distanceFrom(geometry, road, first = 0): number {
  const length = planLength(geometry);
  const gaps = Array.from({ length: 61 }, (_, i) => {
    const station = (length * i) / 60;
    const [mine, theirs] = [planAt(planOf(geometry), station), planAt(road, first + station)];
    return Math.hypot(
      mine.x - theirs.x,
      mine.y - theirs.y,
      heightAt(geometry, station) - profileAt(road, first + station).z,
    );
  });
  return Math.max(...gaps);
}

test('any stretch of a random road is read as it lies, in any unit and from any first station', () => {
  const folder = tempFolder();
  const number = (min: number, max: number) => fc.integer({ min: min * 1000, max: max * 1000 }).map((n) => n / 1000);
  const curve = fc.record({ radius: number(60, 130), spiral: fc.oneof(fc.constant(0), number(5, 60)) });
  const style = fc.constantFrom({}, { unit: 0.3048, unitName: 'foot' }, { unit: 0.001, unitName: 'millimeter' });
  fc.assert(
    fc.property(
      curve,
      curve,
      style,
      number(-500, 9000),
      number(0, 850),
      number(5, 400),
      (a, b, units, first, from, run) => {
        const road = fromDesign(ENDS, { ...DESIGN, points: [a, b].map((own, i) => ({ ...DESIGN.points[i], ...own })) });
        const unit = units.unit ?? 1;
        const choice = { from: (first + from) / unit, to: (first + from + run) / unit };
        const { geometry, notes } = readAlignment(
          saved('road.xml', alignmentXml(road, { ...units, first }), folder),
          choice,
        );
        expect(notes).toEqual([]);
        expect(planLength(geometry)).toBeCloseTo(run, 5);
        expect(geometry.profile.at(-1).station).toBeCloseTo(run, 5);
        expect(distanceFrom(geometry, road, from)).toBeLessThan(1e-5);
        const built = geometry.structures.reduce((sum, { from, to }) => sum + to - from, 0);
        expect(built).toBeCloseTo(Math.max(0, Math.min(420, from + run) - Math.max(350, from)), 5);
      },
    ),
    { seed: 1, numRuns: 60 },
  );
});

test('an unsymmetric curve is two parabolas, whole or cut', () => {
  const profile = `<PVI>0 100</PVI><UnsymParaCurve lengthIn="100" lengthOut="200">400 116</UnsymParaCurve><PVI>1400 96</PVI>`;
  const text = alignmentXml(ROAD, { profile });
  // The grades are 4% and -2%, so the curve passes 0.06 · 100 · 200 / (2 · 300) = 2 m under its PVI.
  const heights = { 300: 112, 350: 114 - 0.5, 400: 114, 500: 114 - 0.5, 600: 112 };
  for (const from of [0, 300, 325, 400, 450])
    for (const [station, height] of Object.entries(heights).filter(([station]) => Number(station) >= from))
      expect(heightAt(read(text, { from, to: 700 }).geometry, Number(station) - from)).toBeCloseTo(height, 9);
});

test('a circular vertical curve stays within a millimeter of its circle', () => {
  const profile = '<PVI>0 100</PVI><CircCurve length="99.9" radius="-1000">500 140</CircCurve><PVI>1500 120</PVI>';
  const { geometry } = read(alignmentXml(ROAD, { profile }));
  const [up, down] = [Math.atan(0.08), Math.atan(-0.02)];
  const tangent = 1000 * Math.tan((up - down) / 2);
  const center = [
    500 - tangent * Math.cos(up) + 1000 * Math.sin(up),
    140 - tangent * Math.sin(up) - 1000 * Math.cos(up),
  ];
  for (let station = 451; station < 549; station++)
    expect(Math.abs(Math.hypot(station - center[0], heightAt(geometry, station) - center[1]) - 1000)).toBeLessThan(
      1e-3,
    );
});

test.each<[string, string | Uint8Array]>([
  ...Object.entries(ENCODINGS).map(([name, encode]): [string, string | Uint8Array] => [name, encode(XML)]),
  ['a namespace prefix', XML.replace(/<(\/?)(?=[A-Z])/g, '<$1lx:').replace('xmlns=', 'xmlns:lx=')],
  ['0 for a straight end', XML.replaceAll('"INF"', '"0"')],
  ['no lengths for lines and arcs', XML.replace(/<(Line|Curve) length="[^"]*"/g, '<$1')],
  ['no centers', XML.replace(/<Center>.*?<\/Center>/g, '')],
  [
    'a point by reference',
    XML.replace(
      /(<Alignments>.*?)<Start>(.*?)<\/Start>/s,
      '<CgPoints><CgPoint name="7">$2</CgPoint></CgPoints>$1<Start pntRef="7"/>',
    ),
  ],
])('a file with %s is the same road', (_, text) => {
  const { name, geometry } = read(text);
  expect(name).toBe('Höhenweg');
  expect(distanceFrom(geometry, ROAD)).toBeLessThan(1e-6);
});

test('coordinates rounded to a millimeter are no contradiction', () => {
  expect(distanceFrom(read(alignmentXml(ROAD, { decimals: 3 })).geometry, ROAD)).toBeLessThan(0.003);
});

test.each([
  [3, '%s000'],
  [2, '%s0000'],
  [3, '%s0000001'],
])('coordinates rounded to %i decimals may be printed as %s', (decimals, form) => {
  const rounded = alignmentXml(ROAD, { decimals });
  const padded = rounded.replace(/\d+\.\d+/g, (number) => form.replace('%s', number));
  expect(distanceFrom(read(padded).geometry, ROAD)).toBeLessThan(3 / 10 ** decimals);
});

describe('station equations', () => {
  /** The drawings' stations run from 1000 to 1200, from 2000 to 2400, and from 2300 on. */
  const EQUATIONS =
    '<StaEquation staInternal="1200" staBack="1200" staAhead="2000"/><StaEquation staInternal="1600" staBack="2400" staAhead="2300"/>';
  const plain = alignmentXml(ROAD, { first: 1000 });
  const equated = (equations = EQUATIONS, text = plain) => text.replace('<Profile>', `${equations}<Profile>`);
  const END = (1700 + LENGTH).toFixed(8);

  test.each<[string, object, number, number, string?]>([
    ['across a gap', { from: 1100, to: 2100 }, 100, 300],
    ['at an equation, by either of its stations', { from: 2000, to: 2500 }, 200, 800],
    ['in an overlap, by region', { from: 2350, fromRegion: 2, to: 2350, toRegion: 3 }, 550, 650],
    ['given in any order', { from: 1100, to: 2500 }, 100, 800, EQUATIONS.split(/(?=<)/).reverse().join('')],
    ['with no staInternal', { from: 1100, to: 2500 }, 100, 800, EQUATIONS.replace(/staInternal="\d+"/g, '')],
    [
      'with staInternal from 0',
      { from: 1100, to: 2500 },
      100,
      800,
      EQUATIONS.replaceAll('staInternal="1', 'staInternal="'),
    ],
    [
      'that count down',
      { from: 4900, to: 4500 },
      300,
      700,
      '<StaEquation staInternal="1200" staAhead="5000" staIncrement="decreasing"/>',
    ],
  ])('pick a part %s', (_, choice, from, to, equations) => {
    const road = read(equated(equations), choice);
    expect(planLength(road.geometry)).toBeCloseTo(to - from, 6);
    expect(distanceFrom(road.geometry, ROAD, from)).toBeLessThan(1e-6);
    expect([road.from, road.to]).toEqual([choice.from, choice.to]);
  });

  test.each<[object, string]>([
    [
      { from: 1500 },
      'is 1500, which is not on the road. By its station equations, it has the stations 1000 to 1200 in',
    ],
    [{ to: 2350 }, 'occurs more than once. Set baseline.toRegion to 2 or 3'],
    [{ to: 1100, toRegion: 2 }, 'which is not in region 2'],
    [{ from: 2310, fromRegion: 3, to: 2390, toRegion: 2 }, 'must come first along the road'],
  ])('refuse %j', async (choice, message) => {
    expect(await refusal(() => read(equated(), choice))).toContain(message);
  });

  const inDrawnStations = (text: string) => text.replace('"1350.0', '"2150.0').replace('"1420.0', '"2220.0');
  const drawnProfile = (second: number) =>
    plain
      .replace('>1300.0', '>2100.0')
      .replace('>1800.0', `>${second}.0`)
      .replace(`>${(1000 + LENGTH).toFixed(8)}`, `>${END}`);

  test.each([
    ['neither', plain, 0],
    ['its profile and its structures', inDrawnStations(drawnProfile(2500)), 2],
    ['its profile alone', drawnProfile(2500), 1],
  ])('may apply to %s', (_, text, count) => {
    const { geometry, notes } = read(equated(EQUATIONS, text));
    expect(distanceFrom(geometry, ROAD)).toBeLessThan(1e-6);
    expect(geometry.structures).toEqual([{ kind: 'bridge', from: 350, to: 420 }]);
    expect(notes.filter((note) => note.includes('taken to follow'))).toHaveLength(count);
  });

  test('refuse a profile whose PVI could lie in either of two regions', async () => {
    expect(await refusal(() => read(equated(EQUATIONS, drawnProfile(2350))))).toContain('station 2350 occurs twice');
  });
});

test('of several alignments, the first with a profile is read unless one is named', () => {
  const [whole] = XML.match(/<Alignment .*<\/Alignment>/s);
  const other = (name: string) => whole.replace('Höhenweg', name);
  const text = XML.replace(whole, other('Edge').replace(/<Profile>.*<\/Profile>/s, '') + whole + other('Ramp'));
  expect(read(text)).toMatchObject({ name: 'Höhenweg', notes: [expect.stringContaining('set baseline.alignment')] });
  expect(read(text, { alignment: 'Ramp' })).toMatchObject({ name: 'Ramp', notes: [] });
});

test('a profile that covers part of the plan gives that part, with a note', () => {
  const road = read(alignmentXml(ROAD, { profile: '<PVI>100 810</PVI><PVI>900 820</PVI>' }));
  expect(road).toMatchObject({ from: 100, to: 900, notes: [expect.stringContaining('only stations 100 to 900')] });
});

const SECOND = Number(ROAD.elements[0].length.toFixed(3));
const moved = {
  ...ROAD,
  elements: ROAD.elements.map((element, i) => (i > 0 ? { ...element, x: element.x + 0.004 } : element)),
};

test.each<[string, string, object?]>([
  [`there is a gap of 0.004 m between the Line at station 0 and the Spiral at station ${SECOND}`, alignmentXml(moved)],
  [`the Spiral at station ${SECOND} has spiType="bloss"`, XML.replace('clothoid', 'bloss')],
  [`the Spiral at station ${SECOND} contradicts itself: its <PI>`, XML.replace('rot="cw"', 'rot="ccw"')],
  [`the Spiral at station ${SECOND} contradicts itself: its length`, XML.replace('length="40.0', 'length="40.1')],
  ['contradicts itself: its radius and the distance from <Center>', XML.replace('radius="90.0', 'radius="90.1')],
  ['the Line at station 0 has no <End>', XML.replace(/<End>.*?<\/End>/, '')],
  ['the Chain at station 0 is of a kind that is not read', XML.replace('<CoordGeom>', '<CoordGeom><Chain>1 2</Chain>')],
  [`it has no profile from station 0 to ${LENGTH.toFixed(3)}`, XML.replace(/<Profile>.*<\/Profile>/s, '')],
  ['the ParaCurve at station 800 overlaps the ParaCurve at station 300 by 10 m', XML.replace('"200.0', '"900.0')],
  ['the ParaCurve at station 200 must come after the ParaCurve at station 300', XML.replace('>800.0', '>200.0')],
  ['has "300,5 822" in <ParaCurve>', XML.replace(/>300\.0+ 822\.0+/, '>300,5 822')],
  ['the bridge from station 350 to 4200 passes the ends of the road', XML.replace('"420.0', '"4200.0')],
  ['structure 1 has the kind "ford"', XML.replace('bridge', 'ford')],
  ['baseline.to is 5000, but its plan runs from station 0 to', XML, { to: 5000 }],
  ['give stations 900 to 100, but the first must be the lower', XML, { from: 900, to: 100 }],
  ['baseline.alignment is "Main", but must be one of "Höhenweg"', XML, { alignment: 'Main' }],
  ['it holds no alignment', '<LandXML/>'],
  ['is not valid XML', XML.slice(0, 900)],
  ['its unit is "furlong"', XML.replace('meter', 'furlong')],
])('is refused: %s', async (message, text, choice) => {
  expect(await refusal(() => read(text, choice))).toContain(message);
});

describe.skipIf(!existsSync(join(SHARED, 'designs')))('real files', () => {
  const names = ['aplitop1_alignment', 'indot_alignment', 'mcon_alignment', 'road_sample'];
  test.each([...names.map((name) => `formats/landxml_${name}.xml`), 'designs/m3-road.xml'])(
    '%s is read to within a millimeter of the points that it states',
    (name) => {
      const text = readFileSync(join(SHARED, name), 'latin1');
      const { geometry, unit, from, to } = readAlignment(join(SHARED, name));
      const stated = (pattern: RegExp) =>
        [...text.matchAll(pattern)].map(([, words]) =>
          words
            .trim()
            .split(/\s+/)
            .map((word) => Number(word) * unit),
        );
      const ends = planOf(geometry).elements.map((element) => along(element, element.length));
      expect(ends.length).toBe(stated(/<End>([^<]+)/g).length);
      stated(/<End>([^<]+)/g).forEach(([y, x], i) => {
        expect(Math.hypot(ends[i].x - x, ends[i].y - y)).toBeLessThan(1e-3);
      });
      const pvis = stated(/<(?:PVI|ParaCurve|CircCurve)\b[^>]*>([^<]+)/g).filter(
        ([station]) => station < to * unit + 1e-3,
      );
      expect(pvis.length).toBeGreaterThan(3);
      pvis.forEach(([station, elevation], i) => {
        const point = geometry.profile[i];
        expect(Math.hypot(point.station + from * unit - station, point.elevation - elevation)).toBeLessThan(1e-3);
      });
    },
  );
});

test('the tiles that are loaded hold a design with spirals, and an imported road', () => {
  const grid = { west: CORNER[0], south: CORNER[1], dx: 0.05, dy: 0.05, columns: 24_000, rows: 24_000 };
  const design = { ...DESIGN, points: DESIGN.points.map((point) => ({ ...point, radius: 100, spiral: 135 })) };
  const road = fromDesign(ENDS, design);
  const covers = [new TileCover(grid, 0), new TileCover(grid, 0)];
  covers[0].addDesign(ENDS.start.slice(0, 2), design, ENDS.end.slice(0, 2));
  covers[1].addGeometry(read(alignmentXml(road)).geometry);
  const tileAt = ({ x, y }) =>
    [(x - grid.west) / grid.dx, (y - grid.south) / grid.dy].map((cell) => Math.floor(cell / TILE_CELLS));
  const under = Array.from({ length: 4000 }, (_, i) => tileAt(planAt(road, (planLength(road) * (i + 0.5)) / 4000)));
  for (const cover of covers) {
    const tiles = new Set(cover.tiles());
    expect(under.filter(([column, row]) => !tiles.has(row * tilesAcross(grid) + column))).toEqual([]);
    expect(tiles.size).toBeLessThan(500);
  }
});
