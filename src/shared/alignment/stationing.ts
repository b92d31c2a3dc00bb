/**
 * Station equations. An internal station counts on unbroken from the start. The stations on the drawings jump at each
 * equation, so that some are left out and some occur twice. All are in meters here.
 */

/** Stations that are meant to be the same may differ by this much, from rounding. */
export const ROUNDING: number = 0.01;

/** The part of a road from one equation to the next. The first and the last go on past the road's ends. */
export interface Region {
  /** The internal station at which it begins, and the drawings' station there. */
  internal: number;
  ahead: number;
  /** -1 where the drawings' stations count down. */
  direction: number;
}

export type Stationing = Region[];

export interface Place {
  internal: number;
  /** Counted from 1. */
  region: number;
}

export function drawnIn({ internal: start, ahead, direction }: Region, internal: number): number {
  return ahead + direction * (internal - start);
}

export function internalIn({ internal, ahead, direction }: Region, drawn: number): number {
  return internal + direction * (drawn - ahead);
}

/** At an equation, the station ahead, unless it is the `back` one that is wanted. */
export function drawnStation(stationing: Stationing, internal: number, side: 'ahead' | 'back' = 'ahead'): number {
  const reach = internal + (side === 'ahead' ? 1e-6 : -1e-6);
  return drawnIn(stationing.findLast((region) => region.internal <= reach) ?? stationing[0], internal);
}

/** Each place between two internal stations that has this station on the drawings, in order along the road. */
export function placesOf(stationing: Stationing, drawn: number, [first, last]: number[]): Place[] {
  return stationing.flatMap((region, i) => {
    const internal = internalIn(region, drawn);
    const low = Math.max(first, i === 0 ? first : region.internal);
    const high = Math.min(last, stationing[i + 1]?.internal ?? last);
    const holds = low <= high && internal >= low - ROUNDING && internal <= high + ROUNDING;
    return holds ? [{ internal: Math.min(Math.max(internal, low), high), region: i + 1 }] : [];
  });
}

export function areOnePlace(places: Place[]): boolean {
  return places.length > 0 && places[places.length - 1].internal - places[0].internal <= 2 * ROUNDING;
}

/** That of a road whose stations count from 0 at its start. */
export const UNBROKEN: Stationing = [{ internal: 0, ahead: 0, direction: 1 }];

/** The internal stations, up to `length`, at which those of the drawings are multiples of `interval`. */
export function regularStations(stationing: Stationing, length: number, interval: number): number[] {
  return stationing.flatMap((region, i) => {
    const [first, last] = [region.internal, stationing[i + 1]?.internal ?? length].map(
      (end) => (region.direction * drawnIn(region, end)) / interval,
    );
    const steps = Array.from({ length: Math.floor(last) - Math.ceil(first) + 1 }, (_, step) => Math.ceil(first) + step);
    return steps.map((step) => internalIn(region, region.direction * step * interval));
  });
}
