// What each quantity of a section is. The exact section and the estimate both measure a shape against the ground, and
// count what they find here: the one with two sides to a vector (`Lane` is f64), the other with four cases (f32).
// Every amount is for a meter of centerline.
import { Quantity } from '../generated/tables';
import { Doubles, pairAt, setPair } from '../memory';

// @inline
function add<Lane>(totals: Doubles, quantity: Quantity, amounts: v128): void {
  setPair(totals, quantity, v128.add<Lane>(pairAt(totals, quantity), amounts));
}

/** Any strip between the toes: its width in plan, the area dug, the area filled, and the part dug in rock, if any may be. */
// @inline
export function countStrip<Lane>(
  totals: Doubles,
  width: v128,
  dug: v128,
  filled: v128,
  hasRock: bool,
  rock: v128,
): void {
  add<Lane>(totals, Quantity.Cut, v128.sub<Lane>(dug, rock));
  if (hasRock) add<Lane>(totals, Quantity.Rock, rock);
  add<Lane>(totals, Quantity.Fill, filled);
  add<Lane>(totals, Quantity.Footprint, width);
}

/** A strip of a side slope, besides: its length along the face, in cut and in fill. */
// @inline
export function countFace<Lane>(totals: Doubles, inCut: v128, _inFill: v128): void {
  add<Lane>(totals, Quantity.CutFace, inCut);
}

// @inline
export function countWall<Lane>(totals: Doubles, height: v128): void {
  add<Lane>(totals, Quantity.Wall, height);
}

/** Once all strips are in. `rockAsCut` is 1 if the zones' surcharge is on rock too. */
// @inline
export function countSurcharge<Lane>(totals: Doubles, surcharge: Lane, rockAsCut: Lane): void {
  const rock = v128.mul<Lane>(pairAt(totals, Quantity.Rock), v128.splat<Lane>(rockAsCut));
  const dug = v128.add<Lane>(pairAt(totals, Quantity.Cut), rock);
  add<Lane>(totals, Quantity.CutSurcharge, v128.mul<Lane>(dug, v128.splat<Lane>(surcharge)));
}
