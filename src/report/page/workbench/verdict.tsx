import type { JSX } from 'preact';
import { LIMITS } from '../../../shared/road/tables.js';
import type { Choice } from '../choice.js';
import { obstacleToCad } from '../downloads.js';
import { capitalized, number, signed } from '../format.js';
import { totalOf } from '../measures.js';
import type { Road } from '../road.js';
import type { Priced } from './use-editing.js';

interface Props extends Pick<Choice, 'units' | 'goTo'> {
  priced: Priced;
  original: Road;
}

/** What an edit costs, and the worst place for each limit that it breaks. */
export function Verdict({ priced: { road, hasPrice, violations, fault }, original, units, goTo }: Props): JSX.Element {
  const worst = new Map(violations.toSorted((a, b) => a.amount - b.amount).map((each) => [each.limit, each]));
  const change = totalOf(road.figures) - totalOf(original.figures);
  return (
    <p id="verdict" role="status">
      <b>
        {hasPrice ? `${signed(change)} on ${original.name}.` : 'No price; the views show the last road that had one.'}
      </b>{' '}
      {fault && <span class="broken">{fault}</span>}
      {hasPrice && worst.size === 0 && 'It meets every limit.'}
      {[...worst.values()].map(({ limit, station: found, amount }) => {
        // The road that is shown may be another, and a little shorter.
        const station = Math.min(found, road.planLength);
        const { fault: text, unit } = LIMITS[limit];
        const by = unit === 'm' ? units.length.amount(amount, 2) : `${number(amount, 2)}${unit}`;
        return (
          <span key={limit} class="broken">
            {capitalized(text)}
            {limit !== 'terrain' && `, by ${by}`} at{' '}
            <button type="button" class="link" onClick={() => goTo(station)}>
              {units.station(station, 0)}
            </button>
            .{' '}
          </span>
        );
      })}
      {hasPrice && obstacleToCad({ road, units })}
    </p>
  );
}
