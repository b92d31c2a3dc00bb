/** The lists of runs, and the field that names one. */
import type { JSX } from 'preact';
import { MAX_RUN_NAME, type StoredRun } from '../../workbench-api.js';
import { TextInput } from '../text-input.js';

const MARKS: Record<StoredRun['phase'], string> = {
  starting: 'under way',
  running: 'under way',
  stopped: 'stopped',
  failed: 'failed',
  finished: '',
};

/** What matters most comes first, since a narrow list cuts the end. */
function titleOf({ id, name, phase }: StoredRun): string {
  return [name, MARKS[phase] && `(${MARKS[phase]})`, name ? `– ${id}` : id].filter(Boolean).join(' ');
}

interface Props {
  label: string;
  id?: string;
  runs: StoredRun[];
  none?: string;
  onChange(id: string): void;
}

export function RunChoice({ label, id, runs, none, onChange }: Props): JSX.Element {
  return (
    <label>
      {label}{' '}
      <select value={id ?? ''} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
        {none && <option value="">{none}</option>}
        {runs.map((run) => (
          <option key={run.id} value={run.id}>
            {titleOf(run)}
          </option>
        ))}
      </select>
    </label>
  );
}

export function RunName({ run, onName }: { run: StoredRun; onName(name: string): void }): JSX.Element {
  return (
    <span>
      <label for="run-name">Name</label>{' '}
      <TextInput
        id="run-name"
        value={run.name}
        maxLength={MAX_RUN_NAME}
        placeholder="for this run"
        parse={String}
        onValue={(name) => onName(name as string)}
      />
    </span>
  );
}
