import type { JSX } from 'preact';
import { type History, useUndoKeys } from './history.js';

export function UndoButtons({ undo, redo }: Pick<History<unknown>, 'undo' | 'redo'>): JSX.Element {
  useUndoKeys({ undo, redo });
  return (
    <span class="buttons" data-repeats>
      <button type="button" disabled={!undo} onClick={undo} title="Ctrl-Z">
        Undo
      </button>
      <button type="button" disabled={!redo} onClick={redo} title="Ctrl-Shift-Z">
        Redo
      </button>
    </span>
  );
}
