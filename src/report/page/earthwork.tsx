import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import type { Point2 } from '../../shared/problem.js';
import { linePath } from './format.js';

const FAR = 1e5;

/** The region from a line, given left to right in pixels, to far above or below it. */
function region(line: Point2[], side: number): string {
  const known = line.filter(([x, y]) => Number.isFinite(x + y));
  return known.length === 0 ? '' : `${linePath(known)}V${side * FAR}H${known[0][0].toFixed(1)}Z`;
}

/** Shades cut where the ground is above the design line, and fill where it is below. */
export function Earthwork({ ground, design }: { ground: Point2[]; design: Point2[] }): JSX.Element {
  const id = useId();
  return (
    <g>
      {Object.entries({ cut: 1, fill: -1 }).map(([kind, side]) => (
        <g key={kind}>
          <clipPath id={id + kind}>
            <path d={region(ground, side)} />
          </clipPath>
          <path class={`area ${kind}`} d={region(design, -side)} clip-path={`url(#${id}${kind})`} />
        </g>
      ))}
      <path class="ground" d={linePath(ground)} />
      <path class="road" d={linePath(design)} />
    </g>
  );
}
