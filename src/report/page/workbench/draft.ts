import { useEffect, useRef, useState } from 'preact/hooks';
import type { Check, Draft, KeptDraft, WrittenProblem } from '../../workbench-api.js';
import { type History, useHistory } from './history.js';
import { type Keys, withValue } from './keys.js';
import { getJson, postJson } from './requests.js';
import { useLeaveWarning } from './use-leave-warning.js';

const PAUSE_MS = 200;
const UNCHECKED: Check = { faults: [], notes: [], defaults: {}, via: [], zones: [], crossings: [] };

/** The problem that is being set up, and what the server makes of it. */
export interface Drafting extends History<Draft> {
  problem: WrittenProblem;
  set(keys: Keys, value: unknown, step?: unknown): void;
  check: Check;
  /** The problem that `check` is about, which lags behind. */
  checked?: WrittenProblem;
  /** Another tab has changed the draft, so the server does not keep this one. */
  isBehind: boolean;
  /** Ends that, and goes on with one of the two drafts. */
  catchUp(choice: 'theirs' | 'ours'): Promise<void>;
}

export function useDraft(first: KeptDraft): Drafting {
  const history = useHistory(() => first.draft);
  const { present } = history;
  const [answer, setAnswer] = useState<{ check: Check; checked?: WrittenProblem }>({ check: UNCHECKED });
  const revision = useRef(first.revision);
  const [kept, setKept] = useState(first.draft);
  const [isBehind, setBehind] = useState(false);
  useLeaveWarning(kept !== present);
  const keep = async (): Promise<void> => {
    const next = await postJson<number | null>('draft', { draft: present, revision: revision.current });
    setBehind(next === null);
    if (next === null) return;
    revision.current = next;
    setKept(present);
  };
  // One at a time, so that the server keeps the latest, and a slow terrain is not read for every key.
  const pending = useRef<Promise<unknown>>(Promise.resolve());
  useEffect(() => {
    let isLatest = true;
    const ask = async (): Promise<void> => {
      if (!isLatest) return;
      const check = await keep()
        .then(() => postJson<Check>('check', present))
        .catch(({ message }: Error) => message);
      setAnswer((old) => ({
        check: typeof check === 'string' ? { ...old.check, faults: [check] } : check,
        checked: present.problem,
      }));
    };
    const timer = setTimeout(
      () => {
        pending.current = pending.current.then(ask);
      },
      answer.checked ? PAUSE_MS : 0,
    );
    return () => {
      isLatest = false;
      clearTimeout(timer);
    };
  }, [present]);
  return {
    ...history,
    ...answer,
    problem: present.problem,
    isBehind,
    async catchUp(choice) {
      const theirs = await getJson<KeptDraft>('session');
      revision.current = theirs.revision;
      // Either way the other draft is a step in the history, so that a wrong choice loses nothing.
      history.change(() => theirs.draft);
      if (choice === 'ours') history.change(() => ({ ...present }));
    },
    set: (keys, value, step) =>
      history.change(
        (draft) => ({ ...draft, problem: (withValue(draft.problem, keys, value) ?? {}) as WrittenProblem }),
        step,
      ),
  };
}
