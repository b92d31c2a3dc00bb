import type { Polygon } from '../../shared/problem.js';
import { type Crs, CrsError } from '../crs/crs.js';
import { parseCrs } from '../crs/parse.js';
import { shellWord, shown } from '../text/phrases.js';
import { isRecord, readJson } from '../text/structured.js';
import { type Fail, failIn } from './fields.js';
import { readPolygon } from './polygons.js';

export interface GeoJsonPolygons {
  polygons: Polygon[];
  /** From the `crs` member, which older files and those from GDAL and QGIS have. */
  crs: Crs | null;
}

function statedCrs(root: unknown, fail: Fail): Crs | null {
  const name =
    isRecord(root) && isRecord(root.crs) && isRecord(root.crs.properties) ? root.crs.properties.name : undefined;
  try {
    return typeof name === 'string' ? parseCrs(name) : null;
  } catch (error) {
    if (error instanceof CrsError) fail(`crs is ${shown(name)}, which ${error.message}.`);
    throw error;
  }
}

export function readGeoJsonPolygons(path: string): GeoJsonPolygons {
  const fail: Fail = failIn(path);
  if (/\.(shp|gpkg|km[lz]|dxf|gml|zip)$/i.test(path))
    fail(`zones are read from GeoJSON. Convert it with: ogr2ogr -f GeoJSON zones.geojson ${shellWord(path)}`);
  const polygons: Polygon[] = [];
  const visit = (node: unknown, at: string): void => {
    const members = isRecord(node) ? node : {};
    const { type, geometry, coordinates } = members;
    const each = (key: string, use: (item: unknown, field: string) => void): void => {
      const list = members[key];
      if (!Array.isArray(list)) fail(`${at}${key} is ${shown(list)}, but must be a list.`);
      for (let i = 0; i < list.length; i++) use(list[i], `${at}${key}[${i}]`);
    };
    const add = (rings: unknown, field: string): void => {
      if (!Array.isArray(rings) || rings.length > 0) polygons.push(readPolygon(rings, field, fail));
    };
    if (type === 'Polygon') add(coordinates, `${at}coordinates`);
    else if (type === 'MultiPolygon') each('coordinates', add);
    else if (type === 'FeatureCollection') each('features', (item, field) => visit(item, `${field}.`));
    else if (type === 'GeometryCollection') each('geometries', (item, field) => visit(item, `${field}.`));
    else if (type !== 'Feature') {
      const advice = /Point|LineString/.test(shown(type))
        ? ' Give points and lines a width first, with a GIS buffer tool.'
        : '';
      fail(
        `${at}type is ${shown(type)}, but must be Polygon or MultiPolygon, or a Feature or collection of ` +
          `them.${advice}`,
      );
    } else if (geometry !== null) visit(geometry, `${at}geometry.`);
  };
  const root = readJson(path);
  visit(root, '');
  if (polygons.length === 0) fail('the file holds no polygons.');
  return { polygons, crs: statedCrs(root, fail) };
}
