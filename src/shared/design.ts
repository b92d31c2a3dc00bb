export interface IntersectionPoint {
  x: number;
  y: number;
  radius: number;
}

/** A road, in meters in the working frame. */
export interface Design {
  points: IntersectionPoint[];
  elevations: number[];
}

export type LimitName =
  'box' | 'radius' | 'overlap' | 'grade' | 'offset' | 'terrain' | 'verticalCurve' | 'zone' | 'via';

export interface Violation {
  limit: LimitName;
  /** Plan distance from the start, in meters. */
  station: number;
  /** Meters by which the limit is missed. */
  amount: number;
}

/** The items that add up to the earthwork cost. */
export interface CostItems {
  cut: number;
  fill: number;
  waste: number;
  borrow: number;
  haul: number;
  wall: number;
  zones: number;
}

export interface Figures {
  /** Volumes, in m³. Waste and borrow are measured as cut. */
  cut: number;
  fill: number;
  waste: number;
  borrow: number;
  /** In m³·km. */
  haul: number;
  /** In m². */
  wall: number;
  /** Along the road in three dimensions, in meters. */
  length: number;
  earthworkCost: number;
  utilityCost: number;
  costs: CostItems;
  steepestGradePercent: number;
  /** Null for a road that never turns. */
  smallestRadius: number | null;
  /** On the centerline, in meters. */
  deepestCut: number;
  highestFill: number;
}

interface Verdict {
  feasible: boolean;
  violations: Violation[];
}

export type PricedDesign = Design & Figures & Verdict;

/** Figures are null where the `overlap` or the `terrain` limit is broken. */
export type EvaluatedDesign = Design & { [Name in keyof Figures]: Figures[Name] | null } & Verdict;
