/** A surface from a drawing's faces. */
import type { Path } from '../vector/feature.js';
import { PointsBuilder } from './points-builder.js';
import type { Mesh } from './source.js';

/** Twice the signed area in plan. */
function doubleArea([a, b, c]: number[][]): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
}

/** Each as three corners. They fan out from the first corner, or from one that points inward. Walls give none. */
export function trianglesOf(face: Path): number[][][] {
  const corners: number[][] = [];
  for (let at = 0; at < face.length; at += 3) corners.push([face[at], face[at + 1], face[at + 2]]);
  const corner = (i: number): number[] => corners[i % corners.length];
  const fanFrom = (first: number): number[][][] =>
    corners.slice(2).map((_, i) => [first, first + i + 1, first + i + 2].map(corner));
  const area = fanFrom(0).reduce((sum, triangle) => sum + doubleArea(triangle), 0);
  const beforeInward = corners.findIndex((_, i) => area * doubleArea([i, i + 1, i + 2].map(corner)) < 0);
  return fanFrom(beforeInward + 1).filter((triangle) => Math.abs(doubleArea(triangle)) > 0);
}

/** Later triangles cover earlier ones, so the lowest come first: a solid's base must not hide its top. */
export function meshOfTriangles(triangles: number[][][]): Mesh {
  const builder = new PointsBuilder();
  const indices = new Map<string, number>();
  const indexOf = (corner: number[]): number => {
    const key = corner.join();
    if (!indices.has(key)) {
      indices.set(key, builder.count);
      builder.add(corner, false);
    }
    return indices.get(key) as number;
  };
  const heightOf = ([a, b, c]: number[][]): number => a[2] + b[2] + c[2];
  const corners = Uint32Array.from(triangles.toSorted((a, b) => heightOf(a) - heightOf(b)).flat(), indexOf);
  const { positions, heights } = builder.points();
  return { kind: 'mesh', positions, heights, triangles: corners };
}
