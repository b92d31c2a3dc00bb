import type { Box, Point2 } from '../problem.js';

function widen(box: Box, coordinates: ArrayLike<number>): Box {
  for (let at = 0; at < coordinates.length; at++) {
    const range = at % 2 === 0 ? box.x : box.y;
    if (coordinates[at] < range[0]) range[0] = coordinates[at];
    if (coordinates[at] > range[1]) range[1] = coordinates[at];
  }
  return box;
}

/** The box around points given as x, y, x, y, …. NaN is passed over. */
export function boundsOf(coordinates: ArrayLike<number>): Box {
  return widen({ x: [Infinity, -Infinity], y: [Infinity, -Infinity] }, coordinates);
}

export function boundsOfRings(rings: Point2[][]): Box {
  const box = boundsOf([]);
  for (const ring of rings) for (const point of ring) widen(box, point);
  return box;
}

export function boxesMeet(a: Box, b: Box, margin: number = 0): boolean {
  return (
    a.x[0] <= b.x[1] + margin && b.x[0] <= a.x[1] + margin && a.y[0] <= b.y[1] + margin && b.y[0] <= a.y[1] + margin
  );
}
