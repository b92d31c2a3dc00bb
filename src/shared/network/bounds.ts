/** Rectangles in plan, and the parts of traces in them. */
import { Vertex } from '../road/kernel-enums.js';
import { type Trace, VERTEX_SIZE } from '../road/traces.js';

export interface Bounds {
  west: number;
  south: number;
  east: number;
  north: number;
}

export function boundsOf(points: Iterable<ArrayLike<number>>): Bounds {
  const bounds = { west: Infinity, south: Infinity, east: -Infinity, north: -Infinity };
  for (const point of points) include(bounds, point[0], point[1]);
  return bounds;
}

export function boundsOfTrace(trace: Trace): Bounds {
  const bounds = boundsOf([]);
  for (let at = 0; at < trace.length; at += VERTEX_SIZE) include(bounds, trace[at + Vertex.X], trace[at + Vertex.Y]);
  return bounds;
}

function include(bounds: Bounds, x: number, y: number): void {
  bounds.west = Math.min(bounds.west, x);
  bounds.south = Math.min(bounds.south, y);
  bounds.east = Math.max(bounds.east, x);
  bounds.north = Math.max(bounds.north, y);
}

export function widened({ west, south, east, north }: Bounds, margin: number): Bounds {
  return { west: west - margin, south: south - margin, east: east + margin, north: north + margin };
}

export function overlap(a: Bounds, b: Bounds): boolean {
  return a.west <= b.east && b.west <= a.east && a.south <= b.north && b.south <= a.north;
}

/** 0 or less inside. */
export function outside({ west, south, east, north }: Bounds, x: number, y: number): number {
  return Math.max(west - x, x - east, south - y, y - north);
}

/** The runs of a trace's vertices that lie in the rectangle. They share its memory. */
export function partsIn(trace: Trace, bounds: Bounds): Trace[] {
  const parts: Trace[] = [];
  let first = 0;
  for (let at = 0; at <= trace.length; at += VERTEX_SIZE) {
    if (at < trace.length && outside(bounds, trace[at + Vertex.X], trace[at + Vertex.Y]) <= 0) continue;
    if (at > first) parts.push(trace.subarray(first, at));
    first = at + VERTEX_SIZE;
  }
  return parts;
}
