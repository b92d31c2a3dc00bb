/** A road as its elements stand, in meters in the working frame: what a CAD file holds, and what any design comes to. */

export type Point2 = [x: number, y: number];
export type Point3 = [x: number, y: number, z: number];

/** A line, an arc or a clothoid. Curvature, positive to the left, changes evenly from one end to the other. */
export interface PlanElement {
  x: number;
  y: number;
  /** Radians counterclockwise from east. */
  heading: number;
  length: number;
  startCurvature: number;
  endCurvature: number;
}

/** A point of vertical intersection, whose parabola runs from `before` meters before it to `after` meters after. */
export interface ProfilePoint {
  station: number;
  elevation: number;
  before: number;
  after: number;
}

export const STRUCTURE_KINDS = ['bridge', 'tunnel'] as const;
export type StructureKind = (typeof STRUCTURE_KINDS)[number];

export interface Structure {
  kind: StructureKind;
  from: number;
  to: number;
}

/** Stations count from 0 at the start. */
export interface Geometry {
  elements: PlanElement[];
  /** The first and the last are the road's ends, which have no parabola. */
  profile: ProfilePoint[];
  structures: Structure[];
}
