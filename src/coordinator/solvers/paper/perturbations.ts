/** Large changes that start a chain in another valley. The plans that they give are often infeasible until repaired. */
import { clamp, norm } from '../../../shared/numbers.js';
import type { Box, Problem } from '../../../shared/problem.js';
import type { Random } from '../../../shared/random.js';

function nearestPoint(plan: Float64Array, x: number, y: number): number {
  let nearest = 0;
  for (let at = 3; at < plan.length; at += 3)
    if (norm(plan[at] - x, plan[at + 1] - y) < norm(plan[nearest] - x, plan[nearest + 1] - y)) nearest = at;
  return nearest;
}

/** A run of up to `length` points, which may be cut short by an end so that every point is as likely. */
function drawRun(points: number, length: number, random: Random): [first: number, end: number] {
  const first = random.below(points + length - 1) - length + 1;
  return [Math.max(first, 0), Math.min(first + length, points)];
}

/** A plan with one stretch taken from another. With `keepsCount` the points pair up by number, else by position. */
export function splice(host: Float64Array, donor: Float64Array, keepsCount: boolean, random: Random): Float64Array {
  const points = host.length / 3;
  if (points === 0 || donor.length === 0) return host;
  const length = Math.ceil(random.scaleBetween(1, Math.max(0.7 * points, 1.5)));
  const [from, to] = drawRun(points, length, random).map((point) => 3 * point);
  const donorFrom = keepsCount || from === 0 ? from : nearestPoint(donor, host[from], host[from + 1]);
  const matchingEnd = to === host.length ? donor.length : nearestPoint(donor, host[to - 3], host[to - 2]) + 3;
  const donorTo = keepsCount ? to : matchingEnd;
  if (donorTo <= donorFrom) return host;
  return Float64Array.from([...host.subarray(0, from), ...donor.subarray(donorFrom, donorTo), ...host.subarray(to)]);
}

/** A plan with a run of points thrown somewhere else in their boxes, each near the last. */
export function scatter(plan: Float64Array, boxes: Box[], random: Random): Float64Array {
  const scattered = plan.slice();
  const [first, end] = drawRun(boxes.length, 2 + random.below(5), random);
  let [u, v] = [random.uniform(), random.uniform()];
  for (let point = first; point < end; point++) {
    const { x, y } = boxes[point];
    [u, v] = [clamp(u + 0.2 * random.bell(), 0, 1), clamp(v + 0.2 * random.bell(), 0, 1)];
    scattered.set([x[0] + u * (x[1] - x[0]), y[0] + v * (y[1] - y[0])], 3 * point);
  }
  return scattered;
}

/** A plan with a run of points drawn toward their chord, and then bowed to one side or both. */
export function redraw(plan: Float64Array, { start, end }: Problem, random: Random): Float64Array {
  const points = plan.length / 3;
  const length = Math.min(Math.ceil(random.scaleBetween(2, 30)), points);
  const first = clamp(random.below(points + length) - length, 0, points - length);
  const [x0, y0] = first > 0 ? plan.subarray(3 * first - 3) : start;
  const [x1, y1] = first + length < points ? plan.subarray(3 * (first + length)) : end;
  const kept = random.uniform() < 0.5 ? 0 : random.uniform();
  const [bow, twist] = [random.bell(), random.bell()].map((draw) => draw * random.scaleBetween(0.02, 0.25));
  const redrawn = plan.slice();
  for (let point = first; point < first + length; point++) {
    const share = (point - first + 1) / (length + 1);
    const left = 4 * share * (1 - share) * (bow + twist * (2 * share - 1));
    const x = x0 + share * (x1 - x0) - left * (y1 - y0);
    const y = y0 + share * (y1 - y0) + left * (x1 - x0);
    redrawn.set([x + kept * (plan[3 * point] - x), y + kept * (plan[3 * point + 1] - y)], 3 * point);
  }
  return redrawn;
}
