import { polylineStations } from '../../formats/export/stations.js';
import type { Figures } from '../../shared/design.js';
import { clamp } from '../../shared/numbers.js';
import type { Point2, Point3 } from '../../shared/problem.js';
import type { RoadDrawing, Station } from '../../shared/road/drawing.js';
import type { Extent } from '../contents.js';

/** A cross-section placed on the map: the left slope's end, the roadbed's two edges, the right slope's end. */
export type Slice = [Point3, Point3, Point3, Point3];

/** A piece of the works between two slices. */
export interface Facet {
  kind: 'cut' | 'fill' | 'roadbed';
  corners: Point3[];
}

const OUTLINE_STATIONS = 600;

/** The point `offset` meters to the right of a station. */
export function besideRoad({ x, y, heading }: Station, offset: number): Point2 {
  return [x + offset * Math.sin(heading), y - offset * Math.cos(heading)];
}

/** One design, with what several views need of it worked out once. */
export class Road {
  readonly planLength: number;
  /** Follows the whole road closely. */
  readonly outline: Station[];
  private readonly slices: Map<number, Slice> = new Map();

  constructor(
    readonly index: number,
    readonly figures: Figures,
    readonly drawing: RoadDrawing,
    private readonly width: number,
  ) {
    this.planLength = drawing.alignment.planLength;
    this.outline = drawing.stationsAt(polylineStations(drawing.alignment, this.planLength / OUTLINE_STATIONS));
  }

  at(station: number): Station {
    return this.drawing.stationsAt([clamp(station, 0, this.planLength)])[0];
  }

  /** Where the section is largest: the first thing that a reader wants to see. */
  heaviestStation(): number {
    const area = ({ cutArea, fillArea }: Station): number => cutArea + fillArea || 0;
    return this.outline.reduce((best, next) => (area(next) > area(best) ? next : best)).station;
  }

  stationNearest([x, y]: Point2): number {
    let [nearest, least] = [0, Number.POSITIVE_INFINITY];
    for (let i = 1; i < this.outline.length; i++) {
      const [from, to] = [this.outline[i - 1], this.outline[i]];
      const [dx, dy] = [to.x - from.x, to.y - from.y];
      const share = clamp(((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy) || 0, 0, 1);
      const distance = Math.hypot(from.x + share * dx - x, from.y + share * dy - y);
      if (distance < least) [nearest, least] = [from.station + share * (to.station - from.station), distance];
    }
    return nearest;
  }

  /** The roadbed and its slopes within `window`, in pieces about `spacing` meters long. */
  facets(window: Extent, spacing: number): Facet[] {
    // A power of two, so that slices are used again as the view zooms.
    const step = 2 ** Math.max(0, Math.round(Math.log2(spacing)));
    const pieces = new Set<number>();
    for (let i = 1; i < this.outline.length; i++) {
      const [from, to] = [this.outline[i - 1], this.outline[i]];
      if (Math.max(from.x, to.x) < window.west || Math.min(from.x, to.x) > window.east) continue;
      if (Math.max(from.y, to.y) < window.south || Math.min(from.y, to.y) > window.north) continue;
      for (let piece = Math.floor(from.station / step); piece * step < to.station; piece++) pieces.add(piece);
    }
    const stations = [...new Set([...pieces].flatMap((piece) => [piece, piece + 1]))].map((piece) => piece * step);
    this.cutSlices(stations.filter((station) => !this.slices.has(station)));
    return [...pieces].flatMap((piece) => {
      const [back, front] = [piece, piece + 1].map((end) => this.slices.get(end * step) as Slice);
      const facet = (kind: Facet['kind'], i: number): Facet => ({
        kind,
        corners: [back[i], back[i + 1], front[i + 1], front[i]],
      });
      const slope = (end: number): Facet['kind'] =>
        back[end][2] + front[end][2] > back[1][2] + front[1][2] ? 'cut' : 'fill';
      return [facet(slope(0), 0), facet(slope(3), 2), facet('roadbed', 1)];
    });
  }

  private cutSlices(stations: number[]): void {
    this.drawing.stationsAt(stations.map((station) => Math.min(station, this.planLength))).forEach((center, i) => {
      const { template } = this.drawing.crossSectionAt(center.station);
      const place = ([offset, z]: Point2): Point3 => [...besideRoad(center, offset), z];
      const edge = (side: number): Point2 => [(side * this.width) / 2, center.road];
      const end = (point: Point2 | undefined, side: number): Point2 =>
        point?.every(Number.isFinite) ? point : edge(side);
      const points = [end(template[0], -1), edge(-1), edge(1), end(template.at(-1), 1)];
      this.slices.set(stations[i], points.map(place) as Slice);
    });
  }
}
