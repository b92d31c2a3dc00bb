import type { ComponentChildren, JSX } from 'preact';
import { useId, useRef } from 'preact/hooks';
import type { Point2 } from '../../shared/problem.js';
import { plain } from './format.js';
import { type Scale, useZoomGestures, viewAt, WHOLE, type Zoomable, zoomed } from './zoom.js';

export interface Axis {
  /** With its unit. */
  title: string;
  /** To pixels within the plot's frame. */
  scale: Scale;
  ticks?: number[];
  format?(value: number): string;
}

interface Props {
  label: string;
  x: Axis;
  y: Axis;
  /** A map has no grid lines, and its northings run along the edge. */
  map?: boolean;
  zoomable?: Zoomable;
  /** Where buttons and keys zoom to. */
  focus?: Point2;
  onPick?(point: Point2, event: MouseEvent): void;
  onHover?(point: Point2 | null): void;
  /** Arrow keys give ±1, page keys ±10, and Home and End ±Infinity. */
  onStep?(steps: number): void;
  /** Lies under the drawing, and fills the frame. */
  under?: ComponentChildren;
  children: ComponentChildren;
}

const MARGIN = { left: 66, right: 12, top: 8, bottom: 42 };
const MAP_MARGIN = { ...MARGIN, left: 42 };
const STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
  Home: -Infinity,
  End: Infinity,
};
const PANS: Record<string, Point2> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
export const ZOOM_KEYS: Record<string, number> = { '+': 2, '=': 2, '-': 0.5, '0': 0 };

/** The width inside the axes of a plot that is `width` wide. */
export function frameWidth(width: number, map: boolean = false): number {
  return width - (map ? MAP_MARGIN : MARGIN).left - MARGIN.right;
}

/** `onZoom` gets a factor, which is 0 for the whole view. */
export function ZoomButtons({ label, onZoom }: { label: string; onZoom(by: number): void }): JSX.Element {
  return (
    <div class="zoom">
      <button type="button" aria-label={`Zoom in: ${label}`} onClick={() => onZoom(2)}>
        +
      </button>
      <button type="button" aria-label={`Zoom out: ${label}`} onClick={() => onZoom(0.5)}>
        −
      </button>
      <button type="button" aria-label={`Show all: ${label}`} onClick={() => onZoom(0)}>
        All
      </button>
    </div>
  );
}

function Axes({ x, y, map, left }: Pick<Props, 'x' | 'y' | 'map'> & { left: number }): JSX.Element {
  const [width, height] = [x.scale.range()[1], y.scale.range()[0]];
  const across = x.ticks ?? x.scale.ticks(Math.max(2, width / (map ? 130 : 95)));
  const up = y.ticks ?? y.scale.ticks(Math.max(3, height / (map ? 130 : 50)));
  const fits = (pixel: number, size: number): boolean => pixel < size - (map ? 26 : 6);
  return (
    <g class="axes">
      {!map && (
        <path
          class="grid"
          d={
            across.map((v) => `M${x.scale(v)} 0V${height}`).join('') +
            up.map((v) => `M0 ${y.scale(v)}H${width}`).join('')
          }
        />
      )}
      <path
        class="ticks"
        d={across.map((v) => `M${x.scale(v)} ${height}v4`).join('') + up.map((v) => `M0 ${y.scale(v)}h-4`).join('')}
      />
      {across
        .filter((value) => fits(x.scale(value), width))
        .map((value) => (
          <text key={value} x={x.scale(value)} y={height + 17} text-anchor="middle">
            {(x.format ?? plain)(value)}
          </text>
        ))}
      {up
        .filter((value) => !map || fits(height - y.scale(value), height))
        .map((value) => (
          <text
            key={value}
            transform={`translate(-7 ${y.scale(value)})${map ? 'rotate(-90)' : ''}`}
            dy={map ? -1 : 4}
            text-anchor={map ? 'middle' : 'end'}
          >
            {(y.format ?? plain)(value)}
          </text>
        ))}
      <text class="title" x={width / 2} y={height + 36} text-anchor="middle">
        {x.title}
      </text>
      <text class="title" transform={`translate(${12 - left} ${height / 2})rotate(-90)`} text-anchor="middle">
        {y.title}
      </text>
    </g>
  );
}

/** Axes, a frame that clips the drawing, and the mouse, touch and keys that work it. */
export function Plot({
  label,
  x,
  y,
  map,
  zoomable,
  focus,
  onPick,
  onHover,
  onStep,
  under,
  children,
}: Props): JSX.Element {
  const { left, right, top, bottom } = map ? MAP_MARGIN : MARGIN;
  const [width, height] = [x.scale.range()[1], y.scale.range()[0]];
  const [fullWidth, fullHeight] = [left + width + right, top + height + bottom];
  const percent = (part: number, whole: number): string => `${(100 * part) / whole}%`;
  // In shares, so that the layers stay together when print scales the plot.
  const frame = {
    left: percent(left, fullWidth),
    top: percent(top, fullHeight),
    width: percent(width, fullWidth),
    height: percent(height, fullHeight),
  };
  const clip = useId();
  const surface = useRef<HTMLDivElement>(null);
  useZoomGestures(surface, zoomable);

  const zoomBy = (by: number): void => {
    const shares = focus && [focus[0] / width, focus[1] / height];
    const toward = shares?.every((share) => share >= 0 && share <= 1) ? shares : [0.5, 0.5];
    zoomable?.onView(by === 0 ? WHOLE : zoomed(zoomable, by, toward));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (zoomable && key in ZOOM_KEYS) zoomBy(ZOOM_KEYS[key]);
    else if (zoomable && event.shiftKey && key in PANS) {
      const { view } = zoomable;
      const [across, down] = PANS[key].map((direction) => (0.2 * direction) / view.zoom);
      zoomable.onView(viewAt(view.zoom, view.left + across, view.top + down));
    } else if (onStep && key in STEPS) onStep(STEPS[key]);
    else return;
    event.preventDefault();
  };
  const pointOf = ({ offsetX, offsetY }: MouseEvent): Point2 => [offsetX, offsetY];

  return (
    <div class="plot">
      {under && (
        <div class="under" style={frame}>
          {under}
        </div>
      )}
      <svg viewBox={`${-left} ${-top} ${fullWidth} ${fullHeight}`} role="img" aria-label={label}>
        <clipPath id={clip}>
          <rect width={width} height={height} />
        </clipPath>
        <Axes x={x} y={y} map={map} left={left} />
        <g clip-path={`url(#${clip})`}>{children}</g>
        <rect class="frame" width={width} height={height} />
      </svg>
      {onStep && (
        <div class="controls" style={frame}>
          <div
            ref={surface}
            class="surface"
            role="application"
            aria-label={label}
            // biome-ignore lint/a11y/noNoninteractiveTabindex: the plot takes keys
            tabIndex={0}
            onKeyDown={onKeyDown}
            onClick={(event) => onPick?.(pointOf(event), event)}
            onMouseMove={(event) => onHover?.(pointOf(event))}
            onMouseLeave={() => onHover?.(null)}
          />
          {zoomable && <ZoomButtons label={label} onZoom={zoomBy} />}
        </div>
      )}
    </div>
  );
}
