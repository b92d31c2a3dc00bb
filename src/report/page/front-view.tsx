import { extent, least, max, min, range } from 'd3-array';
import { scaleLinear, scaleLog } from 'd3-scale';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Point2 } from '../../shared/problem.js';
import type { RoadFigures, RoadRecord } from '../contents.js';
import { type Axis, logTicks, tickText } from './axes.js';
import type { Choice } from './choice.js';
import { linePath, number } from './format.js';
import { totalOf } from './measures.js';
import { Key, Panel, useMapHeight, useWidth } from './panel.js';
import { frameWidth, Plot } from './plot.js';
import { placeLabels } from './point-labels.js';
import { idOf, isSameRoad, nameOf } from './road-names.js';
import { bySolver, SolverSymbol } from './solver-marks.js';
import { narrowed, type Scale, WHOLE } from './zoom.js';

/** The designs of another run. */
export interface OtherFront {
  name: string;
  figures: RoadFigures[];
}

/** Pixels within which a click picks a design. */
const REACH = 40;

/** A logarithm has no place for a road that costs nothing, or next to nothing, so those are drawn at a floor. */
function costFloor(costs: number[]): number {
  return (min(costs.filter((cost) => cost >= 1e-3)) ?? 10) / 10;
}

function costAxis(scale: Scale, floor: number): Axis {
  const round = logTicks(scale);
  return {
    title: 'Earthwork cost (currency, log scale)',
    scale,
    ticks: scale.domain()[0] <= floor ? [floor, ...round.filter((tick) => tick > 3 * floor)] : round,
    format: (tick) => (tick === floor ? '0' : tickText(tick)),
  };
}

export function FrontView({
  report,
  road,
  other,
  units,
  pick,
  compare,
  stepDesign,
  otherFront,
}: Choice & { otherFront?: OtherFront }): JSX.Element {
  const [box, fullWidth] = useWidth();
  const [view, onView] = useState(WHOLE);
  const [hovered, setHovered] = useState<RoadRecord>();
  const [hidden, setHidden] = useState<string[]>([]);
  const [width, height] = [frameWidth(fullWidth), useMapHeight(fullWidth, 220)];

  const { hasStandard, baseline } = report;
  const pointOf = (figures: RoadFigures): Point2 => [
    hasStandard ? figures.utilityCost : figures.length,
    figures.earthworkCost,
  ];
  const designs = useMemo(() => report.figures.map(pointOf), [report]);
  const otherDesigns = useMemo(() => otherFront?.figures.map(pointOf) ?? [], [otherFront?.figures, hasStandard]);
  // The first alternative is the best design, which has its own mark.
  const alternatives = report.alternatives.slice(1);
  const offFront = [...alternatives, ...(baseline ? [baseline] : [])];
  const solvers = useMemo(() => {
    // Runs give utility cost, which tells the length unless length is free. A lone run's front is the front itself.
    const price = hasStandard ? 1 : report.problem.costs.length;
    return bySolver(price > 0 && report.runs.length > 1 ? report.runs : []).map((solver) => ({
      ...solver,
      points: solver.runs.flatMap(({ front }) => front.map(([cost, utility]): Point2 => [utility / price, cost])),
    }));
  }, [report]);

  const { x, y, floor, place, clouds } = useMemo(() => {
    const shown = solvers.filter(({ name }) => !hidden.includes(name));
    const all = [
      ...designs,
      ...otherDesigns,
      ...offFront.map(({ figures }) => pointOf(figures)),
      ...shown.flatMap(({ points }) => points),
    ];
    const floor = costFloor(all.map(([, cost]) => cost));
    const [shortest, longest] = extent(all, ([length]) => length) as Point2;
    const costs = all.map(([, cost]) => Math.max(floor, cost));
    const [cheapest, dearest] = [min(costs), max(costs)] as Point2;
    const lengthMargin = 0.05 * (longest - shortest || shortest || 1);
    const costMargin = dearest > cheapest ? (dearest / cheapest) ** 0.08 : 4;
    const x = narrowed(
      scaleLinear([shortest - lengthMargin, longest + lengthMargin], [0, width]),
      view.zoom,
      view.left,
    );
    const y = narrowed(scaleLog([cheapest / costMargin, dearest * costMargin], [height, 0]), view.zoom, view.top);
    const place = ([length, cost]: Point2): Point2 => [x(length), y(Math.max(floor, cost))];
    const clouds = shown.map(({ name, color, shape, points }) => (
      <path
        key={name}
        class="cloud"
        stroke={color}
        d={points.map((point) => linePath([place(point)]) + shape).join('')}
      />
    ));
    return { x, y, floor, place, clouds };
  }, [designs, otherDesigns, solvers, hidden, width, height, view]);

  const at = ({ figures }: RoadRecord): Point2 => place(pointOf(figures));
  const nearest = ([px, py]: Point2): RoadRecord | undefined => {
    const distance = (record: RoadRecord): number => Math.hypot(at(record)[0] - px, at(record)[1] - py);
    const record = least([...offFront, ...report.designs], distance);
    return record && distance(record) < REACH ? record : undefined;
  };
  const ring = (record: RoadRecord, mark: string): JSX.Element => (
    <circle class={mark} cx={at(record)[0]} cy={at(record)[1]} r="6.5" />
  );
  const titleOf = (record: RoadRecord): string => {
    const landmark = report.landmarks.find(({ id }) => id === idOf(record));
    return `${nameOf(record)}${landmark ? `, ${landmark.name.toLowerCase()}` : ''}`;
  };
  const recordOf = (id: string): RoadRecord => report.records.get(id) as RoadRecord;
  const named = [
    ...report.landmarks.map(({ name, id }) => ({ name, record: recordOf(id) })),
    ...offFront.map((record) => ({ name: nameOf(record), record })),
  ];
  const best = recordOf(report.lead);
  const sameTotal = range(0, height + 4, 4).map((pixel) => [x(totalOf(best.figures) - y.invert(pixel)), pixel]);
  const describe = ({ figures }: RoadRecord): string =>
    `${units.length.amount(figures.length, 1)}, ${hasStandard ? `total ${number(totalOf(figures))}` : `cost ${number(figures.earthworkCost)}`}`;
  const isHovered = hovered && isSameRoad(hovered, road.record);
  const labels = [
    ...(isHovered ? [] : [{ at: at(road.record), text: titleOf(road.record), mark: 'strong' }]),
    ...(other ? [{ at: at(other.record), text: titleOf(other.record), mark: 'other' }] : []),
    ...(hovered ? [{ at: at(hovered), text: `${nameOf(hovered)}: ${describe(hovered)}`, mark: 'strong' }] : []),
    ...named.map(({ name, record }) => ({ at: at(record), text: name, mark: 'quiet', isOptional: true })),
  ];

  return (
    <Panel
      id="front"
      title={hasStandard ? 'Earthwork against utility cost' : 'Cost against length'}
      caption={
        hasStandard
          ? 'Utility is paving, upkeep and driving. The best design has the least sum.'
          : 'No design found is both shorter and cheaper than one on the line.'
      }
      hint="Click a design or use the arrow keys. Shift-click to compare. Scroll to zoom."
    >
      <div ref={box}>
        <Plot
          label="Pareto front"
          x={
            hasStandard
              ? { title: 'Utility cost (currency)', scale: x, format: tickText }
              : { title: `Road length (${units.length.symbol})`, scale: x, unit: units.length }
          }
          y={costAxis(y, floor)}
          zoomable={{ view, onView, most: 1000 }}
          focus={at(road.record)}
          onStep={stepDesign}
          onHover={(point) => setHovered(point ? nearest(point) : undefined)}
          onPick={(point, { shiftKey }) => {
            const record = nearest(point);
            if (record) (shiftKey ? compare : pick)(idOf(record));
          }}
        >
          {clouds}
          {otherFront && <path class="front-line other" d={linePath(otherDesigns.map(place))} />}
          <path class="front-line" d={linePath(designs.map(place))} />
          {report.designs.map((record) => (
            <circle
              key={record.index}
              class="design"
              data-design={record.index}
              cx={at(record)[0]}
              cy={at(record)[1]}
              r="2"
            />
          ))}
          {hasStandard && <path class="same-total" d={linePath(sameTotal)} />}
          {hasStandard && <circle class="best" cx={at(best)[0]} cy={at(best)[1]} r="9.5" />}
          <path
            class="off-front"
            d={alternatives.map((record) => `${linePath([at(record)])}m0-6 6 6-6 6-6-6z`).join('')}
          />
          {baseline && <path class="off-front" d={`${linePath([at(baseline)])}m-4.5-4.5h9v9h-9z`} />}
          {other && ring(other.record, 'picked other')}
          {ring(road.record, 'picked')}
          {hovered && ring(hovered, 'hovered')}
          {placeLabels(labels, [width, height]).map(({ x, y, text, mark }) => (
            <text key={text} class={`label ${mark}`} x={x} y={y}>
              {text}
            </text>
          ))}
        </Plot>
      </div>
      <ul class="legend">
        <li>
          <svg width="22" height="12" aria-hidden="true">
            <path class="front-line" d="M0 6H22" />
            <circle class="design" cx="11" cy="6" r="2.5" />
          </svg>
          Front
        </li>
        {otherFront && <Key mark="front-line other">{otherFront.name}, at its own prices</Key>}
        {hasStandard && (
          <Key mark="best" shape="ring">
            Best
          </Key>
        )}
        {hasStandard && <Key mark="same-total">Same total as the best</Key>}
        {alternatives.length > 0 && (
          <Key mark="off-front" shape="diamond">
            Alternative
          </Key>
        )}
        {baseline && (
          <Key mark="off-front" shape="square">
            Baseline
          </Key>
        )}
        {solvers.map((solver) => (
          <li key={solver.name}>
            <label>
              <input
                type="checkbox"
                checked={!hidden.includes(solver.name)}
                onChange={({ currentTarget }) =>
                  setHidden(
                    currentTarget.checked ? hidden.filter((name) => name !== solver.name) : [...hidden, solver.name],
                  )
                }
              />
              <SolverSymbol mark={solver} />
              {solver.name}
            </label>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
