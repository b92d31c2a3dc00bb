import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { exportFromFront } from '../../src/formats/export/from-front.js';
import { writeLandXml } from '../../src/formats/export/landxml.js';
import { layOut } from '../reference/model.mjs';
import { ROOT, tempFolder } from '../support/cli.js';
import { CORNER, drape, findProgram, makeFront, PLANS, runProgram } from '../support/made-front.js';
import { find, readAlignment } from './landxml-reader.js';

const FORMATS = join(ROOT, '../shared/formats');
const UNITS = [
  { unit: 1, crs: 'EPSG:32611', name: 'meter' },
  { unit: 0.3048, crs: '+proj=utm +zone=11 +datum=WGS84 +units=ft', name: 'foot' },
  { unit: 1200 / 3937, crs: 'EPSG:4431', name: 'USSurveyFoot' },
];

/** The file's road lies within a millimeter of the design, and holds nothing that CAD programs refuse. */
function expectSameRoad(text, model, design) {
  const { meters, elements, breaks, positionAt, elevationAt } = readAlignment(text);
  const drawing = model.draw(design);
  const { planLength } = drawing.alignment;
  for (const { station, x, y, road } of drawing.stationsAt(
    Array.from({ length: 401 }, (_, i) => (planLength * i) / 400),
  )) {
    const [east, north] = positionAt(station / meters).map((value) => value * meters);
    expect(Math.hypot(east - x, north - y, elevationAt(station / meters) * meters - road)).toBeLessThan(1e-3);
  }
  // The plan once more, against the brute-force model.
  let station = 0;
  for (const { run, at } of layOut(model.problem, design.points).segments) {
    const [east, north] = positionAt((station + run / 2) / meters).map((value) => value * meters);
    expect(Math.hypot(east - at(0.5)[0], north - at(0.5)[1])).toBeLessThan(1e-3);
    station += run;
  }
  for (const { length, stated } of elements) {
    expect(length).toBeGreaterThan(0);
    expect(length).toBeCloseTo(stated, 4);
  }
  for (const [i, next] of breaks.slice(1).entries())
    expect(next.station - next.half).toBeGreaterThan(breaks[i].station + breaks[i].half);
}

describe.skipIf(!existsSync(FORMATS))('with real files', () => {
  test.each(['aplitop1_alignment', 'indot_alignment', 'mcon_alignment', 'road_sample'])(
    'the independent reader finds the element lengths of %s',
    (name) => {
      const { elements } = readAlignment(readFileSync(join(FORMATS, `landxml_${name}.xml`), 'utf8'));
      expect(elements.length).toBeGreaterThan(2);
      for (const { length, stated } of elements) expect(Math.abs(length - stated)).toBeLessThan(1e-3);
    },
  );

  test.skipIf(!findProgram('xmllint')).each([...UNITS, { unit: 1, crs: null, name: 'no system' }])(
    'the schema accepts every design in $name',
    async ({ unit, crs }) => {
      const folder = tempFolder();
      const { path } = await makeFront(folder, { unit, crs });
      const files = PLANS.map((_, index) => join(folder, `${index}.xml`));
      for (const [index, file] of files.entries())
        writeFileSync(file, await exportFromFront(path, index, 'landxml', { interval: 10 }));
      const schema = join(FORMATS, 'LandXML-1.2.xsd');
      expect(() => runProgram('xmllint', ['--nonet', '--noout', '--schema', schema, ...files])).not.toThrow();
    },
  );
});

test.each(UNITS)('the independent reader rebuilds each road from $name', async ({ unit, crs, name }) => {
  const { path, model, front } = await makeFront(tempFolder(), { unit, crs });
  for (const [index, design] of front.designs.entries()) {
    const text = await exportFromFront(path, index, 'landxml', { interval: 10 });
    expect(readAlignment(text).unit).toBe(name);
    expect(text).toContain('<ParaCurve');
    expectSameRoad(text, model, design);
  }
});

test('random roads come back, with sharp grade breaks or with parabolas', async () => {
  for (const limits of [{}, { crestK: 0.3, sagK: 0.5 }]) {
    const { model, site } = await makeFront(tempFolder(), { problem: { limits } });
    const coordinate = (axis) => fc.integer({ min: 100, max: 1100 }).map((value) => CORNER[axis] + value);
    const point = fc.record({ x: coordinate(0), y: coordinate(1), radius: fc.integer({ min: 20, max: 80 }) });
    const property = fc.property(fc.array(point, { maxLength: 4 }), (points) => {
      const design = drape(model, points);
      fc.pre(design.elevations.every(Number.isFinite));
      const figures = model.evaluate(design);
      fc.pre(!figures.violations.some(({ limit }) => ['overlap', 'terrain', 'verticalCurve'].includes(limit)));
      const road = {
        project: 'random',
        index: 0,
        figures,
        drawing: model.draw(design),
        frame: site.frame,
        interval: 50,
        exactGround: true,
      };
      expectSameRoad(writeLandXml(road), model, design);
    });
    fc.assert(property, { seed: 6, numRuns: 25 });
  }
});

test('a name stays text, whatever it holds', async () => {
  const { model, site, front } = await makeFront(tempFolder());
  const [figures] = front.designs;
  const nameIn = (project) => {
    const text = writeLandXml({
      project,
      index: 0,
      figures,
      drawing: model.draw(figures),
      frame: site.frame,
      interval: 500,
      exactGround: true,
    });
    return find(readAlignment(text).root, 'Project')?.attributes.name;
  };
  for (const name of ['</script>', '=1+1', '"/><Evil a="', "&amp; ]]> '\n\t", 'Čez Vršič 🛣'])
    expect(nameIn(name)).toBe(name);
  expect(nameIn('a\u0000b\ud800')).toBe('a\ufffdb\ufffd');
});
