// Prices a road. It can keep one road's pieces, and then measures only those of another road that differ.
import { checkProfile, isMeasurable, noteMissingGround } from './limits';
import { leastHaul } from './mass-curve';
import { Doubles, doubles, NO_DOUBLES } from './memory';
import { greater } from './numbers';
import { headingX, headingY, nodeX, nodeY, pieceCount, pieceRadius, pieceRun } from './plan';
import { elevations, hasVerticalCurves } from './profile';
import { beginQuantities, measurePiece, pieceCut, pieceCutCost, pieceFill, pieceLength, pieceWall } from './quantities';
import { borrowPrice, fillPrice, haulPrice, lengthPrice, shrinkage, wallPrice, wastePrice } from './settings';
import { violation } from './violations';
import { zoneCharge } from './zones/terms';

/** As in shared/road/kernel-module.ts. */
export enum Figure {
  EarthworkCost,
  UtilityCost,
  Violation,
  Cut,
  Fill,
  Surplus,
  Haul,
  Wall,
  Length,
  CutCost,
  ZoneCost,
  Count,
}

/** As in shared/road/kernel-module.ts. */
export enum Mode {
  Fresh,
  /** Keep the pieces for later. */
  Keep,
  /** Reuse the kept pieces where they are the same. The figures are exactly those of `Fresh`. */
  Reuse,
  /** The same, for a plan known to be the kept one. */
  ReusePlan,
  /** Leave the mass curve behind, and work out haul even if it is free. */
  Trace,
}

const KEPT_SIZE: i32 = 15;

export let figures: Doubles = NO_DOUBLES;
/** Where the road is a part of a longer one: the surplus of the rest, which it is balanced against. */
export let outsideSurplus: f64 = 0;
/** Of each piece: the ten numbers that decide its quantities, then the five quantities. */
let kept: Doubles = NO_DOUBLES;

export function reservePrice(nodeCount: i32): void {
  figures = doubles(Figure.Count);
  kept = doubles(KEPT_SIZE * nodeCount);
  for (let piece = 0; piece < nodeCount; piece++) kept[KEPT_SIZE * piece] = NaN;
}

function keep(piece: i32): void {
  const at = KEPT_SIZE * piece;
  kept[at] = elevations[piece];
  kept[at + 1] = elevations[piece + 1];
  kept[at + 2] = nodeX[piece];
  kept[at + 3] = nodeY[piece];
  kept[at + 4] = nodeX[piece + 1];
  kept[at + 5] = nodeY[piece + 1];
  kept[at + 6] = pieceRun[piece];
  kept[at + 7] = pieceRadius[piece];
  kept[at + 8] = headingX[piece];
  kept[at + 9] = headingY[piece];
  kept[at + 10] = pieceCut;
  kept[at + 11] = pieceFill;
  kept[at + 12] = pieceWall;
  kept[at + 13] = pieceLength;
  kept[at + 14] = pieceCutCost;
}

// @inline
function isKept(piece: i32, isSamePlan: bool): bool {
  const at = KEPT_SIZE * piece;
  if (kept[at] !== elevations[piece] || kept[at + 1] !== elevations[piece + 1]) return false;
  if (isSamePlan) return true;
  return (
    kept[at + 2] === nodeX[piece] &&
    kept[at + 3] === nodeY[piece] &&
    kept[at + 4] === nodeX[piece + 1] &&
    kept[at + 5] === nodeY[piece + 1] &&
    kept[at + 6] === pieceRun[piece] &&
    kept[at + 7] === pieceRadius[piece] &&
    kept[at + 8] === headingX[piece] &&
    kept[at + 9] === headingY[piece]
  );
}

// @inline
export function balanceCost(surplus: f64): f64 {
  return greater(wastePrice * surplus, -borrowPrice * surplus);
}

/** For a road that has no quantities. */
export function giveUp(amount: f64): void {
  for (let figure = 0; figure < Figure.Count; figure++) figures[figure] = NaN;
  figures[Figure.Violation] = amount;
}

/** Fills in `figures`. Needs `checkPlan`. */
export function price(mode: Mode): void {
  checkProfile();
  if (!isMeasurable) {
    giveUp(violation);
    return;
  }
  const traces = mode === Mode.Trace || haulPrice > 0;
  // A piece under a vertical curve depends on its neighbors, and the mass curve needs every piece's inside.
  const reuses = (mode === Mode.Reuse || mode === Mode.ReusePlan) && !traces && !hasVerticalCurves();
  beginQuantities(traces);
  let cut: f64 = 0;
  let fill: f64 = 0;
  let wall: f64 = 0;
  let length: f64 = 0;
  let cutCost: f64 = 0;
  for (let piece = 0; piece < pieceCount; piece++) {
    if (reuses && isKept(piece, mode === Mode.ReusePlan)) {
      const at = KEPT_SIZE * piece;
      cut += kept[at + 10];
      fill += kept[at + 11];
      wall += kept[at + 12];
      length += kept[at + 13];
      cutCost += kept[at + 14];
      continue;
    }
    measurePiece(piece);
    if (isNaN(pieceCut)) noteMissingGround(piece);
    else if (mode === Mode.Keep) keep(piece);
    cut += pieceCut;
    fill += pieceFill;
    wall += pieceWall;
    length += pieceLength;
    cutCost += pieceCutCost;
  }
  if (!isMeasurable) {
    giveUp(violation);
    return;
  }
  const surplus = cut - fill / shrinkage;
  const haul = traces ? leastHaul() : 0;
  const earthmoving = cutCost + fillPrice * fill + balanceCost(surplus + outsideSurplus) + haulPrice * haul;
  figures[Figure.EarthworkCost] = earthmoving + wallPrice * wall + zoneCharge;
  figures[Figure.UtilityCost] = lengthPrice * length;
  figures[Figure.Violation] = violation;
  figures[Figure.Cut] = cut;
  figures[Figure.Fill] = fill;
  figures[Figure.Surplus] = surplus;
  figures[Figure.Haul] = haul;
  figures[Figure.Wall] = wall;
  figures[Figure.Length] = length;
  figures[Figure.CutCost] = cutCost;
  figures[Figure.ZoneCost] = zoneCharge;
}
