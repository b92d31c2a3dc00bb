// What the section and the zones make of one straight step of the corridor search.
import { Kind, ZoneField } from '../../shared/road/kernel-enums';
import { norm, sumOfLanes } from '../numbers';
import { Estimate, estimatedCost } from '../section/estimate';
import { Site } from '../site';
import { beginContact, Contact, crossingAlong, crossingEdge, meetLine } from '../zones/contact';
import { propertyOf } from '../zones/edges';
import { estimateOnHillside } from './estimate';

@unmanaged
export class CorridorStep {
  /** By how much the cost of a meter is higher at the step's end than at its start. */
  tollChange: f64 = 0;
  contact: Contact = new Contact();
  estimate: Estimate = new Estimate();
}

/**
 * What a meter of road costs `depth` from a hillside of this tilt. The search cannot tell cut from fill, so it is the
 * mean of the two; and each may sink by as much as puts a level road wholly in cut, where fill would not catch.
 */
export function costOfMeter(site: Site, step: CorridorStep, depth: f64, tilt: f64): f64 {
  const settings = site.settings;
  const bench = 0.501 * settings.width * tilt;
  const depths = f32x4(f32(depth), f32(-depth), f32(bench + depth), f32(bench - depth));
  estimateOnHillside(step.estimate, site, depths, tilt);
  const costs = estimatedCost(step.estimate, site.earthworkPrices);
  return 0.25 * sumOfLanes(f32x4.pmin(costs, v128.shuffle<f32>(costs, costs, 2, 3, 0, 1)));
}

/**
 * What the zones entered and left add to a step's cost, for a road that cuts `cutArea`; Infinity if it touches an
 * avoided one. An estimate: zones that overlap add up.
 */
export function stepThroughZones(
  site: Site,
  step: CorridorStep,
  x0: f64,
  y0: f64,
  x1: f64,
  y1: f64,
  cutArea: f64,
): f64 {
  const zones = site.zones;
  const edges = zones.edges;
  const contact = step.contact;
  const run = norm(x1 - x0, y1 - y0);
  step.tollChange = 0;
  if (zones.edgeCount === 0) return 0;
  beginContact(contact, Kind.Open, 0.5 * site.settings.width);
  meetLine(zones, contact, x0 - site.terrain.west, y0 - site.terrain.south, (x1 - x0) / run, (y1 - y0) / run, 0, run);
  if (contact.clearance < contact.reach) return Infinity;
  let cost: f64 = 0;
  for (let crossing = 0; crossing < contact.count; crossing++) {
    const edge = crossingEdge(contact, crossing);
    const perMeter = propertyOf(zones, zones.edgePolygon[edge], ZoneField.CostPerMeter);
    const forCut = propertyOf(zones, zones.edgePolygon[edge], ZoneField.CutSurcharge) * cutArea;
    const toll = (isNaN(perMeter) ? 0 : perMeter) + (isNaN(forCut) ? 0 : forCut);
    const toLeft =
      (edges[4 * edge + 2] - edges[4 * edge]) * (y1 - y0) - (edges[4 * edge + 3] - edges[4 * edge + 1]) * (x1 - x0);
    const change = toLeft > 0 ? toll : -toll;
    step.tollChange += change;
    cost += change * (run - crossingAlong(contact, crossing));
  }
  return cost;
}
