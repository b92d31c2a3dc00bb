import type { JSX } from 'preact';
import type { RoadChoice } from './choice.js';

interface Props extends Pick<RoadChoice, 'units' | 'goTo'> {
  station: number;
  /** The id of the panel that is brought into sight. */
  view: 'profile' | 'section';
  children?: string;
}

/** Moves the cross-section to a station that a table names. */
export function StationLink({ station, view, units, goTo, children }: Props): JSX.Element {
  const onClick = (): void => {
    goTo(station);
    document.getElementById(view)?.scrollIntoView({ block: 'nearest' });
  };
  return (
    <button type="button" class="link" title={`Show it in the ${view}`} onClick={onClick}>
      {children ?? units.station(station, 0)}
    </button>
  );
}
