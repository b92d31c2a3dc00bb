/** Fields for a part of the problem's JSON Schema, so that a new setting needs no change here. */
import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { fieldName } from '../../../formats/text/phrases.js';
import { stationOrText } from '../typed-numbers.js';
import { Faults, Field, FormContext } from './fields.js';
import { labelOf } from './form-words.js';
import { type Keys, valueAt, withValue } from './keys.js';

export interface Schema {
  type?: string;
  description?: string;
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  anyOf?: Schema[];
  properties?: Record<string, Schema>;
  items?: Schema;
}

/** These are drawn on the map, opened as files, or written into results. */
const NOT_TYPED = ['path', 'polygons', 'lines', 'at', 'hash', 'geometry', 'filter', 'classes'];
const STATIONS = ['baseline.from', 'baseline.to'];

function formsOf(schema: Schema): Schema[] {
  return schema.anyOf?.flatMap(formsOf) ?? [schema];
}

export function propertiesOf(schema: Schema): [key: string, schema: Schema][] {
  const properties = formsOf(schema).find((form) => form.properties)?.properties ?? {};
  return Object.entries(properties).filter(([key]) => !NOT_TYPED.includes(key));
}

/** The names of all the fields and groups that `SchemaFields` shows. */
export function fieldsOf(schema: Schema, keys: Keys): string[] {
  return [fieldName(keys), ...propertiesOf(schema).flatMap(([key, inner]) => fieldsOf(inner, [...keys, key]))];
}

function choicesOf(schema: Schema): unknown[] | undefined {
  const forms = formsOf(schema).filter(({ type }) => type !== 'array');
  const lists = forms.map((form) =>
    form.type === 'boolean' ? [true, false] : (form.enum ?? (form.const === undefined ? undefined : [form.const])),
  );
  return lists.includes(undefined) ? undefined : lists.flat();
}

/** A group that may be `none`, as structures may. */
function Switch({ keys }: { keys: Keys }): JSX.Element {
  const { draft } = useContext(FormContext);
  return (
    <label class="switch">
      <input
        type="checkbox"
        checked={valueAt(draft.problem, keys) === 'none'}
        onChange={({ currentTarget }) => draft.set(keys, currentTarget.checked ? 'none' : undefined)}
      />
      Allow none
    </label>
  );
}

export function SchemaFields({ schema, keys }: { schema: Schema; keys: Keys }): JSX.Element {
  const { draft } = useContext(FormContext);
  const written = valueAt(draft.problem, keys);
  const mayBeNone = formsOf(schema).some((form) => form.const === 'none');
  // A terrain or a baseline may be only its path.
  const isPath = (typeof written === 'string' && !mayBeNone) || Array.isArray(written);
  const fieldFor = ([key, inner]: [string, Schema]): JSX.Element => {
    const at = [...keys, key];
    if (propertiesOf(inner).length > 0)
      return (
        <fieldset key={key}>
          <legend>{labelOf(key)}</legend>
          <SchemaFields schema={inner} keys={at} />
        </fieldset>
      );
    const isText = formsOf(inner).every(({ type }) => type === 'string');
    return (
      <Field
        key={key}
        keys={at}
        label={labelOf(key)}
        description={inner.description}
        fallback={valueAt(draft.check.defaults, at) ?? inner.default}
        choices={choicesOf(inner)}
        parse={
          isText ? (text) => text.trim() || undefined : STATIONS.includes(fieldName(at)) ? stationOrText : undefined
        }
        onValue={(value) => draft.set(keys, withValue(isPath ? { path: written } : written, [key], value))}
      />
    );
  };
  return (
    <>
      {mayBeNone && <Switch keys={keys} />}
      {written !== 'none' && propertiesOf(schema).map(fieldFor)}
      {keys[0] !== 'terrain' && <Faults keys={keys} />}
    </>
  );
}
