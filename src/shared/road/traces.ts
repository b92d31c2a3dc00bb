/** Roads as closely spaced vertices, which is how one road sees the others. Each vertex has the numbers of `Vertex`. */
import { clamp, norm } from '../numbers.js';
import type { Limits, Line, Point2, Problem } from '../problem.js';
import { Kind, Probe, Vertex, VertexFlag } from './kernel-enums.js';
import type { KernelInstance } from './kernel-module.js';

export type Trace = Float64Array;

export const VERTEX_SIZE: number = Vertex.Count;
/** Meters between vertices at most, and by which a chord may stray from a curve. */
const SPACING = 2;
const SAGITTA = 0.004;
/** Meters to either side over which a line's grade and radius are read, since its corners stand for curves. */
const READING_LENGTH = 10;
/** What a junction on a bridge or in a tunnel misses the limits by. */
const ON_STRUCTURE = 1;

function parentExcess(limits: Limits, grade: number, curvature: number, offset: number): number {
  const { parentGradePercent = Number.POSITIVE_INFINITY, parentOffset = Number.POSITIVE_INFINITY } = limits;
  const tightness = (limits.parentRadius ?? 0) - 1 / Math.abs(curvature);
  return Math.max(100 * Math.abs(grade) - parentGradePercent, tightness, Math.abs(offset) - parentOffset || 0, 0);
}

export function lengthOfTrace(trace: Trace): number {
  return trace[trace.length - VERTEX_SIZE + Vertex.Station];
}

/** Where the last vertex begins that is not past the station, and is not the trace's last. */
export function vertexBefore(trace: Trace, station: number): number {
  let [low, high] = [0, trace.length / VERTEX_SIZE - 2];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (trace[middle * VERTEX_SIZE + Vertex.Station] <= station) low = middle;
    else high = middle - 1;
  }
  return low * VERTEX_SIZE;
}

/** One of a vertex's numbers, between the vertices. */
export function valueAt(trace: Trace, station: number, field: Vertex): number {
  const at = vertexBefore(trace, station);
  const [from, to] = [trace[at + Vertex.Station], trace[at + VERTEX_SIZE + Vertex.Station]];
  const share = clamp((station - from) / (to - from), 0, 1) || 0;
  return trace[at + field] + share * (trace[at + VERTEX_SIZE + field] - trace[at + field]);
}

export function pointAt(trace: Trace, station: number): [x: number, y: number, z: number] {
  return [valueAt(trace, station, Vertex.X), valueAt(trace, station, Vertex.Y), valueAt(trace, station, Vertex.Z)];
}

export interface Nearest {
  station: number;
  distance: number;
}

/** In plan, at a station past `from`. */
export function nearestOn(trace: Trace, [x, y]: readonly number[], from: number = 0): Nearest {
  let [station, distance] = [from, Number.POSITIVE_INFINITY];
  for (let at = vertexBefore(trace, from); at + VERTEX_SIZE < trace.length; at += VERTEX_SIZE) {
    const next = at + VERTEX_SIZE;
    const fromX = x - trace[at + Vertex.X];
    const fromY = y - trace[at + Vertex.Y];
    const run = trace[next + Vertex.Station] - trace[at + Vertex.Station];
    if (Math.abs(fromX) > distance + run || Math.abs(fromY) > distance + run) continue;
    const dx = trace[next + Vertex.X] - trace[at + Vertex.X];
    const dy = trace[next + Vertex.Y] - trace[at + Vertex.Y];
    const share = clamp((fromX * dx + fromY * dy) / (dx * dx + dy * dy), 0, 1) || 0;
    const own = norm(fromX - share * dx, fromY - share * dy);
    if (!(own < distance)) continue;
    distance = own;
    station = trace[at + Vertex.Station] + share * run;
  }
  return { station, distance };
}

/** Of the road that the kernel has laid out. */
export function traceRoad(kernel: KernelInstance, { limits, section }: Pick<Problem, 'limits' | 'section'>): Trace {
  const { call } = kernel;
  const count = call.elementCount();
  const nodes = kernel.doubles(call.nodeStations(), count + 1);
  const [firsts, lasts] = [call.startCurvatures(), call.endCurvatures()].map((at) => kernel.doubles(at, count));
  const probe = kernel.doubles(call.probeCenterline(0), Probe.Count);
  const numbers: number[] = [];
  const add = (station: number, curvature: number): void => {
    call.probeCenterline(station);
    const z = probe[Probe.Road];
    const excess = parentExcess(limits, probe[Probe.Grade], curvature, z - probe[Probe.Ground]);
    numbers.push(probe[Probe.X], probe[Probe.Y], z, probe[Probe.HeadingX], probe[Probe.HeadingY], station);
    numbers.push(section.width, station, probe[Probe.Stretch] === Kind.Open ? excess : excess + ON_STRUCTURE, 0);
  };
  for (let element = 0; element < count; element++) {
    const run = nodes[element + 1] - nodes[element];
    const sharpest = Math.max(Math.abs(firsts[element]), Math.abs(lasts[element]));
    const parts = run > 1e-6 ? Math.ceil(run / Math.min(Math.sqrt((8 * SAGITTA) / sharpest), SPACING)) : 0;
    for (let part = 0; part < parts; part++)
      add(nodes[element] + (run * part) / parts, firsts[element] + ((lasts[element] - firsts[element]) * part) / parts);
  }
  if (numbers.length === 0) add(0, 0);
  add(nodes[count], 0);
  numbers[numbers.length - VERTEX_SIZE + Vertex.Flags] = VertexFlag.LastOfLine | VertexFlag.OpenEnd;
  return Float64Array.from(numbers);
}

/** The grade and the curvature of a line, as they would be read on the ground. */
export function shapeAt(trace: Trace, station: number): { grade: number; curvature: number } {
  const from = Math.max(station - READING_LENGTH, trace[Vertex.Station]);
  const to = Math.min(station + READING_LENGTH, lengthOfTrace(trace));
  const [a, b, c] = [from, station, to].map((at) => pointAt(trace, at));
  const cross = (b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0]);
  const sides = norm(b[0] - a[0], b[1] - a[1]) * norm(c[0] - b[0], c[1] - b[1]) * norm(c[0] - a[0], c[1] - a[1]);
  return { grade: (c[2] - a[2]) / (to - from) || 0, curvature: (2 * cross) / sides || 0 };
}

/** One trace for each part of the line that has ground under it. Stations are those of the whole line. */
export function traceLine(line: Line, groundAt: (...place: Point2) => number, { limits, section }: Problem): Trace[] {
  const parts: number[][] = [[]];
  const flags = line.every((vertex) => vertex.length === 3) ? 0 : VertexFlag.OnGround;
  let station = 0;
  for (let leg = 1; leg < line.length; leg++) {
    const [[x, y, z = 0], [toX, toY, toZ = 0]] = [line[leg - 1], line[leg]];
    const run = norm(toX - x, toY - y);
    for (let step = 0, steps = Math.ceil(run / SPACING); run > 0 && step <= steps; step++) {
      const share = step / steps;
      const place: Point2 = [x + share * (toX - x), y + share * (toY - y)];
      const ground = groundAt(...place);
      const own = parts[parts.length - 1];
      const height = flags ? ground : z + share * (toZ - z);
      const along = step < steps ? station + share * run : station + run;
      if (!Number.isNaN(ground))
        own.push(...place, height, (toX - x) / run, (toY - y) / run, along, section.width, 0, 0, flags);
      else if (own.length > 0) parts.push([]);
    }
    station += run;
  }
  const hasLimits = (limits.parentGradePercent ?? limits.parentRadius ?? limits.parentOffset) !== undefined;
  const isLoop = line[0][0] === line[line.length - 1][0] && line[0][1] === line[line.length - 1][1];
  const traces = parts.filter(({ length }) => length > VERTEX_SIZE).map((numbers) => Float64Array.from(numbers));
  for (const trace of traces) {
    const last = trace.length - VERTEX_SIZE;
    trace[last + Vertex.Flags] |= VertexFlag.LastOfLine;
    if (!isLoop && trace[Vertex.Station] === 0) trace[Vertex.Flags] |= VertexFlag.OpenEnd;
    if (!isLoop && trace[last + Vertex.Station] === station) trace[last + Vertex.Flags] |= VertexFlag.OpenEnd;
    for (let at = 0; hasLimits && at <= last; at += VERTEX_SIZE) {
      const { grade, curvature } = shapeAt(trace, trace[at + Vertex.Station]);
      const offset = trace[at + Vertex.Z] - groundAt(trace[at + Vertex.X], trace[at + Vertex.Y]);
      trace[at + Vertex.ParentExcess] = parentExcess(limits, grade, curvature, offset);
    }
  }
  return traces;
}
