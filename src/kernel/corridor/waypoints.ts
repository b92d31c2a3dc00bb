// What the via points cost a path of the beam. It passes one when that comes abeam, and pays for the miss, which the
// descent will have to make up.
import { tuning } from '../generated/tables';
import { greater, norm } from '../numbers';
import { Legs, legOf, waypointOf } from './legs';
import { Node } from './node';
import { Waypoint } from './query';

/** How many points ahead the outlook takes in. */
const SIGHT: i32 = 3;

@unmanaged
export class MissPrices {
  /** For a meter in plan, and for one of height. */
  plan: f64 = 0;
  height: f64 = 0;
  /** The tightest curve of a path. A miss that is large beside it changes the whole way. */
  radius: f64 = 0;
}

// @inline
function aheadOf(node: Node, waypoint: Waypoint): f64 {
  return (waypoint.x - node.x) * node.headingX + (waypoint.y - node.y) * node.headingY;
}

// @inline
function leftOf(node: Node, waypoint: Waypoint): f64 {
  return (waypoint.y - node.y) * node.headingX - (waypoint.x - node.x) * node.headingY;
}

function missCost(prices: MissPrices, miss: f64): f64 {
  return miss > 0 ? prices.plan * miss * (1 + miss / (tuning.viaCapture * prices.radius)) : 0;
}

/** After a step of this curvature and length: moves the node on past the points that it has come to. */
export function passWaypoints(legs: Legs, prices: MissPrices, node: Node, curvature: f64, length: f64): void {
  for (; node.waypoint < legs.waypointCount; node.waypoint++) {
    const waypoint = waypointOf(legs, node.waypoint);
    const ahead = aheadOf(node, waypoint);
    if (ahead > 0) return;
    const back = greater(ahead, -length);
    const miss = norm(ahead - back, leftOf(node, waypoint) - 0.5 * curvature * back * back) - waypoint.radius;
    if (node.waypoint === legOf(legs, node.leg).waypoint) {
      // From further off it may be on the other arm of a hairpin.
      if (miss > tuning.viaCapture * prices.radius) return;
      node.leg++;
    }
    node.cost += missCost(prices, miss);
  }
}

/** For the points from `first` on that the node has just passed, at its own grade. */
export function heightMissCost(legs: Legs, prices: MissPrices, node: Node, first: i32): f64 {
  let sum: f64 = 0;
  for (let index = first; index < node.waypoint; index++) {
    const waypoint = waypointOf(legs, index);
    if (!isNaN(waypoint.z)) sum += prices.height * abs(node.z + node.grade * aheadOf(node, waypoint) - waypoint.z);
  }
  return sum;
}

/** What the grids are too coarse to see: the next points may lie inside the tightest turn. */
export function comingMissCost(legs: Legs, prices: MissPrices, node: Node): f64 {
  let sum: f64 = 0;
  for (let index = node.waypoint; index < min(node.waypoint + SIGHT, legs.waypointCount); index++) {
    const waypoint = waypointOf(legs, index);
    const ahead = aheadOf(node, waypoint);
    if (!(ahead > 0 && ahead < prices.radius)) break;
    sum += missCost(prices, prices.radius - norm(ahead, prices.radius - abs(leftOf(node, waypoint))) - waypoint.radius);
  }
  return sum;
}

/** For the points that a path which ends here has not passed. */
export function leftOverCost(legs: Legs, prices: MissPrices, node: Node): f64 {
  let sum: f64 = 0;
  for (let index = node.waypoint; index < legs.waypointCount; index++) {
    const waypoint = waypointOf(legs, index);
    sum += missCost(prices, norm(waypoint.x - node.x, waypoint.y - node.y) - waypoint.radius);
  }
  return sum;
}
