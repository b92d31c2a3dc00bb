// Control points: where the centerline comes nearest to each, and whether that is near enough.
import { Doubles, doubles, Integers, integers, NO_DOUBLES, NO_INTEGERS } from './memory';
import { clamp } from './numbers';
import { alongPiece, hereX, hereY, locate, nodeStation, nodeX, nodeY, pieceCount, pieceRun } from './plan';
import { roadAt } from './profile';
import { south, west } from './terrain';
import { check, Limit } from './violations';

export const VIA_HEIGHT_TOLERANCE: f64 = 0.1;

/** The input: x, y, z (NaN for any) and `within` of each of `viaCount` points, in the working frame. */
export let vias: Doubles = NO_DOUBLES;
export let viaCount: i32 = 0;
export let viaCapacity: i32 = 0;
export let viaPiece: Integers = NO_INTEGERS;
export let viaAlong: Doubles = NO_DOUBLES;
/** x and y of the way from the road to each point. */
export let viaMiss: Doubles = NO_DOUBLES;

export function reserveVias(count: i32): void {
  viaCapacity = count;
  vias = doubles(4 * count);
  viaPiece = integers(count);
  viaAlong = doubles(count);
  viaMiss = doubles(2 * count);
}

// @inline
export function viaHeight(via: i32): f64 {
  return vias[4 * via + 2];
}

export function locateVias(): void {
  for (let via = 0; via < viaCount; via++) {
    const x = vias[4 * via] - west;
    const y = vias[4 * via + 1] - south;
    let nearest = Infinity;
    viaPiece[via] = 0;
    viaAlong[via] = 0;
    for (let piece = 0; piece < pieceCount; piece++) {
      const reach = nearest + pieceRun[piece];
      if (abs(nodeX[piece] - x) > reach || abs(nodeY[piece] - y) > reach) continue;
      const along = clamp(alongPiece(piece, x, y), 0, pieceRun[piece]);
      locate(piece, along);
      const distance = sqrt((hereX - x) * (hereX - x) + (hereY - y) * (hereY - y));
      if (distance >= nearest) continue;
      nearest = distance;
      viaPiece[via] = piece;
      viaAlong[via] = along;
      viaMiss[2 * via] = x - hereX;
      viaMiss[2 * via + 1] = y - hereY;
    }
    check(Limit.Via, nodeStation[viaPiece[via]] + viaAlong[via], nearest - vias[4 * via + 3]);
  }
}

export function checkViaHeights(): void {
  for (let via = 0; via < viaCount; via++) {
    const miss = abs(roadAt(viaPiece[via], viaAlong[via]) - viaHeight(via));
    check(Limit.Via, nodeStation[viaPiece[via]] + viaAlong[via], miss - VIA_HEIGHT_TOLERANCE);
  }
}
