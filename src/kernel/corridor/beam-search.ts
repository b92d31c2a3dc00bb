// Finds a corridor by beam search. Paths grow by steps of one length, straight or on one of a few radii, and keep the
// standard's least curves, tangents and changes of grade as they go. Paths compete in stages of equal progress, which
// is the fall in the estimated cost to go; so a path gains nothing by putting off what is dear. Near the goal, each
// tries to reach it directly.
import { Settings, tuning } from '../generated/tables';
import { Doubles, doubles, Integers, lastingIntegers } from '../memory';
import { clamp, greater, lesser, norm, splat } from '../numbers';
import { featureLength } from '../optimize/objective';
import { Random } from '../random';
import { groundAt } from '../terrain';
import { Beam, clearBeam, nicheOf, nodeOf, offer, rankAt, rankOf } from './beam';
import { ClosedSet, clearClosedSet, close, wasReachedForLess } from './closed-set';
import { Columns, costToGo, headingOf, heightCost } from './cost-to-go';
import { Connection, connect } from './dubins';
import { buildFineGrids, Guide } from './guide';
import { entryOf, History, meetsItself, remember } from './history';
import { findCostsToGo } from './leg-grids';
import { Legs, layOutLegs, leastLength, legOf, Tier } from './legs';
import { Node } from './node';
import { advance, copyPlace, Path, setStep } from './path';
import { beginProgress, noteProgress, Progress } from './progress';
import { drawField, Query } from './query';
import { takeStep } from './step-cost';
import { comingMissCost, heightMissCost, leftOverCost, MissPrices, passWaypoints } from './waypoints';

/** Radians. A path that has turned further one way is about to cross itself. */
const MAX_WINDING: f64 = 3.9;
const HEADINGS: i32 = 32;
/** How many stages are held at once. A step that would skip more waits in the last. */
const STAGES: i32 = 16;
/** The steps of all paths that can be remembered. */
const MAX_HISTORY: i32 = 1_500_000;

@unmanaged
export class BeamSearch {
  guide: Guide = new Guide();
  legs: Legs = new Legs();
  missPrices: MissPrices = new MissPrices();
  columns: Columns = new Columns();
  beams: Integers = lastingIntegers(STAGES);
  stage: i32 = 0;
  progress: Progress = new Progress();
  closed: ClosedSet = new ClosedSet();
  node: Node = new Node();
  connection: Connection = new Connection();
  history: History = new History();
  step: f64 = 0;
  radius: f64 = 0;
  /** The most that the grade changes in a step. */
  gradeStep: f64 = 0;
  /** The best way to the goal so far: its cost, and the node that it leaves from. */
  leastCost: f64 = 0;
  last: Node = new Node();
  lanes: Doubles = doubles(6);

  constructor() {
    for (let stage = 0; stage < STAGES; stage++) this.beams[stage] = changetype<i32>(new Beam(this.progress));
  }
}

// @inline
function beamAt(search: BeamSearch, stage: i32): Beam {
  return changetype<Beam>(search.beams[stage & (STAGES - 1)]);
}

// @inline
function copyNode(target: Node, source: Node): void {
  memory.copy(changetype<usize>(target), changetype<usize>(source), offsetof<Node>());
}

// @inline
function tangentNeeded(settings: Settings, node: Node, side: f64, radius: f64): f64 {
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
  // Straights unwind a path slowly, since a road may well wind around a hill.
  const unwinding = (0.03 * step) / search.radius;
  node.windingLeft = greater(from.windingLeft + curvature * step - unwinding, 0);
  node.windingRight = greater(from.windingRight - curvature * step - unwinding, 0);
  if (greater(node.windingLeft, node.windingRight) > MAX_WINDING) return;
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
  return climbing > 1.2 * radius ? lesser(climbing, 2.2 * radius) : 2.2 * radius;
}

function expand(search: BeamSearch, query: Query, from: Node, parent: i32): void {
  const settings = query.site.settings;
  const slack = 0.4 * search.step;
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

/** The even grade from a node to the goal, along the last connection. */
function gradeToGoal(search: BeamSearch, query: Query, from: Node): f64 {
  return (query.goal.z - from.z) / greater(search.connection.length, 1e-9);
}

function tryGoal(search: BeamSearch, query: Query, from: Node, parent: i32): void {
  const settings = query.site.settings;
  const connection = search.connection;
  const node = search.node;
  connect(from, query.goal, search.radius, connection);
  if (
    !(greater(abs(connection.firstTurn), abs(connection.lastTurn)) < 0.85 * MAX_WINDING && connection.length < Infinity)
  )
    return;
  const grade = gradeToGoal(search, query, from);
  const steepness = greater(greater(grade - query.climb, -grade - query.descent), 0);
  const side = copysign(1.0, connection.firstTurn);
  let lacking = greater(tangentNeeded(settings, from, side, search.radius) - from.age, 0);
  if (connection.lastTurn !== 0)
    lacking += greater(
      (side * connection.lastTurn > 0 ? settings.minTangentSame : settings.minTangentReverse) +
        settings.minSpiral -
        connection.straight,
      0,
    );
  copyNode(node, from);
  node.grade = grade;
  node.cost += 3 * lacking * query.unitCost + 3 * steepness * connection.length * heightCost(query);
  for (let part = 0; part < 3 && node.cost < search.leastCost; part++) {
    const turn = part === 0 ? connection.firstTurn : part === 2 ? connection.lastTurn : 0;
    const length = part === 1 ? connection.straight : abs(turn) * search.radius;
    const steps = ceil(length / search.step);
    for (let left = steps; left > 0 && node.cost < search.leastCost; left--) {
      const grid = legOf(search.legs, node.leg).fine;
      const cost = f64(f32x4.extract_lane(takeStep(grid, query, node, turn / length, length / steps, splat(grade)), 0));
      // The goal itself may lie at the very edge of the ground.
      node.cost += cost < Infinity ? cost : 50 * search.step * query.unitCost;
      node.z += (grade * length) / steps;
      const passed = node.waypoint;
      passWaypoints(search.legs, search.missPrices, node, turn / length, length / steps);
      node.cost += heightMissCost(search.legs, search.missPrices, node, passed);
    }
  }
  node.cost += leftOverCost(search.legs, search.missPrices, node);
  if (!(node.cost < search.leastCost)) return;
  search.leastCost = node.cost;
  copyNode(search.last, from);
  search.last.parent = parent;
}

/** Gives the least cost to go. */
function seed(search: BeamSearch, query: Query, random: Random): f64 {
  const start = query.start;
  const node = search.node;
  const count = isNaN(start.headingX) ? HEADINGS : 1;
  memory.fill(changetype<usize>(node), 0, offsetof<Node>());
  copyPlace(node, start);
  node.z = start.z;
  node.parent = -1;
  if (count > 1) {
    const distance = norm(query.goal.x - start.x, query.goal.y - start.y) + 1e-9;
    node.headingX = (query.goal.x - start.x + 1e-9) / distance;
    node.headingY = (query.goal.y - start.y) / distance;
  }
  let least = Infinity;
  for (let heading = 0; heading < count; heading++) {
    for (let way = isNaN(start.grade) ? -1 : 1; way <= 1; way++) {
      node.grade = isNaN(start.grade) ? 0.7 * f64(way) * (way > 0 ? query.climb : query.descent) : start.grade;
      node.key++;
      offer(beamAt(search, 0), node);
    }
    const toGo = costToGo(
      legOf(search.legs, 0).fine,
      node.x,
      node.y,
      node.z,
      splat(0),
      headingOf(node.headingX, node.headingY),
    );
    least = lesser(least, f64(f32x4.extract_lane(toGo, 0)));
    advance(node, 1, (random.between(0.7, 1.3) * 6.2832) / f64(HEADINGS));
    node.x = start.x;
    node.y = start.y;
  }
  return least < Infinity ? least : 0;
}

/** Makes the path the best way. */
function trace(search: BeamSearch, query: Query, path: Path): void {
  const history = search.history;
  const last = search.last;
  let steps = 0;
  for (let entry = entryOf(history, last.parent); entry.parent >= 0; entry = entryOf(history, entry.parent)) steps++;
  path.reserve(steps + 3);
  for (let index = steps - 1, at = last.parent; index >= 0; index--, at = entryOf(history, at).parent)
    setStep(path, index, f64(entryOf(history, at).curvature), search.step, f64(entryOf(history, at).z));
  // The first heading follows from the last and from all the turns between.
  const start = query.start;
  copyPlace(path.start, last);
  for (let index = steps - 1; index >= 0; index--) advance(path.start, path.steps[3 * index], -search.step);
  path.start.x = start.x;
  path.start.y = start.y;
  path.start.z = start.z;
  path.count = steps;
  const connection = search.connection;
  connect(last, query.goal, search.radius, connection);
  const grade = gradeToGoal(search, query, last);
  for (let part = 0, z = last.z; part < 3; part++) {
    const turn = part === 0 ? connection.firstTurn : part === 2 ? connection.lastTurn : 0;
    const length = part === 1 ? connection.straight : abs(turn) * search.radius;
    if (length < 1e-9) continue;
    z += grade * length;
    setStep(path, path.count++, turn / length, length, z);
  }
}

/** For a road of about this length. False if it gave up, as no path could keep within `patience` times the estimate. */
function growPaths(search: BeamSearch, query: Query, random: Random, expected: f64, patience: f64): bool {
  const width = max(min(query.width, i32((0.2 * f64(MAX_HISTORY) * search.step) / (expected + 1))), 20);
  const room = 3 * max(width, 2 * HEADINGS);
  for (let stage = 0; stage < STAGES; stage++) clearBeam(beamAt(search, stage), room);
  beginProgress(search.progress, 0, 1);
  search.progress.leastCosts[0] = 0;
  const firstToGo = seed(search, query, random);
  search.leastCost = Infinity;
  search.history.count = 0;
  clearClosedSet(search.closed);
  const prices = search.missPrices;
  prices.plan = tuning.viaMissPrice * greater(firstToGo / expected, query.unitCost);
  prices.height = tuning.viaHeightPrice * heightCost(query);
  prices.radius = search.radius;
  const goal = query.goal;
  const near = 4 * search.radius + 4 * search.step + query.site.settings.minTangentSame;
  const fall = greater(
    (firstToGo * search.step) / (tuning.stagesPerStep * expected),
    0.7 * query.unitCost * search.step,
  );
  beginProgress(search.progress, firstToGo, fall);
  const stages = i32(lesser(1.5 * (firstToGo / fall) + (2 * expected + 8 * near) / search.step, 20_000));
  for (search.stage = 0; search.stage < stages && search.history.count < MAX_HISTORY; search.stage++) {
    const beam = beamAt(search, search.stage);
    const cutoff = search.stage === 0 ? Infinity : rankAt(beam, width);
    let leastTotal = Infinity;
    for (let index = 0; index < beam.count; index++) {
      const node = nodeOf(beam, index);
      const rest = node.toGo;
      if ((search.stage > 0 && rankOf(beam, node) > cutoff) || node.cost + rest > search.leastCost) continue;
      if (wasReachedForLess(search.closed, node) || meetsItself(search.history, query.site, node, search.step))
        continue;
      leastTotal = lesser(leastTotal, node.cost + rest);
      close(search.closed, node);
      const entry = remember(search.history, node);
      if (node.curvature === 0 && norm(goal.x - node.x, goal.y - node.y) < near) tryGoal(search, query, node, entry);
      expand(search, query, node, entry);
    }
    if (leastTotal > patience * firstToGo && leastTotal < search.leastCost) return false;
    if (beam.count > 0) clearBeam(beam, room);
  }
  return search.leastCost < Infinity;
}

/** Makes the empty path a corridor from the query's start, through the legs' waypoints, to its goal. False if it finds none. */
export function searchCorridor(search: BeamSearch, query: Query, random: Random, path: Path): bool {
  const site = query.site;
  const settings = site.settings;
  layOutLegs(search.legs, query);
  const expected = 1.3 * leastLength(search.legs, query);
  search.radius = lesser(tuning.beamRadius * settings.minRadius, settings.maxRadius);
  search.step =
    greater(greater(0.5 * settings.minCurve, tuning.beamStep * featureLength(site)), expected / tuning.mostBeamSteps) *
    random.between(0.9, 1.15);
  search.radius = greater(search.radius, lesser(search.step, settings.maxRadius));
  search.step = lesser(search.step, 1.5 * search.radius);
  const steepest = greater(query.climb, query.descent);
  const byCurves = search.step / greater(0.5 * (settings.crestK + settings.sagK), 1e-9);
  search.gradeStep = lesser(lesser(byCurves, (steepest * search.step) / featureLength(site)), 0.6 * steepest);
  drawField(query, random);
  buildFineGrids(search.guide, search.legs, query, search.columns);
  findCostsToGo(search.legs, Tier.Fine, query, search.columns, tuning.fineRadius, false);
  if (!growPaths(search, query, random, expected, tuning.misledRatio)) {
    findCostsToGo(search.legs, Tier.Fine, query, search.columns, 2 * tuning.fineRadius, false);
    growPaths(search, query, random, expected, Infinity);
  }
  if (search.leastCost === Infinity) return false;
  trace(search, query, path);
  return true;
}
