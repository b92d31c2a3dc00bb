/** Places the names of points in a plot, so that none covers another, nor its point if that can be helped. */
import type { Point2 } from '../../shared/problem.js';

/** In pixels. */
export const LETTER_WIDTH: number = 7.2;
const [LINE_HEIGHT, BESIDE, ABOVE, BELOW, MARK_RADIUS] = [14, 11, 9, 19, 8];

export interface PointLabel {
  at: Point2;
  text: string;
  /** It is left out, and not moved, if its usual place is taken. */
  isOptional?: boolean;
}

/** `x` and `y` are where the text's baseline starts. */
export interface TextBox {
  x: number;
  y: number;
  width: number;
}

function overlap(a: TextBox, b: TextBox): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < LINE_HEIGHT;
}

function covers({ x, y, width }: TextBox, [px, py]: Point2): boolean {
  return px > x - MARK_RADIUS && px < x + width + MARK_RADIUS && py > y - ABOVE - MARK_RADIUS && py < y + MARK_RADIUS;
}

/** The best first. A front falls to the right, so that above right and below left of it are clear. */
function placesFor({ at: [x, y], text }: PointLabel, frame: Point2): TextBox[] {
  const width = LETTER_WIDTH * text.length;
  const [right, left] = [x + BESIDE, Math.max(0, x - 2 - width)];
  const [above, below] = [y < ABOVE + LINE_HEIGHT ? y + 4 : y - ABOVE, y + BELOW];
  const corners = [0, LINE_HEIGHT, 2 * LINE_HEIGHT].flatMap((further) => [
    { x: right, y: above - further, width },
    { x: left, y: below + further, width },
    { x: left, y: y - ABOVE - further, width },
    { x: right, y: below + further, width },
  ]);
  const inFrame = corners.filter(({ x, y }) => x + width <= frame[0] && y >= ABOVE && y < frame[1]);
  return inFrame.length > 0 ? inFrame : corners;
}

/** More names than this would hide the map, so none of that kind is shown until it is zoomed. */
const MOST_NAMES = 80;

export function ifFew<Label>(labels: Label[]): Label[] {
  return labels.length > MOST_NAMES ? [] : labels;
}

/** For a map with any number of names: each takes the first free one of its places, or is left out. */
export function labelsThatFit<Label extends PointLabel>(
  labels: Label[],
  frame: Point2,
  reserved: TextBox[] = [],
): (Label & TextBox)[] {
  const placed: (Label & TextBox)[] = [];
  for (const label of labels) {
    const nearest = placesFor(label, frame).slice(0, 4);
    const free = nearest.find((place) => ![reserved, placed].some((boxes) => boxes.some((box) => overlap(place, box))));
    if (free) placed.push({ ...label, ...free });
  }
  return placed;
}

/** An earlier label has the first choice. `frame` is the plot's width and height. */
export function placeLabels<Label extends PointLabel>(labels: Label[], frame: Point2): (Label & TextBox)[] {
  const placed: (Label & TextBox)[] = [];
  for (const label of labels) {
    const places = placesFor(label, frame);
    const marks = labels.filter((other) => other !== label && !other.isOptional).map(({ at }) => at);
    const apart = places.filter((place) => !placed.some((taken) => overlap(place, taken)));
    const free = apart.find((place) => !marks.some((mark) => covers(place, mark))) ?? apart[0];
    const isNamed = placed.some(({ at }) => Math.hypot(at[0] - label.at[0], at[1] - label.at[1]) < 1);
    if (!label.isOptional || (free === places[0] && !isNamed)) placed.push({ ...label, ...(free ?? places[0]) });
  }
  return placed;
}
