import type { Point2 } from '../shared/problem.js';
import type { Alignment } from '../shared/road/drawing.js';

/** The centerline as a polyline with corners at most `spacing` meters and `turn` radians apart. */
export function planPath({ elements }: Alignment, spacing: number, turn: number): Point2[] {
  const path: Point2[] = [elements[0].start];
  for (const element of elements) {
    const [x, y] = element.start;
    const steps = Math.ceil(
      Math.max(element.length / spacing, element.kind === 'arc' ? Math.abs(element.turn) / turn : 1),
    );
    for (let step = 1; step <= steps; step++) {
      const share = step / steps;
      if (element.kind === 'tangent') {
        path.push([x + share * (element.end[0] - x), y + share * (element.end[1] - y)]);
        continue;
      }
      const [cx, cy] = element.center;
      const angle = Math.atan2(y - cy, x - cx) + share * element.turn;
      path.push([cx + element.radius * Math.cos(angle), cy + element.radius * Math.sin(angle)]);
    }
  }
  return path;
}
