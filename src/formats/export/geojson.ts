import { InputError } from '../../shared/errors.js';
import { type ExportedRoad, roadName, rounded } from './exported-road.js';
import { polylineStations } from './stations.js';

/** The centerline as one feature, in longitude and latitude on WGS 84, with elevations in meters. */
export function writeGeoJson(road: ExportedRoad): string {
  const { drawing, figures } = road;
  const { toLonLat } = road.frame;
  if (toLonLat === null)
    throw new InputError(
      'GeoJSON needs longitude and latitude, but the terrain has no known coordinate system. ' +
        'Name it in the problem file, as in terrain: { path: FILE, crs: "EPSG:26910" }, and solve again; ' +
        "or export landxml, dxf or csv, which use the terrain's own coordinates.",
    );
  const coordinates = drawing
    .stationsAt(polylineStations(drawing.alignment, road.interval))
    .map(({ x, y, road: elevation }) => [
      ...toLonLat([x, y]).map((degrees) => rounded(degrees, 9)),
      rounded(elevation, 4),
    ]);
  const properties = {
    name: roadName(road),
    design: road.index,
    length: figures.length,
    planLength: drawing.alignment.planLength,
    cut: figures.cut,
    fill: figures.fill,
    earthworkCost: figures.earthworkCost,
    utilityCost: figures.utilityCost,
    steepestGradePercent: figures.steepestGradePercent,
    smallestRadius: figures.smallestRadius,
  };
  const feature = { type: 'Feature', properties, geometry: { type: 'LineString', coordinates } };
  return `${JSON.stringify({ type: 'FeatureCollection', features: [feature] })}\n`;
}
