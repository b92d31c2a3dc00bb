import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { pointOrText } from '../typed-numbers.js';
import { Field, FormContext } from './fields.js';
import { isObject, type Keys, valueAt } from './keys.js';
import type { PageDraft } from './notices.js';
import { withPoint } from './place-edits.js';

export const POINT_FORMS: string =
  "x, y in the terrain's coordinates, and a height in meters if wanted; or 36.53N, 84.17W";

interface Props {
  keys: Keys;
  /** Of the point, where the field stands for more. */
  pointKeys?: Keys;
  label: string;
  fallback?: string;
  description?: string;
  withTyped?(draft: PageDraft, point: unknown): PageDraft;
}

function pointText(point: unknown): unknown {
  return isObject(point) && 'lat' in point ? `geo:${[point.lat, point.lon, point.z ?? []].flat()}` : point;
}

export function PointField({ keys, pointKeys = keys, label, fallback, description, withTyped }: Props): JSX.Element {
  const { draft } = useContext(FormContext);
  // An empty point would leave its list, and the next one would take its place under the cursor.
  const empty = keys.some((key) => typeof key === 'number') ? '' : undefined;
  return (
    <Field
      keys={keys}
      label={label}
      isWide
      value={pointText(valueAt(draft.problem, pointKeys)) ?? ''}
      parse={pointOrText}
      onValue={(point) => draft.change((old) => withTyped?.(old, point) ?? withPoint(old, pointKeys, point ?? empty))}
      fallback={fallback ?? 'click the map, or x, y'}
      description={description}
    />
  );
}
