import { norm } from './numbers.js';
import type { Point2, Polygon } from './problem.js';

export function inRing(ring: Point2[], [x, y]: Point2): boolean {
  let inside = false;
  for (let i = 0, j = ring.length - 1; i < ring.length; j = i++) {
    const [a, b] = [ring[i], ring[j]];
    if (a[1] > y !== b[1] > y && x < a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1])) inside = !inside;
  }
  return inside;
}

/** How far inside the polygon a point is; 0 outside it and in its holes. */
export function depthIn(polygon: Polygon, point: Point2): number {
  if (!polygon.every((ring, i) => inRing(ring, point) === (i === 0))) return 0;
  return distanceToEdge(polygon, point);
}

export function distanceToEdge(polygon: Polygon, point: Point2): number {
  let depth = Infinity;
  for (const ring of polygon) {
    for (let i = 0, j = ring.length - 1; i < ring.length; j = i++) {
      const [dx, dy] = [ring[i][0] - ring[j][0], ring[i][1] - ring[j][1]];
      const [x, y] = [point[0] - ring[j][0], point[1] - ring[j][1]];
      const share = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy))) || 0;
      depth = Math.min(depth, norm(x - share * dx, y - share * dy));
    }
  }
  return depth;
}
