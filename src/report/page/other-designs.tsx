/** The alternatives and the rest of the front, as the plan draws them. */
import { greatest, min } from 'd3-array';
import type { JSX } from 'preact';
import type { Point2 } from '../../shared/problem.js';
import type { RoadRecord } from '../contents.js';
import type { MapView } from './map-view.js';
import { Key } from './panel.js';
import { linesPath } from './plan-places.js';
import type { OtherRoads } from './plan-view.js';
import type { Report } from './report.js';

interface Corridor {
  record: RoadRecord;
  plan: Point2[];
  /** Where it is farthest from the others, and so is best labelled. */
  apart: Point2;
}

function corridorsOf({ alternatives, planOf }: Report): Corridor[] {
  if (alternatives.length < 2) return [];
  const plans = alternatives.map(({ shape }) => planOf(shape));
  return plans.map((plan, i) => {
    const others = plans.filter((other) => other !== plan).flat();
    const apart = greatest(plan, ([x, y]) => min(others, (other) => (other[0] - x) ** 2 + (other[1] - y) ** 2));
    return { record: alternatives[i], plan, apart: apart ?? plan[0] };
  });
}

function CorridorNumbers({ corridors, map }: { corridors: Corridor[]; map: MapView }): JSX.Element {
  return (
    <g>
      {corridors.map(({ record: { index }, apart }) => (
        <g key={index} class="badge" transform={`translate(${map.place(apart).join(' ')})`}>
          <circle r="8" />
          <text y="4" text-anchor="middle">
            {index}
          </text>
        </g>
      ))}
    </g>
  );
}

export function otherDesignsOf(report: Report): OtherRoads {
  const corridors = corridorsOf(report);
  const plans = corridors.map(({ plan }) => plan);
  return {
    below: (map) => (
      <>
        <path class="other-plan" d={linesPath(map, report.otherPlans)} />
        <path class="corridor" d={linesPath(map, plans)} />
      </>
    ),
    above: (map) => <CorridorNumbers corridors={corridors} map={map} />,
    labeled: corridors.map(({ apart }) => apart),
    keys: (
      <>
        {corridors.length > 0 && <Key mark="corridor">Alternatives</Key>}
        {report.designs.length > 1 && <Key mark="other-plan">Other designs</Key>}
      </>
    ),
  };
}
