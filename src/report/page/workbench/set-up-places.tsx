/** The ends and the via points on the set-up map. */
import type { JSX } from 'preact';
import type { Point2 } from '../../../shared/problem.js';
import { linePath } from '../format.js';
import type { MapView } from '../map-view.js';
import type { Drafting } from './draft.js';
import { showField } from './fields.js';
import { Handle, isInFrame } from './handle.js';
import { type Keys, listAt, valueAt } from './keys.js';
import { withPoint, withPointOnMap } from './place-edits.js';

interface Place {
  keys: Keys;
  label: string;
  at: number[];
  within?: number;
  /** Of an end's tie-in. */
  azimuth?: unknown;
}

/** In pixels. */
const TIE_IN_LENGTH = 36;

/** A point in x and y shows at once. Any other waits for the server to place it. */
export function placesOf({ problem, check }: Drafting): Place[] {
  const placed = (keys: Keys, label: string, checked?: number[], within?: number): Place[] => {
    const written = listAt(problem, keys);
    const isPlain = written.length >= 2 && written.every((value) => typeof value === 'number');
    const at = isPlain ? (written as number[]) : (valueAt(problem, keys) ?? problem.baseline) && checked;
    const tieIn = ['tieIns', ...keys, 'azimuth'];
    const azimuth = valueAt(problem, tieIn) ?? (problem.baseline && valueAt(check.defaults, tieIn));
    return Array.isArray(at) ? [{ keys, label, at, within, azimuth }] : [];
  };
  return [
    ...placed(['start'], 'Start', check.start),
    ...listAt(problem, ['via']).flatMap((_, i) =>
      placed(['via', i, 'at'], `Via ${i + 1}`, check.via[i]?.at, check.via[i]?.within),
    ),
    ...placed(['end'], 'End', check.end),
  ];
}

export function PlaceMarks({ places, map }: { places: Place[]; map: MapView }): JSX.Element {
  return (
    <g>
      <path class="legs" d={linePath(places.map(({ at }) => map.place(at)))} />
      {places.map(({ keys, label, at, within, azimuth }) => {
        const [x, y] = map.place(at);
        return (
          <g key={label}>
            {within && <circle class="via" cx={x} cy={y} r={within / map.metersPerPixel} />}
            {typeof azimuth === 'number' && (
              <path
                class="tie-in"
                transform={`translate(${x} ${y}) rotate(${azimuth}) translate(0 ${keys[0] === 'start' ? -TIE_IN_LENGTH : 8})`}
                d={`M-5 8 0 0 5 8M0 0V${TIE_IN_LENGTH}`}
              />
            )}
            <text class="label strong" x={x} y={y - 12} text-anchor="middle">
              {label}
            </text>
          </g>
        );
      })}
    </g>
  );
}

interface HandlesProps {
  places: Place[];
  draft: Drafting;
  map: MapView;
  pointAt(pixel: Point2): Point2;
}

export function PlaceHandles({ places, draft, map, pointAt }: HandlesProps): JSX.Element {
  return (
    <>
      {places.map(({ keys, label, at }) => {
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
          isInFrame(pixel, [map.width, map.height]) && (
            <Handle
              key={label}
              at={pixel}
              label={`Move: ${label}`}
              mark="place"
              onGrab={grab}
              onEnter={() => showField(keys)?.focus()}
              onDelete={() => draft.change((old) => withPoint(old, keys.slice(0, 2), undefined))}
            />
          )
        );
      })}
    </>
  );
}
