/** Every export of the stored sample of network.json. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportFromNetwork } from '../../src/formats/export/from-network.js';
import { fromDesign, fromLandXml, planAt, planLength, profileAt } from '../reference/alignment.mjs';
import { ROOT } from '../support/cli.js';
import { refusal, saved } from '../support/input.js';
import { findProgram, readWithGdal, runProgram } from '../support/made-front.js';
import { PLANNING } from '../support/small-problem.js';
import { distanceFromIfc, readIfc } from './ifc-reader.js';
import { find, parseXml } from './landxml-reader.js';

const SCHEMA = join(ROOT, '../shared/formats/LandXML-1.2.xsd');
const PATH = join(PLANNING, 'network.json');
/** They must stay text, and come to the same name of a layer. */
const NAMES = ['=a<b>', '_A_B_'];
const network = JSON.parse(readFileSync(PATH, 'utf8').replace(/"R([12])"/g, (_, number) => `"${NAMES[number - 1]}"`));
const names = network.roads.map(({ name }) => name);
const exported = (format, options = {}) => exportFromNetwork(network, PATH, format, options);
const placeOn = (road, station: number) => ({ ...planAt(road, station), ...profileAt(road, station) });

test('LandXML and IFC hold every road to a millimeter', async () => {
  const [xml, ifc] = [await exported('landxml'), await exported('ifc')];
  const alignments = find(parseXml(xml), 'Alignments').children;
  expect([names.slice(0, 2), alignments.map(({ attributes }) => attributes.name)]).toEqual([NAMES, names]);
  const [head, ...parts] = xml.split(/(?=<Alignment )/);
  for (const [i, design] of network.roads.entries()) {
    const [road, read] = [fromDesign(design, design), fromLandXml(head + parts[i])];
    for (let station = 0; station < planLength(road); station += 7) {
      const [mine, theirs] = [placeOn(read, station), placeOn(road, station)];
      expect(Math.hypot(mine.x - theirs.x, mine.y - theirs.y, mine.z - theirs.z)).toBeLessThan(1e-3);
    }
    expect(find(alignments[i], 'Property')?.attributes.value).toBe(design.joins?.road);
    expect(readIfc(ifc, i).name).toBe(design.name);
    expect(distanceFromIfc(ifc, (station) => placeOn(road, station), planLength(road), i)).toBeLessThan(1e-3);
  }
});

test.skipIf(!existsSync(SCHEMA) || !findProgram('xmllint'))('the schema accepts the LandXML', async () => {
  const file = saved('network.xml', await exported('landxml'));
  expect(() => runProgram('xmllint', ['--noout', '--nonet', '--schema', SCHEMA, file])).not.toThrow();
});

test("the tables name each row's road, and the bill has each road's cost in its class", async () => {
  const rowsOf = (text: string) =>
    text
      .trimEnd()
      .split('\n')
      .map((line) => line.split(','));
  const cells = names.map((name) => name.replace(/^=/, "'="));
  expect([...new Set(rowsOf(await exported('csv')).map(([road]) => road))]).toEqual(['road', ...cells]);
  const [headings, ...bill] = rowsOf(await exported('bill'));
  const costOf = (name: string) =>
    bill
      .filter(([road, scope]) => road === name && scope === 'road')
      .reduce((sum, row) => sum + Number(row[headings.indexOf('cost')]), 0);
  expect(cells.map(costOf)).toEqual(network.roads.map(({ totalCost }) => expect.closeTo(totalCost, 1)));
  expect(new Set(rowsOf(await exported('csv', { road: names[1] })).map(([road]) => road))).toEqual(
    new Set(['road', names[1]]),
  );
});

test.skipIf(!findProgram('ogr2ogr'))(
  'GDAL finds the roads and the destinations in the DXF and the GeoJSON',
  async () => {
    const near = (point: number[]) => point.map((value) => expect.closeTo(value, 2));
    const endsOf = ({ geometry: { coordinates } }) => [coordinates[0], coordinates.at(-1)];
    const ends = network.roads.map(({ start, end }) => [near(start), near(end)]);

    const drawn = readWithGdal(saved('network.dxf', await exported('dxf')));
    const centerlines = drawn.filter(({ properties }) => properties.Layer.endsWith('-CENTERLINE_3D'));
    expect(centerlines.map(endsOf)).toEqual(ends);
    expect(new Set(centerlines.map(({ properties }) => properties.Layer.toUpperCase())).size).toBe(names.length);
    const labels = drawn.flatMap(({ properties: { Layer, Text } }) => (Layer === 'DESTINATIONS' && Text) || []);
    expect(labels).toEqual(['- near', '- far', '- yard']);

    const features = readWithGdal(saved('network.geojson', await exported('geojson')), '-t_srs', network.crs);
    const ofKind = (kind: string) => features.filter(({ properties }) => properties.kind === kind);
    expect(ofKind('road').map(endsOf)).toEqual(ends);
    expect(ofKind('road').map(({ properties }) => properties)).toMatchObject(
      network.roads.map(({ name, load }) => ({ name, load })),
    );
    expect(ofKind('destination')).toMatchObject([
      {
        properties: { name: 'near', road: network.destinations[0].road },
        geometry: { coordinates: near([500_200, 4_200_200]) },
      },
      { properties: { name: 'far', load: 3000 } },
      { geometry: { type: 'MultiPolygon' } },
    ]);
  },
);

test('what cannot be exported is refused by name', async () => {
  const edited = (changes: object) => refusal(exportFromNetwork({ ...network, ...changes }, PATH, 'csv'));
  expect(await refusal(exported('csv', { road: 'R9' }))).toContain('--road is "R9", but the roads in');
  expect(await edited({ format: 2 })).toContain('format is 2, but must be 1');
  expect(await edited({ problem: undefined })).toContain('roadfront evaluate');
  expect(await edited({ roads: [network.roads[0], network.roads[0]] })).toContain('network.json: roads[1].name');
});
