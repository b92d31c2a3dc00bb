import { type ComponentChildren, createContext, type JSX, type RefObject } from 'preact';
import { useContext, useLayoutEffect, useRef, useState } from 'preact/hooks';

/** Paper has no width to measure before it is too late to draw, so views take a fixed one. */
export const Printing = createContext(false);
const PRINT_WIDTH = 720;
/** The most that the front and the plan may take of a screen. */
export const MapHeight = createContext(420);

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

/** For canvases, which must be drawn again when the colors change. */
export function useDarkScheme(): boolean {
  const [query] = useState(() => matchMedia('(prefers-color-scheme: dark)'));
  const [isDark, setDark] = useState(query.matches);
  useLayoutEffect(() => {
    const follow = (): void => setDark(query.matches);
    query.addEventListener('change', follow);
    return () => query.removeEventListener('change', follow);
  }, []);
  return isDark;
}

const KEY_SHAPES = {
  line: 'M0 6H22',
  area: 'M1 1H21V11H1Z',
  ring: 'M7 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  triangle: 'M11 2.5l3.5 6h-7z',
  diamond: 'M11 1l5 5-5 5-5-5z',
  square: 'M7 2h8v8h-8z',
};

/** A legend's entry. `mark` is the class that draws the thing itself. */
export function Key({
  mark,
  shape = 'line',
  middle,
  width,
  children,
}: {
  mark: string;
  shape?: keyof typeof KEY_SHAPES;
  /** The class of a line that lies on the first. */
  middle?: string;
  /** Of a line whose class sets none. */
  width?: number;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <li>
      <svg width="22" height="12" aria-hidden="true">
        <path class={mark} stroke-width={width} d={KEY_SHAPES[shape]} />
        {middle && <path class={middle} d={KEY_SHAPES[shape]} />}
      </svg>
      {children}
    </li>
  );
}

/** The height of the front and the plan, which stand side by side on a screen and one above the other on paper. */
export function useMapHeight(width: number, onPaper: number): number {
  const onScreen = Math.min(useContext(MapHeight), width < 420 ? 320 : Infinity);
  return useContext(Printing) ? onPaper : onScreen;
}
