/** Which stations an export writes. */
import { clamp } from '../../shared/numbers.js';
import type { Alignment } from '../../shared/road/drawing.js';

/** CAD programs reject elements of no length, such as the tangent between arcs that touch. */
const SHORTEST_ELEMENT = 1e-5;
/** Stations closer than this count as one. */
export const SAME_STATION: number = 1e-3;
/** How far a polyline may stray from an arc or a parabola. */
const CHORD_ERROR = 0.005;

export interface NamedStation {
  station: number;
  /** The engineer's abbreviations for what begins or ends here: PC, PT, PVI and so on. */
  names: string[];
}

export function elementsWithLength({ elements }: Alignment): Alignment['elements'] {
  return elements.filter(({ length }) => length >= SHORTEST_ELEMENT);
}

/** The road's ends, each end of each curve, each grade break, and every multiple of `interval`, in order. */
export function namedStations(alignment: Alignment, interval: number): NamedStation[] {
  const { planLength, profile } = alignment;
  const all: NamedStation[] = [];
  const add = (station: number, ...names: string[]): void => {
    all.push({ station: clamp(station, 0, planLength), names });
  };
  add(0, 'start');
  for (const { kind, station, length } of elementsWithLength(alignment)) {
    if (kind !== 'arc') continue;
    add(station, 'PC');
    add(station + length, 'PT');
  }
  for (const { station, curveLength } of profile.slice(1, -1)) {
    add(station, 'PVI');
    if (curveLength < 2 * SAME_STATION) continue;
    add(station - curveLength / 2, 'PVC');
    add(station + curveLength / 2, 'PVT');
  }
  for (let step = 1; step * interval < planLength; step++) add(step * interval);
  add(planLength, 'end');

  const merged: NamedStation[] = [];
  for (const next of all.sort((a, b) => a.station - b.station)) {
    const last = merged.at(-1);
    if (last && next.station - last.station < SAME_STATION) last.names = [...new Set([...last.names, ...next.names])];
    else merged.push(next);
  }
  merged[merged.length - 1].station = planLength;
  return merged;
}

/** Stations for a polyline that follows the road closely in plan and in profile. */
export function polylineStations(alignment: Alignment, interval: number): number[] {
  const stations = namedStations(alignment, interval).map(({ station }) => station);
  const divide = (from: number, length: number, curvature: number): void => {
    const chords = Math.ceil(length * Math.sqrt(curvature / (8 * CHORD_ERROR)));
    for (let i = 1; i < chords; i++) stations.push(from + (length * i) / chords);
  };
  for (const element of alignment.elements)
    if (element.kind === 'arc') divide(element.station, element.length, 1 / element.radius);
  const { profile, planLength } = alignment;
  const gradeAfter = (i: number): number =>
    (profile[i + 1].elevation - profile[i].elevation) / (profile[i + 1].station - profile[i].station);
  profile.forEach(({ station, curveLength }, i) => {
    if (curveLength > 0)
      divide(station - curveLength / 2, curveLength, Math.abs(gradeAfter(i) - gradeAfter(i - 1)) / curveLength);
  });
  const inner = stations.filter((station) => station >= SAME_STATION && station <= planLength - SAME_STATION);
  inner.sort((a, b) => a - b);
  return [0, ...inner.filter((station, i) => i === 0 || station - inner[i - 1] >= SAME_STATION), planLength];
}

/** 1+234 for meters and 12+34 for feet, as plans write them. */
export function stationLabel(station: number, decimals: number = 0, digits: 2 | 3 = 3): string {
  const [whole, fraction] = station.toFixed(decimals).split('.');
  const padded = whole.padStart(digits + 1, '0');
  return `${padded.slice(0, -digits)}+${padded.slice(-digits)}${fraction ? `.${fraction}` : ''}`;
}
