import type { JSX } from 'preact';
import type { Difference } from '../../workbench-api.js';
import { capitalized, plural } from '../format.js';
import type { Units } from '../units.js';
import { labelOf } from './form-words.js';
import type { Comparison } from './use-comparison.js';

const MOST_LISTED = 12;

function valueText(value: NonNullable<Difference['values']>[number]): string {
  return typeof value === 'number'
    ? value.toLocaleString('en-US', { maximumSignificantDigits: 8 })
    : String(value ?? 'none');
}

function differenceText({ keys, values }: Difference): string {
  const [group, ...within] = keys.map((key) => (typeof key === 'number' ? String(key + 1) : labelOf(key)));
  const name = keys.join('.') === 'terrain.hash' ? 'Terrain file' : [group, ...within].join(' › ');
  return values ? `${name}: ${valueText(values[0])} here, ${valueText(values[1])} there` : `${name}: not the same`;
}

/** Says what two runs differ in, so that a difference of prices is not taken for one of roads. */
export function ComparisonNotice({ comparison, units }: { comparison: Comparison; units: Units }): JSX.Element | null {
  const { road, differences, endsApart, hasOtherEnds, isRepriced, reprice, fault } = comparison;
  if (differences.length === 0 && endsApart.length === 0 && !fault) return null;
  const broken = new Set(road.record.violations.filter(({ locked }) => !locked).map(({ limit }) => limit)).size;
  const listed = differences.filter(({ keys }) => !endsApart.some(([end]) => end === keys[0]));
  return (
    <div id="differences" class="caveat">
      <p>
        <b>These runs solved different problems.</b>{' '}
        {isRepriced
          ? `Both roads are priced and checked under this run's. The other road ${broken > 0 ? `breaks ${plural(broken, 'limit')} of it` : 'meets its limits'}.`
          : 'Each road is shown with the prices and the limits of its own run.'}{' '}
        {reprice && (
          <button type="button" onClick={() => reprice(!isRepriced)}>
            {isRepriced ? 'Price each under its own' : 'Price both under this run'}
          </button>
        )}
      </p>
      {endsApart.length > 0 && (
        <p class="broken" role="alert">
          The roads do not join the same places, so their costs cannot be weighed against each other.{' '}
          {capitalized(
            endsApart.map(([end, meters]) => `the ${end}s are ${units.length.amount(meters, 2)} apart`).join(', and '),
          )}
          .
        </p>
      )}
      {hasOtherEnds && (
        <p class="broken" role="alert">
          The runs do not ask the same of the road's ends, so the two roads may not join the same places.
        </p>
      )}
      {fault && (
        <p class="broken" role="alert">
          {fault}
        </p>
      )}
      <ul>
        {listed
          .slice(0, MOST_LISTED)
          .map(differenceText)
          .map((text) => (
            <li key={text}>{text}</li>
          ))}
        {listed.length > MOST_LISTED && <li>And {listed.length - MOST_LISTED} more</li>}
      </ul>
    </div>
  );
}
