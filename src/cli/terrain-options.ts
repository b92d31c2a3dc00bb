/** Flags that say what a terrain file leaves unsaid, like the keys under `terrain` in a problem file. */
import { METERS_PER, type UnitName } from '../formats/crs/units.js';
import type { TerrainOptions } from '../formats/terrain/source.js';
import { parseDecimal } from '../formats/text/numbers.js';
import { type CheckedOption, checkedOption, numberOption, wholeNumberOption } from './flags.js';

export interface TerrainFlags extends Omit<TerrainOptions, 'crs' | 'heightUnit' | 'cellSize'> {
  crs?: string;
  'height-unit'?: UnitName;
  'cell-size'?: number;
}

function unitOption(flag: string, of: string): CheckedOption<UnitName> {
  const names = Object.keys(METERS_PER) as UnitName[];
  return checkedOption(flag, `The unit of ${of}: m, ft or us-ft`, 'm, ft or us-ft', (text) =>
    names.find((name) => name === text),
  );
}

export const terrainOptions = {
  crs: { type: 'string', requiresArg: true, describe: "Replaces the file's CRS: a code, WKT, a PROJ string, or none" },
  unit: unitOption('unit', 'x and y'),
  'height-unit': unitOption('height-unit', 'heights'),
  nodata: checkedOption<number | 'none'>(
    'nodata',
    'A further value that means no ground, or none',
    'a number, or none',
    (text) => (text === 'none' ? text : parseDecimal(text)),
  ),
  band: wholeNumberOption('band', "The GeoTIFF's band that holds heights", 1, 65_535),
  surface: { type: 'string', requiresArg: true, describe: 'The LandXML surface to read' },
  'cell-size': numberOption('cell-size', 'Meters between samples, to resample or to grid points', 0.01, 10_000),
} as const;

/** Only those that were given. */
export function terrainSettingsOf(flags: TerrainFlags): TerrainOptions {
  const { crs, unit, 'height-unit': heightUnit, nodata, band, surface, 'cell-size': cellSize } = flags;
  const settings = { crs, unit, heightUnit, nodata, band, surface, cellSize };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}
