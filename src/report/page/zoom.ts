import type { ScaleContinuousNumeric } from 'd3-scale';
import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity } from 'd3-zoom';
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { clamp } from '../../shared/numbers.js';

export type Scale = ScaleContinuousNumeric<number, number>;

/** What part of a plot shows: its top left corner as shares of the whole, so that it survives a change of size. */
export interface View {
  zoom: number;
  left: number;
  top: number;
}

export interface Zoomable {
  view: View;
  onView(view: View): void;
  most: number;
}

export const WHOLE: View = { zoom: 1, left: 0, top: 0 };

export function viewAt(factor: number, left: number, top: number): View {
  const within = (share: number): number => clamp(share, 0, 1 - 1 / factor);
  return { zoom: factor, left: within(left), top: within(top) };
}

/** Zooms toward a point, given as shares of what now shows, and brings it to the middle. */
export function zoomed({ view, most }: Zoomable, by: number, [x, y]: number[]): View {
  const factor = clamp(view.zoom * by, 1, most);
  return viewAt(factor, view.left + x / view.zoom - 0.5 / factor, view.top + y / view.zoom - 0.5 / factor);
}

/** The part of a scale that shows, from `start` (a view's `left` or `top`). */
export function narrowed(scale: Scale, factor: number, start: number): Scale {
  const size = Math.max(...scale.range());
  return scale.copy().domain(scale.range().map((pixel) => scale.invert(start * size + pixel / factor)));
}

/** Lets the wheel, a drag and a pinch on the element change the view. */
export function useZoomGestures(target: RefObject<HTMLElement | null>, zoomable: Zoomable | undefined): void {
  const latest = useRef(zoomable);
  latest.current = zoomable;
  useLayoutEffect(() => {
    const element = target.current;
    if (!element || !zoomable) return;
    const behavior = zoom<HTMLElement, unknown>()
      .scaleExtent([1, zoomable.most])
      .clickDistance(4)
      // One finger on a plot that is not zoomed scrolls the page.
      .filter((event) =>
        event.type === 'touchstart' ? event.touches.length > 1 || latest.current?.view.zoom !== 1 : !event.button,
      )
      .constrain((transform) => {
        const { clientWidth: width, clientHeight: height } = element;
        const { k, x, y } = transform;
        const { left, top } = viewAt(k, -x / k / width, -y / k / height);
        return zoomIdentity.scale(k).translate(-left * width, -top * height);
      })
      .on('zoom', ({ transform: { k, x, y } }: D3ZoomEvent<HTMLElement, unknown>) =>
        latest.current?.onView(viewAt(k, -x / k / element.clientWidth, -y / k / element.clientHeight)),
      );
    select(element).call(behavior).on('dblclick.zoom', null);
    return () => void select(element).on('.zoom', null);
  }, [target, zoomable?.most]);

  // Buttons, keys and linked plots change the view too; the next gesture must start from there.
  useLayoutEffect(() => {
    const element = target.current;
    if (!element || !zoomable) return;
    const { zoom: factor, left, top } = zoomable.view;
    const transform = zoomIdentity.scale(factor).translate(-left * element.clientWidth, -top * element.clientHeight);
    select(element).property('__zoom', transform);
  });
}
