// How one piece of road meets the zones' edges: where its centerline crosses them, and how near it comes.
import { Doubles, doubles, Integers, integers, NO_DOUBLES, NO_INTEGERS } from '../memory';
import { clamp, greater, lesser } from '../numbers';
import { alongPiece, headingX, headingY, nodeX, nodeY, pieceRadius, pieceRun } from '../plan';
import { width } from '../settings';
import { edgePolygon, edges, gatherEdges, isAvoided, nearbyEdges } from './edges';

// In order along the piece.
export let crossingCount: i32 = 0;
export let crossingAlong: Doubles = NO_DOUBLES;
export let crossingEdge: Integers = NO_INTEGERS;
/** The least distance, square to the road, from the centerline to an avoided zone's edge; at most half the width. */
export let clearance: f64 = 0;

// The share of an edge that is left after `keepAhead`.
let keptFrom: f64 = 0;
let keptTo: f64 = 0;

export function reserveCrossings(edgeCount: i32): void {
  crossingAlong = doubles(2 * edgeCount);
  crossingEdge = integers(2 * edgeCount);
}

function addCrossing(along: f64, edge: i32): void {
  let at = crossingCount++;
  for (; at > 0 && crossingAlong[at - 1] > along; at--) {
    crossingAlong[at] = crossingAlong[at - 1];
    crossingEdge[at] = crossingEdge[at - 1];
  }
  crossingAlong[at] = along;
  crossingEdge[at] = edge;
}

/** Trims the edge to where a quantity that runs from `first` to `last` along it is not negative. */
// @inline
function keepAhead(first: f64, last: f64): void {
  if (first < 0 && last < 0) keptTo = -1;
  else if (first < 0) keptFrom = greater(keptFrom, first / (first - last));
  else if (last < 0) keptTo = lesser(keptTo, first / (first - last));
}

/** Meets the straight road that leaves (x, y) with the unit heading (aheadX, aheadY). */
export function meetLine(x: f64, y: f64, aheadX: f64, aheadY: f64, run: f64): void {
  const half = 0.5 * width;
  const reachX = 0.5 * run * abs(aheadX) + half * abs(aheadY);
  const reachY = 0.5 * run * abs(aheadY) + half * abs(aheadX);
  const middleX = x + 0.5 * run * aheadX;
  const middleY = y + 0.5 * run * aheadY;
  const count = gatherEdges(middleX - reachX, middleY - reachY, middleX + reachX, middleY + reachY);
  crossingCount = 0;
  clearance = half;
  for (let i = 0; i < count; i++) {
    const edge = nearbyEdges[i];
    const left0 = (edges[4 * edge + 1] - y) * aheadX - (edges[4 * edge] - x) * aheadY;
    const left1 = (edges[4 * edge + 3] - y) * aheadX - (edges[4 * edge + 2] - x) * aheadY;
    if (greater(lesser(left0, left1), -greater(left0, left1)) >= half) continue;
    const along0 = (edges[4 * edge] - x) * aheadX + (edges[4 * edge + 1] - y) * aheadY;
    const along1 = (edges[4 * edge + 2] - x) * aheadX + (edges[4 * edge + 3] - y) * aheadY;
    if (left0 > 0 !== left1 > 0) {
      const along = along0 + ((along1 - along0) * left0) / (left0 - left1);
      if (along >= 0 && along < run) addCrossing(along, edge);
    }
    if (!isAvoided(edgePolygon[edge])) continue;
    keptFrom = 0;
    keptTo = 1;
    keepAhead(along0, along1);
    keepAhead(run - along0, run - along1);
    if (keptFrom > keptTo) continue;
    const a = left0 + (left1 - left0) * keptFrom;
    const b = left0 + (left1 - left0) * keptTo;
    clearance = lesser(clearance, a * b <= 0 ? 0 : lesser(abs(a), abs(b)));
  }
}

function meetArc(piece: i32): void {
  const half = 0.5 * width;
  const radius = abs(pieceRadius[piece]);
  const centerX = nodeX[piece] - pieceRadius[piece] * headingY[piece];
  const centerY = nodeY[piece] + pieceRadius[piece] * headingX[piece];
  // The arc lies within its sagitta of its chord.
  const reach = half + lesser(radius, (pieceRun[piece] * pieceRun[piece]) / (8 * radius));
  const count = gatherEdges(
    lesser(nodeX[piece], nodeX[piece + 1]) - reach,
    lesser(nodeY[piece], nodeY[piece + 1]) - reach,
    greater(nodeX[piece], nodeX[piece + 1]) + reach,
    greater(nodeY[piece], nodeY[piece + 1]) + reach,
  );
  crossingCount = 0;
  clearance = half;
  for (let i = 0; i < count; i++) {
    const edge = nearbyEdges[i];
    const x = edges[4 * edge] - centerX;
    const y = edges[4 * edge + 1] - centerY;
    const dx = edges[4 * edge + 2] - edges[4 * edge];
    const dy = edges[4 * edge + 3] - edges[4 * edge + 1];
    // The squared distance from the center is least + squared·(t − foot)².
    const squared = dx * dx + dy * dy;
    const foot = -(x * dx + y * dy) / squared;
    const least = (x + foot * dx) * (x + foot * dx) + (y + foot * dy) * (y + foot * dy);
    keptFrom = 0;
    keptTo = 1;
    const pastStart = x * headingX[piece] + y * headingY[piece];
    const beforeEnd = -(x * headingX[piece + 1] + y * headingY[piece + 1]);
    keepAhead(pastStart, pastStart + dx * headingX[piece] + dy * headingY[piece]);
    keepAhead(beforeEnd, beforeEnd - dx * headingX[piece + 1] - dy * headingY[piece + 1]);
    if (keptFrom > keptTo) continue;
    if (least < radius * radius) {
      const spread = sqrt((radius * radius - least) / squared);
      for (let side: f64 = -1; side <= 1; side += 2) {
        const t = foot + side * spread;
        if (t < keptFrom || t >= keptTo) continue;
        const along = alongPiece(piece, centerX + x + t * dx, centerY + y + t * dy);
        addCrossing(clamp(along, 0, pieceRun[piece]), edge);
      }
    }
    if (!isAvoided(edgePolygon[edge])) continue;
    const near = clamp(foot, keptFrom, keptTo) - foot;
    const far = greater(foot - keptFrom, keptTo - foot);
    const outside = sqrt(least + squared * near * near) - radius;
    const inside = radius - sqrt(least + squared * far * far);
    clearance = lesser(clearance, greater(greater(outside, inside), 0));
  }
}

export function meetPiece(piece: i32): void {
  if (pieceRadius[piece] !== 0) {
    meetArc(piece);
    return;
  }
  // The chord, so that the barely turning arcs that count as straight leave no gap.
  const dx = nodeX[piece + 1] - nodeX[piece];
  const dy = nodeY[piece + 1] - nodeY[piece];
  const chord = sqrt(dx * dx + dy * dy);
  if (chord > 1e-6) meetLine(nodeX[piece], nodeY[piece], dx / chord, dy / chord, chord);
  else meetLine(nodeX[piece], nodeY[piece], headingX[piece], headingY[piece], chord);
}
