import { useState } from 'preact/hooks';

/** State that outlasts a reload of the tab. */
export function useKeptState<Value>(key: string, first: Value): [Value, (value: Value) => void] {
  const [value, set] = useState<Value>(history.state?.[key] ?? first);
  return [
    value,
    (next) => {
      history.replaceState({ ...history.state, [key]: next }, '');
      set(next);
    },
  ];
}
