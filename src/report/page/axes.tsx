import { range, ticks } from 'd3-array';
import type { JSX } from 'preact';
import { plain } from './format.js';
import type { Unit } from './units.js';
import type { Scale } from './zoom.js';

export interface Axis {
  /** With its unit. */
  title: string;
  /** To pixels within the plot's frame. */
  scale: Scale;
  /** The scale takes metric values; ticks are round in this unit. */
  unit?: Unit;
  ticks?: number[];
  format?(value: number): string;
}

/** A map has no grid lines, and its northings run along the edge. An upper plot shares the x axis of the lower one. */
export type Layout = 'chart' | 'map' | 'upper' | 'lower';

const CHART = { left: 74, right: 12, top: 8, bottom: 42 };

export const MARGINS: Record<Layout, typeof CHART> = {
  chart: CHART,
  map: { ...CHART, left: 42 },
  upper: { ...CHART, bottom: 4 },
  lower: CHART,
};

const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 6 });

/** Millions as 2.5M, which fits beside an axis. */
export function tickText(value: number): string {
  return plain(value).length > 7 ? COMPACT.format(value).replace('-', '−') : plain(value);
}

/** Powers of ten; with their doubles and fivefolds if there is room; or even steps within one decade. */
export function logTicks(scale: Scale, pixelsPerTick: number = 24): number[] {
  const [low, high] = scale.domain();
  const pixels = Math.max(...scale.range());
  const decades = Math.log10(high / low);
  if (decades < 0.9) return ticks(low, high, pixels / pixelsPerTick / 3);
  const leads = (Math.log10(2) * pixels) / decades >= pixelsPerTick ? [1, 2, 5] : [1];
  return range(Math.floor(Math.log10(low)), Math.log10(high) + 1e-9, Math.ceil((decades * pixelsPerTick) / pixels))
    .flatMap((power) => leads.map((lead) => lead * 10 ** power))
    .filter((tick) => tick >= low && tick <= high);
}

function ticksOf({ scale, unit, ticks: given, format }: Axis, count: number): { pixel: number; label: string }[] {
  const size = unit?.size ?? 1;
  const [low, high] = scale.domain();
  return (given ?? ticks(low / size, high / size, count).map((value) => value * size)).map((value) => ({
    pixel: scale(value),
    label: format?.(value) ?? plain(value / size),
  }));
}

export function Axes({ x, y, layout }: { x: Axis; y: Axis; layout: Layout }): JSX.Element {
  const [width, height] = [x.scale.range()[1], y.scale.range()[0]];
  const map = layout === 'map';
  const across = ticksOf(x, Math.max(2, width / (map ? 130 : 100)));
  const up = ticksOf(y, map ? height / 140 : Math.max(3, height / 50));
  const lines = (fromBottom: number, fromLeft: number): string =>
    [
      ...across.map(({ pixel }) => `M${pixel} ${height}v${-fromBottom}`),
      ...up.map(({ pixel }) => `M0 ${pixel}h${fromLeft}`),
    ].join('');
  const halfWidth = (label: string): number => 3.5 * label.length;
  return (
    <g class="axes">
      {!map && <path class="grid" d={lines(height, width)} />}
      <path class="ticks" d={lines(-4, -4)} />
      {up
        .filter(({ pixel, label }) => !map || pixel + CHART.top > halfWidth(label))
        .map(({ pixel, label }) => (
          <text
            key={pixel}
            transform={`translate(-7 ${pixel})${map ? 'rotate(-90)' : ''}`}
            dy={map ? -1 : 4}
            text-anchor={map ? 'middle' : 'end'}
          >
            {label}
          </text>
        ))}
      <text
        class="title"
        transform={`translate(${12 - MARGINS[layout].left} ${height / 2})rotate(-90)`}
        text-anchor="middle"
      >
        {y.title}
      </text>
      {layout !== 'upper' && (
        <g text-anchor="middle">
          {across
            .filter(({ pixel, label }) => pixel + halfWidth(label) < width + CHART.right)
            .map(({ pixel, label }) => (
              <text key={pixel} x={pixel} y={height + 17}>
                {label}
              </text>
            ))}
          <text class="title" x={width / 2} y={height + 36}>
            {x.title}
          </text>
        </g>
      )}
    </g>
  );
}
