import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exportFromFront } from '../../src/formats/export/from-front.js';
import { tempFolder } from '../support/cli.js';
import { findProgram, makeFront, readWithGdal, runProgram } from '../support/made-front.js';

const US_FOOT = 1200 / 3937;
const FRAMES = [
  { unit: 1, crs: 'EPSG:32611', units: 6 },
  { unit: US_FOOT, crs: 'EPSG:4431', units: 21 },
];

function lengthOf(line) {
  return line.slice(1).reduce((sum, [x, y], i) => sum + Math.hypot(x - line[i][0], y - line[i][1]), 0);
}

/** A line in the terrain's own coordinates runs along the road, at the road's height. */
function expectOnRoad(line, drawing, unit, heightUnit) {
  const { planLength } = drawing.alignment;
  expect(Math.abs(lengthOf(line) * unit - planLength)).toBeLessThan(0.05);
  for (let i = 0; i < line.length; i += 7) {
    const [{ x, y, road }] = drawing.stationsAt([lengthOf(line.slice(0, i + 1)) * unit]);
    expect(Math.hypot(line[i][0] * unit - x, line[i][1] * unit - y)).toBeLessThan(0.05);
    expect(line[i][2] * heightUnit).toBeCloseTo(road, 1);
  }
}

describe.skipIf(!findProgram('ogr2ogr')).each(FRAMES)('GDAL, on terrain in $crs', ({ unit, crs, units }) => {
  async function exported(format) {
    const folder = tempFolder();
    const { path, model, front } = await makeFront(folder, { unit, crs });
    const file = join(folder, `road.${format}`);
    writeFileSync(file, await exportFromFront(path, 3, format, { interval: 10 }));
    return {
      file,
      terrain: join(folder, 'hills.asc'),
      drawing: model.draw(front.designs[3]),
      design: front.designs[3],
    };
  }

  test('puts the GeoJSON on the terrain', async () => {
    const { file, terrain, drawing, design } = await exported('geojson');
    const [{ geometry, properties }, ...others] = readWithGdal(file, '-t_srs', crs);
    expect(others).toEqual([]);
    expect(properties.earthworkCost).toBeCloseTo(design.earthworkCost);
    expectOnRoad(geometry.coordinates, drawing, unit, 1);
    const [x, y, z] = geometry.coordinates[0];
    expect(Number(runProgram('gdallocationinfo', ['-valonly', '-geoloc', terrain, `${x}`, `${y}`])) * unit).toBeCloseTo(
      z,
      2,
    );
  });

  test('finds the plan, with true arcs, and the 3D centerline in the DXF', async () => {
    const { file, drawing } = await exported('dxf');
    const features = readWithGdal(file);
    const onLayer = (layer) => features.filter(({ properties }) => properties.Layer === layer);
    expectOnRoad(onLayer('CENTERLINE_3D')[0].geometry.coordinates, drawing, unit, unit);
    expect(onLayer('STATIONS')[1].properties.Text).toBe(unit === 1 ? '- 0+100' : '- 1+00');

    const elements = drawing.alignment.elements.filter(({ length }) => length > 1e-3);
    expect(onLayer('PLAN').length).toBe(elements.length);
    for (const [i, { properties, geometry }] of onLayer('PLAN').entries()) {
      const { kind, length, start, end } = elements[i];
      expect(properties.SubClasses).toContain(kind === 'arc' ? 'AcDbArc' : 'AcDbLine');
      expect(lengthOf(geometry.coordinates) * unit).toBeCloseTo(length, 2);
      const ends = [geometry.coordinates[0], geometry.coordinates.at(-1)];
      for (const [x, y] of [start, end])
        expect(Math.min(...ends.map(([east, north]) => Math.hypot(east * unit - x, north * unit - y)))).toBeLessThan(
          1e-3,
        );
    }
    expect(readFileSync(file, 'utf8')).toContain(`$INSUNITS\n70\n${units}\n`);
  });
});
