import { useLayoutEffect, useState } from 'preact/hooks';

export interface History<Value> {
  present: Value;
  /** Changes in a row with the same `step`, as of one drag, are undone together. */
  change(update: (present: Value) => Value, step?: unknown): void;
  /** Changes the value at every step. It is not the user's edit, and so is no step to undo. */
  amend(update: (value: Value) => Value): void;
  undo?(): void;
  redo?(): void;
}

/** Every step is kept, since steps share whatever they did not change. */
export function useHistory<Value>(first: () => Value): History<Value> {
  const [{ values, at }, set] = useState(() => ({ values: [first()], at: 0, step: undefined as unknown }));
  const go = (by: number) => (): void =>
    set((old) => (old.at + by in old.values ? { ...old, at: old.at + by, step: undefined } : old));
  return {
    present: values[at],
    change: (update, step) =>
      set((old) => {
        const next = update(old.values[old.at]);
        if (next === old.values[old.at]) return old;
        const kept = old.values.slice(0, step !== undefined && step === old.step ? old.at : old.at + 1);
        return { values: [...kept, next], at: kept.length, step };
      }),
    amend: (update) => set((old) => ({ ...old, values: old.values.map(update) })),
    undo: at > 0 ? go(-1) : undefined,
    redo: at < values.length - 1 ? go(1) : undefined,
  };
}

const HAS_OWN_UNDO = 'dialog *, input[type="text"]:not([data-state="applied"])';

/** Ctrl-Z, and Ctrl-Shift-Z or Ctrl-Y. */
export function useUndoKeys({ undo, redo }: Pick<History<unknown>, 'undo' | 'redo'>): void {
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const key = event.key.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || !['z', 'y'].includes(key)) return;
      if ((event.target as Element).matches(HAS_OWN_UNDO)) return;
      event.preventDefault();
      (key === 'y' || event.shiftKey ? redo : undo)?.();
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, [undo, redo]);
}
