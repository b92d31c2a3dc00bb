/** Finds the tiles that a road can touch. */

import type { AnyDesign } from '../design.js';
import type { Geometry } from '../geometry.js';
import { norm } from '../numbers.js';
import { greatestCurvature, pointsAlong } from '../plan-element.js';
import { atan2, cos, sin, tan } from '../portable-math.js';
import type { Box, Point2 } from '../problem.js';
import { type Grid, TILE_CELLS, tilesAcross, tilesUp } from './terrain.js';

const CIRCLE_CORNERS = 16;
/** Radians of an imported curve that one chord stands for. */
const CHORD_TURN = 0.1;

/** Andrew's monotone chain. */
function convexHull(points: Point2[]): Point2[] {
  const half = (sorted: Point2[]): Point2[] => {
    const chain: Point2[] = [];
    for (const c of sorted) {
      while (chain.length >= 2) {
        const [a, b] = chain.slice(-2);
        if ((b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])) break;
        chain.pop();
      }
      chain.push(c);
    }
    return chain;
  };
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...half(sorted), ...half(sorted.toReversed())];
}

/** A growing set of a grid's tiles. Every shape that is added is first grown by `margin` to each side. */
export class TileCover {
  private readonly found: Set<number> = new Set();

  constructor(
    private readonly grid: Grid,
    private readonly margin: number,
  ) {}

  get size(): number {
    return this.found.size;
  }

  tiles(): number[] {
    return [...this.found].sort((a, b) => a - b);
  }

  /** A tangent and the arcs at its ends lie within the hulls of three boxes in a row. */
  addBoxes(start: Point2, boxes: Box[], end: Point2): void {
    const corners = [
      [start],
      ...boxes.map(({ x, y }) => x.flatMap((east) => y.map((north): Point2 => [east, north]))),
      [end],
    ];
    for (let i = 0; i < Math.max(1, boxes.length); i++) this.addHull(corners.slice(i, i + 3).flat());
  }

  /** Everything within `radius` of the line through `points`. */
  addBand(points: Point2[], radius: number): void {
    for (let i = 1; i < points.length; i++) this.addAround([points[i - 1], points[i]], radius);
  }

  /** Everything within `radius` of the points, and of what lies between them. */
  addAround(points: Point2[], radius: number): void {
    const outer = radius / cos(Math.PI / CIRCLE_CORNERS);
    const around = ([x, y]: Point2): Point2[] =>
      Array.from({ length: CIRCLE_CORNERS }, (_, i) => {
        const angle = (2 * Math.PI * (i + 0.5)) / CIRCLE_CORNERS;
        return [x + outer * cos(angle), y + outer * sin(angle)];
      });
    this.addHull(convexHull(points).flatMap(around));
  }

  /** The legs, and for each curve the triangle between its ends and its intersection point. */
  addDesign(start: Point2, { points }: AnyDesign, end: Point2): void {
    const corners = [start, ...points.map(({ x, y }): Point2 => [x, y]), end];
    for (let i = 1; i < corners.length; i++) this.addHull([corners[i - 1], corners[i]]);
    points.forEach((point, i) => {
      const { x, y, radius } = point;
      const spiral = Math.abs((point as { spiral?: number }).spiral ?? 0);
      const legs = [corners[i], corners[i + 2]].map(([east, north]) => [east - x, north - y]);
      const between = atan2(legs[0][1], legs[0][0]) - atan2(legs[1][1], legs[1][0]);
      // Spirals move the arc inward by less than this, and start less than half their length before it would.
      const shift = spiral && (spiral * spiral) / (24 * radius);
      const setback = Math.abs((radius + shift) / tan(between / 2)) + spiral / 2;
      const ends = legs.map(([east, north]): Point2 => {
        const share = Math.min(1, setback / norm(east, north)) || 0;
        return [x + share * east, y + share * north];
      });
      this.addHull([[x, y], ...ends]);
    });
  }

  addGeometry({ elements }: Geometry): void {
    for (const element of elements) {
      const points = pointsAlong(element, Infinity, CHORD_TURN);
      const chord = element.length / (points.length - 1);
      this.addBand(points, (chord * chord * greatestCurvature(element)) / 8);
    }
  }

  private addHull(points: Point2[]): void {
    const { grid, margin } = this;
    const hull = convexHull(points);
    const [tileWidth, tileHeight, across] = [TILE_CELLS * grid.dx, TILE_CELLS * grid.dy, tilesAcross(grid)];
    const norths = hull.map(([, y]) => y - grid.south);
    const lastRow = Math.min(tilesUp(grid) - 1, (Math.max(...norths) + margin) / tileHeight);
    for (let row = Math.max(0, Math.floor((Math.min(...norths) - margin) / tileHeight)); row <= lastRow; row++) {
      // A convex shape's reach within a row of tiles is that of its edges, clipped to the row.
      const [low, high] = [row * tileHeight - margin, (row + 1) * tileHeight + margin];
      let [west, east] = [Infinity, -Infinity];
      for (let i = 1; i < hull.length; i++) {
        const [from, to] = [norths[i - 1], norths[i]];
        if (Math.max(from, to) < low || Math.min(from, to) > high) continue;
        const shares =
          from === to ? [0, 1] : [low, high].map((y) => Math.max(0, Math.min(1, (y - from) / (to - from))));
        for (const share of shares) {
          const x = hull[i - 1][0] + share * (hull[i][0] - hull[i - 1][0]) - grid.west;
          [west, east] = [Math.min(west, x), Math.max(east, x)];
        }
      }
      const last = Math.min(across - 1, (east + margin) / tileWidth);
      for (let column = Math.max(0, Math.floor((west - margin) / tileWidth)); column <= last; column++)
        this.found.add(row * across + column);
    }
  }
}
