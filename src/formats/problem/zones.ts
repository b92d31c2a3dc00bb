/** Brings each zone's polygons into the terrain's coordinates. */
import { basename, extname } from 'node:path';
import type { Box, Point2, Polygon, Zone } from '../../shared/problem.js';
import { boundsOfRings, boxesMeet } from '../../shared/terrain/bounds.js';
import { type Crs, datumIsKnown, type Transform, transformBetween, WGS84 } from '../crs/crs.js';
import { nearLongitude } from '../crs/frame.js';
import { describeExtent, fitsDegrees, type TerrainFile } from '../terrain/terrain-file.js';
import { shown } from '../text/phrases.js';
import { MAX_COORDINATE } from './fields.js';
import { readGeoJsonPolygons } from './geojson.js';
import { pathFrom } from './paths.js';
import { type Fail, readInlinePolygons } from './polygons.js';
import type { ZoneEntry } from './schema.js';

export function mapPolygons(polygons: Polygon[], transform: Transform): Polygon[] {
  return polygons.map((polygon) => polygon.map((ring) => ring.map(transform)));
}

function boundsOfAll(polygons: Polygon[]): Box {
  return boundsOfRings(polygons.map(([outer]) => outer));
}

/** A polygon that the terrain's projection cannot hold is far away too. */
function onTerrain(polygons: Polygon[], { extent }: TerrainFile): Polygon[] {
  const held = ([x, y]: Point2): boolean => Math.max(Math.abs(x), Math.abs(y)) <= MAX_COORDINATE;
  return polygons.filter(
    (polygon) => boxesMeet(boundsOfRings(polygon), extent) && polygon.every((ring) => ring.every(held)),
  );
}

function reprojected(polygons: Polygon[], from: Crs, terrain: TerrainFile, notes: Set<string>): Polygon[] {
  const { crs, extent } = terrain;
  if (!crs) return polygons;
  if (from.name !== crs.name && !datumIsKnown(crs))
    notes.add(
      "The terrain's datum has no known shift to WGS 84, so zones in longitude and latitude may lie up to a few hundred meters off. Give them in the terrain's coordinates.",
    );
  const transform: Transform = from.name === crs.name ? (point) => point : transformBetween(from, crs);
  return mapPolygons(
    polygons,
    crs.metersPerUnit === null ? nearLongitude(transform, (extent.x[0] + extent.x[1]) / 2) : transform,
  );
}

function offTerrainHint(written: Polygon[], from: Crs | null, terrain: TerrainFile): string {
  if (!terrain.crs && fitsDegrees(boundsOfAll(written)))
    return ' Longitude and latitude need a terrain with a CRS: set terrain.crs.';
  const swapped = mapPolygons(written, ([x, y]) => [y, x]);
  if (onTerrain(from ? reprojected(swapped, from, terrain, new Set()) : swapped, terrain).length > 0)
    return ' Its x and y seem to be swapped: east or longitude comes first.';
  return !from && terrain.unit !== null && fitsDegrees(boundsOfAll(written))
    ? " Inline polygons are in the terrain's coordinates; put longitude and latitude in a GeoJSON file."
    : '';
}

export function zoneLabel(name: string, index: number): string {
  return `zones[${index}] (${shown(name)})`;
}

/** Polygons that lie off the terrain are left out, so that a whole region's file can be given. */
export function readZones(
  entries: ZoneEntry[],
  folder: string,
  terrain: TerrainFile,
  fail: Fail,
): { zones: Zone[]; notes: string[] } {
  const notes = new Set<string>();
  const zones = entries.map(({ name: givenName, polygons: source, ...effects }, index): Zone => {
    const inFile = typeof source === 'string';
    const name = givenName ?? (inFile ? basename(source, extname(source)) : `zone ${index + 1}`);
    if (!Object.values(effects).some((effect) => effect !== undefined && effect !== false) && notes.size < 3)
      notes.add(
        `${zoneLabel(name, index)} changes nothing. Give it avoid, costPerMeter, cutCost, cutSlope or fillSlope.`,
      );
    const { polygons: written, crs: stated } = inFile
      ? readGeoJsonPolygons(pathFrom(folder, source))
      : { polygons: readInlinePolygons(source, `zones[${index}].polygons`, fail), crs: null };
    // GeoJSON is in longitude and latitude by its standard, but is often saved in a project's own coordinates.
    const from = stated ?? (inFile && fitsDegrees(boundsOfAll(written)) ? WGS84 : null);
    let polygons =
      from?.metersPerUnit === null && !terrain.crs && stated
        ? []
        : onTerrain(from ? reprojected(written, from, terrain, notes) : written, terrain);
    if (polygons.length === 0 && from && !stated) polygons = onTerrain(written, terrain);
    if (polygons.length === 0)
      fail(
        `${zoneLabel(name, index)}${inFile ? `, from ${source},` : ''} lies wholly off the terrain. It spans ` +
          `${describeExtent(boundsOfAll(written))}, and the terrain spans ${describeExtent(terrain.extent)}.${offTerrainHint(written, from, terrain)}`,
      );
    return { name, polygons, ...effects };
  });
  return { zones, notes: [...notes] };
}
