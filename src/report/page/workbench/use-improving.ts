import { useEffect, useState } from 'preact/hooks';
import type { StoredRun } from '../../workbench-api.js';
import type { Units } from '../units.js';
import type { History } from './history.js';

/** What both editors get. */
export interface EditorProps<Start> {
  units: Units;
  isShown: boolean;
  runs: StoredRun[];
  /** Gives the new run's id, unless it is refused. */
  onImprove?(start: Start): Promise<string | undefined>;
  /** Tells whether there are edits that no run has taken up. */
  onPending(isPending: boolean): void;
}

/** Gives the function that starts a run from what is edited, unless one is under way. */
export function useImproving<Start>(
  { present, undo }: Pick<History<unknown>, 'present' | 'undo'>,
  { runs, onImprove, onPending }: EditorProps<Start>,
): ((start: Start) => void) | undefined {
  const [improved, setImproved] = useState<{ from: unknown; runId?: string }>();
  const isTakenUp =
    present === improved?.from && runs.some(({ id, phase }) => id === improved?.runId && phase !== 'failed');
  const isPending = undo !== undefined && !isTakenUp;
  useEffect(() => onPending(isPending), [isPending]);
  return onImprove && ((start) => onImprove(start).then((runId) => setImproved({ from: present, runId })));
}
