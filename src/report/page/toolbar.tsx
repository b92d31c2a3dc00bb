import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Choice } from './choice.js';
import { Downloads } from './downloads.js';
import { number } from './format.js';

export function Toolbar(choice: Choice): JSX.Element {
  const { study, road, other, units, pick, compare, showFeet } = choice;
  const [options, otherOptions] = useMemo(() => {
    const option = (index: number): JSX.Element => (
      <option key={index} value={index}>
        {index}: {units.length.amount(study.figures[index].length, 0)}, cost{' '}
        {number(study.figures[index].earthworkCost)}
      </option>
    );
    return [study.drawn.map(option), study.drawn.map(option)];
  }, [study, units]);
  return (
    <nav id="toolbar" aria-label="Designs and downloads">
      <div>
        <label>
          Design
          <select id="design" value={road.index} onChange={({ currentTarget }) => pick(Number(currentTarget.value))}>
            {options}
          </select>
        </label>
        <span class="buttons">
          {study.landmarks.map(({ name, index }) => (
            <button key={name} type="button" aria-pressed={index === road.index} onClick={() => pick(index)}>
              {name}
            </button>
          ))}
        </span>
      </div>
      {study.drawn.length > 1 && (
        <label class="other">
          Compare with
          <select
            id="compare"
            value={other?.index ?? ''}
            onChange={({ currentTarget: { value } }) => compare(value === '' ? null : Number(value))}
          >
            <option value="">None</option>
            {otherOptions}
          </select>
        </label>
      )}
      {study.frame.cadUnit !== 'm' && (
        <label>
          <input
            type="checkbox"
            checked={units.length.size !== 1}
            onChange={({ currentTarget }) => showFeet(currentTarget.checked)}
          />
          Feet
        </label>
      )}
      <Downloads {...choice} />
    </nav>
  );
}
