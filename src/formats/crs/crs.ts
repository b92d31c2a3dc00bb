import { createRequire } from 'node:module';
import type Proj4 from 'proj4';
import type { Point2 } from '../../shared/problem.js';
import { exactUnit } from './units.js';

/** A coordinate reference system, with x always east or longitude. */
export interface Crs {
  /** A code, else WKT or a PROJ string. */
  name: string;
  /** As proj4 reads it, with the datum's shift to WGS 84 where that is known. */
  definition: string;
  /** Null for degrees. */
  metersPerUnit: number | null;
  /** Meters in the unit of heights, if the system has a vertical part. */
  heightUnit?: number;
}

/** A definition that cannot be used. The message completes "the CRS …". */
export class CrsError extends Error {}

/** What proj4 makes of a definition. Lengths are in meters and angles in radians. */
export interface Projection {
  names: string[];
  a: number;
  b: number;
  to_meter?: number;
  x0?: number;
  y0?: number;
  long0?: number;
  datum_params?: (string | number)[] | null;
}

export const WGS84: Crs = { name: 'EPSG:4326', definition: '+proj=longlat +datum=WGS84', metersPerUnit: null };

/** Loads on first use and without `await`: most runs need none of the CRS libraries. */
export const requireLazily: NodeJS.Require = createRequire(import.meta.url);

function proj4(): typeof Proj4 {
  return requireLazily('proj4');
}

export function projectionOf(definition: string): Projection {
  try {
    return new (proj4().Proj)(definition) as unknown as Projection;
  } catch (cause) {
    throw new CrsError('is malformed, or uses a projection that is not supported', { cause });
  }
}

export function crsFromDefinition(definition: string, name: string = definition): Crs {
  const { names, to_meter: unit = 1, a } = projectionOf(definition);
  if (names.includes('geocent')) throw new CrsError('is geocentric, not a map');
  if (!(unit > 0 && a > 0)) throw new CrsError('has no valid unit or ellipsoid');
  return { name, definition, metersPerUnit: names.includes('longlat') ? null : exactUnit(unit) };
}

export type Transform = (point: Point2) => Point2;

/** A point that has no image comes out as NaN. */
export function transformBetween(from: Crs, to: Crs): Transform {
  let converter: { forward(point: Point2, enforceAxis: boolean): Point2 } | undefined;
  // Some national grids count west and south. Other stated axes only swap the order, which files do not follow.
  const westward = /\+axis=(ws|sw)u/.test(from.definition + to.definition);
  return ([x, y]) => {
    converter ??= proj4()(from.definition, to.definition);
    try {
      const [east, north] = converter.forward([x, y], westward);
      if (Number.isFinite(east + north)) return [east, north];
    } catch {
      // proj4 reports such a point by a throw, by null or by infinities, depending on the projection.
    }
    return [Number.NaN, Number.NaN];
  };
}

/** Whether longitudes and latitudes can be trusted to a few meters. */
export function datumIsKnown({ definition }: Crs): boolean {
  if (/\+datum=(WGS84|NAD83)|\+ellps=(WGS84|GRS80)|towgs84/i.test(definition)) return true;
  const { a, datum_params: shift } = projectionOf(definition);
  return Boolean(shift) || a === 6_378_137;
}
