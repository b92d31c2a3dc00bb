// Measures a shape against ground that is taken as straight from point to point: what the searches price in place of
// the exact section. Each vector holds four cases in 32 bits.
import { PLAIN_QUANTITIES, Quantity, SECTION_QUANTITIES } from '../generated/tables';
import { Doubles, doubles, pairAt, setPair } from '../memory';
import { greater, lesser, splat } from '../numbers';
import { countLayers, Face, STRIP_CENTER } from './face';
import { costIn, countFace, countStrip, countSurcharge, countWall, surplusIn } from './quantities';
import { END, Segment, Shape, SideShape } from './shape';
import { meanAboveZero } from './strips';
import { firstStep, groundBeside, nextStep, readBottomsBetween, Transect } from './transect';

@unmanaged
export class Estimate extends Face {
  // From the centerline.
  leftToe: v128 = f32x4(0, 0, 0, 0);
  rightToe: v128 = f32x4(0, 0, 0, 0);
  /** With strata: by how many meters each side misses the limits on walls and on fill. */
  leftExcess: v128 = f32x4(0, 0, 0, 0);
  rightExcess: v128 = f32x4(0, 0, 0, 0);
  /** A vector for each quantity of a section, for each meter of centerline. */
  quantities: Doubles = doubles(2 * SECTION_QUANTITIES);
  /** How many of them are in use. */
  quantityCount: i32 = PLAIN_QUANTITIES;
  /** Those of a slope that a wall may replace. */
  ofSlope: Doubles = doubles(2 * SECTION_QUANTITIES);
  transect: Transect = new Transect();
}

// @inline
export function estimated(estimate: Estimate, quantity: Quantity): v128 {
  return pairAt(estimate.quantities, quantity);
}

// @inline
export function clearEstimate(estimate: Estimate): void {
  const quantities = estimate.quantities;
  for (let quantity = 0; quantity < PLAIN_QUANTITIES; quantity++) setPair(quantities, quantity, splat(0));
}

// @inline
function positive(lanes: v128): v128 {
  return f32x4.pmax(lanes, splat(0));
}

// @inline
function meanRock(shape: Shape, first: v128, last: v128): v128 {
  const soil = splat(shape.rockDepth);
  return meanAboveZero(f32x4.sub(first, soil), f32x4.sub(last, soil));
}

/** Adds a strip over which the ground's height above the shape runs evenly from `first` to `last`. */
// @inline
export function estimateStrip(estimate: Estimate, shape: Shape, first: v128, last: v128, width: v128): void {
  const dug = meanAboveZero(first, last);
  const filled = f32x4.sub(dug, f32x4.mul(f32x4.add(first, last), splat(0.5)));
  const hasRock = shape.rockDepth < Infinity;
  const rock = hasRock ? f32x4.mul(width, meanRock(shape, first, last)) : splat(0);
  countStrip<f32>(estimate.quantities, width, f32x4.mul(width, dug), f32x4.mul(width, filled), hasRock, rock);
}

// @inline
function addStripInStrata(estimate: Estimate, first: v128, last: v128, width: v128): void {
  const dug = f32x4.mul(width, meanAboveZero(first, last));
  const area = f32x4.mul(width, f32x4.mul(f32x4.add(first, last), splat(0.5)));
  countStrip<f32>(estimate.quantities, width, splat(0), f32x4.sub(dug, area), false, splat(0));
  countLayers<f32>(estimate, first, f32x4.sub(last, first), splat(0), splat(1), splat(1), width, area, dug);
}

/** A strip's length for each meter of centerline, so far to the left. */
// @inline
export function lengthAt(transect: Transect, left: f64): f64 {
  return greater(1 - transect.curvature * left, 0);
}

/**
 * Adds a piece of the bed or the ditch on the left (`side` 1) or the right (−1). It starts `start` meters out, at
 * `level`, with the ground at `ground`, and counts by `share`. Gives the ground at its end.
 */
// @inline
export function addPiece(
  estimate: Estimate,
  shape: Shape,
  piece: Segment,
  side: f64,
  start: f64,
  level: f64,
  ground: v128,
  share: v128,
  hasStrata: bool = false,
): v128 {
  const transect = estimate.transect;
  const stride = piece.width > 2 * transect.cellSize ? 0.5 : 1.0;
  const width = stride * piece.width;
  let further = ground;
  let gap = f32x4.sub(ground, splat(level));
  let part: f64 = 0;
  do {
    part += stride;
    const at = start + part * piece.width;
    const nearer = further;
    further = groundBeside(transect, side * at, further);
    const next = f32x4.sub(further, splat(level + part * piece.rise));
    const length = lengthAt(transect, side * (at - 0.5 * width));
    if (hasStrata) {
      readBottomsBetween(transect, estimate.top, side * (at - width), side * at, nearer, further, 1);
      addStripInStrata(estimate, gap, next, f32x4.mul(share, splat(width * length)));
    } else estimateStrip(estimate, shape, gap, next, f32x4.mul(share, splat(width * length)));
    gap = next;
  } while (part < 1);
  return further;
}

/** Likewise for a cut slope (`sign` 1) or a fill slope (−1), with its wall. Gives the distance to its toe. */
// @inline
function addSlope(
  estimate: Estimate,
  shape: Shape,
  slope: Segment,
  sign: f64,
  side: f64,
  start: f64,
  level: f64,
  startGround: v128,
  share: v128,
): v128 {
  const transect = estimate.transect;
  const totals = estimate.quantities;
  const hasRock = sign > 0 && shape.rockDepth < Infinity;
  const inward = splat(STRIP_CENTER * side * transect.curvature);
  const zero = splat(0);
  const blend = splat(transect.grazeBlend);
  let ground = startGround;
  // Between the ground and the slope, made positive.
  let gap = positive(sign > 0 ? f32x4.sub(ground, splat(level)) : f32x4.sub(splat(level), ground));
  let goesOn = splat(1);
  let toe = splat(start);
  let at = start;
  let step = firstStep(transect, shape.width);
  for (let segment = slope; segment !== END; segment = segment.next) {
    const end = at + segment.width;
    for (; at < end; step = nextStep(transect, step, at)) {
      const width = lesser(step, end - at);
      const further = groundBeside(transect, side * (at + width), ground);
      const change = f32x4.sub(f32x4.sub(further, ground), splat(width * segment.gradient));
      const next = sign > 0 ? f32x4.add(gap, change) : f32x4.sub(gap, change);
      const rest = positive(next);
      // All of the step, or the part of it before the gap closes.
      const isShort = f32x4.gt(next, zero);
      const part = v128.bitselect(splat(1), f32x4.div(gap, f32x4.add(f32x4.sub(gap, next), splat(1e-20))), isShort);
      const reach = f32x4.mul(f32x4.mul(part, splat(width)), goesOn);
      const length = positive(f32x4.sub(splat(1 - transect.curvature * side * at), f32x4.mul(inward, reach)));
      const plan = f32x4.mul(f32x4.mul(reach, share), length);
      const area = f32x4.mul(plan, f32x4.mul(f32x4.add(gap, rest), splat(0.5)));
      const face = f32x4.mul(plan, splat(segment.slant));
      const rock = hasRock ? f32x4.mul(plan, meanRock(shape, gap, rest)) : zero;
      countStrip<f32>(totals, plan, sign > 0 ? area : zero, sign > 0 ? zero : area, hasRock, rock);
      countFace<f32>(totals, sign > 0 ? face : zero, sign > 0 ? zero : face);
      toe = f32x4.add(toe, reach);
      if (!v128.any_true(f32x4.gt(next, f32x4.neg(blend)))) return toe;
      if (v128.any_true(f32x4.lt(next, blend))) {
        goesOn = f32x4.pmin(goesOn, smoothStep(f32x4.div(next, blend)));
        if (!v128.any_true(goesOn)) return toe;
      }
      gap = rest;
      ground = further;
      at = width < step ? end : at + width;
    }
  }
  countWall<f32>(totals, f32x4.mul(f32x4.mul(f32x4.mul(gap, goesOn), share), splat(lengthAt(transect, side * at))));
  return toe;
}

/** From 0 to 1, smoothly, as the depth at the hinge passes through the transect's blend. */
// @inline
export function shareInCut(transect: Transect, depth: v128): v128 {
  return smoothStep(f32x4.div(depth, splat(transect.blend)));
}

/** From 0 at −1 to 1 at 1. */
// @inline
export function smoothStep(lanes: v128): v128 {
  const t = f32x4.pmin(f32x4.pmax(lanes, splat(-1)), splat(1));
  return f32x4.add(splat(0.5), f32x4.mul(t, f32x4.sub(splat(1), f32x4.mul(f32x4.abs(t), splat(0.5)))));
}

/** Adds the left side (`side` 1) or the right (−1), and gives the distance to its toe. */
function addSide(estimate: Estimate, shape: Shape, own: SideShape, side: f64): v128 {
  let at: f64 = 0;
  let level = -shape.pavementDepth;
  let ground = estimate.transect.center;
  for (let piece = own.bed; piece !== END; piece = piece.next) {
    ground = addPiece(estimate, shape, piece, side, at, level, ground, splat(1));
    at += piece.width;
    level += piece.rise;
  }
  const inCut = shareInCut(estimate.transect, f32x4.sub(ground, splat(level)));
  const inFill = f32x4.sub(splat(1), inCut);
  let toe = splat(0);
  if (v128.any_true(f32x4.gt(inFill, splat(0))))
    toe = f32x4.mul(addSlope(estimate, shape, own.fillSlope, -1, side, at, level, ground, inFill), inFill);
  if (!v128.any_true(f32x4.gt(inCut, splat(0)))) return toe;
  for (let piece = own.ditch; piece !== END; piece = piece.next) {
    ground = addPiece(estimate, shape, piece, side, at, level, ground, inCut);
    at += piece.width;
    level += piece.rise;
  }
  return f32x4.add(toe, f32x4.mul(addSlope(estimate, shape, own.cutSlope, 1, side, at, level, ground, inCut), inCut));
}

/** A whole section, on the estimate's transect as it has been laid. */
// @inline
export function estimateSection(estimate: Estimate, shape: Shape): void {
  clearEstimate(estimate);
  estimate.leftToe = addSide(estimate, shape, shape.left, 1);
  estimate.rightToe = addSide(estimate, shape, shape.right, -1);
}

// @inline
export function estimateSurcharge(estimate: Estimate, surcharge: f64, rockAsCut: f64): void {
  countSurcharge<f32>(estimate.quantities, f32(surcharge), f32(rockAsCut));
}

// @inline
export function estimatedCost(estimate: Estimate, prices: Doubles): v128 {
  return costIn<f32>(estimate.quantities, prices, estimate.quantityCount);
}

// @inline
export function estimatedSurplus(estimate: Estimate, shrinkage: f64): v128 {
  return surplusIn<f32>(estimate.quantities, shrinkage, estimate.quantityCount > PLAIN_QUANTITIES);
}
