/** The map under the plan: hillshade and contours. */

import { contours } from 'd3-contour';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Point2 } from '../../shared/problem.js';
import { linePath, plain } from './format.js';
import { paintGround, type ReliefSamples } from './relief.js';
import type { Unit } from './units.js';

const CONTOURS = 22;
/** Every fifth contour is heavier and carries its height. */
const INDEX_EVERY = 5;
const LABEL_CLEARANCE = 110;

export function contourInterval({ low, high }: ReliefSamples, unit: Unit): number {
  return unit.roundStep(high > low ? Math.max(0.1, (high - low) / CONTOURS) : 1);
}

export function Hillshade({ samples }: { samples: ReliefSamples }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const image = new ImageData(samples.columns, samples.rows);
    samples.heights.forEach((height, i) => {
      if (!Number.isNaN(height)) paintGround(image.data, i, samples, height, samples.light[i]);
    });
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [samples]);
  return <canvas ref={canvas} width={samples.columns} height={samples.rows} />;
}

/** Contours come as closed rings; the parts that follow the edge of the view or of a hole become gaps. */
function contourLines(
  { columns, rows, heights }: ReliefSamples,
  level: number,
  width: number,
  height: number,
): Point2[][] {
  const known = (u: number, v: number): boolean =>
    u >= 0 && v >= 0 && u < columns && v < rows && !Number.isNaN(heights[v * columns + u]);
  const place = ([x, y]: number[]): Point2 => {
    const [u, v] = [x - 0.5, y - 0.5];
    const [left, right, top, bottom] = [Math.ceil(u - 1), Math.floor(u + 1), Math.ceil(v - 1), Math.floor(v + 1)];
    if (!(known(left, top) && known(right, top) && known(left, bottom) && known(right, bottom)))
      return [Number.NaN, Number.NaN];
    return [(x * width) / columns, (y * height) / rows];
  };
  const { coordinates } = contours()
    .size([columns, rows])
    .contour(heights as unknown as number[], level);
  return coordinates.flat().map((ring) => ring.map(place));
}

export function Contours({
  samples,
  unit,
  width,
  height,
}: {
  samples: ReliefSamples;
  unit: Unit;
  width: number;
  height: number;
}): JSX.Element {
  const interval = contourInterval(samples, unit);
  const paths = { minor: '', index: '' };
  const labels: { at: Point2; angle: number; level: number }[] = [];
  const isClear = ([x, y]: Point2): boolean =>
    x > 24 &&
    y > 24 &&
    x < width - 24 &&
    y < height - 40 &&
    labels.every(({ at }) => Math.hypot(at[0] - x, at[1] - y) > LABEL_CLEARANCE);
  for (let step = Math.ceil(samples.low / interval); step * interval < samples.high; step++) {
    const level = step * interval;
    const lines = contourLines(samples, level, width, height);
    const isIndex = step % INDEX_EVERY === 0;
    paths[isIndex ? 'index' : 'minor'] += lines.map(linePath).join('');
    if (!isIndex) continue;
    for (const line of lines)
      for (let i = 20; i < line.length - 20; i += 70) {
        const angle = Math.atan((line[i + 5][1] - line[i - 5][1]) / (line[i + 5][0] - line[i - 5][0]));
        if (!Number.isNaN(angle) && isClear(line[i]))
          labels.push({ at: line[i], angle: (angle * 180) / Math.PI, level });
      }
  }
  return (
    <g>
      <path class="contour" d={paths.minor} />
      <path class="contour index" d={paths.index} />
      {labels.map(({ at, angle, level }) => (
        <text
          key={at.join()}
          class="contour-label"
          transform={`translate(${at.join(' ')})rotate(${angle})`}
          dy="3"
          text-anchor="middle"
        >
          {plain(level / unit.size)}
        </text>
      ))}
    </g>
  );
}
