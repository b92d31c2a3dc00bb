/** The roads that are there already, with the way from each place on them to the exit. */
import FlatQueue from 'flatqueue';
import { norm } from '../numbers.js';
import type { Network, Point2, Problem } from '../problem.js';
import { Vertex, VertexFlag } from '../road/kernel-enums.js';
import { type Nearest, nearestOn, type Trace, traceLine, VERTEX_SIZE, vertexBefore } from '../road/traces.js';
import { type Bounds, boundsOfTrace, outside, overlap, partsIn } from './bounds.js';

/** Meters. Lines that come this near each other cross. One that ends within a road's width of another joins it too. */
const TOUCHING = 1.5;

export interface ExistingPlace extends Nearest {
  trace: Trace;
}

type VertexOf = [trace: Trace, at: number];

function distanceBetween([a, atA]: VertexOf, [b, atB]: VertexOf): number {
  return norm(a[atA + Vertex.X] - b[atB + Vertex.X], a[atA + Vertex.Y] - b[atB + Vertex.Y]);
}

/** Gives for a vertex those of any line that lie within `size` of it, and some more. */
function vertexFinder(vertices: VertexOf[], size: number): (vertex: VertexOf) => VertexOf[] {
  const keyOf = ([trace, at]: VertexOf, east: number = 0, north: number = 0): string =>
    `${Math.floor(trace[at + Vertex.X] / size) + east} ${Math.floor(trace[at + Vertex.Y] / size) + north}`;
  const cells = new Map<string, VertexOf[]>();
  for (const vertex of vertices) cells.get(keyOf(vertex))?.push(vertex) ?? cells.set(keyOf(vertex), [vertex]);
  return (vertex) =>
    [-1, 0, 1].flatMap((east) => [-1, 0, 1].flatMap((north) => cells.get(keyOf(vertex, east, north)) ?? []));
}

export class ExistingRoads {
  private readonly lines: { trace: Trace; bounds: Bounds }[];

  constructor(problem: Problem, { existing, exit }: Network, groundAt: (x: number, y: number) => number) {
    const parts = existing.map((line) => traceLine(line, groundAt, problem));
    const traces = parts.flat();
    this.lines = traces.map((trace) => ({ trace, bounds: boundsOfTrace(trace) }));
    if (exit && traces.length > 0) this.measureTo(exit, parts, Math.max(problem.section.width, TOUCHING));
  }

  within(bounds: Bounds): Trace[] {
    return this.lines.flatMap((line) => (overlap(line.bounds, bounds) ? partsIn(line.trace, bounds) : []));
  }

  /** Null if none of them lies on the terrain. */
  nearest(point: readonly number[]): ExistingPlace | null {
    let best: ExistingPlace | null = null;
    for (const { trace, bounds } of this.lines) {
      if (best && outside(bounds, point[0], point[1]) >= best.distance) continue;
      const own = nearestOn(trace, point);
      if (!best || own.distance < best.distance) best = { ...own, trace };
    }
    return best;
  }

  /** By Dijkstra's method. Lines that join the others only beyond the terrain are taken to go straight from their nearest place. */
  private measureTo(exit: Point2, parts: Trace[][], reach: number): void {
    const vertices = this.lines.flatMap(({ trace }) =>
      Array.from({ length: trace.length / VERTEX_SIZE }, (_, index): VertexOf => [trace, index * VERTEX_SIZE]),
    );
    const near = vertexFinder(vertices, reach);
    const queue = new FlatQueue<VertexOf>();
    const offer = (vertex: VertexOf, meters: number): void => {
      const [trace, at] = vertex;
      if (!(meters < trace[at + Vertex.ToExit])) return;
      trace[at + Vertex.ToExit] = meters;
      queue.push(vertex, meters);
    };
    // A line goes on where it has left the terrain and comes back.
    const besides = new Map(parts.flatMap((line) => line.map((trace, i) => [trace, [line[i - 1], line[i + 1]]])));
    const neighborsOf = ([trace, at]: VertexOf): VertexOf[] => {
      const [before = trace, after = trace] = besides.get(trace) ?? [];
      const isLast = at + VERTEX_SIZE === trace.length;
      return [
        at > 0 ? [trace, at - VERTEX_SIZE] : [before, before === trace ? at : before.length - VERTEX_SIZE],
        isLast ? [after, after === trace ? at : 0] : [trace, at + VERTEX_SIZE],
      ];
    };
    const isEnd = ([trace, at]: VertexOf): boolean => (trace[at + Vertex.Flags] & VertexFlag.OpenEnd) !== 0;
    const spread = (): void => {
      for (let vertex = queue.pop(); vertex; vertex = queue.pop()) {
        const [trace, at] = vertex;
        const meters = trace[at + Vertex.ToExit];
        for (const [own, next] of neighborsOf(vertex))
          offer([own, next], meters + Math.abs(own[next + Vertex.Station] - trace[at + Vertex.Station]));
        for (const other of near(vertex)) {
          const distance = distanceBetween(vertex, other);
          const isJoined = isEnd(vertex) || isEnd(other) ? distance <= reach : distance <= TOUCHING;
          if (isJoined && (other[0] !== trace || distance === 0)) offer(other, meters + distance);
        }
      }
    };
    for (const [trace, at] of vertices) trace[at + Vertex.ToExit] = Number.POSITIVE_INFINITY;
    const { trace, station } = this.nearest(exit) as ExistingPlace;
    for (const at of [0, VERTEX_SIZE].map((after) => vertexBefore(trace, station) + after))
      offer([trace, at], Math.abs(trace[at + Vertex.Station] - station));
    spread();
    const straight = ([line, at]: VertexOf): number =>
      norm(line[at + Vertex.X] - exit[0], line[at + Vertex.Y] - exit[1]);
    const isCutOff = ([line, at]: VertexOf): boolean => line[at + Vertex.ToExit] === Number.POSITIVE_INFINITY;
    for (const vertex of vertices.filter(isCutOff).sort((a, b) => straight(a) - straight(b))) {
      if (isCutOff(vertex)) offer(vertex, straight(vertex));
      spread();
    }
  }
}
