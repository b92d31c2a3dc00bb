import { least } from 'd3-array';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { clamp } from '../../shared/numbers.js';
import type { Station } from '../../shared/road/drawing.js';
import type { RoadRecord } from '../contents.js';
import type { Report } from './report.js';
import type { Road } from './road.js';
import { idOf } from './road-names.js';
import { METRIC, type Units, unitsInFeet } from './units.js';

/** What the reader is looking at, and the ways to change it. Every view gets this. */
export interface Choice {
  report: Report;
  road: Road;
  /** The design that `road` is compared with. */
  other: Road | null;
  here: Station;
  units: Units;
  showFeet(feet: boolean): void;
  pick(id: string): void;
  compare(id: string | null): void;
  goTo(station: number): void;
  stepDesign(steps: number): void;
  stepStation(steps: number): void;
}

interface State {
  design: string;
  compare: string | null;
  /** Null until the reader picks one. */
  station: number | null;
  /** Null for meters. */
  units: 'ft' | null;
}

/** In the address, for no comparison where the baseline would be the one. */
const NONE = 'none';
/** In the unit shown. */
const STATION_STEP = 10;
/** Browsers refuse to rewrite the address many times a second. */
const ADDRESS_DELAY_MS = 300;

function stateFrom(hash: string, { records, lead, baseline, frame }: Report): State {
  const given = new URLSearchParams(hash.slice(1));
  const read = (name: string): number => Number.parseFloat(given.get(name) ?? '');
  const id = (name: string): string | undefined => [...records.keys()].find((key) => key === given.get(name));
  return {
    design: id('design') ?? lead,
    compare: id('compare') ?? (baseline && given.get('compare') !== NONE ? idOf(baseline) : null),
    station: read('station') >= 0 ? read('station') : null,
    units: given.get('units') === 'ft' && frame.cadUnit !== 'm' ? 'ft' : null,
  };
}

/** A live run's designs are numbered anew as they improve. The lead is followed, and any other gives way to its like. */
function carriedOver(state: State, before: Report, report: Report): State {
  const likeOf = (id: string): string => {
    const { role, figures } = before.records.get(id) as RoadRecord;
    if (id === before.lead || (role && !report.records.has(id))) return report.lead;
    const nearest = least(report.designs, (design) => Math.abs(design.figures.utilityCost - figures.utilityCost));
    return role || !nearest ? id : idOf(nearest);
  };
  return { ...state, design: likeOf(state.design), compare: state.compare && likeOf(state.compare) };
}

/** So that a reload or a link shows the same. */
function useAddress(report: Report, state: State | null, onChange: (state: State) => void): void {
  useEffect(() => {
    const follow = (): void => onChange(stateFrom(location.hash, report));
    if (state) addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, [report]);
  useEffect(() => {
    // A preview pane that gives the page no address of its own refuses any change to it.
    if (!state || !/^(file|https?):$/.test(location.protocol)) return;
    const parts = Object.entries({ ...state, compare: state.compare ?? (report.baseline ? NONE : null) }).filter(
      ([, value]) => value !== null,
    );
    const address = `#${parts.map((part) => part.join('=')).join('&')}`;
    const timer = setTimeout(() => history.replaceState(null, '', address), ADDRESS_DELAY_MS);
    return () => clearTimeout(timer);
  }, [state]);
}

/** `station` is null until the reader picks one. */
export function useStation(
  road: Road,
  units: Units,
  station: number | null,
  onChange: (station: number) => void,
): Pick<Choice, 'here' | 'goTo' | 'stepStation'> {
  const here = useMemo(() => road.at(station ?? units.length.round(road.heaviestStation())), [road, units, station]);
  const goTo = (to: number): void => onChange(clamp(to, 0, road.planLength));
  return {
    here,
    goTo,
    stepStation: (steps) => {
      const step = STATION_STEP * units.length.size;
      const from = Number((here.station / step).toFixed(6));
      goTo(((steps > 0 ? Math.floor(from) : Math.ceil(from)) + steps) * step);
    },
  };
}

/** report.html keeps the choice in the page's address. A live run changes too often for that. */
export function useChoice(report: Report, isLive: boolean = false): Choice {
  const [held, hold] = useState(() => ({ report, state: stateFrom(isLive ? '' : location.hash, report) }));
  const stateOf = (old: typeof held): State =>
    old.report === report ? old.state : carriedOver(old.state, old.report, report);
  const state = stateOf(held);
  const change = (changes: Partial<State>): void => hold((old) => ({ report, state: { ...stateOf(old), ...changes } }));
  useAddress(report, isLive ? null : state, change);

  const draw = (id: string): Road => report.draw(report.records.get(id) as RoadRecord);
  const road = useMemo(() => draw(state.design), [report, state.design]);
  const compared = state.compare === state.design ? null : state.compare;
  const other = useMemo(() => (compared === null ? null : draw(compared)), [report, compared]);
  const units = useMemo(
    () => (state.units ? unitsInFeet(report.frame.metersPerCadUnit) : METRIC),
    [report, state.units],
  );
  const { designs } = report;
  return {
    report,
    road,
    other,
    ...useStation(road, units, state.station, (station) => change({ station })),
    units,
    showFeet: (feet) => change({ units: feet ? 'ft' : null }),
    pick: (design) => change({ design }),
    compare: (compare) => change({ compare }),
    stepDesign: (steps) => {
      const place = designs.indexOf(road.record);
      // From a road that is not on the front, the first step leads back to it.
      const design = place < 0 ? report.lead : idOf(designs[clamp(place + steps, 0, designs.length - 1)]);
      change({ design });
    },
  };
}
