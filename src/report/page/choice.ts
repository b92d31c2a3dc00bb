import { useEffect, useMemo, useState } from 'preact/hooks';
import { clamp } from '../../shared/numbers.js';
import type { Station } from '../../shared/road/drawing.js';
import type { Road } from './road.js';
import type { Study } from './study.js';
import { METRIC, type Units, unitsInFeet } from './units.js';

/** What the reader is looking at, and the ways to change it. Every view gets this. */
export interface Choice {
  study: Study;
  road: Road;
  /** The design that `road` is compared with. */
  other: Road | null;
  here: Station;
  units: Units;
  showFeet(feet: boolean): void;
  pick(index: number): void;
  compare(index: number | null): void;
  goTo(station: number): void;
  stepDesign(steps: number): void;
  stepStation(steps: number): void;
}

interface State {
  design: number;
  compare: number | null;
  /** Null until the reader picks one. */
  station: number | null;
  /** Null for meters. */
  units: 'ft' | null;
}

/** In the unit shown. */
const STATION_STEP = 10;
/** Browsers refuse to rewrite the address many times a second. */
const ADDRESS_DELAY_MS = 300;

function stateFromAddress({ drawn, landmarks, frame }: Study): State {
  const given = new URLSearchParams(location.hash.slice(1));
  const read = (name: string): number => Number.parseFloat(given.get(name) ?? '');
  const design = (name: string): number | undefined => drawn.find((index) => index === read(name));
  return {
    design: design('design') ?? landmarks[1]?.index ?? 0,
    compare: design('compare') ?? null,
    station: read('station') >= 0 ? read('station') : null,
    units: given.get('units') === 'ft' && frame.cadUnit !== 'm' ? 'ft' : null,
  };
}

/** The choice is kept in the page's address, so that a reload or a link shows the same. */
export function useChoice(study: Study): Choice {
  const [state, setState] = useState(() => stateFromAddress(study));
  const change = (changes: Partial<State>): void => setState((old) => ({ ...old, ...changes }));
  useEffect(() => {
    const follow = (): void => setState(stateFromAddress(study));
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, [study]);
  useEffect(() => {
    const parts = Object.entries(state).filter(([, value]) => value !== null);
    const address = `#${parts.map((part) => part.join('=')).join('&')}`;
    // A preview pane that gives the page no address of its own refuses any change to it.
    if (!/^(file|https?):$/.test(location.protocol)) return;
    const timer = setTimeout(() => history.replaceState(null, '', address), ADDRESS_DELAY_MS);
    return () => clearTimeout(timer);
  }, [state]);

  const road = useMemo(() => study.road(state.design), [study, state.design]);
  const other = useMemo(() => (state.compare === null ? null : study.road(state.compare)), [study, state.compare]);
  const units = useMemo(() => (state.units ? unitsInFeet(study.frame.metersPerCadUnit) : METRIC), [study, state.units]);
  const here = useMemo(
    () => road.at(state.station ?? units.length.round(road.heaviestStation())),
    [road, units, state.station],
  );
  const goTo = (station: number): void => change({ station: clamp(station, 0, road.planLength) });
  const { drawn } = study;
  return {
    study,
    road,
    other,
    here,
    units,
    showFeet: (feet) => change({ units: feet ? 'ft' : null }),
    pick: (design) => change({ design }),
    compare: (compare) => change({ compare }),
    goTo,
    stepDesign: (steps) => change({ design: drawn[clamp(drawn.indexOf(road.index) + steps, 0, drawn.length - 1)] }),
    stepStation: (steps) => {
      const step = STATION_STEP * units.length.size;
      const from = Number((here.station / step).toFixed(6));
      goTo(((steps > 0 ? Math.floor(from) : Math.ceil(from)) + steps) * step);
    },
  };
}
