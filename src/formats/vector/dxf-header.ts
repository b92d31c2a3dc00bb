/** What a drawing says before its entities: its unit, and the layers that it does not show. */
import { METERS_PER } from '../crs/units.js';
import type { DxfRecord } from './dxf-groups.js';

const FROZEN = 1;

/** By $INSUNITS. Inches are left out, since GDAL and blank templates write them whatever the unit is. */
const METERS_PER_CODE: Record<number, number> = {
  2: METERS_PER.ft,
  4: 0.001,
  5: 0.01,
  6: 1,
  7: 1000,
  10: 0.9144,
  14: 0.1,
  21: METERS_PER['us-ft'],
  23: 3 * METERS_PER['us-ft'],
};

export function unitOfHeader(header: DxfRecord): number | undefined {
  const variable = header.split(9).find((part) => part.text(9).toUpperCase() === '$INSUNITS');
  return variable && METERS_PER_CODE[variable.number(70)];
}

/** A block that is placed on a frozen layer is hidden whole; on a layer that is off, only its parts on layer 0 are. */
export function stateOfLayer(layer: DxfRecord): 'frozen' | 'off' | undefined {
  if (layer.number(70) & FROZEN) return 'frozen';
  return layer.number(62) < 0 ? 'off' : undefined;
}
