import { InputError } from '../../shared/errors.js';
import { conversionOf } from '../crs/conversion.js';
import { WGS84 } from '../crs/crs.js';
import type { LatLon } from '../lat-lon.js';
import type { TerrainFile } from './terrain-file.js';

/** What it takes to place a point on a terrain. */
export type TerrainPlace = Pick<TerrainFile, 'crs' | 'extent' | 'path'>;

function refuse(message: string): never {
  throw new InputError(message);
}

/** `field` names the point in a message. */
export function inTerrainCoordinates(
  point: number[] | LatLon,
  field: string,
  { crs, extent, path }: TerrainPlace,
  fail: (message: string) => never = refuse,
): number[] {
  if (Array.isArray(point)) return point;
  const { lat, lon, z } = point;
  const place = `${field} is at latitude ${lat}, longitude ${lon}`;
  if (!crs) return fail(`${place}, but ${path} has no CRS to place that by. Set terrain.crs, or give x and y.`);
  const plan = conversionOf(WGS84, crs, extent).toTerrain([lon, lat]);
  if (!plan.every((value) => Math.abs(value) < 1e9)) fail(`${place}, which is far off the terrain.`);
  return z === undefined ? plan : [...plan, z];
}
