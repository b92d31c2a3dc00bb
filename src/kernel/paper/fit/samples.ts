// The ground, sampled for the profile fit, four samples to a SIMD vector. In cut and in fill alike, a sample with depth h
// has a volume of weight·|h| + square·h² and a cost of rate·|h| + growth·h². Under `centerline` a vector is four
// stations. Under `ground` it is one cross-section, whose two outer samples carry the side slopes.
import { Doubles, doubles, Integers, integers, NO_DOUBLES, NO_INTEGERS, vectors } from '../../memory';
import { sumOfLanes } from '../../numbers';
import { Estimate } from '../../section/estimate';
import { System } from './system';

// Byte offsets within a vector's record.
/** Ground less the profile that was sampled, which keeps the numbers small enough for 32 bits. */
export const DEPTH: i32 = 0;
/** How far along its link a sample lies, from 0 to 1. */
export const SHARE: i32 = 16;
export const WEIGHT: i32 = 32;
export const CUT_SQUARE: i32 = 48;
export const FILL_SQUARE: i32 = 64;
export const CUT_RATE: i32 = 80;
export const FILL_RATE: i32 = 96;
export const CUT_GROWTH: i32 = 112;
export const FILL_GROWTH: i32 = 128;
/** The solver's estimate of the sign of h, as a linear function of h. */
export const SIGN_AT_ZERO: i32 = 144;
export const SIGN_SLOPE: i32 = 160;
// For parabolas.ts: their rise, the derivatives of cost and surplus by depth, and four pulls.
export const LIFT: i32 = 176;
export const SLOPE: i32 = 192;
export const GAIN: i32 = 208;
export const BEND: i32 = 224;
export const PULLS: i32 = 240;
export const RECORD_BYTES: i32 = 304;

// Byte offsets within `Samples.slopes`.
export const CLOSING: i32 = 0;
/** At which a slope's cost is estimated. */
export const HEIGHT: i32 = 16;

@unmanaged
export class Samples {
  records: usize = 0;
  capacity: i32 = 0;
  /** The first vector of each link, and one past the last. */
  linkStart: Integers = NO_INTEGERS;
  /** The breaks' elevations when the samples were taken. */
  heights: Doubles = NO_DOUBLES;
  /** What the roadbed costs whatever its height. */
  fixedCost: f64 = 0;
  estimate: Estimate = new Estimate();
  /** CLOSING and HEIGHT of the section being sampled. Lanes are the left cut and fill slopes, then the right ones. */
  slopes: usize = vectors(2);

  reserve(nodeCount: i32): void {
    this.linkStart = integers(nodeCount);
    this.heights = doubles(nodeCount);
  }
}

// @inline
export function firstRecord(samples: Samples, link: i32): usize {
  return samples.records + samples.linkStart[link] * RECORD_BYTES;
}

export function meanSampledDepth(samples: Samples, linkCount: i32): f64 {
  let depths = f32x4.splat(0);
  for (let record = samples.records, end = firstRecord(samples, linkCount); record < end; record += RECORD_BYTES)
    depths = f32x4.add(depths, f32x4.abs(v128.load(record, DEPTH)));
  return sumOfLanes(depths) / f64(4 * samples.linkStart[linkCount]);
}

/** How far a break has risen since the samples were taken. */
// @inline
export function raisedAt(samples: Samples, system: System, k: i32): f64 {
  return system.heights[k] - samples.heights[k];
}
