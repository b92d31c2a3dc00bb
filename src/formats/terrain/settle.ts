/** Settles what a terrain file leaves unsaid or says wrongly about its CRS and its units. */
import type { Box, Point2 } from '../../shared/problem.js';
import { degreesOutside } from '../crs/area.js';
import { type Crs, CrsError, crsFromDefinition, transformBetween, WGS84 } from '../crs/crs.js';
import { crsFromCode } from '../crs/epsg.js';
import { inUnit } from '../crs/in-unit.js';
import { parseCrs } from '../crs/parse.js';
import { describeUnit, exactUnit, isAlike, METERS_PER, METERS_PER_HEIGHT_UNIT } from '../crs/units.js';
import type { InputFile } from '../input-file.js';
import { shown } from '../text/phrases.js';
import { describeExtent, fitsDegrees, middleOf } from './extent.js';
import { extentOf, spacingOf, type TerrainOptions, type TerrainSource } from './source.js';

/** As meters this would be two centimeters, finer than any terrain; as degrees it is about 2 km, coarser than any. */
const MAX_DEGREE_SPACING = 0.02;
/** Countries extend one zone over their whole width. */
const MAX_DEGREES_OUTSIDE = 8;
const MAX_UTM_METERS_FROM_MERIDIAN = 1e6;
/** No site is narrower or wider, so a drawing that would be is not in the unit that its template left in it. */
const [MIN_SITE_METERS, MAX_SITE_METERS] = [50, 1e6];
/** ETRS89 / UTM with the zone's number before the easting. */
const PREFIXED_CODES: Record<string, number> = { 'EPSG:25831': 5649, 'EPSG:25832': 4647, 'EPSG:25833': 5650 };

export interface Positions {
  crs: Crs | null;
  /** Meters in the unit of positions; null for degrees. */
  unit: number | null;
}

/** Null if it states none that can be used. */
export function statedCrs(source: TerrainSource): Crs | null {
  try {
    return source.crs?.() ?? null;
  } catch (cause) {
    if (cause instanceof CrsError) return null;
    throw cause;
  }
}

export function declaredCrs(
  file: InputFile,
  source: TerrainSource,
  options: TerrainOptions,
  notes: string[],
): Crs | null {
  const given = options.crs?.toString();
  try {
    if (given === undefined) return source.crs?.() ?? null;
    const own = statedCrs(source);
    if (given === own?.name) return own;
    return given === 'none' ? null : parseCrs(given, options.hash !== undefined);
  } catch (cause) {
    if (!(cause instanceof CrsError)) throw cause;
    if (given !== undefined) throw file.error(`terrain.crs is ${shown(given)}, which ${cause.message}.`, cause);
    const advice = 'Set terrain.crs to a code such as EPSG:26910, or to none.';
    // A road needs only the unit, so where that is known the rest can be done without.
    if (!(source.unit ?? source.crsUnit)) throw file.error(`its CRS ${cause.message}. ${advice}`, cause);
    notes.push(`The terrain's CRS ${cause.message}, so it is taken as a local grid at true scale. ${advice}`);
    return null;
  }
}

function utmZoneOf({ definition }: Crs): number {
  return Number(/^\+proj=utm \+zone=(\d+)/.exec(definition)?.[1]);
}

/** Whether a point lies where its system is used. */
export function isAtHome(crs: Crs, [x, y]: Point2): boolean {
  if (crs.metersPerUnit === null) return fitsDegrees({ x: [x, x], y: [y, y] });
  const [east, north] = [x * crs.metersPerUnit, y * crs.metersPerUnit];
  if (utmZoneOf(crs)) return Math.abs(east - 500_000) < MAX_UTM_METERS_FROM_MERIDIAN && north > -1e6 && north < 11e6;
  const place = transformBetween(crs, WGS84)([x, y]);
  return crs.area ? degreesOutside(crs.area, place) < MAX_DEGREES_OUTSIDE : Math.abs(place[1]) <= 90;
}

/** Some agencies put the zone's number, or its last digit, before the easting. Null if these have neither. */
function withZonePrefix(crs: Crs, [x, y]: Point2): Crs | null {
  const [zone, prefix] = [utmZoneOf(crs), Math.floor(x / 1e6)];
  if (crs.metersPerUnit !== 1 || prefix < 2 || !(prefix === zone || (prefix === zone % 10 && y > x))) return null;
  if (prefix === zone && PREFIXED_CODES[crs.name]) return crsFromCode(PREFIXED_CODES[crs.name]);
  const origin = `+lon_0=${6 * zone - 183} +k=0.9996 +x_0=${prefix}500000 +y_0=${crs.definition.includes('+south') ? 1e7 : 0}`;
  return { ...crs, ...crsFromDefinition(crs.definition.replace(/utm \+zone=\d+( \+south)?/, `tmerc ${origin}`)) };
}

export function seemsSwapped(crs: Crs, extent: Box): boolean {
  const [x, y] = middleOf(extent);
  const fits = (point: Point2): boolean => withZonePrefix(crs, point) !== null || isAtHome(crs, point);
  return !fits([x, y]) && fits([y, x]);
}

function checkedPlace(crs: Crs, extent: Box, notes: string[]): Crs {
  const prefixed = withZonePrefix(crs, middleOf(extent));
  if (prefixed)
    notes.push(`The terrain's eastings have the UTM zone number as a prefix, so its CRS is taken as ${prefixed.name}.`);
  else if (!isAtHome(crs, middleOf(extent)))
    notes.push(
      `The terrain lies far outside the area where its CRS is used, so longitudes and latitudes will be wrong. ` +
        (seemsSwapped(crs, extent)
          ? 'Its x and y seem to be swapped; in a file of points, terrain.columns mends that.'
          : 'Check terrain.crs.'),
    );
  return prefixed ?? crs;
}

/** A drawing's own unit counts beside a CRS only if nothing else puts it where that CRS is used. */
function unitOfDrawing(stated: number, crs: Crs | null, extent: Box, notes: string[]): number {
  const usual = crs?.metersPerUnit ?? 1;
  if (crs && isAlike(stated, usual)) return usual;
  const width = stated * Math.max(extent.x[1] - extent.x[0], extent.y[1] - extent.y[0]);
  const isMeant = crs
    ? !withZonePrefix(crs, middleOf(extent)) &&
      !isAtHome(crs, middleOf(extent)) &&
      isAtHome(inUnit(crs, stated), middleOf(extent))
    : width <= MAX_SITE_METERS && (width >= MIN_SITE_METERS || stated >= METERS_PER.ft);
  const says = `The drawing says that it is in ${describeUnit(stated)}`;
  const reason = crs
    ? `its CRS is in ${describeUnit(usual)}`
    : `it would then be ${Number(width.toPrecision(2))} m across`;
  notes.push(
    `${says}, ${isMeant ? 'and is read so' : `but ${reason}, so it is read in ${describeUnit(usual)}`}. ` +
      `To change that, set terrain.unit${crs ? '' : '; to place it on the globe, terrain.crs'}.`,
  );
  return isMeant ? stated : usual;
}

export function settlePositions(
  file: InputFile,
  source: TerrainSource,
  options: TerrainOptions,
  notes: string[],
): Positions {
  const extent = extentOf(source.surface);
  const crs = declaredCrs(file, source, options, notes);
  const givenUnit = options.unit && METERS_PER[options.unit];
  if (crs?.metersPerUnit === null) {
    if (fitsDegrees(extent)) return { crs, unit: null };
    throw file.error(
      `its CRS is in degrees, but it spans ${describeExtent(extent)}. Set terrain.crs to the right one.`,
    );
  }
  const drawn = (): number | undefined => source.drawingUnit && unitOfDrawing(source.drawingUnit, crs, extent, notes);
  if (crs) {
    const unit =
      givenUnit ??
      drawn() ??
      (source.unit && !isAlike(source.unit, crs.metersPerUnit) ? source.unit : crs.metersPerUnit);
    return { crs: checkedPlace(inUnit(crs, unit), extent, notes), unit };
  }
  const unit = givenUnit ?? source.unit ?? source.crsUnit;
  if (unit || options.crs !== undefined) return { crs: null, unit: unit ?? drawn() ?? 1 };
  if (fitsDegrees(extent) && spacingOf(source.surface) < MAX_DEGREE_SPACING) {
    notes.push(
      'The terrain names no CRS, and its coordinates look like degrees, so they are taken as longitude and latitude ' +
        'on WGS 84. To change that, set terrain.crs, or terrain.unit for a local grid.',
    );
    return { crs: WGS84, unit: null };
  }
  const drawingUnit = drawn();
  if (drawingUnit) return { crs: null, unit: drawingUnit };
  notes.push(
    'The terrain names no CRS, so its coordinates are taken as meters on a local grid. To change that, set ' +
      'terrain.crs (such as EPSG:26910) or terrain.unit (ft or us-ft).',
  );
  return { crs: null, unit: 1 };
}

export function settleHeightUnit(
  source: TerrainSource,
  { crs, unit }: Positions,
  options: TerrainOptions,
  notes: string[],
): number {
  if (options.heightUnit) return METERS_PER_HEIGHT_UNIT[options.heightUnit];
  // A horizontal CRS in place of the file's own says nothing about heights.
  const stated = source.heightUnit ?? crs?.heightUnit ?? source.crsHeightUnit ?? statedCrs(source)?.heightUnit;
  if (stated) {
    // Reprojecting often converts the heights and leaves the tag, or the other way about.
    if (!isAlike(stated, unit ?? 1))
      notes.push(
        `The terrain gives positions in ${unit === null ? 'degrees' : describeUnit(unit)} but heights in ${describeUnit(stated)}. ` +
          'If that is out of date, set terrain.heightUnit.',
      );
    return exactUnit(stated);
  }
  const reason = unit === null ? '' : ', like its positions';
  notes.push(
    `The terrain states no unit for heights, so they are taken as ${describeUnit(unit ?? 1)}${reason}. ` +
      'To change that, set terrain.heightUnit to m, ft or us-ft.',
  );
  return unit ?? 1;
}
