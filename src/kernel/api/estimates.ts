// The searches' estimates one at a time, for laying out networks, and so that tests can hold them to the exact figures.
import { optimizer, site } from '../instance';
import { Doubles, doubles } from '../memory';
import { splat } from '../numbers';
import { featureLength } from '../optimize/objective';
import { sampleRoad } from '../optimize/optimizer';
import { sampleGround, sampleSection } from '../optimize/sample-section';
import { Sample } from '../optimize/samples';
import { estimatedCost } from '../section/estimate';
import { estimateOnPlane } from '../section/estimate-in-strata';
import { piece, slope } from '../section/shape';

const sample: Sample = new Sample();
const sampled: Doubles = doubles(12);

/**
 * Gives a side of the typical section what no setting can: one more piece of bed, next to the centerline, and a level
 * bench `reach` meters along the cut slope.
 */
export function reshapeSide(isLeft: bool, width: f64, rise: f64, reach: f64, bench: f64): void {
  const side = isLeft ? site.typical.left : site.typical.right;
  side.bed = piece(side, width, rise, side.bed);
  side.cutSlope = slope(side, 1, site.settings.cutSlope, reach, slope(side, 1, Infinity, bench, side.cutSlope));
}

export function siteFeatureLength(): f64 {
  return featureLength(site);
}

// The rest follow `beginSearch`.

/** By `Quantity`. The host may change them. */
export function searchPrices(): Doubles {
  return optimizer.objective.prices;
}

/** The road's cost on samples, penalties included. This places its structures. */
export function sampledMerit(): f64 {
  return sampleRoad(optimizer);
}

/** What the corridor search takes a meter of section to cost. */
export function sectionCostOnPlane(depth: f64, tilt: f64): f64 {
  const estimate = optimizer.whole.sampler.estimate;
  estimateOnPlane(estimate, site, splat(depth), tilt, optimizer.objective.prices);
  return f64(f32x4.extract_lane(estimatedCost(estimate, optimizer.objective.prices), 0));
}

/**
 * One sample outside all zones, in the working frame: its cost and its surplus, each with its derivatives up, to the
 * left and ahead; then the left toe and the right, each with its derivative up.
 */
export function sampleAt(x: f64, y: f64, z: f64, heading: f64, curvature: f64): Doubles {
  const estimate = optimizer.whole.sampler.estimate;
  sample.x = x - site.terrain.west;
  sample.y = y - site.terrain.south;
  sample.z = z;
  sample.headingX = Math.cos(heading);
  sample.headingY = Math.sin(heading);
  sample.curvature = sample.meanCurvature = curvature;
  sample.cutSlope = site.settings.cutSlope;
  sample.fillSlope = site.settings.fillSlope;
  sampleGround(site.terrain, optimizer.objective, estimate, sample);
  sampleSection(optimizer.road, optimizer.objective, estimate, sample);
  sampled[0] = sample.cost;
  sampled[1] = sample.costUp;
  sampled[2] = sample.costLeft;
  sampled[3] = sample.costAhead;
  sampled[4] = sample.surplus;
  sampled[5] = sample.surplusUp;
  sampled[6] = sample.surplusLeft;
  sampled[7] = sample.surplusAhead;
  sampled[8] = sample.leftToe;
  sampled[9] = sample.leftToeUp;
  sampled[10] = sample.rightToe;
  sampled[11] = sample.rightToeUp;
  return sampled;
}
