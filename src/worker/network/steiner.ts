/**
 * The cheapest forest that takes a few groups' loads to the sinks of a window, by Dreyfus and Wagner's method (1971): for
 * each subset of the groups, the least cost of gathering it at each node. A link's cost may so depend on its load. Turns
 * and grades are charged by the cheapest way into a node, which keeps the graph small and is not exact.
 */
import FlatQueue from 'flatqueue';
import type { NetworkSite } from '../../shared/network/site.js';
import { norm } from '../../shared/numbers.js';
import { cos } from '../../shared/portable-math.js';
import type { Point3 } from '../../shared/problem.js';
import { tuning } from '../../shared/search/tuning.js';
import { HEADINGS, MOVES, turnBetween } from './link-grid.js';
import type { LinkWindow, Seed } from './link-window.js';
import { lagAfter, lagCost, turnCost } from './path-costs.js';
import type { Group } from './road-graph.js';

/** The heading into a node where its subset is picked up or gathered. */
const NO_HEADING = HEADINGS;
/** The node before a seed. */
const SEED = ~0;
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
  /** The node before; or the complement of the part that is gathered with the rest here; or `SEED`. */
  readonly previous: Int32Array;
  readonly headings: Uint8Array;
  readonly lags: Float32Array;
  /** The cheapest sink, with the haulage from there. */
  sink: number = -1;
  total: number = Number.POSITIVE_INFINITY;

  constructor(count: number) {
    this.costs = new Float64Array(count).fill(Number.POSITIVE_INFINITY);
    this.previous = new Int32Array(count).fill(SEED);
    this.lags = new Float32Array(count);
    this.headings = new Uint8Array(count).fill(NO_HEADING);
  }
}

class Gatherer {
  readonly forest: Forest = { links: [], seeds: [], settledNodes: 0 };
  /** By subset. */
  private readonly all: Labels[] = [];
  private readonly seeds: Seed[][];
  /** A bit for each group that can be picked up at a node. */
  private readonly terminals: Int32Array;
  /** Of each sink: the way to the exit. Else NaN. */
  private readonly toExit: Float64Array;
  private readonly steps: Int32Array;
  private readonly fee: number;
  private readonly queue: FlatQueue<number> = new FlatQueue();

  constructor(
    private readonly window: LinkWindow,
    private readonly site: NetworkSite,
    private readonly groups: Group[],
    private readonly turnFactor: number,
  ) {
    const [{ featureLength, levelCost }] = window.grid.terms;
    this.fee = tuning.junctionFee * featureLength * levelCost;
    this.steps = Int32Array.from(MOVES, ([x, y]) => x + y * window.columns);
    this.seeds = groups.map((group) => window.seedsOf(group));
    this.terminals = new Int32Array(window.count);
    this.toExit = new Float64Array(window.count).fill(Number.NaN);
    for (const [index, seeds] of this.seeds.entries())
      if (seeds.length > 0) this.terminals[seeds[0].node] |= 1 << index;
    for (const sink of window.sinks) this.toExit[sink] = window.roadNodes[sink - window.cells].toExit;
  }

  /** False if some group cannot be reached. */
  solve(): boolean {
    const { groups, all } = this;
    const whole = (1 << groups.length) - 1;
    // For each subset: the least cost of any forest, and the part that one tree of that takes.
    const [least, firstTree] = [new Float64Array(whole + 1), new Int32Array(whole + 1)];
    for (let subset = 1; subset <= whole; subset++) {
      const members = [...groups.keys()].filter((index) => subset & (1 << index));
      const choose = (part: number): void => {
        if (!(all[part].total + least[subset - part] < least[subset])) return;
        [least[subset], firstTree[subset]] = [all[part].total + least[subset - part], part];
      };
      least[subset] = Number.POSITIVE_INFINITY;
      for (let part = (subset - 1) & subset; part > 0; part = (part - 1) & subset) choose(part);
      all[subset] = new Labels(this.window.count);
      if (members.length > 1) this.gather(subset);
      else for (const { node, cost } of this.seeds[members[0]].toReversed()) all[subset].costs[node] = cost;
      this.spread(
        subset,
        members.reduce((sum, index) => sum + groups[index].load, 0),
        least[subset],
      );
      choose(subset);
    }
    if (least[whole] === Number.POSITIVE_INFINITY) return false;
    for (let left = whole; left > 0; left -= firstTree[left]) this.follow(firstTree[left], all[firstTree[left]].sink);
    return true;
  }

  private gather(subset: number): void {
    const { all, fee } = this;
    const { costs, previous, headings, lags } = all[subset];
    // Without an exit to turn toward, a road may end here and the next leave it in any direction.
    const keepsHeading = this.site.network.exit !== undefined;
    for (let part = (subset - 1) & subset; part > subset - part; part = (part - 1) & subset) {
      const [one, other] = [all[part], all[subset - part]];
      for (let node = 0; node < costs.length; node++) {
        // A destination that is picked up on the way makes no junction.
        const isJunction = one.previous[node] !== SEED && other.previous[node] !== SEED;
        const cost = one.costs[node] + other.costs[node] + (isJunction ? fee : 0);
        if (!(cost < costs[node])) continue;
        const trunk = one.costs[node] > other.costs[node] ? one : other;
        costs[node] = cost;
        previous[node] = ~part;
        headings[node] = keepsHeading ? trunk.headings[node] : NO_HEADING;
        lags[node] = Math.abs(one.lags[node]) > Math.abs(other.lags[node]) ? one.lags[node] : other.lags[node];
      }
    }
  }

  /**
   * Dijkstra's method from all the nodes that have a cost. No best tree gathers a subset for more than it costs to take it
   * to a sink, or without haulage to another group (Hougardy, Silvanus and Vygen, 2017), so it ends there.
   */
  private spread(subset: number, load: number, known: number): void {
    const { window, site, steps, queue } = this;
    const { grid, closed, factors, gridNodes, cells, connectors } = window;
    const { heights, links, slopes, size } = grid;
    const labels = this.all[subset];
    const { costs, previous, headings, lags } = labels;
    const terms = grid.terms[site.classOf(load)];
    const haul = site.haulPrice * load;
    const others = haul === 0 && grid.terms.length === 1 ? ~subset : 0;
    const isSettled = new Uint8Array(costs.length);
    let ceiling = known;
    queue.clear();
    for (let node = 0; node < costs.length; node++) if (costs[node] < ceiling) queue.push(node, costs[node]);
    for (let node = queue.pop(); node !== undefined && costs[node] < ceiling; node = queue.pop()) {
      if (isSettled[node]) continue;
      isSettled[node] = 1;
      this.forest.settledNodes++;
      const reached = costs[node];
      if (this.terminals[node] & others) ceiling = Math.min(ceiling, tuning.gatherSlack * reached + 4 * this.fee);
      if (this.toExit[node] >= 0) ceiling = Math.min(ceiling, this.offerSink(labels, node, load));

      const own = node < cells ? gridNodes[node] : -1;
      if (own >= 0) grid.priceLinksOf(own);
      const slope = own >= 0 ? slopes[own] : window.slopeOfRoadNode(node);
      const price = grid.lagPrice(slope);
      const leeway = grid.leeway(slope);
      const turns = HEADINGS * headings[node];
      const extra = connectors[node];
      let open = own >= 0 ? ~closed[node] : 0;
      for (let next = 0; open !== 0 || (extra && next < extra.length); open &= open - 1) {
        const connector = open === 0 && extra ? extra[next++] : null;
        const heading = connector ? connector.heading : 31 - Math.clz32(open & -open);
        const to = connector ? connector.to : node + steps[heading];
        const length = connector ? connector.length : size * LENGTHS[heading];
        const works = connector ? connector.cost : links[HEADINGS * own + heading];
        let cost = reached + terms.scale * works * (own >= 0 ? factors[node] : 1) + haul * length;
        if (!(cost < costs[to]) || isSettled[to]) continue;
        const rise = connector ? connector.rise : heights[own] - heights[gridNodes[to]];
        const lag = works === 0 ? 0 : lagAfter(lags[node], rise, length, terms);
        cost += lagCost(lags[node], lag, length, price, leeway, terms);
        // A road that is kept has its curves already.
        if (works > 0 || previous[node] < cells)
          cost += this.turnFactor * turnCost(TURNS[turns + heading], COSINES[turns + heading], slope, price, terms);
        if (!(cost < costs[to])) continue;
        costs[to] = cost;
        previous[to] = node;
        headings[to] = heading;
        lags[to] = lag;
        queue.push(to, cost);
      }
    }
  }

  /** Gives the least total of any sink so far. */
  private offerSink(labels: Labels, sink: number, load: number): number {
    const { window } = this;
    const isJunction = labels.previous[sink] !== SEED && !window.roadNodes[sink - window.cells].isOpenEnd;
    const onward = this.site.haulPrice * load * this.toExit[sink] + window.upgradeCost(sink, load);
    const total = labels.costs[sink] + onward + (isJunction ? this.fee : 0);
    if (total < labels.total) Object.assign(labels, { sink, total });
    return labels.total;
  }

  private follow(subset: number, last: number): void {
    const { previous } = this.all[subset];
    let node = last;
    for (; previous[node] >= 0; node = previous[node]) this.forest.links.push([previous[node], node]);
    const [part, index] = [~previous[node], 31 - Math.clz32(subset)];
    if (part === 0) this.forest.seeds[index] = this.seeds[index].find((seed) => seed.node === node) as Seed;
    else for (const each of [part, subset - part]) this.follow(each, node);
  }
}

/** Null if some group cannot be reached. */
export function joinGroups(window: LinkWindow, site: NetworkSite, groups: Group[], turnFactor: number): Forest | null {
  const gatherer = new Gatherer(window, site, groups, turnFactor);
  return gatherer.solve() ? gatherer.forest : null;
}
