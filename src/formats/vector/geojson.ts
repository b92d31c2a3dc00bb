import { parseCrs } from '../crs/parse.js';
import type { InputFile } from '../input-file.js';
import { stemOf } from '../text/file-names.js';
import { shown } from '../text/phrases.js';
import { isRecord, readExportedJson } from '../text/structured.js';
import { convertAdvice } from './advice.js';
import { emptyGeometry, type Geometry, type Layer, type Path, type Visit } from './feature.js';

function listAt(file: InputFile, value: unknown, field: string): unknown[] {
  if (Array.isArray(value)) return value;
  throw file.error(`${field} is ${shown(value)}, but must be a list.`);
}

function pathOf(file: InputFile, value: unknown, field: string): Path {
  const path: number[] = [];
  listAt(file, value, field).forEach((position, i) => {
    if (!Array.isArray(position) || typeof position[0] !== 'number' || typeof position[1] !== 'number')
      throw file.error(`${field}[${i}] is ${shown(position)}, but must be [x, y].`);
    path.push(position[0], position[1], typeof position[2] === 'number' ? position[2] : Number.NaN);
  });
  return path;
}

function addGeometry(file: InputFile, node: unknown, at: string, into: Geometry): void {
  const { type, coordinates, geometries } = isRecord(node) ? node : ({} as Record<string, unknown>);
  if (type === 'GeometryCollection') {
    for (const [i, part] of listAt(file, geometries, `${at}geometries`).entries())
      addGeometry(file, part, `${at}geometries[${i}].`, into);
    return;
  }
  const [, multi, kind] = /^(Multi)?(Polygon|LineString|Point)$/.exec(typeof type === 'string' ? type : '') ?? [];
  if (!kind)
    throw file.error(
      `${at}type is ${shown(type)}, but must be a GeoJSON geometry, or a Feature or collection of them.`,
    );
  (multi ? listAt(file, coordinates, `${at}coordinates`) : [coordinates]).forEach((part, i) => {
    const field = `${at}coordinates${multi ? `[${i}]` : ''}`;
    const items = listAt(file, part, field);
    if (items.length === 0) return;
    if (kind === 'Point') into.points.push(pathOf(file, [items], field));
    else if (kind === 'LineString') into.lines.push(pathOf(file, items, field));
    else into.polygons.push(items.map((ring, j) => pathOf(file, ring, `${field}[${j}]`)));
  });
}

export function readGeoJson(file: InputFile, visit: Visit): void {
  const root = readExportedJson(file);
  const { name, crs, spatialReference, type: rootType } = isRecord(root) ? root : ({} as Record<string, unknown>);
  if (spatialReference || rootType === 'Topology')
    throw file.error(`this is ${spatialReference ? "Esri's JSON" : 'TopoJSON'}, not GeoJSON. ${convertAdvice(file)}`);
  // Older files, and those from GDAL and QGIS, name their CRS.
  const stated = isRecord(crs) && isRecord(crs.properties) ? (crs.properties.name ?? crs.properties.code) : undefined;
  const layer: Layer = {
    name: typeof name === 'string' ? name : stemOf(file.path),
    crs: () => (typeof stated === 'string' || typeof stated === 'number' ? parseCrs(String(stated)) : null),
    standsAlone: true,
  };
  const walk = (node: unknown, at: string): void => {
    const members = isRecord(node) ? node : {};
    if (members.type === 'FeatureCollection') {
      for (const [i, item] of listAt(file, members.features, `${at}features`).entries())
        walk(item, `${at}features[${i}].`);
      return;
    }
    const geometry = emptyGeometry();
    if (members.type !== 'Feature') addGeometry(file, node, at, geometry);
    else if (members.geometry !== null) addGeometry(file, members.geometry, `${at}geometry.`, geometry);
    visit({ ...geometry, layer, fields: isRecord(members.properties) ? members.properties : {} });
  };
  walk(root, '');
}
