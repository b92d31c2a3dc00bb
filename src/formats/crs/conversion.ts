/** The one way in which tiles, zones, crossings, designs and points are brought into a terrain's coordinates. */
import type { Box } from '../../shared/problem.js';
import { middleOf } from '../terrain/extent.js';
import { type Crs, type Transform, transformBetween } from './crs.js';
import { shiftedLike } from './datum.js';
import { nearLongitude } from './frame.js';

export interface Conversion {
  toTerrain: Transform;
  fromTerrain: Transform;
  /** As in `Crs`. */
  doubt?: string;
}

/** `from` gets the datum shift that holds at the terrain, which lies in `extent` of `crs`. */
export function conversionOf(from: Crs, crs: Crs, extent: Box): Conversion {
  const middle = middleOf(extent);
  const own = shiftedLike(from, crs, middle);
  const [toTerrain, fromTerrain]: Transform[] =
    from.name === crs.name
      ? [(point) => point, (point) => point]
      : [transformBetween(own, crs), transformBetween(crs, own)];
  return {
    toTerrain: crs.metersPerUnit === null ? nearLongitude(toTerrain, middle[0]) : toTerrain,
    fromTerrain,
    doubt: own.doubt,
  };
}
