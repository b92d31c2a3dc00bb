// The estimate of a bare roadbed and its slopes in closed form, for the profile fit and the corridor search.
import { splat } from '../numbers';
import { clearEstimate, Estimate, estimateStrip } from '../section/estimate';
import { countWall } from '../section/quantities';
import { Site } from '../site';

/**
 * Adds a side slope in cut (`sign` 1) or in fill (−1) that begins `height` from the ground, and closes on it by so
 * much for each meter outward.
 */
// @inline
export function estimateSlope(estimate: Estimate, site: Site, height: v128, sign: v128, closing: v128): void {
  // The `centerline` model has no walls.
  const maxReach = site.measuresAcross ? site.settings.maxReach : Infinity;
  const reach = f32x4.pmin(f32x4.div(height, f32x4.pmax(closing, splat(1e-9))), splat(maxReach));
  const wall = f32x4.pmax(f32x4.sub(height, f32x4.mul(closing, reach)), splat(0));
  estimateStrip(estimate, site.typical, f32x4.mul(height, sign), f32x4.mul(wall, sign), reach);
  countWall<f32>(estimate.quantities, wall);
}

function addSide(estimate: Estimate, site: Site, depths: v128, tilt: f64): void {
  const settings = site.settings;
  const half = 0.5 * settings.width;
  const gap = f32x4.add(depths, splat(tilt * half));
  const isCut = f32x4.gt(gap, splat(0));
  const inCut = splat(1 / max(settings.cutSlope, 1e-9) - tilt);
  const inFill = splat(1 / max(settings.fillSlope, 1e-9) + tilt);
  const sign = v128.bitselect(splat(1), splat(-1), isCut);
  estimateStrip(estimate, site.typical, depths, gap, splat(half));
  estimateSlope(estimate, site, f32x4.abs(gap), sign, v128.bitselect(inCut, inFill, isCut));
}

/** A whole section on planes that are so high above the profile, and rise by `tilt` toward one side. */
export function estimateOnHillside(estimate: Estimate, site: Site, depths: v128, tilt: f64): void {
  clearEstimate(estimate);
  addSide(estimate, site, depths, tilt);
  addSide(estimate, site, depths, -tilt);
}
