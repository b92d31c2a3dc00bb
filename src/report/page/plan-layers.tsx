/** What the plan draws over the terrain. */
import { greatest, range } from 'd3-array';
import type { JSX } from 'preact';
import { clamp } from '../../shared/numbers.js';
import { boxesOf, type Point2, type Polygon, type Problem, type Zone } from '../../shared/problem.js';
import type { Station } from '../../shared/road/drawing.js';
import { planPath } from '../plan-path.js';
import { linePath, shortened } from './format.js';
import type { MapView } from './map-view.js';
import { PlanStructures } from './plan-routes.js';
import type { TextBox } from './point-labels.js';
import type { Road } from './road.js';

/** Zones are named on the map only while few show. */
const MOST_ZONE_LABELS = 12;
/** The shares of a zone's height at which a place for its name is sought. */
const LABEL_ROWS = range(1, 10).map((tenth) => tenth / 10);
/** Beyond this many meters to a pixel, slopes are too narrow to see. */
const WORKS_SCALE = 4;
const END_LABEL_WIDTH = 36;
/** Ends that leave the scale bar at the lower right, and the north arrow at the upper left. */
const USUAL_CORNERS = [
  [0, 0],
  [1, 1],
];

export function shows({ width, height }: MapView, [x, y]: Point2): boolean {
  return x >= 0 && y >= 0 && x <= width && y <= height;
}

function ringPath(map: MapView, ring: readonly (readonly number[])[]): string {
  return `${linePath(ring.map(map.place))}Z`;
}

/** The polygon's box on the screen, as far as it shows; null if it does not. */
function visibleBox(map: MapView, [outer]: Polygon): number[] | null {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const corner of outer) {
    const [x, y] = map.place(corner);
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
  }
  const box = [Math.max(0, left), Math.max(0, top), Math.min(map.width, right), Math.min(map.height, bottom)];
  return box[0] <= box[2] && box[1] <= box[3] ? box : null;
}

/** Outer rings one way round and holes the other, so that polygons in one path can overlap. */
export function polygonPath(map: MapView, polygon: Polygon): string {
  const turned = polygon.map((ring, i) => {
    const area = ring.reduce(
      (sum, [x, y], k) => sum + (x - ring[(k + 1) % ring.length][0]) * (y + ring[(k + 1) % ring.length][1]),
      0,
    );
    return area > 0 === (i === 0) ? ring : [...ring].reverse();
  });
  return turned.map((ring) => ringPath(map, ring)).join('');
}

/** The middle of a wide stretch of the polygon, as far as it shows. That of its box may lie far outside it. */
function labelPlace(map: MapView, polygon: Polygon, [, top, , bottom]: number[]): Point2 | undefined {
  const rings = polygon.map((ring) => ring.map(map.place));
  const spans = LABEL_ROWS.flatMap((share) => {
    const y = top + share * (bottom - top);
    const edges = rings
      .flatMap((ring) =>
        ring.flatMap(([x0, y0], i) => {
          const [x1, y1] = ring[(i + 1) % ring.length];
          return y0 > y === y1 > y ? [] : clamp(x0 + ((y - y0) / (y1 - y0)) * (x1 - x0), 0, map.width);
        }),
      )
      .sort((a, b) => a - b);
    return range(0, edges.length, 2).map((i) => ({
      at: [(edges[i] + edges[i + 1]) / 2, y] as Point2,
      room: (edges[i + 1] - edges[i]) * share * (1 - share),
    }));
  });
  return greatest(
    spans.filter(({ room }) => room > 0),
    ({ room }) => room,
  )?.at;
}

export function Zones({ zones, map }: { zones: Zone[]; map: MapView }): JSX.Element {
  const visible = zones.flatMap((zone) =>
    zone.polygons.flatMap((polygon) => {
      const box = visibleBox(map, polygon);
      return box ? [{ zone, polygon, box }] : [];
    }),
  );
  const path = (avoid: boolean): string =>
    visible.map(({ zone, polygon }) => (zone.avoid === avoid ? polygonPath(map, polygon) : '')).join('');
  const named = visible.filter(({ box }) => Math.max(box[2] - box[0], box[3] - box[1]) > 40);
  return (
    <g>
      <path class="zone" d={path(false)} />
      <path class="zone avoid" d={path(true)} />
      {named.length <= MOST_ZONE_LABELS &&
        named.map(({ zone, polygon, box }) => {
          const at = labelPlace(map, polygon, box);
          return (
            at && (
              <text key={box.join()} class="label zone-name" x={at[0]} y={at[1] + 4} text-anchor="middle">
                {shortened(zone.name, 32)}
              </text>
            )
          );
        })}
    </g>
  );
}

/** The boxes and the via points. */
export function Setting({ problem, map }: { problem: Problem; map: MapView }): JSX.Element {
  const corners = (boxesOf(problem) ?? []).map(({ x, y }) => [
    [x[0], y[0]],
    [x[1], y[0]],
    [x[1], y[1]],
    [x[0], y[1]],
  ]);
  return (
    <g>
      <path class="box" d={corners.map((ring) => ringPath(map, ring)).join('')} />
      {problem.via.map(({ at, within }) => {
        const [x, y] = map.place(at);
        return <circle key={at.join()} class="via" cx={x} cy={y} r={Math.max(5, within / map.metersPerPixel)} />;
      })}
    </g>
  );
}

export function centerlinePath(road: Road, map: MapView): string {
  return linePath(planPath(road.drawing.alignment, road.planLength, 0.04).map(map.place));
}

/** A line across the road, `half` pixels to each side. */
export function crossLine(map: MapView, { x, y, heading }: Station, half: number): string {
  const [px, py] = map.place([x, y]);
  return linePath([-half, half].map((offset) => [px + offset * Math.sin(heading), py + offset * Math.cos(heading)]));
}

/** `labels` are the places of other labels, which these keep clear of. */
function Stations({ road, map, labels }: { road: Road; map: MapView; labels: Point2[] }): JSX.Element {
  const step = map.units.length.roundStep(Math.max(10, 85 * map.metersPerPixel));
  const isClear = (meters: number): boolean => road.planLength - meters > step / 3;
  const stations = road.drawing
    .stationsAt(range(step, road.planLength, step).filter(isClear))
    .filter(({ x, y }) => shows(map, map.place([x, y])));
  const taken = [...labels];
  return (
    <g>
      <path class="station-tick" d={stations.map((station) => crossLine(map, station, 6)).join('')} />
      {stations.map(({ station, x, y, heading }) => {
        const [px, py] = map.place([x, y]);
        const at: Point2 = [px + 29 * Math.sin(heading), py + 17 * Math.cos(heading)];
        if (taken.some(([tx, ty]) => Math.abs(tx - at[0]) < 44 && Math.abs(ty - at[1]) < 14)) return null;
        taken.push(at);
        return (
          <text key={station} class="label" x={at[0]} y={at[1] + 4} text-anchor="middle">
            {map.units.station(station)}
          </text>
        );
      })}
    </g>
  );
}

/** Where the words Start and End stand, on the side away from the other end. `ends` are in pixels. */
export function endLabelsOf(ends: Point2[]): TextBox[] {
  return ends.map(([x, y], i) => ({
    x: x - END_LABEL_WIDTH / 2,
    y: y + (y > ends[1 - i][1] ? 19 : -10),
    width: END_LABEL_WIDTH,
  }));
}

export function RoadPlan({ road, map, labels }: { road: Road; map: MapView; labels: Point2[] }): JSX.Element {
  const facets = map.metersPerPixel < WORKS_SCALE ? road.facets(map.window, 2.5 * map.metersPerPixel) : [];
  const centerline = centerlinePath(road, map);
  const corners = road.curves.map(({ intersection }) => intersection ?? [Number.NaN, Number.NaN]);
  const ends = road.ends.map(map.place);
  const labelHeight = (i: number): number => endLabelsOf(ends)[i].y;
  return (
    <g>
      <path class="legs" d={linePath([ends[0], ...corners.map(map.place), ends[1]])} />
      <path class="casing" d={centerline} />
      {(['cut', 'fill', 'roadbed'] as const).map((kind) => (
        <path
          key={kind}
          class={`works ${kind}`}
          d={facets.map((facet) => (facet.kind === kind ? ringPath(map, facet.corners) : '')).join('')}
        />
      ))}
      <path class="road" d={centerline} />
      <PlanStructures road={road} map={map} />
      <Stations
        road={road}
        map={map}
        labels={[...ends, ...ends.map(([x], i): Point2 => [x, labelHeight(i) - 4]), ...labels]}
      />
      {ends.map(([x, y], i) => (
        <g key={i ? 'End' : 'Start'}>
          <circle class="terminal" cx={x} cy={y} r="4.5" />
          <text class="label strong" x={x} y={labelHeight(i)} text-anchor="middle">
            {i ? 'End' : 'Start'}
          </text>
        </g>
      ))}
    </g>
  );
}

/** The scale bar and the north arrow, each in the corner that is farther from the road's end on its side. */
export function ScaleBar({ ends = USUAL_CORNERS, map }: { ends?: number[][]; map: MapView }): JSX.Element {
  const meters = map.units.length.roundStep(80 * map.metersPerPixel);
  const pixels = meters / map.metersPerPixel;
  const [southern, northern] = ends.toSorted((a, b) => a[1] - b[1]);
  const leftEdge = (end: number[], size: number): number =>
    end[0] < (ends[0][0] + ends[1][0]) / 2 ? map.width - 14 - size : 14;
  return (
    <g>
      <g transform={`translate(${leftEdge(southern, pixels)} ${map.height - 14})`}>
        <path class="scale-bar" d={`M0-5V0H${pixels}v-5`} />
        <text class="label" x={pixels / 2} y="-6" text-anchor="middle">
          {map.units.length.amount(meters)}
        </text>
      </g>
      <g transform={`translate(${leftEdge(northern, 10) + 5} 30)`}>
        <path class="north" d="M0-16 5 0 0-4-5 0Z" />
        <text class="label strong" y="13" text-anchor="middle">
          N
        </text>
      </g>
    </g>
  );
}
