// Where a hillside is about as steep as a side slope, a slope that misses the ground by a hair runs on, perhaps to a high
// wall. A gradient tells nothing of that leap in cost until a step has run into it, and then tells of a gain without end.
// So the descent's model gets a row for each place where a slope grazes the ground.
import { Kind } from '../../shared/road/kernel-enums';
import { Quantity, tuning } from '../generated/tables';
import { greater, lesser, splat } from '../numbers';
import { Road } from '../road';
import { lengthAt } from '../section/estimate';
import { END, Shape, SideShape } from '../section/shape';
import { shapeAt } from '../section/template';
import { derivativesOf, firstStep, groundBeside, nextStep, Transect, valueOf } from '../section/transect';
import { hingeOf } from '../water/hinge';
import { Objective } from './objective';
import { addSampleRow, SampleRow, SampleRows } from './sample-rows';
import { layTransect } from './sample-section';
import { Sampler } from './sampler';
import { sampleOf } from './samples';

/** A row's `excess` is the gap between the slope and the ground, and its `penalty` the most that a meter of that costs. */
function addGraze(rows: SampleRows, index: i32, gaps: v128, blend: f64, rate: f64): void {
  const slopes = derivativesOf(gaps);
  const row = addSampleRow(rows, index, valueOf(gaps), blend, rate);
  row.up = f64(f32x4.extract_lane(slopes, 1));
  row.left = f64(f32x4.extract_lane(slopes, 2));
  row.ahead = f64(f32x4.extract_lane(slopes, 3));
}

/** What a meter more of a graze's gap costs at present. */
// @inline
export function rateOf(graze: SampleRow): f64 {
  return graze.penalty * greater(1 - abs(graze.excess) / graze.margin, 0);
}

/**
 * For the cut slope (`sign` 1) or the fill slope (−1) on the left (`side` 1) or the right. It reads the ground where the
 * estimate does, but goes on past the toe.
 */
function listAlongSlope(
  rows: SampleRows,
  index: i32,
  transect: Transect,
  objective: Objective,
  shape: Shape,
  own: SideShape,
  side: f64,
  sign: f64,
  earthPrice: f64,
): void {
  const sight = tuning.grazeSight * objective.spacing;
  const leastLeap = tuning.leastLeap * objective.unitCost;
  const prices = objective.prices;
  const signs = splat(sign);
  const hinge = hingeOf(own);
  let at = hinge.offset;
  let level = hinge.rise - shape.pavementDepth;
  let ground = groundBeside(transect, side * at, transect.center);
  let leastGaps = f32x4.mul(signs, f32x4.sub(ground, splat(level)));
  let least = valueOf(leastGaps);
  let blend = transect.blend;
  let leap: f64 = 0;
  let gap = least;
  let step = firstStep(transect, shape.width);
  for (let piece = sign > 0 ? own.ditch : END; piece !== END; piece = piece.next) {
    at += piece.width;
    level += piece.rise;
  }
  for (let segment = sign > 0 ? own.cutSlope : own.fillSlope; segment !== END; segment = segment.next)
    for (const end = at + segment.width; at < end; step = nextStep(transect, step, at)) {
      if (least < -sight) return;
      const width = lesser(step, end - at);
      at = width < step ? end : at + width;
      level += width * segment.gradient;
      ground = groundBeside(transect, side * at, ground);
      const gaps = f32x4.mul(signs, f32x4.sub(ground, splat(level)));
      const height = 0.5 * (gap + greater(valueOf(gaps), least)) - least;
      if (height > 0)
        leap +=
          width * lengthAt(transect, side * (at - 0.5 * width)) * (earthPrice * height + prices[Quantity.Footprint]);
      gap = valueOf(gaps);
      if (gap >= least) continue;
      if (leap > leastLeap && least < blend) addGraze(rows, index, leastGaps, blend, leap / blend);
      leastGaps = gaps;
      least = gap;
      blend = transect.grazeBlend;
      leap = 0;
    }
  const wallRate = prices[Quantity.Wall] * lengthAt(transect, side * at);
  const rate = (leap + wallRate * (gap - least + blend)) / blend;
  if (least > -sight && least < blend && rate * blend > leastLeap) addGraze(rows, index, leastGaps, blend, rate);
}

/** After `priceSamples`. */
export function listGrazes(road: Road, sampler: Sampler, objective: Objective): void {
  const site = road.site;
  const rows = sampler.grazes;
  const transect = sampler.estimate.transect;
  const cutPrice = objective.prices[Quantity.Cut] + objective.surplusPrice;
  const fillPrice = objective.prices[Quantity.Fill] - objective.surplusPrice / site.settings.shrinkage;
  rows.count = 0;
  // With strata, a wall takes a slope's place as soon as it is the cheaper.
  if (site.strata.isUsed) return;
  for (let index = 0; index < sampler.samples.count; index++) {
    const sample = sampleOf(sampler.samples, index);
    if (sample.kind !== Kind.Open || !(sample.weight > 0)) continue;
    const isFar = greater(sample.leftToe, sample.rightToe) > tuning.farToe * site.settings.maxReach;
    const steepness = isFar ? Infinity : abs(sample.groundLeft) / tuning.steepHillside;
    if (!(steepness * greater(sample.cutSlope, sample.fillSlope) > 1)) continue;
    layTransect(site.terrain, objective, transect, sample);
    const shape = shapeAt(road, sample.station, sample.cutSlope, sample.fillSlope);
    for (let side: f64 = 1; side >= -1; side -= 2) {
      const own = side > 0 ? shape.left : shape.right;
      if (side * sample.groundLeft < 0)
        listAlongSlope(rows, index, transect, objective, shape, own, side, -1, fillPrice);
      else if (steepness * sample.cutSlope > 1)
        listAlongSlope(rows, index, transect, objective, shape, own, side, 1, cutPrice);
    }
  }
}
