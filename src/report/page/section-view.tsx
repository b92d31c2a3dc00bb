import { extent } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { Point2 } from '../../shared/problem.js';
import type { Choice } from './choice.js';
import { Earthwork } from './earthwork.js';
import { number, signed, station as stationText } from './format.js';
import { Panel, Printing, useWidth } from './panel.js';
import { frameWidth, Plot } from './plot.js';

/** The view widens in steps of this many meters, so that it holds still as the station moves. */
const WIDTH_STEP = 5;

export function SectionView({ study, road, here, goTo }: Choice): JSX.Element {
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

  const readings = [
    ['Road', `${number(here.road, 2)} m`],
    ['Ground', `${number(here.ground, 2)} m`],
    ['Grade', `${signed(here.gradePercent, 1)}%`],
    ['Cut', `${number(here.cutArea, 1)} m²`],
    ['Fill', `${number(here.fillArea, 1)} m²`],
    ...(here.wallHeight > 0 ? [['Wall', `${number(here.wallHeight, 1)} m`]] : []),
  ];
  const onInput = ({ currentTarget: { valueAsNumber } }: { currentTarget: HTMLInputElement }): void => {
    if (Number.isFinite(valueAsNumber)) goTo(valueAsNumber);
  };
  const input = { min: 0, max: Math.ceil(road.planLength), value: Number(here.station.toFixed(2)) };
  const level = study.problem.section.model === 'centerline' ? ' The centerline model takes the ground as level.' : '';
  return (
    <Panel
      id="section"
      title={`Cross-section at ${stationText(here.station)}`}
      caption={`Looking toward the end, true to scale.${level}`}
    >
      <div ref={box}>
        <Plot
          label="Cross-section"
          x={{ title: 'Offset to the right of the centerline (m)', scale: x }}
          y={{ title: 'Elevation (m)', scale: y }}
        >
          <path class="axis-line" d={`M${x(0)} 0V${height}`} />
          <Earthwork ground={place(ground)} design={place(template)} />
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
          Station (m) <input type="number" step="any" {...input} onChange={onInput} />
        </label>
      </div>
    </Panel>
  );
}
