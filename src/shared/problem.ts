/** A problem as the model sees it: defaults filled in, everything in meters, in the working frame. */

export type Point2 = [x: number, y: number];
export type Point3 = [x: number, y: number, z: number];

export const MAX_POINTS: number = 2000;
export const MAX_SEGMENTS_PER_TANGENT: number = 1000;
/** The most elevation nodes that one road may have. */
export const MAX_NODES: number = 20_000;

export interface Box {
  x: [low: number, high: number];
  y: [low: number, high: number];
}

export interface Limits {
  maxGradePercent: number;
  minRadius: number;
  maxRadius: number;
  maxOffset: number;
  /** Meters of vertical curve per percent of grade change; 0 for none. */
  crestK: number;
  sagK: number;
}

export interface Section {
  model: 'ground' | 'centerline';
  width: number;
  cutSlope: number;
  fillSlope: number;
  maxReach: number;
}

export interface Costs {
  cut: number;
  fill: number;
  waste: number;
  borrow: number;
  length: number;
  shrinkage: number;
  haul: number;
  wall: number;
}

/** The outer ring, then the holes. A ring's last corner joins its first, and is not repeated. */
export type Polygon = Point2[][];

export interface Zone {
  /** How messages and drawings name the zone. */
  name: string;
  polygons: Polygon[];
  avoid: boolean;
  costPerMeter?: number;
  cutCost?: number;
  cutSlope?: number;
  fillSlope?: number;
}

export interface Via {
  at: Point2 | Point3;
  within: number;
}

export interface Problem {
  start: Point3;
  end: Point3;
  /** A box for each point, or only their number, or null to let the search choose. */
  intersectionPoints: Box[] | number | null;
  /** Without boxes: how wide a band around the line from start to end, through the via points, is searched. */
  corridorWidth: number;
  segmentsPerTangent: number;
  limits: Limits;
  section: Section;
  costs: Costs;
  zones: Zone[];
  via: Via[];
}

export function boxesOf(problem: Problem): Box[] | null {
  return Array.isArray(problem.intersectionPoints) ? problem.intersectionPoints : null;
}

export function elevationCount(points: number, segmentsPerTangent: number): number {
  return (points + 1) * (segmentsPerTangent + 1) - 2;
}
