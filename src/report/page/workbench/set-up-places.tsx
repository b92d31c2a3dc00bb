/** The ends, the via points, the destinations and the exit on the set-up map. */
import type { JSX } from 'preact';
import { centerOf } from '../../../shared/network/areas.js';
import type { Area, Line, Point2 } from '../../../shared/problem.js';
import { linePath, shortened } from '../format.js';
import type { MapView } from '../map-view.js';
import { ifFew, labelsThatFit } from '../point-labels.js';
import type { Drafting } from './draft.js';
import { DESTINATIONS, EXIT } from './drawn-shapes.js';
import { showField } from './fields.js';
import { Handle, isInFrame } from './handle.js';
import { type Keys, listAt, mainKeys, valueAt } from './keys.js';
import { type End, withPoint, withPointOnMap } from './place-edits.js';

interface Place {
  /** Of its point. */
  keys: Keys;
  /** Of all that it is. */
  whole: Keys;
  label: string;
  at: number[];
  within?: number;
  /** Of an end's tie-in. */
  azimuth?: unknown;
  /** It only names a line, an area or a file's point, and cannot be dragged. */
  isFixed?: boolean;
}

/** In pixels. */
const TIE_IN_LENGTH = 36;
const LONGEST_NAME = 24;

/** A point in x and y shows at once. Any other waits for the server to place it. */
export function placesOf({ problem, check }: Drafting): Place[] {
  const placed = (whole: Keys, label: string, checked?: number[], usualWithin?: number): Place[] => {
    const given = valueAt(problem, [...whole, 'within']);
    const within = typeof given === 'number' && given >= 0 ? given : usualWithin;
    const keys = mainKeys(problem, whole, 'at');
    const written = listAt(problem, keys);
    const isPlain = written.length >= 2 && written.every((value) => typeof value === 'number');
    const at = isPlain ? (written as number[]) : (valueAt(problem, keys) ?? problem.baseline) && checked;
    const tieIn = ['tieIns', ...whole, 'azimuth'];
    const azimuth = valueAt(problem, tieIn) ?? (problem.baseline && valueAt(check.defaults, tieIn));
    return Array.isArray(at) ? [{ keys, whole, label, at, within, azimuth }] : [];
  };
  const named = (whole: Keys, label: string, at: number[]): Place[] => [
    { keys: whole, whole, label, at, isFixed: true },
  ];
  const ofArea = (whole: Keys, label: string, area?: Area | null): Place[] => {
    if (area && 'inside' in area) return named(whole, label, centerOf(area));
    return placed(whole, label, area?.at, area?.within);
  };
  const ofEnd = (end: End, label: string): Place[] => {
    const free = problem[end] === undefined ? undefined : check.freeEnds[end];
    if (!free) return placed([end], label, check[end]);
    return 'along' in free ? named([end], label, middleOfLine(free.along[0])) : ofArea([end], label, free);
  };
  const written = valueAt(problem, DESTINATIONS);
  const destinations = Array.isArray(written)
    ? written.flatMap((each, i) =>
        ofArea(
          [...DESTINATIONS, i],
          String(valueAt(each, ['name']) ?? check.destinations[i]?.name ?? `D${i + 1}`),
          check.destinations[i],
        ),
      )
    : check.destinations.flatMap((each, i) => (each ? named([...DESTINATIONS, i], each.name, centerOf(each)) : []));
  return [
    ...ofEnd('start', 'Start'),
    ...listAt(problem, ['via']).flatMap((_, i) =>
      placed(['via', i], `Via ${i + 1}`, check.via[i]?.at, check.via[i]?.within),
    ),
    ...ofEnd('end', 'End'),
    ...(valueAt(problem, EXIT) === undefined ? [] : placed(EXIT, 'Exit', check.exit)),
    ...destinations,
  ];
}

function middleOfLine(line: Line): number[] {
  const [from, to] = [line[(line.length - 1) >> 1], line[line.length >> 1]];
  return [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
}

function isDestination({ whole }: Place): boolean {
  return whole[1] === DESTINATIONS[1];
}

export function PlaceMarks({ places, map }: { places: Place[]; map: MapView }): JSX.Element {
  const frame: Point2 = [map.width, map.height];
  const route = places.filter(({ whole }) => whole[0] !== 'network');
  const names = places
    .filter(isDestination)
    .map(({ at, label }) => ({ at: map.place(at), text: shortened(label, LONGEST_NAME) }))
    .filter(({ at }) => isInFrame(at, frame));
  return (
    <g>
      <path class="legs" d={linePath(route.map(({ at }) => map.place(at)))} />
      {places.map((place) => {
        const { whole, label, at, within, azimuth, isFixed } = place;
        const [x, y] = map.place(at);
        return (
          <g key={whole.join()}>
            {within ? <circle class="via" cx={x} cy={y} r={within / map.metersPerPixel} /> : null}
            {typeof azimuth === 'number' && (
              <path
                class="tie-in"
                transform={`translate(${x} ${y}) rotate(${azimuth}) translate(0 ${whole[0] === 'start' ? -TIE_IN_LENGTH : 8})`}
                d={`M-5 8 0 0 5 8M0 0V${TIE_IN_LENGTH}`}
              />
            )}
            {isDestination(place) ? (
              isFixed && <rect class="destination" x={x - 3} y={y - 3} width="6" height="6" />
            ) : (
              <text class="label strong" x={x} y={y - 12} text-anchor="middle">
                {label}
              </text>
            )}
          </g>
        );
      })}
      {labelsThatFit(ifFew(names), frame).map(({ x, y, text }) => (
        <text key={`${x} ${y}`} class="label of-destination" x={x} y={y}>
          {text}
        </text>
      ))}
    </g>
  );
}

interface HandlesProps {
  places: Place[];
  draft: Drafting;
  map: MapView;
  pointAt(pixel: Point2): Point2;
  onPick(keys: Keys): void;
}

export function PlaceHandles({ places, draft, map, pointAt, onPick }: HandlesProps): JSX.Element {
  return (
    <>
      {places.map((place) => {
        const { keys, whole, label, at, isFixed } = place;
        const pixel = map.place(at);
        const grab = (gesture: object) => {
          let height: number | undefined = at[2];
          return ([right, down]: Point2): void => {
            const [to, dropped] = [pointAt([pixel[0] + right, pixel[1] + down]), height];
            height = undefined;
            draft.change((old) => withPointOnMap(old, keys, to, dropped), gesture);
          };
        };
        return (
          !isFixed &&
          isInFrame(pixel, [map.width, map.height]) && (
            <Handle
              key={whole.join()}
              at={pixel}
              label={`Move: ${label}`}
              mark={whole === EXIT ? 'place way-out' : 'place'}
              onSelect={isDestination(place) ? () => onPick(whole) : undefined}
              onGrab={grab}
              onEnter={() =>
                showField(whole[0] === 'via' ? keys : isDestination(place) ? [...whole, 'name'] : whole)?.focus()
              }
              onDelete={() => draft.change((old) => withPoint(old, whole, undefined))}
            />
          )
        );
      })}
    </>
  );
}
