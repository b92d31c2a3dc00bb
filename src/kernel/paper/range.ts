// Which elevations the grade and offset limits leave to each node, by interval propagation.

import { VIA_HEIGHT_TOLERANCE } from '../../shared/road/kernel-enums';
import { Limit } from '../generated/tables';
import { steepestClimb, steepestDescent } from '../limits/grades';
import { viaHeight } from '../limits/via';
import { check } from '../limits/violations';
import { clamp, greater, lesser } from '../numbers';
import { NodeRoad } from './node-road';

/** Holds a piece's nodes to heights from which the road can be within `room` of z, `along` meters into the piece. */
function holdNear(nodes: NodeRoad, piece: i32, along: f64, z: f64, room: f64): void {
  const climb = steepestClimb(nodes.road.site.settings);
  const descent = steepestDescent(nodes.road.site.settings);
  const rest = nodes.road.plan.run[piece] - along;
  nodes.lowest[piece] = greater(nodes.lowest[piece], z - room - climb * along);
  nodes.highest[piece] = lesser(nodes.highest[piece], z + room + descent * along);
  nodes.lowest[piece + 1] = greater(nodes.lowest[piece + 1], z - room - descent * rest);
  nodes.highest[piece + 1] = lesser(nodes.highest[piece + 1], z + room + climb * rest);
}

/** Counts as a `grade` violation the height by which no profile can be had. Needs `checkPlan`. */
export function findRange(nodes: NodeRoad): void {
  const road = nodes.road;
  const site = road.site;
  const runs = road.plan.run;
  const last = road.plan.count;
  const ground = nodes.ground;
  const lowest = nodes.lowest;
  const highest = nodes.highest;
  const maxOffset = site.settings.maxOffset;
  const climb = steepestClimb(site.settings);
  const descent = steepestDescent(site.settings);
  for (let node = 1; node < last; node++) {
    lowest[node] = ground[node] - maxOffset;
    highest[node] = ground[node] + maxOffset;
  }
  lowest[0] = highest[0] = nodes.elevations[0];
  lowest[last] = highest[last] = nodes.elevations[last];
  for (let via = 0; via < site.viaCount; via++)
    if (!isNaN(viaHeight(site, via)))
      holdNear(nodes, road.vias.element[via], road.vias.along[via], viaHeight(site, via), VIA_HEIGHT_TOLERANCE);
  let low = lowest[last];
  let high = highest[last];
  for (let node = last - 1; node >= 0; node--) {
    low = greater(low - climb * runs[node], lowest[node]);
    high = lesser(high + descent * runs[node], highest[node]);
    if (low > high) {
      // Going on from the nearest allowed height counts each shortfall once.
      check(road.violations, Limit.Grade, road.plan.station[node], low - high);
      low = high = low > highest[node] ? highest[node] : lowest[node];
    }
    lowest[node] = low;
    highest[node] = high;
  }
}

/** Moves each elevation in turn as little as keeps the rest of the road possible. */
export function clampProfile(nodes: NodeRoad): void {
  const runs = nodes.road.plan.run;
  const elevations = nodes.elevations;
  const lowest = nodes.lowest;
  const highest = nodes.highest;
  const climb = steepestClimb(nodes.road.site.settings);
  const descent = steepestDescent(nodes.road.site.settings);
  let z = elevations[0];
  for (let node = 1, last = nodes.road.plan.count; node < last; node++) {
    const run = runs[node - 1];
    z = clamp(clamp(elevations[node], z - descent * run, z + climb * run), lowest[node], highest[node]);
    elevations[node] = z;
  }
}
