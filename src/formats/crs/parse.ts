/** Systems as users and .prj files write them. */

import { crsFromKeywords, isKeywordForm, unitsInKeywords } from './arcinfo.js';
import { type Crs, CrsError, crsFromDefinition, projectionOf, WGS84, withDatumShift } from './crs.js';
import { codeOfEsriName, crsFromCode, datumOfWkt, datumShiftOfWkt, verticalUnit } from './epsg.js';
import { findNode, heightUnitIn, isInDegrees, lengthUnitOf, parseWkt, plainWkt, type WktNode } from './wkt.js';

const MAX_DEFINITION_LENGTH = 20_000;
const CODE = /^(?:(?:urn:ogc:def:crs:)?(?:EPSG|ESRI):(?:[\d.]*:)?\s*)?(\d{4,6})(?:\+(?:EPSG:)?(\d{4,6}))?$/i;
const HORIZONTAL = /^(PROJCR?S|GEOGCR?S|GEODCRS)$/;
const LOCAL = /^(LOCAL_CS|ENGCRS)$/;

/** People edit a .prj's numbers and leave its name, so a name or a code counts only if the numbers agree with it. */
function agrees(wkt: string, unit: number | undefined, coded: Crs): boolean {
  const zone = /\+zone=(\d+)/.exec(coded.definition)?.[1];
  if (zone) {
    const parameter = (name: string): number => Number(new RegExp(`"${name}",([^,\\]]+)`, 'i').exec(wkt)?.[1]);
    const usual =
      parameter('central_meridian') === 6 * Number(zone) - 183 &&
      parameter('scale_factor') === 0.9996 &&
      parameter('false_easting') === 500_000 &&
      parameter('false_northing') === (coded.definition.includes('+south') ? 1e7 : 0);
    if (usual) return unit === 1;
  }
  if (coded.name === 'EPSG:3857') return true;
  // proj4 does not know this projection by Esri's name for it, so there is nothing to compare.
  if (wkt.includes('Rectified_Skew')) return true;
  const written = crsFromDefinition(wkt);
  if (written.metersPerUnit !== coded.metersPerUnit) return false;
  const [a, b] = [wkt, coded.definition].map(projectionOf);
  const near = (key: 'a' | 'x0' | 'y0' | 'long0', within: number): boolean =>
    Math.abs((a[key] ?? 0) - (b[key] ?? 0)) <= within;
  return near('a', 0.01) && near('x0', 0.01) && near('y0', 0.01) && (near('long0', 1e-9) || !a.long0 || !b.long0);
}

function horizontalCrs(system: WktNode): Crs {
  const wkt = plainWkt(system);
  if (wkt.includes('Pseudo Mercator"')) return crsFromCode(3857);
  const stated = /(?:AUTHORITY|ID)\["(?:EPSG|ESRI)","?(\d+)"?\]\]$/i.exec(wkt)?.[1];
  const code = stated ? Number(stated) : codeOfEsriName(/"([^"]*)"/.exec(wkt)?.[1] ?? '');
  try {
    const coded = code === undefined ? undefined : crsFromCode(code);
    if (coded && agrees(wkt, lengthUnitOf(system), coded)) return coded;
  } catch (error) {
    if (!(error instanceof CrsError)) throw error;
  }
  const crs = crsFromDefinition(withDatumShift(wkt, datumShiftOfWkt(wkt)), wkt);
  // A shift that the file states is kept.
  return wkt.includes('TOWGS84') ? crs : { ...crs, datum: datumOfWkt(wkt) };
}

function crsFromWkt(text: string, takesAnyAngle: boolean): Crs {
  const root = parseWkt(text);
  const horizontal = findNode(root, HORIZONTAL);
  if (!horizontal) throw new CrsError('is neither projected nor geographic');
  const crs = horizontalCrs(horizontal);
  if (crs.metersPerUnit === null && !takesAnyAngle && !isInDegrees(horizontal))
    throw new CrsError('measures angles in another unit than degrees');
  return { ...crs, heightUnit: heightUnitIn(root, horizontal) ?? crs.heightUnit };
}

/** PROJ's own names for datums. */
const PROJ_DATUMS: Record<string, number> = {
  nad27: 4267,
  potsdam: 4314,
  osgb36: 4277,
  hermannskogel: 4312,
  carthage: 4223,
  ire65: 4299,
  nzgd49: 4272,
  ggrs87: 4121,
};

function crsFromProjString(text: string): Crs {
  // proj4 would print to standard output about a grid that it has not been given.
  const [grids = '', gridPath] = / \+nadgrids=(?!@null\b)@?([^\s,]+)\S*/.exec(text) ?? [];
  const named = /\+datum=(\w+)/.exec(text)?.[1].toLowerCase() ?? '';
  const isNamed = Object.hasOwn(PROJ_DATUMS, named) && !text.includes('+towgs84');
  return {
    ...crsFromDefinition(text.replace(grids, ''), text),
    datum: isNamed ? PROJ_DATUMS[named] : undefined,
    gridPath,
  };
}

/** OGC's web addresses and its names for compound systems, as EPSG:horizontal+vertical. */
function asPlainCode(text: string): string {
  if (!/^(urn:ogc:def:crs,|https?:\/\/www\.opengis\.net\/def\/crs)/i.test(text)) return text;
  return [...text.matchAll(/EPSG[:/][\d.]*[:/](\d+)/gi)].map(([, code]) => code).join('+');
}

/**
 * Reads a code such as EPSG:26910 or EPSG:26910+6360, WKT 1 or 2, or a PROJ string. `takesAnyAngle` is for stored
 * problems, which may have been solved with grads taken as degrees.
 */
export function parseCrs(input: string, takesAnyAngle: boolean = false): Crs {
  const text = input.trim();
  if (text.length > MAX_DEFINITION_LENGTH) throw new CrsError(`is longer than ${MAX_DEFINITION_LENGTH} characters`);
  const code = CODE.exec(asPlainCode(text));
  if (code) {
    const crs = crsFromCode(Number(code[1]));
    if (!code[2]) return crs;
    const heightUnit = verticalUnit(Number(code[2]));
    if (!heightUnit) throw new CrsError(`has the vertical code ${code[2]}, which is not in the EPSG register`);
    return { ...crs, heightUnit };
  }
  if (/^(WGS ?84|(.*[:/])?CRS:?84h?)$/i.test(text)) return WGS84;
  if (text.startsWith('+')) return crsFromProjString(text);
  if (isKeywordForm(text)) return crsFromKeywords(text);
  if (/^\w+\s*(\[|\(\s*")/.test(text)) return crsFromWkt(text, takesAnyAngle);
  throw new CrsError('is not a code such as EPSG:26910, nor WKT, nor a PROJ string');
}

/** Whether WKT is for a site's grid, which is not tied to the globe. */
export function isLocal(text: string): boolean {
  const root = parseWkt(text.slice(0, MAX_DEFINITION_LENGTH));
  return findNode(root, LOCAL) !== undefined && !findNode(root, HORIZONTAL);
}

/** The units in a .prj, found without understanding its projection. */
export function unitsIn(text: string): { crsUnit?: number; heightUnit?: number } {
  if (isKeywordForm(text)) return unitsInKeywords(text);
  const root = parseWkt(text.slice(0, MAX_DEFINITION_LENGTH));
  const plan = findNode(root, /^PROJCR?S$/) ?? findNode(root, LOCAL);
  return {
    crsUnit: plan?.isClosed ? lengthUnitOf(plan) : undefined,
    heightUnit: heightUnitIn(root, plan ?? findNode(root, HORIZONTAL)),
  };
}
