/** Keeps the arcs of a compound curve touching through an edit, which no hand could do to a millimeter. */

import { range } from 'd3-array';
import type { StandardDesign } from '../../../shared/design.js';
import type { Problem } from '../../../shared/problem.js';
import { SAME_LENGTH } from '../../../shared/road/kernel-enums.js';

type Points = StandardDesign['points'];

/** Between a point and the next. The two ratios are those of each arc's setback to its radius. */
interface Leg {
  length: number;
  ratios: [behind: number, ahead: number];
  mayTouch: boolean;
}

function legsOf({ start, end }: Problem, points: Points): Leg[] {
  const corners = [start, ...points.map(({ x, y }) => [x, y]), end];
  const ways = corners.slice(1).map(([x, y], i) => [x - corners[i][0], y - corners[i][1]]);
  const turns = points.map((_, i) => {
    const [[ax, ay], [bx, by]] = [ways[i], ways[i + 1]];
    return Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  });
  return points.slice(1).map((next, i) => ({
    length: Math.hypot(...ways[i + 1]),
    ratios: [Math.tan(Math.abs(turns[i]) / 2), Math.tan(Math.abs(turns[i + 1]) / 2)],
    mayTouch: turns[i] * turns[i + 1] > 0 && points[i].spiral + next.spiral === 0,
  }));
}

/** The points whose arcs touch the next one's. Radii too unlike count too, so that a typed one can be typed back. */
export function jointsOf(problem: Problem, points: Points): number[] {
  return legsOf(problem, points).flatMap(({ length, ratios: [behind, ahead], mayTouch }, i) =>
    mayTouch && Math.abs(length - behind * points[i].radius - ahead * points[i + 1].radius) < SAME_LENGTH ? i : [],
  );
}

/** The points of each compound curve. It ends at a joint whose arcs can touch no longer. */
function curvesOf(legs: Leg[], joints: number[]): number[][] {
  const isJoint = (i: number): boolean => joints.includes(i) && legs[i].mayTouch;
  return range(legs.length)
    .filter((first) => isJoint(first) && !isJoint(first - 1))
    .map((first) => {
      let last = first;
      while (isJoint(last)) last++;
      return range(first, last + 1);
    });
}

/** One radius decides all the others. If it leaves one of them no room, the points stay as they are. */
function touchingFrom(legs: Leg[], points: Points, curve: number[], index: number, radius: number): Points {
  const radii = points.map((point) => point.radius).with(index, radius);
  for (const i of curve.filter((i) => i > index)) {
    const { length, ratios } = legs[i - 1];
    radii[i] = (length - ratios[0] * radii[i - 1]) / ratios[1];
  }
  for (const i of curve.filter((i) => i < index).reverse()) {
    const { length, ratios } = legs[i];
    radii[i] = (length - ratios[1] * radii[i + 1]) / ratios[0];
  }
  return curve.every((i) => radii[i] > 0) ? points.map((point, i) => ({ ...point, radius: radii[i] })) : points;
}

/** The radius at `index` stays, and the rest of its compound curve follows. */
export function touchingAfterRadius(problem: Problem, points: Points, joints: number[], index: number): Points {
  const legs = legsOf(problem, points);
  const curve = curvesOf(legs, joints).find((each) => each.includes(index));
  return curve ? touchingFrom(legs, points, curve, index, points[index].radius) : points;
}

/** A compound curve with one of the `turned` points keeps the ratio of its first two radii. */
export function touchingAfterMove(problem: Problem, points: Points, joints: number[], turned: number[]): Points {
  const legs = legsOf(problem, points);
  return curvesOf(legs, joints)
    .filter((curve) => curve.some((i) => turned.includes(i)))
    .reduce((fitted, curve) => {
      const [first, second] = curve;
      const { length, ratios } = legs[first];
      const ratio = points[second].radius / points[first].radius;
      return touchingFrom(legs, fitted, curve, first, length / (ratios[0] + ratio * ratios[1]));
    }, points);
}
