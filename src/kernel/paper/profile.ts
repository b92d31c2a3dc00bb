// Makes a Profile of the nodes' elevations. With vertical curves its PVIs are the breaks; without, they are all nodes.
import { Limit, Settings } from '../generated/tables';
import { planLength } from '../geometry/plan';
import { elevationOn, findBends, findGrades, gradeChange, Profile, slopeOn } from '../geometry/profile';
import { leastVerticalCurve } from '../limits/grades';
import { check } from '../limits/violations';
import { greater, lesser } from '../numbers';
import { NodeRoad } from './node-road';

/** A node nearer than this to the last break, or to the end, is no break. */
export const LEAST_SPACING: f64 = 0.01;

// @inline
export function hasVerticalCurves(settings: Settings): bool {
  return settings.crestK + settings.sagK > 0;
}

export function chooseBreaks(nodes: NodeRoad): void {
  const plan = nodes.road.plan;
  const breaks = nodes.breaks;
  const end = planLength(plan);
  let link = 0;
  let start: f64 = 0;
  breaks.node[0] = 0;
  for (let node = 1; node <= plan.count; node++) {
    breaks.linkOfPiece[node - 1] = link;
    const station = plan.station[node];
    if (node < plan.count && (station - start < LEAST_SPACING || end - station < LEAST_SPACING)) continue;
    breaks.run[link++] = station - start;
    breaks.node[link] = node;
    start = station;
  }
  breaks.linkCount = link;
}

/** Straight grades between the breaks. Needs `chooseBreaks`. */
export function joinBreaks(nodes: NodeRoad): void {
  const profile = nodes.road.profile;
  const breaks = nodes.breaks;
  profile.count = breaks.linkCount;
  for (let k = 0; k <= profile.count; k++) {
    profile.station[k] = nodes.road.plan.station[breaks.node[k]];
    profile.elevation[k] = nodes.elevations[breaks.node[k]];
    profile.run[k] = k < profile.count ? breaks.run[k] : 0;
    leaveStraight(profile, k);
  }
  findGrades(profile);
}

// @inline
function leaveStraight(profile: Profile, k: i32): void {
  profile.before[k] = profile.after[k] = profile.startBend[k] = profile.endBend[k] = 0;
}

/** Gives each break its parabola, and checks that they fit. Needs `chooseBreaks`. */
export function shapeCurves(nodes: NodeRoad): void {
  const road = nodes.road;
  const profile = road.profile;
  joinBreaks(nodes);
  let previousHalf: f64 = 0;
  for (let k = 1; k <= profile.count; k++) {
    const half = k < profile.count ? 0.5 * leastVerticalCurve(road.site.settings, gradeChange(profile, k)) : 0;
    check(road.violations, Limit.VerticalCurve, profile.station[k - 1], previousHalf + half - profile.run[k - 1]);
    previousHalf = half;
    // A curve that breaks the limit is shortened, so that the design still has quantities.
    profile.before[k] = profile.after[k] = lesser(half, lesser(profile.run[k - 1], profile.run[k]));
  }
  findBends(profile);
}

/** A grade for each piece, whose numbers depend on that piece alone. */
export function joinNodes(nodes: NodeRoad): void {
  const plan = nodes.road.plan;
  const profile = nodes.road.profile;
  profile.count = plan.count;
  for (let node = 0; node <= plan.count; node++) {
    profile.station[node] = plan.station[node];
    profile.elevation[node] = nodes.elevations[node];
    profile.run[node] = plan.run[node];
    leaveStraight(profile, node);
  }
  findGrades(profile);
}

// @inline
export function alongLink(nodes: NodeRoad, piece: i32, along: f64): f64 {
  const stations = nodes.road.plan.station;
  return stations[piece] - stations[nodes.breaks.node[nodes.breaks.linkOfPiece[piece]]] + along;
}

/** Only with vertical curves does this need the profile. */
// @inline
export function roadAt(nodes: NodeRoad, piece: i32, along: f64): f64 {
  const road = nodes.road;
  if (hasVerticalCurves(road.site.settings))
    return elevationOn(road.profile, nodes.breaks.linkOfPiece[piece], alongLink(nodes, piece, along));
  const z = nodes.elevations[piece];
  return z + ((nodes.elevations[piece + 1] - z) * along) / greater(road.plan.run[piece], 1e-12);
}

export function gradeAt(nodes: NodeRoad, piece: i32, along: f64): f64 {
  const road = nodes.road;
  if (hasVerticalCurves(road.site.settings))
    return slopeOn(road.profile, nodes.breaks.linkOfPiece[piece], alongLink(nodes, piece, along));
  return (nodes.elevations[piece + 1] - nodes.elevations[piece]) / greater(road.plan.run[piece], 1e-12);
}

/** The tolerance of the `grade` limit would show on a very short piece, so none counts as shorter than 1 cm. */
export function steepestPiece(nodes: NodeRoad): f64 {
  const plan = nodes.road.plan;
  let steepest: f64 = 0;
  for (let piece = 0; piece < plan.count; piece++) {
    const rise = abs(nodes.elevations[piece + 1] - nodes.elevations[piece]);
    steepest = greater(steepest, rise / greater(plan.run[piece], LEAST_SPACING));
  }
  return steepest;
}
