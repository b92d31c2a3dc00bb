/** Reads an alignment's station equations, and finds out which kind of station its profile is written in. */

import {
  drawnIn,
  drawnStation,
  internalIn,
  placesOf,
  ROUNDING,
  type Stationing,
} from '../../shared/alignment/stationing.js';
import { childrenOf, type XmlNode } from './document.js';
import { lengthIn, type Reading, writtenStation } from './reading.js';

const MAX_EQUATIONS = 1000;

/** `first` is the station of the start. */
export function readStationing(alignment: XmlNode, first: number, reading: Reading): Stationing {
  const nodes = childrenOf(alignment, 'StaEquation');
  if (nodes.length > MAX_EQUATIONS)
    reading.fail(`it has ${nodes.length} station equations; the limit is ${MAX_EQUATIONS}.`);
  const equations = nodes.map((node, i) => {
    const owner = `station equation ${i + 1}`;
    const [stated, back, ahead] = ['staInternal', 'staBack', 'staAhead'].map((name) =>
      lengthIn(node, name, owner, reading),
    );
    const direction = node.attributes.staIncrement === 'decreasing' ? -1 : 1;
    return { owner, stated, back, direction, ahead: ahead ?? reading.fail(`${owner} has no staAhead.`) };
  });
  if (equations.every(({ stated }) => stated !== undefined))
    equations.sort((a, b) => Number(a.stated) - Number(b.stated));

  const stationing: Stationing = [{ internal: first, ahead: first, direction: 1 }];
  for (const { owner, stated, back, ahead, direction } of equations) {
    const before = stationing[stationing.length - 1];
    const byBack = back === undefined ? undefined : internalIn(before, back);
    const agrees = (station: number): boolean => byBack !== undefined && Math.abs(station - byBack) <= ROUNDING;
    // Some programs count staInternal from 0, whatever the first station is.
    const internal =
      (stated === undefined || agrees(stated + first) ? byBack : stated) ??
      reading.fail(`${owner} has no staInternal or staBack.`);
    if (back !== undefined && !agrees(internal))
      reading.notes.push(
        `${owner} has staBack ${writtenStation(back, reading)}, but its staInternal puts it at station ` +
          `${writtenStation(drawnIn(before, internal), reading)}, which is taken.`,
      );
    if (internal < before.internal - ROUNDING && stationing.length > 1)
      reading.fail(`${owner} lies before the equation that it follows.`);
    if (internal <= before.internal + ROUNDING) stationing.pop();
    stationing.push({ internal, ahead, direction });
  }
  return stationing;
}

/**
 * The internal stations of things that follow one another along `plan`, from their stations on the drawings. Null if
 * they cannot be such stations.
 */
export function placedInOrder(drawn: number[], plan: number[], owner: string, reading: Reading): number[] | null {
  const choices = drawn.map((station) => placesOf(reading.stationing, station, plan).map(({ internal }) => internal));
  // A station that could be an end of the road is that end.
  if (choices[0]?.[0] <= plan[0] + ROUNDING) choices[0].splice(1);
  const last = choices[choices.length - 1];
  if (Number(last?.at(-1)) >= plan[1] - ROUNDING) last.splice(0, last.length - 1);
  let [low, high] = plan;
  const earliest = choices.map((places) => (low = places.find((place) => place >= low) ?? Number.NaN));
  const latest = choices.toReversed().map((places) => (high = places.findLast((place) => place <= high) ?? Number.NaN));
  if (Number.isNaN(low)) return null;
  const open = latest.reverse().findIndex((place, i) => place - earliest[i] > 2 * ROUNDING);
  if (open >= 0)
    reading.fail(
      `the stations of ${owner} follow the station equations, and station ${writtenStation(drawn[open], reading)} ` +
        'occurs twice on the road. Export it with internal stations, which count on unbroken.',
    );
  return earliest;
}

/**
 * LandXML asks for internal stations, but some programs write those of the drawings. That shows where they run
 * backward, or suit the end of the plan better. Gives the internal stations of such a profile, and null for any other.
 */
export function equatedProfile(written: number[], plan: number[], reading: Reading): number[] | null {
  const [end, drawnEnd] = [written[written.length - 1], drawnStation(reading.stationing, plan[1], 'back')];
  const [overshoot, miss] = [end - plan[1], Math.abs(end - drawnEnd)];
  const runsBackward = written.some((station, i) => station < written[i - 1]);
  const suitsDrawings = Math.abs(overshoot) > ROUNDING && miss < Math.max(ROUNDING, overshoot);
  const hasEquations = reading.stationing.some(({ internal, ahead, direction }) => internal !== ahead || direction < 0);
  return hasEquations && (runsBackward || suitsDrawings) ? placedInOrder(written, plan, 'its profile', reading) : null;
}
