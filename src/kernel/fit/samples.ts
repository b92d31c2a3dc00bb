// Samples the ground for the profile solver, four samples to a SIMD vector. A sample with depth h stands for a volume
//   weight·|h| + (cut or fill) square weight·h².
// Under `centerline` a vector is four stations. Under `ground` it is one cross-section, whose two outer samples
// carry the side slopes.
import { Doubles, doubles, Integers, integers, NO_DOUBLES, NO_INTEGERS, vectors } from '../memory';
import { clamp, greater, lesser, sumOfLanes } from '../numbers';
import { hereHeadingX, hereHeadingY, hereX, hereY, locate, nodeStation, pieceCount, pieceRun } from '../plan';
import { breakNode, linkCount, roadAt } from '../profile';
import { addSide, clearSection, toeOffset, wallHeight } from '../section';
import { fillPrice, maxReach, measuresAcross, wallPrice, width } from '../settings';
import { cellSize, groundAt } from '../terrain';
import { Term, term, termsAt } from '../zones/terms';
import { heights } from './system';

// Byte offsets within a vector's record.
/** Ground less the profile that was sampled, which keeps the numbers small enough for 32 bits. */
export const DEPTH: i32 = 0;
/** How far along its link a sample lies, from 0 to 1. */
export const SHARE: i32 = 16;
export const WEIGHT: i32 = 32;
export const CUT_SQUARE: i32 = 48;
export const FILL_SQUARE: i32 = 64;
export const CUT_PRICE: i32 = 80;
/** What a wall costs for each meter of depth. */
export const CUT_WALL: i32 = 96;
export const FILL_WALL: i32 = 112;
/** The solver's estimate of the sign of h, as a linear function of h. */
export const SIGN_AT_ZERO: i32 = 128;
export const SIGN_SLOPE: i32 = 144;
// For parabolas.ts: their rise, the derivatives of cost and surplus by depth, and four pulls.
export const LIFT: i32 = 160;
export const SLOPE: i32 = 176;
export const GAIN: i32 = 192;
export const BEND: i32 = 208;
export const PULLS: i32 = 224;
export const RECORD_BYTES: i32 = 288;

const MAX_VECTORS: f64 = 30_000;
/** Meters. Samples stand half a cell apart, but no nearer than this; sections, half as far again. */
const LEAST_SPACING: f64 = 2.5;
/** A side slope that closes on the ground more slowly than this, in meters a meter, may need a wall. */
const SLOW_CLOSING: f64 = 0.12;

export let records: usize = 0;
let capacity: i32 = 0;
/** The vectors of link k end where those of link k + 1 begin. */
export let linkEnd: Integers = NO_INTEGERS;
/** The breaks' elevations when the samples were taken. */
export let sampledHeights: Doubles = NO_DOUBLES;

export function reserveSamples(nodeCount: i32): void {
  linkEnd = integers(nodeCount);
  sampledHeights = doubles(nodeCount);
}

// @inline
function fill(record: usize, field: i32, value: f64): void {
  v128.store(record + field, f32x4.splat(f32(value)));
}

// @inline
function setLane(record: usize, field: i32, lane: i32, value: f64): void {
  store<f32>(record + field + 4 * lane, f32(value));
}

function sampleAlong(record: usize, piece: i32, from: f64, run: f64, terms: i32): void {
  for (let lane = 0; lane < 4; lane++) {
    const along = from + 0.25 * (f64(lane) + 0.5) * run;
    locate(piece, along);
    setLane(record, DEPTH, lane, groundAt(hereX, hereY) - roadAt(piece, along));
  }
  fill(record, WEIGHT, 0.25 * run * width);
  fill(record, CUT_SQUARE, 0.25 * run * term(terms, Term.CutSlope));
  fill(record, FILL_SQUARE, 0.25 * run * term(terms, Term.FillSlope));
}

// @inline
function groundBeside(offset: f64): f64 {
  return groundAt(hereX + offset * hereHeadingY, hereY - offset * hereHeadingX);
}

/** Weighs one edge's cut slope (sign 1) or fill slope (−1), from how fast it closes on the ground near the edge. */
// @inline
function weighSlope(
  record: usize,
  lane: i32,
  side: f64,
  sign: f64,
  slope: f64,
  edge: f64,
  outward: f64,
  run: f64,
): void {
  const closing = 1 / slope - sign * outward;
  setLane(record, sign > 0 ? CUT_SQUARE : FILL_SQUARE, lane, (0.5 * run) / greater(closing, SLOW_CLOSING));
  if (closing > SLOW_CLOSING) return;
  const wall = sign * (groundBeside(side * (0.5 * width + maxReach)) - edge) - maxReach / slope;
  if (wall > 0)
    setLane(record, sign > 0 ? CUT_WALL : FILL_WALL, lane, run * (wallPrice + fillPrice * maxReach) * (1 + wall));
}

/** A side slope's area grows with depth at the rate of its reach, which the true section gives exactly. */
function calibrateSlope(record: usize, lane: i32, side: f64, z: f64, depth: f64, run: f64, terms: i32): void {
  clearSection();
  const cutSlope = term(terms, Term.CutSlope);
  addSide(hereX, hereY, side * hereHeadingY, -side * hereHeadingX, z, cutSlope, term(terms, Term.FillSlope));
  // A side that lacks ground has no toe.
  if (abs(depth) < 0.05 || toeOffset === 0) return;
  setLane(record, depth > 0 ? CUT_SQUARE : FILL_SQUARE, lane, (0.5 * run * (toeOffset - 0.5 * width)) / abs(depth));
  const wall = wallHeight > 0 ? run * wallPrice * greater(1, wallHeight / abs(depth)) : 0;
  setLane(record, depth > 0 ? CUT_WALL : FILL_WALL, lane, wall);
}

function sampleAcross(record: usize, piece: i32, along: f64, run: f64, terms: i32, calibrates: bool): void {
  const z = roadAt(piece, along);
  const reach = lesser(0.5 * width, maxReach);
  locate(piece, along);
  // Simpson's 3/8 rule across the roadbed.
  v128.store(record + WEIGHT, f32x4.mul(f32x4(0.125, 0.375, 0.375, 0.125), f32x4.splat(f32(run * width))));
  fill(record, CUT_SQUARE, 0);
  fill(record, FILL_SQUARE, 0);
  for (let half = 0; half < 2; half++) {
    const side = f64(2 * half - 1);
    const lane = 3 * half;
    const edge = groundBeside(0.5 * side * width);
    setLane(record, DEPTH, lane, edge - z);
    setLane(record, DEPTH, 1 + half, groundBeside((side * width) / 6) - z);
    const beyond = groundBeside(side * (0.5 * width + reach));
    const outward = isNaN(beyond) || reach === 0 ? 0 : (beyond - edge) / reach;
    weighSlope(record, lane, side, 1, term(terms, Term.CutSlope), edge, outward, run);
    weighSlope(record, lane, side, -1, term(terms, Term.FillSlope), edge, outward, run);
    if (calibrates) calibrateSlope(record, lane, side, z, edge - z, run, terms);
  }
}

/** All but one of a link's pieces are under a centimeter long. */
// @inline
function longestPiece(link: i32): i32 {
  let longest = breakNode[link];
  for (let piece = longest + 1; piece < breakNode[link + 1]; piece++)
    if (pieceRun[piece] > pieceRun[longest]) longest = piece;
  return longest;
}

/** Samples about the finished profile of `elevations`. `isFine` takes more samples, and true sections. */
export function takeSamples(isFine: bool): void {
  const coarse = greater(0.5 * cellSize, LEAST_SPACING) * (measuresAcross ? 1.5 : 4);
  const spacing = greater(isFine ? coarse / 3 : coarse, nodeStation[pieceCount] / MAX_VECTORS);
  const needed = i32(nodeStation[pieceCount] / spacing) + linkCount + 1;
  if (needed > capacity) {
    capacity = 2 * needed;
    records = vectors((capacity * RECORD_BYTES) >> 4);
  }
  const lanes = measuresAcross ? f32x4.splat(0.5) : f32x4(0.125, 0.375, 0.625, 0.875);
  let count = 0;
  for (let link = 0; link < linkCount; link++) {
    const piece = longestPiece(link);
    const parts = clamp(ceil(pieceRun[piece] / spacing), 1, MAX_VECTORS);
    const run = pieceRun[piece] / parts;
    for (let part: f64 = 0; part < parts; part++) {
      const record = records + count++ * RECORD_BYTES;
      const terms = termsAt(piece, (part + 0.5) * run);
      v128.store(record + SHARE, f32x4.mul(f32x4.add(lanes, f32x4.splat(f32(part))), f32x4.splat(f32(1 / parts))));
      fill(record, CUT_PRICE, term(terms, Term.CutPrice));
      fill(record, CUT_WALL, 0);
      fill(record, FILL_WALL, 0);
      fill(record, SIGN_AT_ZERO, 0);
      fill(record, SIGN_SLOPE, 0);
      if (measuresAcross) sampleAcross(record, piece, (part + 0.5) * run, run, terms, isFine);
      else sampleAlong(record, piece, part * run, run, terms);
      // Pricing finds missing ground, and says where.
      const depth = v128.load(record + DEPTH);
      v128.store(record + DEPTH, v128.and(depth, f32x4.eq(depth, depth)));
    }
    linkEnd[link] = count;
  }
  for (let k = 0; k <= linkCount; k++) sampledHeights[k] = heights[k];
}

export function meanSampledDepth(): f64 {
  let depths = f32x4.splat(0);
  for (let vector = 0; vector < linkEnd[linkCount - 1]; vector++)
    depths = f32x4.add(depths, f32x4.abs(v128.load(records + vector * RECORD_BYTES, DEPTH)));
  return sumOfLanes(depths) / f64(4 * linkEnd[linkCount - 1]);
}

/** How far a break has risen since the samples were taken. */
// @inline
export function raisedAt(k: i32): f64 {
  return heights[k] - sampledHeights[k];
}
