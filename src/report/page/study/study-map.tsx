import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { clamp } from '../../../shared/numbers.js';
import type { Point2 } from '../../../shared/problem.js';
import { linePath, plural } from '../format.js';
import type { MapView } from '../map-view.js';
import { lineNear } from '../nearest.js';
import { Key, Panel } from '../panel.js';
import { ScaleBar } from '../plan-layers.js';
import { ProblemKeys, usePlanMap } from '../plan-map.js';
import { Plot } from '../plot.js';
import { type CasePicking, CORRIDOR_COLORS, colorOf, type DrawnCase } from './study-report.js';

/** Pixels within which a click picks a road. */
const REACH = 30;
const MOST_LABELS = 12;

function pathOf(cases: DrawnCase[], map: MapView): string {
  return cases.flatMap(({ plans }) => plans.map((plan) => linePath(plan.map(map.place)))).join('');
}

export function StudyMap({ report, units, picked, pick }: CasePicking): JSX.Element {
  const { box, map, plot, ground, caption } = usePlanMap(report, units, 620);
  const { cases, corridors } = report;
  const roads = useMemo(
    () =>
      corridors
        .toReversed()
        .map(({ number, cases: own }) => (
          <path key={number} class={`case-road ${colorOf(number)}`} d={pathOf(own, map)} />
        )),
    [corridors, map],
  );
  const labels = corridors.slice(0, MOST_LABELS).flatMap(({ number, lead: { plans } }) => {
    const plan = plans[number % plans.length];
    if (!plan || corridors.length < 2) return [];
    const [x, y] = map.place(plan[Math.floor(plan.length * (0.4 + 0.1 * (number % 3)))]);
    return (
      <text key={number} class="label strong" x={x + 6} y={y - 7}>
        Corridor {number}
      </text>
    );
  });
  const onPick = ([px, py]: Point2): void => {
    const owners = cases.flatMap(({ plans, index }) => plans.map(() => index));
    const place = [plot.x.scale.invert(px), plot.y.scale.invert(py)];
    const line = lineNear(
      cases.flatMap(({ plans }) => plans),
      place,
      REACH * map.metersPerPixel,
    );
    if (line !== undefined) pick(owners[line]);
  };
  const undrawn = cases.filter(({ feasible, plans }) => feasible && plans.length === 0).length;
  return (
    <Panel
      id="study-map"
      title="Corridors"
      caption={`Each case's best design${undrawn > 0 ? `, but for ${plural(undrawn, 'case')}` : ''}, among the places of case 0. ${caption}`}
      hint="Click a road or use the arrow keys to pick a case. Scroll to zoom, drag to pan."
    >
      <div ref={box}>
        <Plot
          {...plot}
          label="Corridors"
          onStep={(steps) => pick(clamp(picked + steps, 0, cases.length - 1))}
          onPick={onPick}
        >
          {ground}
          <path class="picked-road" d={pathOf([cases[picked]], map)} />
          {roads}
          <path class="case-road picked" d={pathOf([cases[picked]], map)} />
          {labels}
          <ScaleBar map={map} />
        </Plot>
      </div>
      <ul class="legend">
        <Key mark="picked-road">Case {picked}</Key>
        {corridors.slice(0, CORRIDOR_COLORS).map(({ number, cases: own }) => (
          <Key key={number} mark={`case-road ${colorOf(number)}`}>
            Corridor {number}: {plural(own.length, 'case')}
          </Key>
        ))}
        {corridors.length > CORRIDOR_COLORS && <Key mark={`case-road ${colorOf(null)}`}>Other corridors</Key>}
        <ProblemKeys problem={report.problem} />
      </ul>
    </Panel>
  );
}
