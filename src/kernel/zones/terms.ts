// Follows the road through the zones, and lists the terms that hold along each part of it.
import { Doubles, doubles, Integers, integers, NO_DOUBLES, NO_INTEGERS } from '../memory';
import { nodeStation, nodeX, nodeY, pieceCount, pieceRun } from '../plan';
import { cutPrice, cutSlope, fillSlope, width } from '../settings';
import { check, Limit } from '../violations';
import { clearance, crossingAlong, crossingCount, crossingEdge, meetPiece } from './contact';
import { edgeCount, edgePolygon, edges, isAvoided, polygonZone, ZONE_SIZE, zoneProperties } from './edges';

/** The fields of one set of terms. All but the first stand where they do in `zoneProperties`. */
export enum Term {
  /** How far into their piece the terms begin; they hold until the next begin. */
  Along,
  CostPerMeter,
  CutPrice,
  CutSlope,
  FillSlope,
}

let terms: Doubles = NO_DOUBLES;
let termsCapacity: i32 = 0;
let termsCount: i32 = 0;
/** For each piece: the terms that hold at its start. Those up to the next piece's first begin within it. */
export let firstTerms: Integers = NO_INTEGERS;
/** What `costPerMeter` adds up to over the road. */
export let zoneCharge: f64 = 0;

// The polygons that the walk is in, and those that hold the last start point seen.
let inside: Integers = NO_INTEGERS;
let insideCount: i32 = 0;
let aroundStart: Integers = NO_INTEGERS;
let aroundStartCount: i32 = 0;
let startX: f64 = NaN;
let startY: f64 = NaN;
let isInAvoided: bool = false;

export function reserveZoneWalk(polygons: i32): void {
  inside = integers(polygons);
  aroundStart = integers(polygons);
}

export function reserveTerms(nodeCount: i32): void {
  firstTerms = integers(nodeCount);
}

// @inline
export function term(index: i32, field: Term): f64 {
  return terms[ZONE_SIZE * index + field];
}

/** The terms that hold `along` meters into a piece. */
// @inline
export function termsAt(piece: i32, along: f64): i32 {
  let index = firstTerms[piece];
  while (index < firstTerms[piece + 1] && term(index + 1, Term.Along) <= along) index++;
  return index;
}

function toggle(polygon: i32): void {
  let at = 0;
  while (at < insideCount && inside[at] < polygon) at++;
  if (at < insideCount && inside[at] === polygon)
    for (insideCount--; at < insideCount; at++) inside[at] = inside[at + 1];
  else {
    for (let i = insideCount++; i > at; i--) inside[i] = inside[i - 1];
    inside[at] = polygon;
  }
}

/** Counts the edges east of the point. That takes all of them, so the answer is kept. */
function enterAt(x: f64, y: f64): void {
  if (x !== startX || y !== startY) {
    insideCount = 0;
    for (let edge = 0; edge < edgeCount; edge++) {
      const y0 = edges[4 * edge + 1] - y;
      const y1 = edges[4 * edge + 3] - y;
      if (y0 > 0 !== y1 > 0 && edges[4 * edge] + ((edges[4 * edge + 2] - edges[4 * edge]) * y0) / (y0 - y1) > x)
        toggle(edgePolygon[edge]);
    }
    startX = x;
    startY = y;
    aroundStartCount = insideCount;
    for (let i = 0; i < insideCount; i++) aroundStart[i] = inside[i];
  }
  insideCount = aroundStartCount;
  for (let i = 0; i < insideCount; i++) inside[i] = aroundStart[i];
}

function beginTerms(along: f64): void {
  if (termsCount === termsCapacity) {
    const old = terms;
    termsCapacity = max(4 * termsCapacity, 64);
    terms = doubles(ZONE_SIZE * termsCapacity);
    memory.copy(changetype<usize>(terms), changetype<usize>(old), usize(ZONE_SIZE * termsCount) << 3);
  }
  const at = ZONE_SIZE * termsCount++;
  terms[at + Term.Along] = along;
  terms[at + Term.CostPerMeter] = 0;
  terms[at + Term.CutPrice] = cutPrice;
  terms[at + Term.CutSlope] = cutSlope;
  terms[at + Term.FillSlope] = fillSlope;
  isInAvoided = false;
  // Polygons are numbered in their zones' order, so a later zone overwrites an earlier one.
  for (let i = 0; i < insideCount; i++) {
    if (isAvoided(inside[i])) isInAvoided = true;
    for (let field = 1; field < ZONE_SIZE; field++) {
      const value = zoneProperties[ZONE_SIZE * polygonZone[inside[i]] + field];
      if (!isNaN(value)) terms[at + field] = value;
    }
  }
}

/** Toll zones change no quantity, so they need not split a piece. */
// @inline
function changesSection(index: i32): bool {
  return (
    term(index, Term.CutPrice) !== term(index - 1, Term.CutPrice) ||
    term(index, Term.CutSlope) !== term(index - 1, Term.CutSlope) ||
    term(index, Term.FillSlope) !== term(index - 1, Term.FillSlope)
  );
}

/** The `zone` limit is missed by how far the roadbed overhangs an edge, plus the centerline's length inside. */
export function followZones(): void {
  termsCount = 0;
  zoneCharge = 0;
  if (edgeCount === 0) {
    beginTerms(0);
    return;
  }
  enterAt(nodeX[0], nodeY[0]);
  beginTerms(0);
  let toll = term(0, Term.CostPerMeter);
  for (let piece = 0; piece < pieceCount; piece++) {
    firstTerms[piece] = termsCount - 1;
    meetPiece(piece);
    let trespass = 0.5 * width - clearance;
    let from: f64 = 0;
    for (let crossing = 0; ; crossing++) {
      const to = crossing < crossingCount ? crossingAlong[crossing] : pieceRun[piece];
      zoneCharge += toll * (to - from);
      if (isInAvoided) trespass += to - from;
      if (crossing === crossingCount) break;
      toggle(edgePolygon[crossingEdge[crossing]]);
      beginTerms(to);
      toll = term(termsCount - 1, Term.CostPerMeter);
      if (!changesSection(termsCount - 1)) termsCount--;
      from = to;
    }
    check(Limit.Zone, nodeStation[piece] + (crossingCount > 0 ? crossingAlong[0] : 0), trespass);
  }
  firstTerms[pieceCount] = termsCount - 1;
}
