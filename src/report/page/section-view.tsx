import { extent, range } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { Point2 } from '../../shared/problem.js';
import type { Choice } from './choice.js';
import { Earthwork } from './earthwork.js';
import { signed } from './format.js';
import { Panel, Printing, useWidth } from './panel.js';
import { frameWidth, Plot } from './plot.js';
import { besideRoad } from './road.js';

/** The view widens in steps of this many meters, so that it holds still as the station moves. */
const WIDTH_STEP = 5;

export function SectionView({ study, road, here, units, goTo }: Choice): JSX.Element {
  const { length, area } = units;
  const [box, fullWidth] = useWidth();
  const [width, height] = [frameWidth(fullWidth), useContext(Printing) ? 170 : Math.min(290, fullWidth * 0.6)];
  const { ground, template } = road.drawing.crossSectionAt(here.station);

  const [left = 0, right = 0] = extent(template, ([offset]) => offset);
  const [low = here.road, high = here.road] = extent([here.ground, ...template.map(([, z]) => z)]);
  const needed = Math.max(-left + 1.5, right + 1.5, ((high - low + 3) * width) / height / 2);
  const half = Math.ceil(needed / WIDTH_STEP) * WIDTH_STEP;
  const x = scaleLinear([-half, half], [0, width]);
  const y = scaleLinear(
    [-1, 1].map((side) => (low + high) / 2 + (side * half * height) / width),
    [height, 0],
  );
  const place = (points: Point2[]): Point2[] => points.map(([offset, z]) => [x(offset), y(z)]);

  // The model's ground ends a little past the slopes, and the view may be wider.
  const isLevel = study.problem.section.model === 'centerline';
  const beyond = (offsets: number[]): Point2[] =>
    offsets.map((offset) => [offset, isLevel ? here.ground : study.groundAt(...besideRoad(here, offset))]);
  const offsets = range(-half, half + 1, half / 100);
  const [first = 0, last = 0] = extent(ground, ([offset]) => offset);
  const wideGround = [
    ...beyond(offsets.filter((at) => at < first)),
    ...ground,
    ...beyond(offsets.filter((at) => at > last)),
  ];

  const readings = [
    ['Road', length.amount(here.road, 2)],
    ['Ground', length.amount(here.ground, 2)],
    ['Grade', `${signed(here.gradePercent, 1)}%`],
    ['Cut', area.amount(here.cutArea, 1)],
    ['Fill', area.amount(here.fillArea, 1)],
    ...(here.wallHeight > 0 ? [['Wall', length.amount(here.wallHeight, 1)]] : []),
  ];
  const onInput = ({ currentTarget: { valueAsNumber } }: { currentTarget: HTMLInputElement }): void => {
    if (Number.isFinite(valueAsNumber)) goTo(valueAsNumber * length.size);
  };
  const input = {
    min: 0,
    max: Math.ceil(road.planLength / length.size),
    value: Number((here.station / length.size).toFixed(2)),
  };
  const level = isLevel ? ' The centerline model takes the ground as level.' : '';
  return (
    <Panel
      id="section"
      title={`Cross-section at ${units.station(here.station)}`}
      caption={`Looking toward the end, true to scale.${level}`}
    >
      <div ref={box}>
        <Plot
          label="Cross-section"
          x={{ title: `Offset to the right (${length.symbol})`, scale: x, unit: length }}
          y={{ title: `Elevation (${length.symbol})`, scale: y, unit: length }}
        >
          <path class="axis-line" d={`M${x(0)} 0V${height}`} />
          <Earthwork ground={place(wideGround)} design={place(template)} />
        </Plot>
      </div>
      <dl class="readings">
        {readings.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <div class="inputs">
        <input type="range" aria-label="Station" {...input} onInput={onInput} />
        <label>
          Station ({length.symbol}) <input type="number" step="any" {...input} onChange={onInput} />
        </label>
      </div>
    </Panel>
  );
}
