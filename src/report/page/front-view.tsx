import { extent, least, max, min } from 'd3-array';
import { scaleLinear, scaleLog } from 'd3-scale';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Point2 } from '../../shared/problem.js';
import { type Axis, logTicks, tickText } from './axes.js';
import type { Choice } from './choice.js';
import { linePath, number } from './format.js';
import { Panel, useMapHeight, useWidth } from './panel.js';
import { frameWidth, Plot } from './plot.js';
import { bySolver, SolverSymbol } from './solver-marks.js';
import { narrowed, type Scale, WHOLE } from './zoom.js';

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

export function FrontView({ study, road, other, units, pick, compare, stepDesign }: Choice): JSX.Element {
  const [box, fullWidth] = useWidth();
  const [view, onView] = useState(WHOLE);
  const [hovered, setHovered] = useState<number>();
  const [hidden, setHidden] = useState<string[]>([]);
  const [width, height] = [frameWidth(fullWidth), useMapHeight(fullWidth, 220)];

  const designs = useMemo(
    () => study.figures.map(({ length, earthworkCost }): Point2 => [length, earthworkCost]),
    [study],
  );
  const solvers = useMemo(() => {
    // Runs give utility cost, which tells the length unless length is free.
    const price = study.problem.costs.length;
    return bySolver(price > 0 ? study.runs : []).map((solver) => ({
      ...solver,
      points: solver.runs.flatMap(({ front }) => front.map(([cost, utility]): Point2 => [utility / price, cost])),
    }));
  }, [study]);

  const { x, y, floor, place, clouds } = useMemo(() => {
    const shown = solvers.filter(({ name }) => !hidden.includes(name));
    const all = [...designs, ...shown.flatMap(({ points }) => points)];
    const floor = costFloor(all.map(([, cost]) => cost));
    const [shortest, longest] = extent(all, ([length]) => length) as Point2;
    const costs = all.map(([, cost]) => Math.max(floor, cost));
    const [cheapest, dearest] = [min(costs), max(costs)] as Point2;
    const lengthMargin = 0.05 * (longest - shortest || shortest);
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
  }, [designs, solvers, hidden, width, height, view]);

  const at = (index: number): Point2 => place(designs[index]);
  const nearest = ([px, py]: Point2): number | undefined => {
    const distance = (index: number): number => Math.hypot(at(index)[0] - px, at(index)[1] - py);
    const index = least(study.drawn, distance);
    return index !== undefined && distance(index) < REACH ? index : undefined;
  };
  const ring = (index: number, mark: string): JSX.Element => (
    <circle class={mark} cx={at(index)[0]} cy={at(index)[1]} r="6.5" />
  );
  const tag = (index: number, text: string, mark: string): JSX.Element => {
    const [px, py] = at(index);
    const flip = px > width - 7 * text.length - 14;
    return (
      <text
        key={text}
        class={mark}
        x={flip ? Math.max(px - 2, 6.4 * text.length) : px + 11}
        y={py + (flip && py < height - 20 ? 18 : py < 24 ? 4 : -9)}
        text-anchor={flip ? 'end' : 'start'}
      >
        {text}
      </text>
    );
  };
  const nameOf = (index: number): string => {
    const landmark = study.landmarks.find((candidate) => candidate.index === index);
    return `Design ${index}${landmark ? `, ${landmark.name.toLowerCase()}` : ''}`;
  };

  return (
    <Panel
      id="front"
      title="Cost against length"
      caption="No design found is both shorter and cheaper than one on the line."
      hint="Click a design or use the arrow keys. Shift-click to compare. Scroll to zoom."
    >
      <div ref={box}>
        <Plot
          label="Pareto front"
          x={{ title: `Road length (${units.length.symbol})`, scale: x, unit: units.length }}
          y={costAxis(y, floor)}
          zoomable={{ view, onView, most: 1000 }}
          focus={at(road.index)}
          onStep={stepDesign}
          onHover={(point) => setHovered(point ? nearest(point) : undefined)}
          onPick={(point, { shiftKey }) => {
            const index = nearest(point);
            if (index !== undefined) (shiftKey ? compare : pick)(index);
          }}
        >
          {clouds}
          <path class="front-line" d={linePath(designs.map(place))} />
          {study.drawn.map((index) => (
            <circle key={index} class="design" data-design={index} cx={at(index)[0]} cy={at(index)[1]} r="2" />
          ))}
          {study.landmarks
            .filter(({ index }) => index !== road.index && index !== other?.index && index !== hovered)
            .map(({ name, index }) => tag(index, name, 'label quiet'))}
          {other && [ring(other.index, 'picked other'), tag(other.index, nameOf(other.index), 'label other')]}
          {ring(road.index, 'picked')}
          {hovered !== road.index && tag(road.index, nameOf(road.index), 'label strong')}
          {hovered !== undefined && [
            ring(hovered, 'hovered'),
            tag(
              hovered,
              `Design ${hovered}: ${units.length.amount(designs[hovered][0], 1)}, cost ${number(designs[hovered][1])}`,
              'label strong',
            ),
          ]}
        </Plot>
      </div>
      <ul class="legend">
        <li>
          <svg width="22" height="12" aria-hidden="true">
            <path class="front-line" d="M0 6H22" />
            <circle class="design" cx="11" cy="6" r="2.5" />
          </svg>
          Best designs
        </li>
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
