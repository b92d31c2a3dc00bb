// Samples the ground, and prices each sample by the estimate of a section's quantities.
import { locate, planLength } from '../../geometry/plan';
import { copyDoubles, vectors } from '../../memory';
import { clamp, greater, lesser, splat } from '../../numbers';
import { measureAtPlace } from '../../pricing/measure';
import { Road } from '../../road';
import { clearEstimate, Estimate, estimatedCost, estimateStrip, estimateSurcharge } from '../../section/estimate';
import { Side } from '../../section/section';
import { Site } from '../../site';
import { groundAt } from '../../terrain';
import { termsAt, termsOf } from '../../zones/passage';
import { Terms } from '../../zones/terms';
import { estimateSlope } from '../estimate';
import { NodeRoad } from '../node-road';
import { roadAt } from '../profile';
import {
  CLOSING,
  CUT_GROWTH,
  CUT_RATE,
  CUT_SQUARE,
  DEPTH,
  FILL_GROWTH,
  FILL_RATE,
  FILL_SQUARE,
  HEIGHT,
  RECORD_BYTES,
  Samples,
  SHARE,
  SIGN_AT_ZERO,
  SIGN_SLOPE,
  WEIGHT,
} from './samples';
import { System } from './system';

const MAX_VECTORS: f64 = 30_000;
/** Meters. Samples stand half a cell apart, but no nearer than this; sections, half as far again. */
const LEAST_SPACING: f64 = 2.5;
/** A side slope that closes on the ground more slowly than this, in meters a meter, may need a wall. */
const SLOW_CLOSING: f64 = 0.12;

/** What a square meter of roadbed costs: for each meter of cut, for each meter of fill, and whatever its depth. */
function bedPrices(site: Site, estimate: Estimate, terms: Terms): v128 {
  const depths = f32x4(1, -1, 0, 0);
  clearEstimate(estimate);
  estimateStrip(estimate, site.typical, depths, depths, splat(1));
  const costs = costUnder(site, estimate, terms);
  return f32x4.sub(costs, v128.shuffle<f32>(costs, splat(0), 2, 2, 4, 4));
}

// @inline
function costUnder(site: Site, estimate: Estimate, terms: Terms): v128 {
  if (terms.cutSurcharge !== 0) estimateSurcharge(estimate, terms.cutSurcharge, site.settings.rockAsCut);
  return estimatedCost(estimate, site.earthworkPrices);
}

// @inline
function setLane(record: usize, field: i32, lane: i32, value: f64): void {
  store<f32>(record + field + 4 * lane, f32(value));
}

function sampleAlong(nodes: NodeRoad, record: usize, piece: i32, from: f64, run: f64, terms: Terms, bed: v128): void {
  const road = nodes.road;
  const place = road.place;
  for (let lane = 0; lane < 4; lane++) {
    const along = from + 0.25 * (f64(lane) + 0.5) * run;
    locate(road.plan, piece, along, place);
    setLane(record, DEPTH, lane, groundAt(road.site.terrain, place.x, place.y) - roadAt(nodes, piece, along));
  }
  const weight = splat(0.25 * run * road.site.settings.width);
  const cutSquare = splat(0.25 * run * terms.cutSlope);
  const fillSquare = splat(0.25 * run * terms.fillSlope);
  const ofCut = f32x4.splat(f32x4.extract_lane(bed, 0));
  const ofFill = f32x4.splat(f32x4.extract_lane(bed, 1));
  v128.store(record, weight, WEIGHT);
  v128.store(record, cutSquare, CUT_SQUARE);
  v128.store(record, fillSquare, FILL_SQUARE);
  v128.store(record, f32x4.mul(weight, ofCut), CUT_RATE);
  v128.store(record, f32x4.mul(weight, ofFill), FILL_RATE);
  v128.store(record, f32x4.mul(cutSquare, ofCut), CUT_GROWTH);
  v128.store(record, f32x4.mul(fillSquare, ofFill), FILL_GROWTH);
}

/** To the right of `road.place`. */
// @inline
function groundBeside(road: Road, offset: f64): f64 {
  const place = road.place;
  return groundAt(road.site.terrain, place.x + offset * place.headingY, place.y - offset * place.headingX);
}

/** How fast a cut slope (sign 1) or a fill slope (−1) closes on the ground, which leaves the edge rising by `outward`. */
// @inline
function closingOf(road: Road, side: f64, sign: f64, slope: f64, edge: f64, outward: f64): f64 {
  const rise = 1 / greater(slope, 1e-9);
  if (rise - sign * outward > SLOW_CLOSING) return rise - sign * outward;
  return slowClosing(road, side, sign, rise, edge);
}

/** Negative if the slope ends in a wall. */
function slowClosing(road: Road, side: f64, sign: f64, rise: f64, edge: f64): f64 {
  const maxReach = road.site.settings.maxReach;
  const far = groundBeside(road, side * (0.5 * road.site.settings.width + maxReach));
  const overall = rise - (sign * (far - edge)) / maxReach;
  return overall < 0 ? overall : SLOW_CLOSING;
}

/**
 * A side slope's area grows with depth at the rate of its reach, which the true section gives exactly. `lane` is that
 * of the side's cut slope; its fill slope's is the next.
 */
function calibrateSlope(road: Road, slopes: usize, lane: i32, side: Side, z: f64): void {
  const depth = abs(side.hingeDepth);
  const reach = side.toeOffset - 0.5 * road.site.settings.width;
  const wall = abs(groundAt(road.site.terrain, side.toeX, side.toeY) - z - side.toeRise);
  if (!(depth >= 0.05 && reach > 0 && wall >= 0)) return;
  setLane(slopes, CLOSING, lane + i32(side.hingeDepth < 0), (depth - wall) / reach);
  setLane(slopes, HEIGHT, lane + i32(side.hingeDepth < 0), depth);
}

/** What the four side slopes cost for each meter of their height. */
// @inline
function slopePrices(site: Site, samples: Samples, terms: Terms, heights: v128): v128 {
  const estimate = samples.estimate;
  clearEstimate(estimate);
  estimateSlope(estimate, site, heights, f32x4(1, -1, 1, -1), v128.load(samples.slopes, CLOSING));
  return f32x4.div(costUnder(site, estimate, terms), heights);
}

/** Puts the slopes' cut lanes into the outer samples of one field, and their fill lanes into those of the next. */
// @inline
function storeSlopes(field: usize, slopes: v128, ofCut: v128, ofFill: v128): void {
  v128.store(field, f32x4.add(ofCut, v128.shuffle<f32>(slopes, splat(0), 0, 4, 4, 2)));
  v128.store(field, f32x4.add(ofFill, v128.shuffle<f32>(slopes, splat(0), 1, 4, 4, 3)), 16);
}

/** Fits each slope's cost through its estimates at one height and at twice that, which is exact if it needs no wall. */
// @inline
function priceAcross(site: Site, samples: Samples, record: usize, run: f64, terms: Terms, bed: v128): void {
  const zero = splat(0);
  const heights = v128.load(samples.slopes, HEIGHT);
  const near = slopePrices(site, samples, terms, heights);
  const far = slopePrices(site, samples, terms, f32x4.add(heights, heights));
  const grown = f32x4.pmin(f32x4.pmax(f32x4.sub(far, near), zero), near);
  const closing = f32x4.pmax(v128.load(samples.slopes, CLOSING), splat(SLOW_CLOSING));
  // Simpson's 3/8 rule across the roadbed.
  const weight = f32x4.mul(f32x4(0.125, 0.375, 0.375, 0.125), splat(run * site.settings.width));
  const ofCut = f32x4.mul(weight, f32x4.splat(f32x4.extract_lane(bed, 0)));
  const ofFill = f32x4.mul(weight, f32x4.splat(f32x4.extract_lane(bed, 1)));
  v128.store(record, weight, WEIGHT);
  storeSlopes(record + CUT_SQUARE, f32x4.div(splat(0.5 * run), closing), zero, zero);
  storeSlopes(record + CUT_RATE, f32x4.mul(f32x4.sub(near, grown), splat(run)), ofCut, ofFill);
  storeSlopes(record + CUT_GROWTH, f32x4.mul(f32x4.div(grown, heights), splat(run)), zero, zero);
}

/** Of one side, whose edge has the ground at `edge`: the closing of its cut and fill slopes, then their heights. */
// @inline
function slopesBeside(road: Road, side: f64, terms: Terms, edge: f64, z: f64): v128 {
  const halfWidth = 0.5 * road.site.settings.width;
  const reach = lesser(halfWidth, road.site.settings.maxReach);
  const rise = (groundBeside(road, side * (halfWidth + reach)) - edge) / reach;
  const outward = isFinite(rise) ? rise : 0;
  const inCut = closingOf(road, side, 1, terms.cutSlope, edge, outward);
  const inFill = closingOf(road, side, -1, terms.fillSlope, edge, outward);
  return f32x4(f32(inCut), f32(inFill), f32(greater(1, edge - z)), f32(greater(1, z - edge)));
}

function sampleAcross(
  samples: Samples,
  nodes: NodeRoad,
  record: usize,
  piece: i32,
  along: f64,
  terms: Terms,
  calibrates: bool,
): void {
  const road = nodes.road;
  const slopes = samples.slopes;
  const width = road.site.settings.width;
  const z = roadAt(nodes, piece, along);
  locate(road.plan, piece, along, road.place);
  const leftEdge = groundBeside(road, -0.5 * width);
  const rightEdge = groundBeside(road, 0.5 * width);
  const leftThird = groundBeside(road, width * (-1.0 / 6));
  const rightThird = groundBeside(road, width * (1.0 / 6));
  v128.store(record, f32x4(f32(leftEdge - z), f32(leftThird - z), f32(rightThird - z), f32(rightEdge - z)), DEPTH);
  const left = slopesBeside(road, -1, terms, leftEdge, z);
  const right = slopesBeside(road, 1, terms, rightEdge, z);
  v128.store(slopes, v128.shuffle<f32>(left, right, 0, 1, 4, 5), CLOSING);
  v128.store(slopes, v128.shuffle<f32>(left, right, 2, 3, 6, 7), HEIGHT);
  if (!calibrates) return;
  const section = road.sections.current;
  measureAtPlace(road, road.plan.station[piece] + along, z, terms, section);
  calibrateSlope(road, slopes, 0, section.left, z);
  calibrateSlope(road, slopes, 2, section.right, z);
}

/** All but one of a link's pieces are under a centimeter long. */
// @inline
function longestPiece(nodes: NodeRoad, link: i32): i32 {
  const runs = nodes.road.plan.run;
  let longest = nodes.breaks.node[link];
  for (let piece = longest + 1; piece < nodes.breaks.node[link + 1]; piece++)
    if (runs[piece] > runs[longest]) longest = piece;
  return longest;
}

/** Samples about the finished profile of the nodes. `isFine` takes more samples, and true sections. */
export function takeSamples(samples: Samples, nodes: NodeRoad, system: System, isFine: bool): void {
  const road = nodes.road;
  const site = road.site;
  const plan = road.plan;
  const measuresAcross = site.measuresAcross;
  const linkCount = system.count;
  const coarse = greater(0.5 * site.terrain.cellSize, LEAST_SPACING) * (measuresAcross ? 1.5 : 4);
  const spacing = greater(isFine ? coarse / 3 : coarse, planLength(plan) / MAX_VECTORS);
  const needed = i32(planLength(plan) / spacing) + linkCount + 1;
  if (needed > samples.capacity) {
    samples.capacity = 2 * needed;
    samples.records = vectors((samples.capacity * RECORD_BYTES) >> 4);
  }
  const lanes = measuresAcross ? f32x4.splat(0.5) : f32x4(0.125, 0.375, 0.625, 0.875);
  let count = 0;
  let pricedTerms = termsOf(road.zones, 0);
  let bed = bedPrices(site, samples.estimate, pricedTerms);
  samples.fixedCost = 0;
  samples.linkStart[0] = 0;
  for (let link = 0; link < linkCount; link++) {
    const piece = longestPiece(nodes, link);
    const parts = clamp(ceil(plan.run[piece] / spacing), 1, MAX_VECTORS);
    const run = plan.run[piece] / parts;
    for (let part: f64 = 0; part < parts; part++) {
      assert(count < samples.capacity);
      const record = samples.records + count++ * RECORD_BYTES;
      const terms = termsAt(road.zones, piece, (part + 0.5) * run);
      v128.store(record + SHARE, f32x4.mul(f32x4.add(lanes, f32x4.splat(f32(part))), f32x4.splat(f32(1 / parts))));
      v128.store(record, splat(0), SIGN_AT_ZERO);
      v128.store(record, splat(0), SIGN_SLOPE);
      if (terms !== pricedTerms) {
        bed = bedPrices(site, samples.estimate, terms);
        pricedTerms = terms;
      }
      samples.fixedCost += run * site.settings.width * f32x4.extract_lane(bed, 2);
      if (measuresAcross) {
        sampleAcross(samples, nodes, record, piece, (part + 0.5) * run, terms, isFine);
        priceAcross(site, samples, record, run, terms, bed);
      } else sampleAlong(nodes, record, piece, part * run, run, terms, bed);
      // Pricing finds missing ground, and says where.
      const depth = v128.load(record + DEPTH);
      v128.store(record + DEPTH, v128.and(depth, f32x4.eq(depth, depth)));
    }
    samples.linkStart[link + 1] = count;
  }
  copyDoubles(samples.heights, 0, system.heights, 0, linkCount + 1);
}
