import type { JSX } from 'preact';
import type { Drafting } from './draft.js';

export function TabConflict({ draft, onFault }: { draft: Drafting; onFault(message: string): void }): JSX.Element {
  const choice = (which: 'theirs' | 'ours', text: string): JSX.Element => (
    <button type="button" onClick={() => draft.catchUp(which).catch(({ message }: Error) => onFault(message))}>
      {text}
    </button>
  );
  return (
    <p class="banner fault bar" role="alert">
      <span class="grow">
        Another tab has changed the problem, and only one is kept over a reload. After you choose, Undo gives the other.
      </span>
      {choice('ours', 'Keep this one')}
      {choice('theirs', "Take the other tab's")}
    </p>
  );
}
