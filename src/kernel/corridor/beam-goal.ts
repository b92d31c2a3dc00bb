// Joins a path that is near the goal to it directly, and traces the best one back.
import { tuning } from '../generated/tables';
import { greater, splat } from '../numbers';
import { BeamSearch } from './beam-state';
import { tangentNeeded } from './beam-step';
import { heightCost } from './cost-to-go';
import { connect } from './dubins';
import { entryOf } from './history';
import { legOf } from './legs';
import { copyNode, Node } from './node';
import { advance, copyPlace, Path, setStep } from './path';
import { Query } from './query';
import { takeStep } from './step-cost';
import { heightMissCost, leftOverCost, passWaypoints } from './waypoints';

/** The even grade from a node to the goal, along the last connection. */
function gradeToGoal(search: BeamSearch, query: Query, from: Node): f64 {
  return (query.goal.z - from.z) / greater(search.connection.length, 1e-9);
}

export function tryGoal(search: BeamSearch, query: Query, from: Node, parent: i32): void {
  const settings = query.site.settings;
  const connection = search.connection;
  const node = search.node;
  connect(from, query.goal, search.radius, connection);
  if (
    !(
      greater(abs(connection.firstTurn), abs(connection.lastTurn)) < 0.85 * tuning.mostWinding &&
      connection.length < Infinity
    )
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
  node.cost +=
    tuning.arrivalPenalty * lacking * query.unitCost +
    tuning.arrivalPenalty * steepness * connection.length * heightCost(query);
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

/** Makes the path the best way. */
export function trace(search: BeamSearch, query: Query, path: Path): void {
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
