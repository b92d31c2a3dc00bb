/** Places on a road by station, and how far one road departs from another. */
import type { Geometry } from '../geometry.js';
import { clamp, norm } from '../numbers.js';
import { greatestCurvature, type PlanPlace, placeOn } from '../plan-element.js';
import { cos, sin } from '../portable-math.js';
import { elevationOn, type Parabola, piecesOf } from './parabolas.js';

/** Radians. Within a piece that turns less, projecting a point again and again leads to the nearest place. */
const PIECE_TURN = 0.5;
const PROJECTIONS = 6;

export interface Departure {
  /** On the road that departs. */
  station: number;
  amount: number;
}

/** The last that is not past the station; failing that, the first. */
function indexAt(stations: number[], station: number): number {
  let [low, high] = [0, stations.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (stations[middle] <= station) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Where each element begins. */
export function stationsOf(elements: readonly { length: number }[]): number[] {
  let station = 0;
  return elements.map(({ length }) => {
    const start = station;
    station += length;
    return start;
  });
}

export class Centerline {
  private readonly nodes: number[];
  private readonly pieces: Parabola[];
  private readonly breaks: number[];

  constructor(readonly geometry: Geometry) {
    this.nodes = stationsOf(geometry.elements);
    this.pieces = piecesOf(geometry.profile);
    this.breaks = this.pieces.map(({ from }) => from);
  }

  placeAt(station: number): PlanPlace {
    const index = indexAt(this.nodes, station);
    const element = this.geometry.elements[index];
    return placeOn(element, clamp(station - this.nodes[index], 0, element.length));
  }

  elevationAt(station: number): number {
    return elevationOn(this.pieces[indexAt(this.breaks, station)], station);
  }

  /** In plan. */
  stationNearest({ x, y }: { x: number; y: number }): number {
    const { elements } = this.geometry;
    const distances = elements.map((element) => norm(element.x - x, element.y - y));
    let least = distances.reduce((a, b) => Math.min(a, b));
    let nearest = this.nodes[distances.indexOf(least)];
    elements.forEach((element, i) => {
      const { length } = element;
      const pieces =
        distances[i] - length < least ? 1 + Math.floor((length * greatestCurvature(element)) / PIECE_TURN) : 0;
      for (let piece = 0; piece < pieces; piece++) {
        let along = ((piece + 0.5) * length) / pieces;
        let place = placeOn(element, along);
        for (let left = PROJECTIONS; left > 0; left--) {
          along = clamp(along + (x - place.x) * cos(place.heading) + (y - place.y) * sin(place.heading), 0, length);
          place = placeOn(element, along);
        }
        const distance = norm(place.x - x, place.y - y);
        if (distance < least) [least, nearest] = [distance, this.nodes[i] + along];
      }
    });
    return nearest;
  }

  /**
   * The farthest that this road is from another between two of that one's stations, which here are `shift` further on.
   * It looks where an element or a parabola of either road ends, and halfway between.
   */
  departureFrom(other: Centerline, from: number, to: number, shift: number, isOfPlanOnly: boolean = false): Departure {
    const worst = { station: from + shift, amount: 0 };
    const look = (own: number[], others: number[], gapAt: (station: number) => number): void => {
      const inner = [...own.map((station) => station - shift), ...others].filter((at) => at > from && at < to);
      const ends = [from, ...inner.sort((a, b) => a - b), to];
      for (const station of ends.flatMap((end, i) => (i > 0 ? [(ends[i - 1] + end) / 2, end] : end))) {
        const amount = gapAt(station);
        if (amount > worst.amount) Object.assign(worst, { station: station + shift, amount });
      }
    };
    look(this.nodes, other.nodes, (station) => {
      const [a, b] = [this.placeAt(station + shift), other.placeAt(station)];
      return norm(a.x - b.x, a.y - b.y);
    });
    if (!isOfPlanOnly)
      look(this.breaks, other.breaks, (station) =>
        Math.abs(this.elevationAt(station + shift) - other.elevationAt(station)),
      );
    return worst;
  }
}
