// The finished profile: straight grades between breaks, joined by parabolas if the problem has vertical curves.
import { Doubles, doubles, Integers, integers, NO_DOUBLES, NO_INTEGERS } from './memory';
import { greater, lesser } from './numbers';
import { nodeStation, pieceCount, pieceRun } from './plan';
import { crestRate, sagRate } from './settings';
import { check, Limit } from './violations';

/** A node nearer than this to the last break, or to the end, is no break. */
export const LEAST_SPACING: f64 = 0.01;

/** The input: the elevation of every node, the ends included. */
export let elevations: Doubles = NO_DOUBLES;

// Link k runs from break k to break k + 1.
export let linkCount: i32 = 0;
export let breakNode: Integers = NO_INTEGERS;
export let pieceLink: Integers = NO_INTEGERS;
export let linkRun: Doubles = NO_DOUBLES;
let linkGrade: Doubles = NO_DOUBLES;
/** At each break: half its parabola's length. */
export let halfCurve: Doubles = NO_DOUBLES;
/** At each break: the parabola lies this times d² above the grade line, d meters from the parabola's nearer end. */
let bend: Doubles = NO_DOUBLES;

export function reserveProfile(nodeCount: i32): void {
  elevations = doubles(nodeCount);
  breakNode = integers(nodeCount);
  pieceLink = integers(nodeCount);
  linkRun = doubles(nodeCount);
  linkGrade = doubles(nodeCount);
  halfCurve = doubles(nodeCount);
  bend = doubles(nodeCount);
}

// @inline
export function hasVerticalCurves(): bool {
  return crestRate + sagRate > 0;
}

export function chooseBreaks(): void {
  const end = nodeStation[pieceCount];
  let link = 0;
  let start: f64 = 0;
  breakNode[0] = 0;
  for (let node = 1; node <= pieceCount; node++) {
    pieceLink[node - 1] = link;
    const station = nodeStation[node];
    if (node < pieceCount && (station - start < LEAST_SPACING || end - station < LEAST_SPACING)) continue;
    linkRun[link++] = station - start;
    breakNode[link] = node;
    start = station;
  }
  linkCount = link;
}

/** Gives each break its parabola, and checks that they fit. Needs `chooseBreaks`. */
export function shapeCurves(): void {
  for (let link = 0; link < linkCount; link++)
    linkGrade[link] = (elevations[breakNode[link + 1]] - elevations[breakNode[link]]) / greater(linkRun[link], 1e-12);
  halfCurve[0] = 0;
  halfCurve[linkCount] = 0;
  bend[0] = 0;
  bend[linkCount] = 0;
  let previousHalf: f64 = 0;
  for (let k = 1; k <= linkCount; k++) {
    const change = k < linkCount ? linkGrade[k] - linkGrade[k - 1] : 0;
    const half = 0.5 * greater(sagRate * change, -crestRate * change);
    check(Limit.VerticalCurve, nodeStation[breakNode[k - 1]], previousHalf + half - linkRun[k - 1]);
    previousHalf = half;
    if (k === linkCount) break;
    // A curve that breaks the limit is shortened, so that the design still has quantities.
    halfCurve[k] = lesser(half, lesser(linkRun[k - 1], linkRun[k]));
    bend[k] = half > 0 ? change / (4 * halfCurve[k]) : 0;
  }
}

/** After `shapeCurves`: leaves the grades alone. */
export function dropCurves(): void {
  for (let k = 1; k < linkCount; k++) halfCurve[k] = 0;
}

// @inline
function alongLink(piece: i32, along: f64): f64 {
  return nodeStation[piece] - nodeStation[breakNode[pieceLink[piece]]] + along;
}

// @inline
export function roadAt(piece: i32, along: f64): f64 {
  if (!hasVerticalCurves())
    return elevations[piece] + ((elevations[piece + 1] - elevations[piece]) * along) / greater(pieceRun[piece], 1e-12);
  const link = pieceLink[piece];
  const distance = alongLink(piece, along);
  const behind = greater(halfCurve[link] - distance, 0);
  const ahead = greater(halfCurve[link + 1] - linkRun[link] + distance, 0);
  const onGrade = elevations[breakNode[link]] + linkGrade[link] * distance;
  return onGrade + bend[link] * behind * behind + bend[link + 1] * ahead * ahead;
}

export function gradeAt(piece: i32, along: f64): f64 {
  if (!hasVerticalCurves()) return (elevations[piece + 1] - elevations[piece]) / greater(pieceRun[piece], 1e-12);
  const link = pieceLink[piece];
  const distance = alongLink(piece, along);
  const behind = greater(halfCurve[link] - distance, 0);
  const ahead = greater(halfCurve[link + 1] - linkRun[link] + distance, 0);
  return linkGrade[link] + 2 * (bend[link + 1] * ahead - bend[link] * behind);
}

/** The next place in a piece, past `along`, where a parabola begins or ends; at most the piece's end. */
export function nextCurveEnd(piece: i32, along: f64): f64 {
  let next = pieceRun[piece];
  if (!hasVerticalCurves()) return next;
  const link = pieceLink[piece];
  const ends = halfCurve[link] - alongLink(piece, 0);
  const begins = linkRun[link] - halfCurve[link + 1] - alongLink(piece, 0);
  if (ends > along) next = lesser(next, ends);
  if (begins > along) next = lesser(next, begins);
  return next;
}
