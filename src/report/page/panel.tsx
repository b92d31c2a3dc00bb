import { type ComponentChildren, createContext, type JSX, type RefObject } from 'preact';
import { useContext, useLayoutEffect, useRef, useState } from 'preact/hooks';

/** Paper has no width to measure before it is too late to draw, so views take a fixed one. */
export const Printing = createContext(false);
const PRINT_WIDTH = 720;

interface Props {
  id: string;
  title: string;
  /** Says what is shown; it is printed. */
  caption?: ComponentChildren;
  /** Says how to work the view; it is not printed. */
  hint?: string;
  children: ComponentChildren;
}

export function Panel({ id, title, caption, hint, children }: Props): JSX.Element {
  return (
    <section id={id} class="panel" aria-labelledby={`${id}-title`}>
      <header>
        <h2 id={`${id}-title`}>{title}</h2>
        {caption && <p>{caption}</p>}
      </header>
      {children}
      {hint && <p class="hint">{hint}</p>}
    </section>
  );
}

/** The width of the element that gets the ref. */
export function useWidth(): [RefObject<HTMLDivElement | null>, number] {
  const element = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(PRINT_WIDTH);
  useLayoutEffect(() => {
    const measure = (): void => setWidth(Math.max(240, element.current?.clientWidth ?? 0));
    const observer = new ResizeObserver(measure);
    if (element.current) observer.observe(element.current);
    measure();
    return () => observer.disconnect();
  }, []);
  return [element, useContext(Printing) ? PRINT_WIDTH : width];
}

/** A legend's entry. `mark` is the class that draws the thing itself. */
export function Key({
  mark,
  shape = 'line',
  children,
}: {
  mark: string;
  shape?: 'line' | 'area';
  children: ComponentChildren;
}): JSX.Element {
  return (
    <li>
      <svg width="22" height="12" aria-hidden="true">
        <path class={mark} d={shape === 'line' ? 'M0 6H22' : 'M1 1H21V11H1Z'} />
      </svg>
      {children}
    </li>
  );
}

/** The height of the front and the plan, which stand side by side on a screen and one above the other on paper. */
export function useMapHeight(width: number, onPaper: number): number {
  return useContext(Printing) ? onPaper : width < 420 ? 320 : 420;
}
