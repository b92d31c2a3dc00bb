// What the zones make of one straight step of the corridor search.
import { cutPrice, width } from '../settings';
import { south, west } from '../terrain';
import { clearance, crossingAlong, crossingCount, crossingEdge, meetLine } from './contact';
import { edgePolygon, edges, polygonZone, ZONE_SIZE, zoneProperties } from './edges';
import { Term } from './terms';

/** Of the last step: by how much the cost of a meter is higher at its end than at its start. */
export let tollChange: f64 = 0;

/**
 * What the zones entered and left add to a step's cost, for a road that cuts `cutArea`; Infinity if it touches an
 * avoided one. An estimate: zones that overlap add up.
 */
export function crossZones(x0: f64, y0: f64, x1: f64, y1: f64, cutArea: f64): f64 {
  const run = sqrt((x1 - x0) * (x1 - x0) + (y1 - y0) * (y1 - y0));
  meetLine(x0 - west, y0 - south, (x1 - x0) / run, (y1 - y0) / run, run);
  tollChange = 0;
  if (clearance < 0.5 * width) return Infinity;
  let cost: f64 = 0;
  for (let crossing = 0; crossing < crossingCount; crossing++) {
    const edge = crossingEdge[crossing];
    const zone = ZONE_SIZE * polygonZone[edgePolygon[edge]];
    const perMeter = zoneProperties[zone + Term.CostPerMeter];
    const forCut = (zoneProperties[zone + Term.CutPrice] - cutPrice) * cutArea;
    const toll = (isNaN(perMeter) ? 0 : perMeter) + (isNaN(forCut) ? 0 : forCut);
    const toLeft =
      (edges[4 * edge + 2] - edges[4 * edge]) * (y1 - y0) - (edges[4 * edge + 3] - edges[4 * edge + 1]) * (x1 - x0);
    const change = toLeft > 0 ? toll : -toll;
    tollChange += change;
    cost += change * (run - crossingAlong[crossing]);
  }
  return cost;
}
