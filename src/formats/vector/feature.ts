/** What a reader of one vector format gives: the file's features as they stand, one at a time. */
import type { Crs } from '../crs/crs.js';
import type { InputFile } from '../input-file.js';

export const VECTOR_FORMATS: string = 'GeoJSON, a shapefile, a GeoPackage, KML, KMZ or DXF';

/** x, y and z of each vertex in turn. z is NaN where the file has none. */
export type Path = ArrayLike<number>;

export interface Geometry {
  /** Each an outer ring and then its holes. */
  polygons: Path[][];
  lines: Path[];
  points: Path[];
  /** Whether the polygons are the faces of a surface. */
  areFaces?: boolean;
}

export interface Layer {
  name: string;
  /** The names of the folders around it, which pick it too. */
  within?: string[];
  /** Called later, so that the user can override a broken one. May throw a CrsError. */
  crs(): Crs | null;
  /** In a drawing, a closed line is how an area is drawn. */
  isDrawing?: boolean;
  /** Meters in the unit that a drawing states. Templates often leave a wrong one. */
  drawingUnit?: number;
  /** Folders and a drawing's layers are parts of one map; tables and shapefiles are each a data set of their own. */
  standsAlone?: boolean;
}

export interface Feature extends Geometry {
  layer: Layer;
  fields: Record<string, unknown>;
  /** On a drawing's layer that is frozen or off. */
  isHidden?: boolean;
  /** From a table of text, which has its own way of writing numbers. */
  row?: { line: number; numberIn(cell: string): number | undefined };
}

export type Visit = (feature: Feature) => void;
export type VectorReader = (
  file: InputFile,
  visit: Visit,
  notes: string[],
  isEarlier?: boolean,
) => void | Promise<void>;

export function emptyGeometry(): Geometry {
  return { polygons: [], lines: [], points: [] };
}

export function isClosed(path: Path): boolean {
  return path.length >= 12 && path[0] === path[path.length - 3] && path[1] === path[path.length - 2];
}

/** Undefined if the feature has no such field. */
export function fieldOf({ fields }: Feature, name: string): unknown {
  if (Object.hasOwn(fields, name)) return fields[name];
  return Object.entries(fields).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}
