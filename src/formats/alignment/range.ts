/** The part of an alignment that `from` and `to` pick, as stations on the drawings. */

import { areOnePlace, drawnIn, placesOf, ROUNDING } from '../../shared/alignment/stationing.js';
import type { ProfilePoint } from '../../shared/geometry.js';
import { ownStation, type Reading, writtenStation } from './reading.js';

/** In the file's unit. A region is needed only for a station that occurs twice. */
export interface RangeChoice {
  from?: number;
  to?: number;
  fromRegion?: number;
  toRegion?: number;
}

export function rangeText([from, to]: number[], reading: Reading): string {
  return `${ownStation(from, reading)} to ${ownStation(to, reading, 'back')}`;
}

/** Empty for a road with no station equation. */
function regionsText([first, last]: number[], reading: Reading): string {
  const { stationing } = reading;
  const regions = stationing.flatMap((region, i) => {
    const ends = [Math.max(region.internal, first), Math.min(stationing[i + 1]?.internal ?? last, last)];
    const [from, to] = ends.map((end) => writtenStation(drawnIn(region, end), reading));
    return ends[0] < ends[1] ? [`${from} to ${to} in region ${i + 1}`] : [];
  });
  return stationing.length > 1 ? ` By its station equations, it has the stations ${regions.join(', ')}.` : '';
}

/**
 * The internal station that a key such as `baseline.from` gives, between two others. `spans` says what a road with no
 * station equation has.
 */
export function stationOf(
  key: string,
  given: number,
  wanted: number | undefined,
  range: number[],
  spans: string,
  reading: Reading,
): number {
  const regions = regionsText(range, reading);
  const found = placesOf(reading.stationing, given * reading.unit, range);
  const places = found.filter(({ region }) => region === (wanted ?? region));
  if (areOnePlace(places)) return places[0].internal;
  const subject = `${key} is ${given}`;
  if (places.length > 1)
    reading.fail(
      `${subject}, which occurs more than once. Set ${key}Region to ` +
        `${places.map(({ region }) => region).join(' or ')}.${regions}`,
    );
  if (found.length > 0) reading.fail(`${subject}, which is not in region ${wanted}.${regions}`);
  return reading.fail(regions ? `${subject}, which is not on the road.${regions}` : `${subject}, but ${spans}.`);
}

/** `plan` and the result are pairs of internal stations. */
export function rangeOf(plan: number[], profile: ProfilePoint[], choice: RangeChoice, reading: Reading): number[] {
  const graded = [profile[0].station, profile[profile.length - 1].station];
  const low = graded[0] > plan[0] + ROUNDING ? graded[0] : plan[0];
  const high = graded[1] < plan[1] - ROUNDING ? graded[1] : plan[1];
  const spans = `its plan runs from station ${rangeText(plan, reading)}, and its profile from ${rangeText(graded, reading)}`;
  if (high - low < ROUNDING) reading.fail(`${spans}, so no part of it has both.`);
  const regions = regionsText([low, high], reading);
  const range = (['from', 'to'] as const).map((key, i) => {
    const [given, wanted] = [choice[key], choice[`${key}Region`]];
    if (given === undefined && wanted !== undefined) reading.fail(`baseline.${key}Region needs baseline.${key}.`);
    return given === undefined
      ? [low, high][i]
      : stationOf(`baseline.${key}`, given, wanted, [low, high], spans, reading);
  });
  if (range[1] - range[0] < ROUNDING)
    reading.fail(
      `baseline.from and baseline.to give stations ${rangeText(range, reading)}, but the first must ` +
        (regions ? `come first along the road.${regions}` : 'be the lower.'),
    );
  if ((choice.from === undefined && low > plan[0]) || (choice.to === undefined && high < plan[1]))
    reading.notes.push(`${spans}, so only stations ${rangeText(range, reading)} are read.`);
  return range;
}
