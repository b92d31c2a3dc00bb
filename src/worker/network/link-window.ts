/** A part of the link grid, joined to the roads in it: the graph over which groups are joined again. */
import { distanceTo, entryFrom } from '../../shared/network/areas.js';
import { type Bounds, outside } from '../../shared/network/bounds.js';
import type { Branch } from '../../shared/network/branch.js';
import type { NetworkSite } from '../../shared/network/site.js';
import type { Tree } from '../../shared/network/tree.js';
import { clamp, norm } from '../../shared/numbers.js';
import { cos, exp } from '../../shared/portable-math.js';
import type { Point3 } from '../../shared/problem.js';
import type { Random } from '../../shared/random.js';
import { Vertex } from '../../shared/road/kernel-enums.js';
import { SETTINGS } from '../../shared/road/tables.js';
import { lengthOfTrace } from '../../shared/road/traces.js';
import { tuning } from '../../shared/search/tuning.js';
import { HEADINGS, headingOf, type LinkGrid, MOVES } from './link-grid.js';
import { type Edge, type GraphNode, type Group, looseNode, nodeOn, type RoadGraph } from './road-graph.js';

/** Cells to either side of a road that are closed, at least. No link can then jump it. */
const CLOSED_CELLS = 0.75;
/** Cells beyond those that links from the road reach. */
const CONNECTOR_CELLS = 1.9;
/** Cells that a road may go on from a node to a destination. Beside the terrain's edge the nearest is that far off. */
const STUB_CELLS = 2.5;
/** Values along each side of the random field. */
const FIELD_SIDE = 6;

/** A link that is not the grid's. Loads go along it toward the existing roads, so a road runs against it. */
export interface Connector {
  to: number;
  /** In the problem's own standard; 0 along a road that is kept. */
  cost: number;
  /** In the road's direction. */
  rise: number;
  length: number;
  heading: number;
}

/** Where a group's load can be picked up, and the place in its area that a road must then go on to. */
export interface Seed {
  node: number;
  cost: number;
  stub?: Point3;
}

/** The cells that a link on each heading passes, its last included. */
const PASSED = MOVES.map(([x, y]) => {
  const steps = Math.max(Math.abs(x), Math.abs(y));
  return Array.from({ length: steps }, (_, i) => [x, y].map((cells) => Math.round((cells * (i + 1)) / steps)));
});

/** Its nodes are those of the grid, row by row, and then the roads'. */
export class LinkWindow {
  readonly grid: LinkGrid;
  readonly columns: number;
  readonly cells: number;
  /** The grid's node for each cell. */
  readonly gridNodes: Int32Array;
  /** A bit for each heading on which no link leaves a cell. */
  readonly closed: Int32Array;
  /** What the links from a cell are multiplied by. */
  readonly factors: Float64Array;
  readonly roadNodes: GraphNode[] = [];
  readonly connectors: (Connector[] | undefined)[] = [];
  /** The nodes that hang from an existing road, or lie on one. */
  readonly sinks: number[] = [];
  private readonly site: NetworkSite;
  private readonly tree: Tree;
  /** Each group's load, with the branches that it has been cut off from. */
  private readonly cutOff: { load: number; from: Branch[] }[];
  private readonly isBlocked: Uint8Array;
  private readonly indices: Map<GraphNode, number> = new Map();
  private readonly band: number;

  constructor(grid: LinkGrid, graph: RoadGraph, cut: Set<Edge>, groups: Group[], bounds: Bounds) {
    const { size } = grid;
    const { site } = graph.tree;
    const [west, east] = [bounds.west, bounds.east].map((x) =>
      clamp(Math.round((x - grid.west) / size), 0, grid.columns - 1),
    );
    const [south, north] = [bounds.south, bounds.north].map((y) =>
      clamp(Math.round((y - grid.south) / size), 0, grid.rows - 1),
    );
    this.grid = grid;
    this.site = site;
    this.tree = graph.tree;
    this.cutOff = groups.map(({ load, below }) => ({
      load,
      from: below ? [below, ...graph.tree.ancestorsOf(below)] : [],
    }));
    this.columns = east - west + 1;
    this.cells = this.columns * (north - south + 1);
    this.band = Math.max(CLOSED_CELLS * size, 1.3 * site.problem.section.width);
    this.gridNodes = new Int32Array(this.cells);
    this.closed = new Int32Array(this.cells);
    this.factors = new Float64Array(this.cells).fill(1);
    this.isBlocked = new Uint8Array(this.cells);
    for (let cell = 0; cell < this.cells; cell++) {
      const [column, row] = [west + (cell % this.columns), south + Math.floor(cell / this.columns)];
      this.gridNodes[cell] = row * grid.columns + column;
      const isRim = column === west || column === east || row === south || row === north;
      if (isRim || Number.isNaN(grid.heights[this.gridNodes[cell]])) this.isBlocked[cell] = 1;
    }

    const loose = new Set(groups.flatMap((group) => ('nodes' in group ? group.nodes : [])));
    const kept = graph.edges.filter((edge) => !cut.has(edge));
    const existing = this.existingNodes(bounds);
    const attached = [...existing, ...kept.flatMap(({ to }) => (loose.has(to) ? [] : to))];
    for (const { at } of [...attached, ...loose])
      for (const cell of this.cellsNear(at, this.band)) this.isBlocked[cell] = 1;
    this.closeLinks();
    for (const node of attached) {
      if (outside(bounds, node.at[0], node.at[1]) > 0 || !node.takesJunction) continue;
      this.sinks.push(this.indexOf(node));
      this.connect(node, false, node.isOpenEnd || (node.up !== null && node.down.every((edge) => cut.has(edge))));
    }
    for (const node of loose) {
      const isEnd = node.down.every((edge) => cut.has(edge)) || cut.has(node.up as Edge);
      if (!node.up?.branch.isLocked || cut.has(node.up)) this.connect(node, true, isEnd);
      for (const edge of node.down) if (!cut.has(edge) && !edge.branch.isLocked) this.keep(edge);
    }
  }

  get count(): number {
    return this.cells + this.roadNodes.length;
  }

  pointOf(node: number): Point3 {
    if (node >= this.cells) return this.roadNodes[node - this.cells].at;
    const own = this.gridNodes[node];
    return [this.grid.xOf(own), this.grid.yOf(own), this.grid.heights[own]];
  }

  /** What the roads from a sink to the existing ones would cost more, in the classes that so much more load gives them. */
  upgradeCost(sink: number, load: number): number {
    const { tree, site, grid } = this;
    const branch = this.roadNodes[sink - this.cells].up?.branch;
    if (!branch || site.network.classes.length === 0) return 0;
    return [branch, ...tree.ancestorsOf(branch)].reduce((sum, own) => {
      const [now, then] = [0, load].map((more) => grid.terms[site.classOf(this.keptLoadOf(own) + more)].scale);
      if (own.isLocked && site.classOf(this.keptLoadOf(own) + load) > own.roadClass) return Number.POSITIVE_INFINITY;
      return sum + (own.cost * (then - now)) / grid.terms[own.roadClass].scale;
    }, 0);
  }

  slopeOfRoadNode(node: number): number {
    const { at } = this.roadNodes[node - this.cells];
    return this.grid.slopeAt(at[0], at[1]);
  }

  /** A smooth random field, so that tries find different ways. */
  addNoise(noise: number, random: Random): void {
    const field = Array.from({ length: FIELD_SIDE * FIELD_SIDE }, () => exp(noise * random.bell()));
    for (let cell = 0; cell < this.cells; cell++) {
      const u = ((cell % this.columns) * (FIELD_SIDE - 1)) / this.columns;
      const v = (cell * (FIELD_SIDE - 1)) / this.cells;
      const at = Math.floor(v) * FIELD_SIDE + Math.floor(u);
      const below = field[at] + (u % 1) * (field[at + 1] - field[at]);
      const above = field[at + FIELD_SIDE] + (u % 1) * (field[at + FIELD_SIDE + 1] - field[at + FIELD_SIDE]);
      this.factors[cell] *= below + (v % 1) * (above - below);
    }
  }

  /** Makes the links dearer near these places. */
  avoid(places: Point3[], reach: number, factor: number): void {
    for (const cell of new Set(places.flatMap((at) => this.cellsNear(at, reach)))) this.factors[cell] *= factor;
  }

  seedsOf(group: Group): Seed[] {
    if ('nodes' in group) return [{ node: this.indexOf(group.nodes[0]), cost: 0 }];
    const { grid, site } = this;
    const area = site.network.destinations[group.destination];
    const [terms] = grid.terms;
    const seeds: Seed[] = [];
    for (let node = 0; node < this.count; node++) {
      const road = this.roadNodes[node - this.cells];
      if (!road && this.isBlocked[node]) continue;
      const at = this.pointOf(node);
      const gap = distanceTo(area, at);
      if (gap > (road ? this.band + CONNECTOR_CELLS * grid.size : STUB_CELLS * grid.size)) continue;
      const mayBend = road?.up && !road.up.branch.isLocked;
      if (mayBend || (!road && gap <= 0))
        seeds.push({ node, cost: tuning.bendPrice * terms.levelCost * Math.max(gap, 0) });
      if (road ? !road.takesJunction : gap <= 0) continue;
      // From a road that passes through the area already, a branch must at least get clear of it.
      const [x, y] = entryFrom(area, at, gap > 0 ? 0.5 : grid.size);
      const stub: Point3 = [x, y, site.groundAt(x, y)];
      const isLongEnough = !road || norm(x - at[0], y - at[1]) > 1;
      const fee = road ? tuning.junctionFee * terms.featureLength * terms.levelCost : 0;
      if (isLongEnough) seeds.push({ node, cost: grid.lineCost([at, stub], terms) + fee, stub });
    }
    return seeds.sort((a, b) => a.cost - b.cost || 0);
  }

  /** The node of a graph for each of this window's. Those of the grid are made when first asked for. */
  graphNodes(): (node: number) => GraphNode {
    const made = new Map<number, GraphNode>();
    return (node) => {
      if (!made.has(node)) made.set(node, this.roadNodes[node - this.cells] ?? looseNode(this.pointOf(node)));
      return made.get(node) as GraphNode;
    };
  }

  private keptLoadOf(branch: Branch): number {
    return this.cutOff.reduce(
      (rest, { load, from }) => (from.includes(branch) ? rest - load : rest),
      this.tree.loadOf(branch),
    );
  }

  private indexOf(node: GraphNode): number {
    if (!this.indices.has(node)) this.indices.set(node, this.cells + this.roadNodes.push(node) - 1);
    return this.indices.get(node) as number;
  }

  private existingNodes(bounds: Bounds): GraphNode[] {
    return this.site.existing.within(bounds).flatMap((trace) => {
      const [first, last] = [trace[Vertex.Station], lengthOfTrace(trace)];
      const parts = Math.ceil((last - first) / (0.5 * this.grid.size));
      const stationOf = (part: number): number => (part < parts ? first + ((last - first) * part) / parts : last);
      return parts === 0 ? [] : Array.from({ length: parts + 1 }, (_, part) => nodeOn(trace, stationOf(part), 0));
    });
  }

  private cellsNear([x, y]: Point3, meters: number): number[] {
    const { grid, columns } = this;
    const [u, v] = [x - grid.xOf(this.gridNodes[0]), y - grid.yOf(this.gridNodes[0])].map((it) => it / grid.size);
    const reach = meters / grid.size;
    const cells: number[] = [];
    for (let row = Math.max(Math.ceil(v - reach), 0); row <= v + reach && row * columns < this.cells; row++)
      for (let column = Math.max(Math.ceil(u - reach), 0); column <= u + reach && column < columns; column++)
        if (norm(column - u, row - v) <= reach) cells.push(row * columns + column);
    return cells;
  }

  private closeLinks(): void {
    const { columns, closed } = this;
    for (let cell = 0; cell < this.cells; cell++)
      for (let heading = 0; this.isBlocked[cell] && heading < HEADINGS; heading++)
        for (const [x, y] of PASSED[heading]) {
          const [column, from] = [(cell % columns) - x, cell - x - y * columns];
          if (column >= 0 && column < columns && from >= 0 && from < this.cells) closed[from] |= 1 << heading;
        }
  }

  private add(from: number, to: number, isKept: boolean): void {
    const [a, b] = [this.pointOf(from), this.pointOf(to)];
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    const rise = isKept ? 0 : a[2] - b[2];
    const cost = isKept ? 0 : this.grid.worksCost(b[0], b[1], b[2], -dx, -dy, rise);
    this.connectors[from] ??= [];
    this.connectors[from].push({ to, cost, rise, length: norm(dx, dy), heading: headingOf(dx, dy) });
  }

  private keep({ from, to }: Edge): void {
    this.add(this.indexOf(to), this.indexOf(from), true);
    this.add(this.indexOf(from), this.indexOf(to), true);
  }

  /** Joins a node of a road to the cells that a branch could leave it for. Loads leave a loose road by them too. */
  private connect(node: GraphNode, isLoose: boolean, isEnd: boolean): void {
    const { problem, network } = this.site;
    const least = (problem.limits.minJunctionAngle ?? SETTINGS.limits.minJunctionAngle.off) + tuning.linkAngleMargin;
    const mostAlong = cos((least * Math.PI) / 180);
    const index = this.indexOf(node);
    // New roads lead away from the exit; on an existing one that way has to be looked up.
    const away = network.exit && !isLoose ? (node.up ? 1 : this.awayFromExit(node)) : 0;
    for (const cell of this.cellsNear(node.at, this.band + CONNECTOR_CELLS * this.grid.size)) {
      if (this.isBlocked[cell]) continue;
      const [x, y] = this.pointOf(cell);
      const [dx, dy] = [x - node.at[0], y - node.at[1]];
      const along = (dx * node.headingX + dy * node.headingY) / norm(dx, dy);
      if ((!isEnd && Math.abs(along) > mostAlong) || away * along < 0) continue;
      this.add(cell, index, false);
      if (isLoose) this.add(index, cell, false);
    }
  }

  /** 1 if the way to the exit grows along the heading of a node on an existing road, and else −1. */
  private awayFromExit({ at: [x, y], headingX, headingY }: GraphNode): number {
    const [ahead, behind] = [1, -1].map((way) => this.site.toExitFrom([x + way * headingX, y + way * headingY]));
    return ahead > behind ? 1 : -1;
  }
}
