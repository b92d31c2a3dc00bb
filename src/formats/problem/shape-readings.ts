/** The ways in which a layer's coordinates may be meant, and the shapes that each puts on the terrain. */
import type { Box, Point2 } from '../../shared/problem.js';
import { boundsOf, boundsOfRings, boxesMeet } from '../../shared/terrain/bounds.js';
import { type Conversion, conversionOf } from '../crs/conversion.js';
import { type Crs, type Transform, WGS84 } from '../crs/crs.js';
import { describeUnit, isAlike, METERS_PER } from '../crs/units.js';
import { fitsDegrees, unionOf } from '../terrain/extent.js';
import type { TerrainFile } from '../terrain/terrain-file.js';
import { MAX_COORDINATE } from './fields.js';

/** In degrees this is 50 km, and on a local grid it is smaller than any zone. */
const MAX_SPAN_IN_DEGREES = 0.5;
const MAX_WIDTH_IN_TERRAINS = 5;
const MAX_HINTING_SHAPES = 100;

/** A polygon's rings, one line, or one point. */
export type Shape = Point2[][];

export function isHeld([x, y]: Point2): boolean {
  return Math.max(Math.abs(x), Math.abs(y)) <= MAX_COORDINATE;
}

/** Null off the terrain. A shape that the terrain's projection cannot hold is far away too. */
export function placed(shape: Shape, transform: Transform | null | undefined, { extent }: TerrainFile): Shape | null {
  if (transform === null) return null;
  if (transform) {
    // Most of a region's file lies far off, which a shape's corners show without its every vertex.
    const { x, y } = boundsOfRings(shape);
    const corners = x.flatMap((east) => y.flatMap((north) => transform([east, north])));
    const box = boundsOf(corners);
    if (corners.every(Number.isFinite) && !boxesMeet(box, extent, box.x[1] - box.x[0] + box.y[1] - box.y[0]))
      return null;
  }
  const result = transform ? shape.map((path) => path.map(transform)) : shape;
  return boxesMeet(boundsOfRings(result), extent) && result.every((path) => path.every(isHeld)) ? result : null;
}

/** The shapes of one layer that lie on the terrain, if it is read in one CRS. */
class Reading {
  readonly shapes: Shape[] = [];
  readonly tags: unknown[] = [];
  /** Undefined if the coordinates are the terrain's already; null if nothing ties the two together. */
  readonly transform: Transform | null | undefined;
  readonly doubt: string | undefined;

  /** Coordinates are multiplied by `scale` first. */
  constructor(
    readonly from: Crs | null,
    { crs, extent }: TerrainFile,
    scale: number = 1,
  ) {
    const { toTerrain, doubt } = from && crs ? conversionOf(from, crs, extent) : ({} as Partial<Conversion>);
    const scaled: Transform = ([x, y]) => toTerrain?.([x * scale, y * scale]) ?? [x * scale, y * scale];
    this.transform = !crs && from?.metersPerUnit === null ? null : scale === 1 ? toTerrain : scaled;
    this.doubt = doubt;
  }
}

export class LayerShapes {
  readonly extent: Box = boundsOf([]);
  readonly first: Shape[] = [];
  stated: Reading;
  readonly inDrawingUnit: Reading | undefined;
  private inDegrees: Reading | undefined;

  constructor(
    from: Crs | null,
    private readonly mayBeDegrees: boolean,
    private readonly terrain: TerrainFile,
    drawingUnit?: number,
  ) {
    this.stated = new Reading(from, terrain);
    const usual = from ? from.metersPerUnit : terrain.unit;
    if (drawingUnit && usual && !isAlike(drawingUnit, usual))
      this.inDrawingUnit = new Reading(from, terrain, drawingUnit / usual);
  }

  /** Returns how many vertices were kept. */
  add(shape: Shape, tag?: unknown): number {
    const box = boundsOfRings(shape);
    for (const axis of ['x', 'y'] as const)
      this.extent[axis] = [Math.min(this.extent[axis][0], box[axis][0]), Math.max(this.extent[axis][1], box[axis][1])];
    if (this.first.length < MAX_HINTING_SHAPES) this.first.push(shape);
    if (this.mayBeDegrees && fitsDegrees(this.extent)) this.inDegrees ??= new Reading(WGS84, this.terrain);
    else this.inDegrees = undefined;
    let kept = 0;
    for (const reading of [this.stated, this.inDegrees, this.inDrawingUnit]) {
      const result = reading && placed(shape, reading.transform, this.terrain);
      if (!result) continue;
      reading.shapes.push(result);
      reading.tags.push(tag);
      kept = result.reduce((sum, path) => sum + path.length, 0);
    }
    return kept;
  }

  /** GeoJSON is in longitude and latitude by its standard, but is often saved in a project's own coordinates. */
  likelyReading(): Reading {
    if (!this.inDegrees) return this.stated;
    const width = widthOf(boundsOfRings(this.first[0]));
    // A point has no size to be judged by.
    const tiny = width === 0 ? this.inDegrees.shapes.length > 0 : width < MAX_SPAN_IN_DEGREES;
    return tiny || this.terrain.unit === null || this.stated.shapes.length === 0 ? this.inDegrees : this.stated;
  }
}

function widthOf({ x, y }: Box): number {
  return Math.max(x[1] - x[0], y[1] - y[0]);
}

/**
 * Decides whether the layers of a drawing are in the unit that it states, where that is not the unit of their CRS or of
 * the terrain. Gives a note on that.
 */
export function settleDrawingUnit(layers: LayerShapes[], unit: number, terrain: TerrainFile, key: string): string {
  const lands = (key: 'stated' | 'inDrawingUnit'): boolean => layers.some((layer) => layer[key]?.shapes.length);
  // Metric templates say millimeters, which would shrink a site that was drawn in meters to a speck by the origin.
  const fitsAsItIs =
    widthOf(unionOf(layers.map(({ extent }) => extent))) < MAX_WIDTH_IN_TERRAINS * widthOf(terrain.extent);
  const isOutranked = layers[0].stated.from !== null || (unit < METERS_PER.ft && fitsAsItIs);
  const isMeant = lands('inDrawingUnit') && !(lands('stated') && isOutranked);
  if (isMeant) for (const layer of layers) layer.stated = layer.inDrawingUnit as Reading;
  const outcome = isMeant
    ? `and is scaled from those. To take its numbers as they are, set ${key}.crs to none`
    : 'but fits the terrain without being scaled, and is read so';
  return `says that it is in ${describeUnit(unit)}, ${outcome}.`;
}
