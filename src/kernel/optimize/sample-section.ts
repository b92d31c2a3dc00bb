// Prices a sample's section. The estimate's four cases are the road as it is, a little higher, a little to the left and
// a little ahead, so one pass gives the cost and its derivatives.
import { tuning } from '../generated/tables';
import { splat } from '../numbers';
import { Road } from '../road';
import { Estimate, estimatedCost, estimatedSurplus } from '../section/estimate';
import { estimateOnSite } from '../section/estimate-in-strata';
import { shapeAt } from '../section/template';
import { crossTerrain, derivativesOf, Transect, valueOf } from '../section/transect';
import { Terrain } from '../terrain';
import { Objective } from './objective';
import { Sample } from './samples';

// @inline
export function layTransect(terrain: Terrain, objective: Objective, transect: Transect, sample: Sample): void {
  crossTerrain(transect, terrain, sample, sample.z, tuning.hingeBlend * objective.spacing);
  transect.grazeBlend = tuning.grazeBlend * objective.spacing;
  transect.curvature = sample.meanCurvature;
}

/** Lays the estimate's transect across the sample, and sets the sample's depth and the ground's slopes. */
// @inline
export function sampleGround(terrain: Terrain, objective: Objective, estimate: Estimate, sample: Sample): void {
  const transect = estimate.transect;
  layTransect(terrain, objective, transect, sample);
  const slopes = derivativesOf(transect.center);
  sample.lacksGround = transect.lacksGround;
  sample.depth = valueOf(transect.center);
  sample.groundLeft = f64(f32x4.extract_lane(slopes, 2));
  sample.groundAhead = f64(f32x4.extract_lane(slopes, 3));
  sample.leftToe = sample.rightToe = NaN;
}

// @inline
function noteExcess(estimate: Estimate, sample: Sample): void {
  const excess =
    valueOf(estimate.leftExcess) > valueOf(estimate.rightExcess) ? estimate.leftExcess : estimate.rightExcess;
  const slopes = derivativesOf(excess);
  sample.slopeExcess = valueOf(excess);
  sample.slopeExcessUp = f64(f32x4.extract_lane(slopes, 1));
  sample.slopeExcessLeft = f64(f32x4.extract_lane(slopes, 2));
  sample.slopeExcessAhead = f64(f32x4.extract_lane(slopes, 3));
}

/** With strata a slope that grazes the ground is not blended. Cases on two sides of that tell nothing of either's slope. */
// @inline
function straddlesLeap(objective: Objective, estimate: Estimate, cost: v128): bool {
  const steepest = (tuning.steepestCost * (abs(valueOf(cost)) + objective.unitCost)) / estimate.transect.blend;
  return v128.any_true(f32x4.gt(f32x4.abs(derivativesOf(cost)), splat(steepest)));
}

/** Right after `sampleGround`. */
export function sampleSection(road: Road, objective: Objective, estimate: Estimate, sample: Sample): void {
  const settings = road.site.settings;
  const prices = objective.prices;
  const shape = shapeAt(road, sample.station, sample.cutSlope, sample.fillSlope);
  estimateOnSite(estimate, road.site, shape, sample.strata, sample.cutSurcharge, prices, objective.surplusPrice);
  if (road.site.strata.isUsed) noteExcess(estimate, sample);
  const cost = estimatedCost(estimate, prices);
  const hasLeap = road.site.strata.isUsed && straddlesLeap(objective, estimate, cost);
  const costSlopes = hasLeap ? splat(0) : derivativesOf(cost);
  const surplus = estimatedSurplus(estimate, settings.shrinkage);
  const surplusSlopes = hasLeap ? splat(0) : derivativesOf(surplus);
  sample.lacksGround = estimate.transect.lacksGround;
  sample.leftToe = valueOf(estimate.leftToe);
  sample.leftToeUp = f64(f32x4.extract_lane(derivativesOf(estimate.leftToe), 1));
  sample.rightToe = valueOf(estimate.rightToe);
  sample.rightToeUp = f64(f32x4.extract_lane(derivativesOf(estimate.rightToe), 1));
  sample.cost = valueOf(cost);
  sample.costUp = f64(f32x4.extract_lane(costSlopes, 1));
  sample.costLeft = f64(f32x4.extract_lane(costSlopes, 2));
  sample.costAhead = f64(f32x4.extract_lane(costSlopes, 3));
  sample.surplus = valueOf(surplus);
  sample.surplusUp = f64(f32x4.extract_lane(surplusSlopes, 1));
  sample.surplusLeft = f64(f32x4.extract_lane(surplusSlopes, 2));
  sample.surplusAhead = f64(f32x4.extract_lane(surplusSlopes, 3));
}
