/** The plan's crossed lines and structures. */
import type { JSX } from 'preact';
import type { CrossingLines } from '../../shared/problem.js';
import { linePath } from './format.js';
import type { MapView } from './map-view.js';
import type { Road } from './road.js';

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
