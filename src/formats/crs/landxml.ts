/** What the head of a LandXML file says of its units and its CRS, for surfaces and alignments alike. */
import type { InputFile } from '../input-file.js';
import { shown } from '../text/phrases.js';
import { unitFromSpelling } from './units.js';

type Attributes = Record<string, string | undefined>;

/** Meters in the unit of lengths and in that of elevations, each if it is stated. */
export function statedUnits(file: InputFile, { linearUnit, elevationUnit }: Attributes): (number | undefined)[] {
  return [linearUnit, elevationUnit].map((spelling) => {
    const meters = spelling === undefined ? undefined : unitFromSpelling(spelling);
    if (spelling !== undefined && !meters)
      throw file.error(`its unit is ${shown(spelling)}, but must be one such as meter, foot or USSurveyFoot.`);
    return meters;
  });
}

/** A code or WKT. Programs write a code of 0 for none. */
export function statedDefinition({ epsgCode = '', ogcWktCode }: Attributes): string | undefined {
  return /^(EPSG:)?[1-9]/i.test(epsgCode) ? epsgCode : ogcWktCode || undefined;
}
