/** The plan's crossed lines, structures and alternatives. */
import { greatest, min } from 'd3-array';
import type { JSX } from 'preact';
import type { CrossingLines, Point2 } from '../../shared/problem.js';
import type { RoadRecord } from '../contents.js';
import { linePath } from './format.js';
import type { MapView } from './map-view.js';
import type { Report } from './report.js';
import type { Road } from './road.js';

export interface Corridor {
  record: RoadRecord;
  plan: Point2[];
  /** Where it is farthest from the others, and so is best labelled. */
  apart: Point2;
}

export function corridorsOf({ alternatives, planOf }: Report): Corridor[] {
  if (alternatives.length < 2) return [];
  const plans = alternatives.map(({ shape }) => planOf(shape));
  return plans.map((plan, i) => {
    const others = plans.filter((other) => other !== plan).flat();
    const apart = greatest(plan, ([x, y]) => min(others, (other) => (other[0] - x) ** 2 + (other[1] - y) ** 2));
    return { record: alternatives[i], plan, apart: apart ?? plan[0] };
  });
}

export function CorridorLines({ corridors, map }: { corridors: Corridor[]; map: MapView }): JSX.Element {
  return <path class="corridor" d={corridors.map(({ plan }) => linePath(plan.map(map.place))).join('')} />;
}

export function CorridorNumbers({ corridors, map }: { corridors: Corridor[]; map: MapView }): JSX.Element {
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

export function CrossedLines({ crossings = [], map }: { crossings?: CrossingLines[]; map: MapView }): JSX.Element {
  const lines = crossings.flatMap((entry) => entry.lines);
  return <path class="stream" d={lines.map((line) => linePath(line.map(map.place))).join('')} />;
}

export function PlanStructures({ road, map }: { road: Road; map: MapView }): JSX.Element {
  const culverts = road.drawing.stationsAt(road.record.crossings.map(({ station }) => station));
  return (
    <g>
      {road.structures.map((structure) => (
        <path
          key={structure.from}
          class={`structure ${structure.kind}`}
          style={{ strokeWidth: `${Math.max(7, road.width / map.metersPerPixel)}px` }}
          d={linePath(road.along(structure).map(({ x, y }) => map.place([x, y])))}
        />
      ))}
      {culverts.map(({ x, y }, i) => {
        const [cx, cy] = map.place([x, y]);
        return <circle key={i} class="culvert" cx={cx} cy={cy} r="4.5" />;
      })}
    </g>
  );
}
