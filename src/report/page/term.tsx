import type { JSX } from 'preact';
import type { Problem } from '../../shared/problem.js';
import type { RoadChoice } from './choice.js';

interface Props extends Pick<RoadChoice, 'road' | 'other'> {
  of(problem: Problem): string | undefined;
}

/** A price or a rule, and under it that of the other road, if its run had another. */
export function Term({ road, other, of }: Props): JSX.Element {
  const [own, others] = [road, other ?? road].map(({ problem }) => of(problem) || 'None');
  return (
    <>
      {others === own ? of(road.problem) : own}
      {others !== own && (
        <small class="other">
          {other?.name}: <span>{others}</span>
        </small>
      )}
    </>
  );
}
