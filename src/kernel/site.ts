// What a problem fixes: the ground, the settings, the prices and the places. The host fills it in once.
import { Quantity, Settings } from './generated/tables';
import { Doubles, lastingDoubles, NO_DOUBLES } from './memory';
import { Shape } from './section/shape';
import { Terrain } from './terrain';
import { Zones } from './zones/edges';

@unmanaged
export class Site {
  terrain: Terrain = new Terrain();
  settings: Settings = new Settings();
  /** The typical section: the shape on a tangent, outside all zones. It serves whatever has no station to ask about. */
  typical: Shape = new Shape();
  // What a unit of each quantity adds to each objective.
  earthworkPrices: Doubles = lastingDoubles(Quantity.Count);
  utilityPrices: Doubles = lastingDoubles(Quantity.Count);
  zones: Zones = new Zones();
  /** Low x, high x, low y and high y for each of the first `boxCount` intersection points, in the working frame. */
  boxes: Doubles = NO_DOUBLES;
  boxCount: i32 = 0;
  /** x, y, z (NaN for any) and `within` of each of `viaCount` points, in the working frame. */
  vias: Doubles = NO_DOUBLES;
  viaCount: i32 = 0;
  /** x and y of each vertex of the baseline, from the terrain's south-west sample; none if it does not bind. */
  baseline: Doubles = NO_DOUBLES;
  baselineCount: i32 = 0;
  segmentsPerTangent: i32 = 1;
  hasStandard: bool = false;
  /** The `ground` section model, or else `centerline`. */
  measuresAcross: bool = false;
}

// @inline
export function costOf(quantities: Doubles, prices: Doubles, count: i32): f64 {
  let sum: f64 = 0;
  for (let quantity = 0; quantity < count; quantity++) sum += quantities[quantity] * prices[quantity];
  return sum;
}
