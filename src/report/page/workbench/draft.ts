import { useEffect, useRef, useState } from 'preact/hooks';
import { type Check, emptyCheck, type KeptDraft, type Session, type WrittenProblem } from '../../workbench-api.js';
import { withShapeClosed } from './drawn-shapes.js';
import { type History, useHistory } from './history.js';
import { type Keys, pathOf } from './keys.js';
import { type PageDraft, withValues } from './notices.js';
import { getJson, postJson } from './requests.js';
import { useLeaveWarning } from './use-leave-warning.js';

const PAUSE_MS = 200;
const UNCHECKED = emptyCheck();

/** The problem that is being set up, and what the server makes of it. */
export interface Drafting extends History<PageDraft> {
  problem: WrittenProblem;
  /** The problem that the workbench opened on, if that is the example. */
  example?: WrittenProblem;
  set(keys: Keys, value: unknown, step?: unknown): void;
  /** Gives the draft as it then is. */
  closeShape(): PageDraft;
  check: Check;
  /** The problem that `check` is about, which lags behind. */
  checked?: WrittenProblem;
  /** Another tab has changed the draft, so the server does not keep this one. */
  isBehind: boolean;
  /** Ends that, and goes on with one of the two drafts. */
  catchUp(choice: 'theirs' | 'ours'): Promise<void>;
}

export function useDraft(first: Session): Drafting {
  const history = useHistory((): PageDraft => first.draft);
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
  const asked = useRef<PageDraft>(undefined);
  // One at a time, so that the server keeps the latest, and a slow terrain is not read for every key.
  const pending = useRef<Promise<unknown>>(Promise.resolve());
  useEffect(() => {
    let isLatest = true;
    const ask = async (): Promise<void> => {
      if (!isLatest) return;
      const isChecked = asked.current?.problem === present.problem && asked.current.settings === present.settings;
      const check = await keep()
        .then(() => (isChecked ? undefined : postJson<Check>('check', present)))
        .catch(({ message }: Error) => message);
      if (check === undefined) return;
      asked.current = typeof check === 'string' ? undefined : present;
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
  const lastStep = useRef<unknown>(undefined);
  const change: Drafting['change'] = (update, step) => {
    const goesOn = step !== undefined && step === lastStep.current;
    lastStep.current = step;
    history.change((old) => {
      const before = goesOn ? old : { ...old, notice: undefined };
      const next = update(before);
      return next === before ? old : next.problem === old.problem ? next : { ...next, run: undefined };
    }, step);
  };
  // A click on the old terrain's map would give a place in the wrong coordinates.
  const isOfOtherTerrain = String(pathOf(answer.checked?.terrain)) !== String(pathOf(present.problem.terrain));
  return {
    ...history,
    ...(isOfOtherTerrain ? { check: UNCHECKED } : answer),
    change,
    example: first.example,
    problem: present.problem,
    isBehind,
    async catchUp(choice) {
      const theirs = await getJson<KeptDraft>('session');
      revision.current = theirs.revision;
      // Either way the other draft is a step in the history, so that a wrong choice loses nothing.
      history.change(() => theirs.draft);
      if (choice === 'ours') history.change(() => ({ ...present }));
    },
    set: (keys, value, step) => change((draft) => withValues(draft, [keys, value]), step),
    closeShape() {
      const closed = withShapeClosed({ ...present, notice: undefined }, answer);
      if (present.corners) history.change(() => closed);
      return closed;
    },
  };
}
