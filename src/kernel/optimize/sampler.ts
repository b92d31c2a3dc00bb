// Prices a part of a road on samples, and lists how near it comes to the limits that are measured there.

import { Kind } from '../../shared/road/kernel-enums';
import { isAllowed } from '../limits/depths';
import { lockedKindAt } from '../locks/ranges';
import { Road } from '../road';
import { Estimate } from '../section/estimate';
import { sketchRoadbed } from '../section/roadbed-layout';
import { hasDrains } from '../water/drains';
import { Terms } from '../zones/terms';
import { Objective } from './objective';
import { isBarredAt, placeStructures } from './place-structures';
import { penaltyFor, SampleRows, sampleRowOf } from './sample-rows';
import { sampleGround, sampleSection } from './sample-section';
import { sampleZones } from './sample-zones';
import { addBenchSlopes } from './sampled-benches';
import { addCulvertSlopes, priceCrossings } from './sampled-crossings';
import { priceDrains } from './sampled-drains';
import { placeSamples, Sample, Samples, sampleOf } from './samples';

@unmanaged
export class Sampler {
  samples: Samples = new Samples();
  rows: SampleRows = new SampleRows();
  /** As `listGrazes` last found them. */
  grazes: SampleRows = new SampleRows();
  estimate: Estimate = new Estimate();
  terms: Terms = new Terms();
  spare: Sample = new Sample();
}

/** Far past the offset limit, only a structure is worth pricing. */
// @inline
function needsSection(road: Road, sample: Sample, spacing: f64): bool {
  const settings = road.site.settings;
  const kind = sample.depth > 0 ? Kind.Tunnel : Kind.Bridge;
  return (
    abs(sample.depth) < settings.maxOffset + 0.3 * spacing || !isAllowed(settings, kind) || isBarredAt(sample, kind)
  );
}

/** Sets the samples' cost and surplus, and their structures. Their number and the kinds at the two ends are given. */
export function priceSamples(sampler: Sampler, road: Road, objective: Objective, from: f64, to: f64): void {
  const site = road.site;
  const samples = sampler.samples;
  const locks = road.violations.locks;
  placeSamples(samples, road.plan, road.profile, from, to);
  sketchRoadbed(road, from, to);
  let cost = sampleZones(road, samples, sampler.terms, samples.crossings);
  for (let index = 0; index < samples.count; index++) {
    const sample = sampleOf(samples, index);
    sample.lockedKind = locks.count > 0 ? lockedKindAt(locks, sample.station) : Kind.Count;
    sampleGround(site.terrain, objective, sampler.estimate, sample);
    if (sample.lockedKind !== Kind.Count || needsSection(road, sample, samples.spacing))
      sampleSection(road, objective, sampler.estimate, sample);
  }
  priceCrossings(road, samples, sampler.terms, objective);
  samples.fixedCost = 0;
  cost += placeStructures(road, objective, samples, sampler.terms);
  if (site.settings.sightDistance > 0) addBenchSlopes(road, objective, samples, sampler.estimate, sampler.spare);
  addCulvertSlopes(road, samples);
  if (hasDrains(site.settings)) priceDrains(road, samples, objective);
  let surplus: f64 = 0;
  for (let index = 0; index < samples.count; index++) {
    const sample = sampleOf(samples, index);
    if (sample.kind !== Kind.Open) continue;
    cost += sample.weight * sample.cost + sample.culvertCharge;
    surplus += sample.weight * sample.surplus;
  }
  samples.cost = cost;
  samples.surplus = surplus;
}

/** Of those that stand for costs, or of the others. */
export function sumOfRows(rows: SampleRows, isCost: bool): f64 {
  let sum: f64 = 0;
  for (let index = 0; index < rows.count; index++) {
    const row = sampleRowOf(rows, index);
    if (row.isCost === isCost) sum += penaltyFor(row.excess, row.margin, row.penalty);
  }
  return sum;
}
