/**
 * The cheapest forest that takes a few groups' loads to the sinks of a window, by Dreyfus and Wagner's method (1971): for
 * each subset of the groups, the least cost of gathering it at each node. A link's cost may so depend on its load. Turns
 * are charged by the heading of the cheapest way into a node, which keeps the graph small and is not exact.
 */
import FlatQueue from 'flatqueue';
import type { NetworkSite } from '../../shared/network/site.js';
import { norm } from '../../shared/numbers.js';
import { cos } from '../../shared/portable-math.js';
import type { Point3 } from '../../shared/problem.js';
import { tuning } from '../../shared/search/tuning.js';
import { HEADINGS, MOVES, turnBetween } from './link-grid.js';
import type { LinkWindow, Seed } from './link-window.js';
import type { Group } from './road-graph.js';

/** The heading into a node where its subset is picked up or gathered. */
const NO_HEADING = HEADINGS;
const TURNS = Float64Array.from({ length: (HEADINGS + 1) * HEADINGS }, (_, at) => {
  const [before, after] = [MOVES[Math.floor(at / HEADINGS)], MOVES[at % HEADINGS]];
  return before ? turnBetween(before[0], before[1], after[0], after[1]) : 0;
});
const COSINES = TURNS.map(cos);
const LENGTHS = Float64Array.from(MOVES, ([x, y]) => norm(x, y));

export interface Forest {
  /** Each from the node further from the sinks. */
  links: [from: number, to: number][];
  /** For each group: where it is picked up. */
  seeds: { node: number; stub?: Point3 }[];
  /** Of the search. */
  settledNodes: number;
}

/** For one subset. */
class Labels {
  readonly costs: Float64Array;
  /** The node before; or the complement of the part that is gathered with the rest here; or for a seed, that of 0. */
  readonly previous: Int32Array;
  readonly headings: Uint8Array;
  /** The cheapest sink, with the haulage from there. */
  sink: number = -1;
  total: number = Number.POSITIVE_INFINITY;

  constructor(count: number) {
    this.costs = new Float64Array(count).fill(Number.POSITIVE_INFINITY);
    this.previous = new Int32Array(count).fill(~0);
    this.headings = new Uint8Array(count).fill(NO_HEADING);
  }
}

/** Dijkstra's method from all the nodes that have a cost, up to `ceiling`. Gives how many it settled. */
function spread(window: LinkWindow, site: NetworkSite, labels: Labels, load: number, ceiling: number): number {
  const { grid, closed, factors, gridNodes, cells, connectors } = window;
  const { heights, links, slopes, size } = grid;
  const { costs, previous, headings } = labels;
  const terms = grid.terms[site.classOf(load)];
  const haul = site.haulPrice * load;
  const steps = Int32Array.from(MOVES, ([x, y]) => x + y * window.columns);
  const isSettled = new Uint8Array(costs.length);
  const queue = new FlatQueue<number>();
  const offer = (to: number, cost: number, from: number, heading: number): void => {
    costs[to] = cost;
    previous[to] = from;
    headings[to] = heading;
    queue.push(to, cost);
  };
  for (let node = 0; node < costs.length; node++) if (costs[node] < ceiling) queue.push(node, costs[node]);
  let settled = 0;
  for (let node = queue.pop(); node !== undefined && costs[node] < ceiling; node = queue.pop()) {
    if (isSettled[node]) continue;
    isSettled[node] = 1;
    settled++;
    const own = node < cells ? gridNodes[node] : -1;
    const turns = HEADINGS * headings[node];
    const reached = costs[node];
    if (own >= 0) grid.priceLinksOf(own);
    const slope = own >= 0 ? slopes[own] : grid.slopeAt(window.pointOf(node)[0], window.pointOf(node)[1]);
    for (let open = own >= 0 ? ~closed[node] : 0; open !== 0; open &= open - 1) {
      const heading = 31 - Math.clz32(open & -open);
      const to = node + steps[heading];
      const length = size * LENGTHS[heading];
      let cost = reached + terms.scale * links[HEADINGS * own + heading] * factors[to] + haul * length;
      if (!(cost < costs[to])) continue;
      cost += grid.climbCost(heights[own] - heights[gridNodes[to]], length, terms);
      cost += grid.turnCost(TURNS[turns + heading], COSINES[turns + heading], slope, terms);
      if (cost < costs[to]) offer(to, cost, node, heading);
    }
    const others = connectors[node];
    for (let i = 0; others && i < others.length; i++) {
      const { to, cost: works, length, heading } = others[i];
      const isAlongRoad = works === 0 && previous[node] >= cells;
      const turn = isAlongRoad ? 0 : grid.turnCost(TURNS[turns + heading], COSINES[turns + heading], slope, terms);
      const cost = reached + terms.scale * works * (own >= 0 ? factors[node] : 1) + haul * length + turn;
      if (cost < costs[to]) offer(to, cost, node, heading);
    }
  }
  return settled;
}

function gather(window: LinkWindow, all: Labels[], subset: number, fee: number): void {
  const { costs, previous } = all[subset];
  for (let part = (subset - 1) & subset; part > subset - part; part = (part - 1) & subset) {
    const [one, other] = [all[part], all[subset - part]];
    for (let node = 0; node < window.count; node++) {
      // A destination that is picked up on the way makes no junction.
      const isJunction = one.headings[node] !== NO_HEADING && other.headings[node] !== NO_HEADING;
      const cost = one.costs[node] + other.costs[node] + (isJunction ? fee : 0);
      if (!(cost < costs[node])) continue;
      costs[node] = cost;
      previous[node] = ~part;
    }
  }
}

/** Null if some group cannot be reached for less than `ceiling`. */
export function joinGroups(window: LinkWindow, site: NetworkSite, groups: Group[], ceiling: number): Forest | null {
  const whole = (1 << groups.length) - 1;
  const [{ featureLength, levelCost }] = window.grid.terms;
  const fee = tuning.junctionFee * featureLength * levelCost;
  const seeds = groups.map((group) => window.seedsOf(group));
  const forest: Forest = { links: [], seeds: [], settledNodes: 0 };
  const all: Labels[] = [];
  // For each subset: the least cost of any forest, and the part that one tree of that takes.
  const [least, firstTree] = [new Float64Array(whole + 1), new Int32Array(whole + 1)];
  for (let subset = 1; subset <= whole; subset++) {
    const labels = new Labels(window.count);
    const members = [...groups.keys()].filter((index) => subset & (1 << index));
    const load = members.reduce((sum, index) => sum + groups[index].load, 0);
    all[subset] = labels;
    if (members.length > 1) gather(window, all, subset, fee);
    else for (const { node, cost } of seeds[members[0]].toReversed()) labels.costs[node] = cost;
    forest.settledNodes += spread(window, site, labels, load, ceiling);
    for (const sink of window.sinks) {
      const { toExit, isOpenEnd } = window.roadNodes[sink - window.cells];
      const isJunction = labels.headings[sink] !== NO_HEADING && !isOpenEnd;
      const total = labels.costs[sink] + site.haulPrice * load * toExit + (isJunction ? fee : 0);
      if (total < labels.total) Object.assign(labels, { sink, total });
    }
    least[subset] = Number.POSITIVE_INFINITY;
    for (let part = subset; part > 0; part = (part - 1) & subset)
      if (all[part].total + least[subset - part] < least[subset])
        [least[subset], firstTree[subset]] = [all[part].total + least[subset - part], part];
  }
  if (!(least[whole] < ceiling)) return null;

  const follow = (subset: number, last: number): void => {
    const { previous } = all[subset];
    let node = last;
    for (; previous[node] >= 0; node = previous[node]) forest.links.push([previous[node], node]);
    const part = ~previous[node];
    const index = 31 - Math.clz32(subset);
    if (part === 0) forest.seeds[index] = seeds[index].find((seed) => seed.node === node) as Seed;
    else for (const each of [part, subset - part]) follow(each, node);
  };
  for (let left = whole; left > 0; left -= firstTree[left]) follow(firstTree[left], all[firstTree[left]].sink);
  return forest;
}
