import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Point2 } from '../../../shared/problem.js';
import { PANS } from '../plot.js';

/** Pixels that the pointer must go before a click becomes a drag. */
const DRAG_FROM = 3;
const SHIFT_STEP = 10;

/** Takes pixels to the right and down, from where the handle was taken up. */
export type Mover = (by: Point2) => void;

interface Props {
  at: Point2;
  label: string;
  mark: string;
  isSelected?: boolean;
  onSelect?(): void;
  onEnter?(): void;
  /** At the start of a drag, and for each arrow key. Arrows in a row are one `gesture`, and so one step to undo. */
  onGrab(gesture: object): Mover;
  onRelease?(): void;
  onDelete?(): void;
}

/** A point on a plot that the pointer drags and the arrow keys move. */
export function Handle({
  at: [left, top],
  label,
  mark,
  isSelected,
  onSelect,
  onEnter,
  onGrab,
  onRelease,
  onDelete,
}: Props): JSX.Element {
  const drag = useRef<{ from: Point2; move?: Mover }>(undefined);
  const arrows = useRef({});
  return (
    <button
      type="button"
      class={`handle ${mark}${isSelected ? ' selected' : ''}`}
      style={{ left: `${left}px`, top: `${top}px` }}
      aria-label={label}
      title={label}
      onFocus={() => {
        arrows.current = {};
        onSelect?.();
      }}
      onPointerDown={({ currentTarget, pointerId, clientX, clientY, button }) => {
        if (button !== 0) return;
        currentTarget.setPointerCapture(pointerId);
        currentTarget.focus({ preventScroll: true });
        drag.current = { from: [clientX, clientY] };
      }}
      onPointerMove={({ clientX, clientY }) => {
        const { current } = drag;
        if (!current) return;
        const by: Point2 = [clientX - current.from[0], clientY - current.from[1]];
        if (Math.hypot(...by) >= DRAG_FROM) current.move ??= onGrab(current);
        current.move?.(by);
      }}
      onLostPointerCapture={() => {
        drag.current = undefined;
        onRelease?.();
      }}
      onKeyDown={(event) => {
        const { key, shiftKey, repeat } = event;
        if (key in PANS) {
          onGrab(arrows.current)(PANS[key].map((pixels) => pixels * (shiftKey ? SHIFT_STEP : 1)) as Point2);
          onRelease?.();
        } else if ((key === 'Delete' || key === 'Backspace') && !repeat) onDelete?.();
        else if (key === 'Enter' && onEnter) onEnter();
        else return;
        event.preventDefault();
      }}
    />
  );
}

/** A handle outside its frame would scroll the frame when it gets the focus. */
export function isInFrame([left, top]: Point2, [width, height]: Point2): boolean {
  return left >= -1 && top >= -1 && left <= width + 1 && top <= height + 1;
}
