/**
 * Finds a corridor by hybrid A*: steps of one length, whose turns the least radius allows, from exact positions, with
 * one path kept for each cell and heading. Each path carries the range of heights that its grade leaves it, so it
 * climbs in switchbacks where it must.
 */

import FlatQueue from 'flatqueue';
import { norm } from '../../shared/numbers.js';
import type { CorridorSettings } from '../../shared/paper/corridor-task.js';
import type { PaperKernel } from '../../shared/paper/kernel.js';
import { atan2 } from '../../shared/portable-math.js';
import type { Point2, Problem } from '../../shared/problem.js';
import type { Grid } from '../../shared/terrain/terrain.js';
import { StepCost } from './step-cost.js';

const HEADINGS = 32;
/** Paths whose headings differ by less than a sector compete for a cell. */
const SECTORS = 8;
const TURNS = [0, 1, -1, 2, -2, 4, -4, 6, -6];

/** The fields of a path's last vertex. */
enum Vertex {
  X,
  Y,
  Road,
  Lowest,
  Highest,
  Cost,
  /** The cost, and the least that the rest of the way can add. */
  Estimate,
  ZoneRate,
  Heading,
  Parent,
  IsClosed,
  Size,
}

/** Unit vectors by repeated rotation, since sine and cosine differ between machines. */
const DIRECTIONS: Point2[] = [[1, 0]];
while (DIRECTIONS.length < HEADINGS) {
  const [x, y] = DIRECTIONS[DIRECTIONS.length - 1];
  DIRECTIONS.push([0.9807852804032304 * x - 0.19509032201612825 * y, 0.19509032201612825 * x + 0.9807852804032304 * y]);
}

interface Goal {
  x: number;
  y: number;
  /** NaN for any. */
  z: number;
}

interface Area {
  west: number;
  south: number;
  east: number;
  north: number;
}

function areaAround([x, y]: Point2, goal: Goal, { corridorWidth }: Problem, grid: Grid): Area {
  const reach = corridorWidth / 2;
  return {
    west: Math.max(Math.min(x, goal.x) - reach, grid.west),
    south: Math.max(Math.min(y, goal.y) - reach, grid.south),
    east: Math.min(Math.max(x, goal.x) + reach, grid.west + (grid.columns - 1) * grid.dx),
    north: Math.min(Math.max(y, goal.y) + reach, grid.south + (grid.rows - 1) * grid.dy),
  };
}

/** One search, from where the last one ended to the next control point or the end. */
class Leg {
  private readonly goal: Goal;
  private readonly area: Area;
  private readonly costs: StepCost;
  private readonly problem: Problem;
  private readonly step: number;
  private readonly columns: number;
  private readonly turns: { headings: number; shortcut: number }[];
  /** Positions are from the area's corner, so that 32 bits do. The last slot but one is the start; the last, the goal. */
  private readonly vertices: Float32Array;
  private readonly open: FlatQueue<number> = new FlatQueue();
  private readonly start: number;
  private readonly arrival: number;

  constructor(problem: Problem, grid: Grid, costs: StepCost, from: Point2, goal: Goal, cells: number) {
    this.problem = problem;
    this.goal = goal;
    this.costs = costs;
    this.area = areaAround(from, goal, problem, grid);
    const { west, south, east, north } = this.area;
    const { minRadius } = problem.limits;
    const finest = Math.max(0.42 * minRadius, 0.5 * Math.min(grid.dx, grid.dy), 4);
    this.step = Math.max(
      finest,
      Math.sqrt(((east - west) * (north - south)) / cells),
      (east - west + north - south) / cells,
    );
    this.columns = 1 + Math.floor((east - west) / this.step);
    this.start = this.columns * (1 + Math.floor((north - south) / this.step)) * SECTORS;
    this.arrival = this.start + 1;
    this.vertices = new Float32Array((this.arrival + 1) * Vertex.Size);
    this.turns = TURNS.flatMap((headings) => {
      const [cos, sin] = DIRECTIONS[Math.abs(headings)];
      const setback = (minRadius * sin) / (1 + cos);
      const shortcut = 2 * setback - (minRadius * Math.abs(headings) * 2 * Math.PI) / HEADINGS;
      return 2 * setback <= this.step ? { headings, shortcut } : [];
    });
  }

  /** Gives the vertices after `from`, the goal last; or null. `state` is the start's on entry, the goal's on return. */
  search(from: Point2, state: Float32Array): Point2[] | null {
    const { vertices, open, area } = this;
    vertices.set(state, this.start * Vertex.Size);
    vertices[this.start * Vertex.Size + Vertex.X] = from[0] - area.west;
    vertices[this.start * Vertex.Size + Vertex.Y] = from[1] - area.south;
    open.push(this.start, 0);
    while (open.length > 0) {
      const slot = open.pop() as number;
      if (slot === this.arrival) return this.path(state);
      if (vertices[slot * Vertex.Size + Vertex.IsClosed]) continue;
      vertices[slot * Vertex.Size + Vertex.IsClosed] = 1;
      this.expand(slot);
    }
    return null;
  }

  private expand(slot: number): void {
    const { vertices, step, goal, area } = this;
    const x = vertices[slot * Vertex.Size + Vertex.X];
    const y = vertices[slot * Vertex.Size + Vertex.Y];
    const heading = vertices[slot * Vertex.Size + Vertex.Heading];
    if (heading < 0) for (let any = 0; any < HEADINGS; any++) this.stepToward(slot, x, y, any, 0);
    else
      for (const turn of this.turns)
        this.stepToward(slot, x, y, (heading + turn.headings) & (HEADINGS - 1), turn.shortcut);

    const dx = goal.x - area.west - x;
    const dy = goal.y - area.south - y;
    const distance = norm(dx, dy);
    if (distance > 3 * step) return;
    const cos =
      heading < 0 || distance === 0 ? 1 : (dx * DIRECTIONS[heading][0] + dy * DIRECTIONS[heading][1]) / distance;
    const setback = this.problem.limits.minRadius * Math.sqrt(Math.abs((1 - cos) / (1 + cos)));
    if (!(setback <= Math.min(step / 2, distance))) return;
    const arriving = Math.round((atan2(dy, dx) / (2 * Math.PI)) * HEADINGS) & (HEADINGS - 1);
    this.reach(slot, this.arrival, x + dx, y + dy, arriving, distance);
  }

  private stepToward(parent: number, fromX: number, fromY: number, heading: number, shortcut: number): void {
    const { step, area } = this;
    const x = fromX + step * DIRECTIONS[heading][0];
    const y = fromY + step * DIRECTIONS[heading][1];
    if (x < 0 || y < 0 || x > area.east - area.west || y > area.north - area.south) return;
    const cell = Math.floor(y / step) * this.columns + Math.floor(x / step);
    const slot = cell * SECTORS + Math.floor((heading * SECTORS) / HEADINGS);
    if (!this.vertices[slot * Vertex.Size + Vertex.IsClosed]) this.reach(parent, slot, x, y, heading, step - shortcut);
  }

  private reach(parent: number, slot: number, x: number, y: number, heading: number, run: number): void {
    const { vertices, costs, area, goal } = this;
    const from = parent * Vertex.Size;
    const to = slot * Vertex.Size;
    const known = vertices[to + Vertex.Estimate] || Number.POSITIVE_INFINITY;
    const distance = norm(goal.x - area.west - x, goal.y - area.south - y);
    const soFar = vertices[from + Vertex.Cost];
    if (soFar + costs.leastPerMeter * (run + distance) >= known) return;
    costs.road = vertices[from + Vertex.Road];
    costs.lowest = vertices[from + Vertex.Lowest];
    costs.highest = vertices[from + Vertex.Highest];
    costs.zoneRate = vertices[from + Vertex.ZoneRate];
    const fromX = area.west + vertices[from + Vertex.X];
    let cost = soFar + costs.take(fromX, area.south + vertices[from + Vertex.Y], area.west + x, area.south + y, run);
    if (heading !== vertices[from + Vertex.Heading]) cost += costs.perTurn * run;
    if (slot === this.arrival && !Number.isNaN(goal.z)) cost += costs.arriveAt(goal.z);
    // Of two paths into a cell, the longer is the better if it has made up more of a climb that both must make.
    const estimate = cost + costs.leastPerMeter * Math.max(distance, costs.runTo(goal.z));
    if (!(estimate < known)) return;
    vertices[to + Vertex.Estimate] = estimate;
    vertices[to + Vertex.X] = x;
    vertices[to + Vertex.Y] = y;
    vertices[to + Vertex.Road] = costs.road;
    vertices[to + Vertex.Lowest] = costs.lowest;
    vertices[to + Vertex.Highest] = costs.highest;
    vertices[to + Vertex.Cost] = cost;
    vertices[to + Vertex.ZoneRate] = costs.zoneRate;
    vertices[to + Vertex.Heading] = heading;
    vertices[to + Vertex.Parent] = parent;
    this.open.push(slot, estimate);
  }

  private path(state: Float32Array): Point2[] {
    const { vertices, area } = this;
    state.set(vertices.subarray(this.arrival * Vertex.Size));
    const path: Point2[] = [];
    for (let slot = this.arrival; slot !== this.start; slot = vertices[slot * Vertex.Size + Vertex.Parent])
      path.push([
        area.west + vertices[slot * Vertex.Size + Vertex.X],
        area.south + vertices[slot * Vertex.Size + Vertex.Y],
      ]);
    return path.reverse();
  }
}

/** The corridor's vertices between start and end, or null if none was found. Each search has about `cells` cells. */
export function findCorridor(
  kernel: PaperKernel,
  grid: Grid,
  settings: CorridorSettings,
  cells: number,
): Point2[] | null {
  const { problem } = kernel;
  const { start, end, via } = problem;
  const costs = new StepCost(kernel, grid, settings);
  const state = new Float32Array(Vertex.Size).fill(start[2], Vertex.Road, Vertex.Highest + 1);
  state[Vertex.Heading] = -1;
  let path: Point2[] = [[start[0], start[1]]];
  for (const [x, y, z = Number.NaN] of [...via.map(({ at }) => at), end]) {
    const from = path[path.length - 1];
    const further = new Leg(problem, grid, costs, from, { x, y, z }, cells).search(from, state);
    if (!further) return null;
    path = path.concat(further);
  }
  return path.slice(1, -1);
}
