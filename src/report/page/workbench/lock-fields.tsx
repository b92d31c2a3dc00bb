import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { fieldName } from '../../../formats/text/phrases.js';
import type { WrittenProblem } from '../../workbench-api.js';
import { stationOrText } from '../typed-numbers.js';
import { LOCKS, withLock, withLockValue } from './baseline-locks.js';
import { Faults, Field, FormContext } from './fields.js';
import { labelOf } from './form-words.js';
import { isObject, listAt, valueAt, withValue } from './keys.js';

export function fieldsOfLocks(problem: WrittenProblem): string[] {
  return [LOCKS, ...listAt(problem, LOCKS).map((_, i) => [...LOCKS, i])].map(fieldName);
}

function LockField({ index }: { index: number }): JSX.Element {
  const { draft } = useContext(FormContext);
  const keys = [...LOCKS, index];
  const lock = valueAt(draft.problem, keys);
  // One with no key left is of the whole road.
  const set = (key: string, value: unknown): void =>
    draft.change((old) => withLockValue(old, [index], withValue(lock, [key], value) ?? {}));
  const hasRegions = (draft.check.baselineStations?.regions.length ?? 0) > 1;
  const regions = ['fromRegion', 'toRegion'].filter((key) => hasRegions || (isObject(lock) && key in lock));
  return (
    <fieldset name={fieldName(keys)}>
      <legend>Lock {index + 1}</legend>
      {['from', 'to', ...regions].map((key) => (
        <Field
          key={key}
          keys={[...keys, key]}
          label={regions.includes(key) ? labelOf(key) : `${labelOf(key)} station`}
          fallback={{ from: 'its start', to: 'its end' }[key]}
          parse={stationOrText}
          onValue={(value) => set(key, value)}
        />
      ))}
      <label class="switch">
        <input
          type="checkbox"
          checked={valueAt(lock, ['only']) === 'plan'}
          onChange={({ currentTarget }) => set('only', currentTarget.checked ? 'plan' : undefined)}
        />
        Leave the profile free
      </label>{' '}
      <button type="button" onClick={() => draft.change((old) => withLockValue(old, [index], undefined))}>
        Remove lock
      </button>
      <Faults keys={keys} />
    </fieldset>
  );
}

export function LockFields(): JSX.Element {
  const { draft } = useContext(FormContext);
  return (
    <>
      {listAt(draft.problem, LOCKS).map((_, index) => (
        <LockField key={index} index={index} />
      ))}
      <Faults keys={LOCKS} />
      <div class="field">
        <small>Every design keeps a locked stretch as it is. Stations are those of the drawings.</small>
        <button type="button" onClick={() => draft.change((old) => withLock(old, {}))}>
          Add a lock
        </button>
      </div>
    </>
  );
}
