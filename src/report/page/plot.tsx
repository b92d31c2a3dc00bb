import type { ComponentChildren, JSX } from 'preact';
import { useId, useRef } from 'preact/hooks';
import type { Point2 } from '../../shared/problem.js';
import { Axes, type Axis, type Layout, MARGINS } from './axes.js';
import { useZoomGestures, viewAt, WHOLE, type Zoomable, zoomed } from './zoom.js';

interface Props {
  label: string;
  x: Axis;
  y: Axis;
  layout?: Layout;
  zoomable?: Zoomable;
  /** Where buttons and keys zoom to. */
  focus?: Point2;
  onPick?(point: Point2, event: MouseEvent): void;
  onDoubleClick?(): void;
  onHover?(point: Point2 | null): void;
  /** Arrow keys give ±1, page keys ±10, and Home and End ±Infinity. */
  onStep?(steps: number): void;
  /** Comes before the plot's own keys. True if it has used the key. */
  onKey?(event: KeyboardEvent): boolean;
  /** Lies over the frame, for controls. */
  over?: ComponentChildren;
  /** Lies under the drawing, and fills the frame. */
  under?: ComponentChildren;
  children: ComponentChildren;
}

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
export const PANS: Record<string, Point2> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
export const ZOOM_KEYS: Record<string, number> = { '+': 2, '=': 2, '-': 0.5, '0': 0 };

/** The width inside the axes of a plot that is `width` wide. */
export function frameWidth(width: number, layout: Layout = 'chart'): number {
  return width - MARGINS[layout].left - MARGINS[layout].right;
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

/** Axes, a frame that clips the drawing, and the mouse, touch and keys that work it. */
export function Plot({
  label,
  x,
  y,
  layout = 'chart',
  zoomable,
  focus,
  onPick,
  onDoubleClick,
  onHover,
  onStep,
  onKey,
  over,
  under,
  children,
}: Props): JSX.Element {
  const { left, right, top, bottom } = MARGINS[layout];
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
    if (onKey?.(event)) event.preventDefault();
    else if (zoomable && key in ZOOM_KEYS) zoomBy(ZOOM_KEYS[key]);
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
    <>
      {zoomable && layout !== 'lower' && <ZoomButtons label={label} onZoom={zoomBy} />}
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
          <Axes x={x} y={y} layout={layout} />
          <g clip-path={`url(#${clip})`}>{children}</g>
          <rect class="frame" width={width} height={height} />
        </svg>
        {(onStep || onKey) && (
          <div
            ref={surface}
            class="surface"
            style={frame}
            role="application"
            aria-label={label}
            // biome-ignore lint/a11y/noNoninteractiveTabindex: the plot takes keys
            tabIndex={0}
            onKeyDown={onKeyDown}
            onClick={(event) => onPick?.(pointOf(event), event)}
            onDblClick={onDoubleClick}
            onMouseMove={(event) => onHover?.(pointOf(event))}
            onMouseLeave={() => onHover?.(null)}
          />
        )}
        {over && (
          <div class="over" style={frame}>
            {over}
          </div>
        )}
      </div>
    </>
  );
}
