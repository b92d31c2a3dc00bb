// Grows a path by one step, in each of the ways that the standard allows.
import { Settings, tuning } from '../generated/tables';
import { clamp, greater, lesser, splat } from '../numbers';
import { groundAt } from '../terrain';
import { nicheOf, offer, rankOf } from './beam';
import { BeamSearch, beamAt, STAGES } from './beam-state';
import { wasReachedForLess } from './closed-set';
import { costToGo, headingOf } from './cost-to-go';
import { legOf } from './legs';
import { copyNode, Node } from './node';
import { noteProgress } from './progress';
import { Query } from './query';
import { takeStep } from './step-cost';
import { comingMissCost, heightMissCost, passWaypoints } from './waypoints';

// @inline
export function tangentNeeded(settings: Settings, node: Node, side: f64, radius: f64): f64 {
  if (node.side === 0) return 0;
  const spiral = radius < settings.spiralBelow ? settings.minSpiral : 0;
  return (side === node.side ? settings.minTangentSame : settings.minTangentReverse) + spiral;
}

/** The grades to try next: a step less, the same, a step more, and the one between them that comes nearest the ground. */
function gradesFrom(search: BeamSearch, query: Query, from: Node, curvature: f64): v128 {
  const settings = query.site.settings;
  const tight = abs(curvature) * settings.tightRadius > 1 ? settings.tightGrade : Infinity;
  const ahead = groundAt(
    query.site.terrain,
    from.x + search.step * from.headingX,
    from.y + search.step * from.headingY,
  );
  const toGround = clamp((ahead - from.z) / search.step - from.grade, -0.6 * search.gradeStep, 0.6 * search.gradeStep);
  const changes = f32x4.replace_lane(
    f32x4.mul(f32x4(-1, 0, 1, 0), splat(search.gradeStep)),
    3,
    f32(isNaN(toGround) ? 0 : toGround),
  );
  const least = splat(-tuning.beamGrade * lesser(query.descent, tight));
  return f32x4.pmin(
    f32x4.pmax(f32x4.add(splat(from.grade), changes), least),
    splat(tuning.beamGrade * lesser(query.climb, tight)),
  );
}

function extend(search: BeamSearch, query: Query, from: Node, parent: i32, curvature: f64, ceiling: f64): void {
  const step = search.step;
  const node = search.node;
  copyNode(node, from);
  const unwinding = (tuning.unwinding * step) / search.radius;
  node.windingLeft = greater(from.windingLeft + curvature * step - unwinding, 0);
  node.windingRight = greater(from.windingRight - curvature * step - unwinding, 0);
  if (greater(node.windingLeft, node.windingRight) > tuning.mostWinding) return;
  const grades = gradesFrom(search, query, from, curvature);
  const legs = search.legs;
  const costs = takeStep(legOf(legs, node.leg).fine, query, node, curvature, step, grades);
  passWaypoints(legs, search.missPrices, node, curvature, step);
  const grid = legOf(legs, node.leg).fine;
  const coming = node.waypoint < legs.waypointCount ? comingMissCost(legs, search.missPrices, node) : 0;
  const base = node.cost + (curvature !== 0 && from.curvature === 0 ? tuning.beamCurveFee * step * query.unitCost : 0);
  node.parent = parent;
  node.age = curvature === from.curvature ? from.age + step : step;
  if (curvature !== 0) node.side = copysign(1.0, curvature);
  const lanes = changetype<usize>(search.lanes);
  v128.store(lanes, grades);
  v128.store(lanes, costs, 16);
  const rises = f32x4.mul(grades, splat(step));
  v128.store(lanes, costToGo(grid, node.x, node.y, from.z, rises, headingOf(node.headingX, node.headingY)), 32);
  const column = i64(node.x / (tuning.beamCell * step));
  const row = i64(node.y / (tuning.beamCell * step));
  const heading = i64(2.5 * node.headingX + 3) * 8 + i64(2.5 * node.headingY + 3);
  const place = (((column << 20) + row) << 7) + 2 * heading + i64(curvature === 0) + (i64(node.waypoint) << 39);
  const nicheSize = tuning.nicheSize * search.radius;
  node.niche = nicheOf(i32(node.x / nicheSize), i32(node.y / nicheSize));
  for (let lane = 0; lane < 4; lane++) {
    const grade = f64(load<f32>(lanes + 4 * lane));
    if (lane > 0 && grade === node.grade) continue;
    node.grade = grade;
    node.z = from.z + grade * step;
    node.cost = base + f64(load<f32>(lanes + 4 * lane, 16));
    if (node.waypoint > from.waypoint) node.cost += heightMissCost(legs, search.missPrices, node, from.waypoint);
    const toGo = f64(load<f32>(lanes + 4 * lane, 32));
    if (!(node.cost + toGo < ceiling)) continue;
    noteProgress(search.progress, node, toGo, coming);
    const beam = beamAt(search, min(max(node.level, search.stage + 1), search.stage + STAGES - 1));
    if (!(rankOf(beam, node) < beam.cutoff)) continue;
    node.key = (place << 16) + (i64(floor(node.z / (tuning.beamLevel * search.gradeStep * step))) & 0xffff);
    if (!wasReachedForLess(search.closed, node)) offer(beam, node);
  }
}

/** The tightest curve that may climb at the full grade is the one that hairpins need most. */
// @inline
function radiusAfter(settings: Settings, radius: f64): f64 {
  const climbing = 1.02 * settings.tightRadius;
  return climbing > 1.2 * radius ? lesser(climbing, tuning.beamRadiusRatio * radius) : tuning.beamRadiusRatio * radius;
}

export function expand(search: BeamSearch, query: Query, from: Node, parent: i32): void {
  const settings = query.site.settings;
  const slack = tuning.beamSlack * search.step;
  extend(search, query, from, parent, from.curvature, search.leastCost);
  if (from.curvature !== 0) {
    if (from.age + slack >= settings.minCurve) extend(search, query, from, parent, 0, search.leastCost);
    return;
  }
  for (let side: f64 = -1; side <= 1; side += 2)
    for (let radius = search.radius, left = 3; left > 0 && radius <= 1.1 * settings.maxRadius; left--) {
      if (from.age + slack >= tangentNeeded(settings, from, side, radius))
        extend(search, query, from, parent, side / radius, search.leastCost);
      radius = radiusAfter(settings, radius);
    }
}
