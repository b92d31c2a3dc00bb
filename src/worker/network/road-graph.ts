/** A tree's branches as nodes about a cell apart, so that parts can be cut out and the rest joined in another way. */
import { type Branch, EXISTING } from '../../shared/network/branch.js';
import type { Tree } from '../../shared/network/tree.js';
import { norm } from '../../shared/numbers.js';
import type { Point3 } from '../../shared/problem.js';
import type { Random } from '../../shared/random.js';
import { Vertex, VertexFlag } from '../../shared/road/kernel-enums.js';
import { pointAt, type Trace, VERTEX_SIZE, valueAt, vertexBefore } from '../../shared/road/traces.js';

/** Meters. Places on a road that are nearer together are one node. */
const SAME_PLACE = 0.2;

export interface GraphNode {
  at: Point3;
  /** Of the road that it lies on; 0 and 0 on none. */
  headingX: number;
  headingY: number;
  takesJunction: boolean;
  isOpenEnd: boolean;
  toExit: number;
  serves: number[];
  /** The edge toward the existing roads, on which a node has none; and the others. */
  up: Edge | null;
  down: Edge[];
}

/** A short part of a branch. */
export interface Edge {
  branch: Branch;
  from: GraphNode;
  to: GraphNode;
  fromStation: number;
  toStation: number;
}

/** What hangs together, and no longer from an existing road; or a destination that has lost its road. */
export type Group = {
  load: number;
  /** The branch that it has been cut from. */
  below?: Branch;
} & ({ nodes: GraphNode[] } | { destination: number });

export function looseNode(at: Point3): GraphNode {
  const none = { headingX: 0, headingY: 0, takesJunction: false, isOpenEnd: false, toExit: 0 };
  return { at, ...none, serves: [], up: null, down: [] };
}

export function nodeOn(trace: Trace, station: number, toExit: number): GraphNode {
  const at = vertexBefore(trace, station);
  const isOpenEnd = [at, at + VERTEX_SIZE].some(
    (vertex) => trace[vertex + Vertex.Flags] & VertexFlag.OpenEnd && trace[vertex + Vertex.Station] === station,
  );
  return {
    ...looseNode(pointAt(trace, station)),
    headingX: trace[at + Vertex.HeadingX],
    headingY: trace[at + Vertex.HeadingY],
    takesJunction: valueAt(trace, station, Vertex.ParentExcess) === 0,
    isOpenEnd,
    toExit: toExit + valueAt(trace, station, Vertex.ToExit),
  };
}

export class RoadGraph {
  readonly tree: Tree;
  /** Where branches leave the existing roads. */
  readonly roots: GraphNode[] = [];
  /** Each after the one above it. */
  readonly edges: Edge[] = [];

  constructor(tree: Tree, step: number) {
    this.tree = tree;
    const junctions = new Map<Branch, GraphNode>();
    for (const branch of tree.branches) {
      const { trace, length } = tree.site.courseOf(branch);
      const toExit = tree.toExitOf(branch);
      let from = junctions.get(branch) ?? { ...looseNode(pointAt(trace, 0)), toExit };
      if (branch.parent === EXISTING) this.roots.push(from);
      const marks: { station: number; child?: Branch; destination?: number }[] = [
        ...tree.childrenOf(branch).map((child) => ({ station: tree.junctionOf(child), child })),
        ...tree.site.passesOf(branch).map((station, i) => ({ station, destination: branch.serves[i] })),
        ...verticesOf(branch, trace).map((station) => ({ station })),
        { station: length },
      ].sort((a, b) => a.station - b.station);
      let reached = 0;
      for (const mark of marks) {
        // Nothing may share the first node, which is the parent's.
        const station = mark.station > length - SAME_PLACE ? length : Math.max(mark.station, SAME_PLACE);
        const [first, parts] = [reached, Math.ceil((station - reached) / step)];
        for (let part = 1; part <= parts && (station - first > SAME_PLACE || first === 0); part++) {
          const toStation = part < parts ? first + ((station - first) * part) / parts : station;
          const to = nodeOn(trace, toStation, toExit);
          to.up = { branch, from, to, fromStation: reached, toStation };
          from.down.push(to.up);
          this.edges.push(to.up);
          [from, reached] = [to, toStation];
        }
        if (mark.child) junctions.set(mark.child, from);
        if (mark.destination !== undefined) from.serves.push(mark.destination);
      }
    }
  }

  /** Edges to take out: the segment nearest to a place, and at random others beside it, for as long as so few groups are left. */
  cutNear(place: readonly number[], groups: number, random: Random): Set<Edge> {
    let cut = new Set<Edge>();
    const waiting = this.nearestEdge(place);
    for (let refusals = 0; waiting.length > 0 && refusals < 2; ) {
      const [edge] = waiting.splice(random.below(waiting.length), 1);
      if (cut.has(edge) || edge.branch.isLocked) continue;
      const wider = this.withLooseEnds(new Set([...cut, ...segmentOf(edge)]));
      if (cut.size > 0 && this.groupsLeftBy(wider).length > groups) refusals++;
      else {
        for (const added of wider) if (!cut.has(added)) waiting.push(...edgesAt(added.from), ...edgesAt(added.to));
        cut = wider;
        waiting.splice(0, waiting.length, ...new Set(waiting.filter((next) => !cut.has(next))));
      }
    }
    return cut;
  }

  /** Edges to take out: those within so many meters along the roads of the one nearest to a place. */
  cutWithin(place: readonly number[], meters: number): Set<Edge> {
    const reached = new Map(this.nearestEdge(place).map((edge) => [edge, 0]));
    for (const [edge, distance] of reached)
      for (const next of [...edgesAt(edge.from), ...edgesAt(edge.to)]) {
        const further = distance + next.toStation - next.fromStation;
        if (!reached.has(next) && !next.branch.isLocked && further <= meters) reached.set(next, further);
      }
    return new Set(reached.keys());
  }

  /** The topmost node of a group is its first. */
  groupsLeftBy(cut: Set<Edge>): Group[] {
    const { destinations } = this.tree.site.network;
    return [...cut].flatMap(({ to, branch: below }): Group[] => {
      const nodes = [to];
      let load = 0;
      for (const node of nodes) {
        for (const index of node.serves) load += destinations[index].load;
        for (const edge of node.down) {
          if (!cut.has(edge)) nodes.push(edge.to);
          if (!cut.has(edge) && edge.fromStation === 0) load += edge.branch.unseenLoad;
        }
      }
      if (nodes.length > 1) return [{ nodes, load, below }];
      return to.serves.map((destination) => ({ destination, load: destinations[destination].load, below }));
    });
  }

  /** None if all are locked. */
  private nearestEdge([x, y]: readonly number[]): Edge[] {
    const free = this.edges.filter(({ branch }) => !branch.isLocked);
    const distanceOf = ({ to: { at } }: Edge): number => norm(at[0] - x, at[1] - y);
    return free.length > 0 ? [free.reduce((a, b) => (distanceOf(b) < distanceOf(a) ? b : a))] : [];
  }

  /** Adds the segments that would then lead to nothing. */
  private withLooseEnds(cut: Set<Edge>): Set<Edge> {
    for (const { from, to } of cut)
      for (const node of [from, to]) {
        const left = edgesAt(node).filter((edge) => !cut.has(edge));
        const isLoose = node.up !== null && node.serves.length === 0 && left.length === 1;
        if (isLoose && !left[0].branch.isLocked) for (const edge of segmentOf(left[0])) cut.add(edge);
      }
    return cut;
  }
}

export function edgesAt({ up, down }: GraphNode): Edge[] {
  return up ? [up, ...down] : down;
}

/** A line must keep its corners. A design's curves are followed closely enough by the nodes. */
function verticesOf({ isBuilt }: Branch, trace: Trace): number[] {
  const count = isBuilt ? 0 : trace.length / VERTEX_SIZE - 1;
  return Array.from({ length: count }, (_, i) => trace[(i + 1) * VERTEX_SIZE + Vertex.Station]);
}

/** The edges of one branch about this one, up to the next junction or destination. */
function segmentOf(edge: Edge): Edge[] {
  const isPlain = ({ up, down, serves }: GraphNode): boolean =>
    down.length === 1 && serves.length === 0 && up?.branch === down[0].branch;
  const edges = [edge];
  for (let { from } = edge; isPlain(from); from = edges[edges.length - 1].from) edges.push(from.up as Edge);
  for (let { to } = edge; isPlain(to); to = edges[edges.length - 1].to) edges.push(to.down[0]);
  return edges;
}
