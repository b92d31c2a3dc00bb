/** The roads that are there already, the areas to reach, and locked stretches. */
import type { JSX } from 'preact';
import { clamp } from '../../shared/numbers.js';
import type { Area, Line, Lock, Point2 } from '../../shared/problem.js';
import { linePath } from './format.js';
import type { MapView } from './map-view.js';
import { polygonPath, shows } from './plan-layers.js';

export function linesPath(map: MapView, lines: readonly (readonly (readonly number[])[])[]): string {
  return lines.map((line) => linePath(line.map(map.place))).join('');
}

export function areaPath(map: MapView, area: Area): string {
  if ('inside' in area) return area.inside.map((polygon) => polygonPath(map, polygon)).join('');
  const [[x, y], r] = [map.place(area.at), Number((area.within / map.metersPerPixel).toFixed(1))];
  return `${linePath([[x - r, y]])}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
}

export function Areas({ areas, map, mark = '' }: { areas: Area[]; map: MapView; mark?: string }): JSX.Element | null {
  return areas.length > 0 ? (
    <path class={`reach ${mark}`} d={areas.map((area) => areaPath(map, area)).join('')} />
  ) : null;
}

export function markOfLock({ only }: Lock): string {
  return only ? 'locked in-plan' : 'locked';
}

export function LockedLines({
  locks = [],
  lineOf,
  map,
}: {
  locks?: Lock[];
  lineOf(lock: Lock): Point2[];
  map: MapView;
}): JSX.Element {
  return (
    <g>
      {locks.map((lock) => (
        <path key={lock.from} class={markOfLock(lock)} d={linesPath(map, [lineOf(lock)])} />
      ))}
    </g>
  );
}

/** One that is off the map is pointed to from the edge. */
export function ExitMark({ at, map }: { at: Point2; map: MapView }): JSX.Element {
  const place = map.place(at);
  const isShown = shows(map, place);
  const [x, y] = isShown ? place : [clamp(place[0], 40, map.width - 40), clamp(place[1], 14, map.height - 26)];
  const degrees = isShown ? 0 : (Math.atan2(place[0] - x, y - place[1]) * 180) / Math.PI;
  return (
    <g transform={`translate(${x} ${y})`}>
      <path class="exit" transform={`rotate(${degrees})`} d={isShown ? 'M0-8 7 5H-7Z' : 'M0-10 5 6 0 3-5 6Z'} />
      <text class="label strong" y="20" text-anchor="middle">
        {isShown ? 'Exit' : 'To the exit'}
      </text>
    </g>
  );
}

export function ExistingRoads({ lines, map }: { lines: Line[]; map: MapView }): JSX.Element | null {
  if (lines.length === 0) return null;
  const path = linesPath(map, lines);
  return (
    <g>
      <path class="existing" d={path} />
      <path class="existing-middle" d={path} />
    </g>
  );
}
