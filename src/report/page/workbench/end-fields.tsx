/** The fields of a single road's ends, which may be points, lines or areas. */
import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { fileNameOf } from '../../../formats/text/file-names.js';
import type { WrittenProblem } from '../../workbench-api.js';
import { capitalized } from '../format.js';
import { isLine, withShapeClosed } from './drawn-shapes.js';
import { FormContext, Group } from './fields.js';
import { isShortForm, mainKeys, valueAt } from './keys.js';
import type { PageDraft } from './notices.js';
import { ENDS, type End, type EndForm, formOfEnd, withEnd, withEndAt } from './place-edits.js';
import { POINT_FORMS, PointField } from './point-field.js';
import { fieldsOf, formWith, type Schema, SchemaFields } from './schema-fields.js';

const FORMS: Record<EndForm, string> = { at: 'At or near a point', along: 'Along a line', inside: 'Inside an area' };
const KEYS: Record<EndForm, string[]> = {
  at: ['within', 'withinHeight', 'platform'],
  along: ['platform'],
  inside: ['withinHeight', 'platform'],
};

function schemaOf(problem: WrittenProblem, end: End, parts: Record<string, Schema>): Schema {
  const form = formOfEnd(problem[end]);
  const isFile = form !== 'at' && typeof valueAt(problem, [end, form]) === 'string';
  const keys = [
    ...KEYS[form],
    ...(isFile ? ['layer', 'crs'] : []),
    ...(isFile && form === 'along' ? ['onGround'] : []),
  ];
  return formWith(parts[end], 'along', (key) => keys.includes(key));
}

export function fieldsOfEnds(problem: WrittenProblem, parts: Record<string, Schema>): string[] {
  return ENDS.flatMap((end) => fieldsOf(schemaOf(problem, end, parts), [end]));
}

function EndField({ end }: { end: End }): JSX.Element {
  const { problem } = useContext(FormContext).draft;
  const form = formOfEnd(problem[end]);
  const source = valueAt(problem, [end, form]);
  const shape = typeof source === 'string' ? `${form} ${fileNameOf(source)}` : FORMS[form].toLowerCase();
  return (
    <PointField
      keys={[end]}
      pointKeys={mainKeys(problem, [end], 'at')}
      label={capitalized(end)}
      fallback={form !== 'at' ? shape : problem.baseline ? "the design's" : undefined}
      description={end === 'start' ? POINT_FORMS : undefined}
      withTyped={(old, point) => withEndAt(old, end, point)}
    />
  );
}

/** A line or an area is drawn next, and the end stays as it is until then. */
function withForm(draft: PageDraft, end: End, form: EndForm): PageDraft {
  if (form === formOfEnd(draft.problem[end])) return draft;
  if (form === 'at') return withEnd(draft, end, {});
  return { ...draft, corners: [], drawing: `${end}${form === 'along' ? 'Line' : 'Area'}` };
}

function FreeEnd({ end, parts }: { end: End; parts: Record<string, Schema> }): JSX.Element {
  const { draft } = useContext(FormContext);
  const { drawing } = draft.present;
  const drawn = drawing?.startsWith(end) && (isLine(drawing) ? 'along' : 'inside');
  return (
    <fieldset>
      <legend>{capitalized(end)}</legend>
      <div class="field wide">
        <label for={`${end}-form`}>Lies</label>
        <select
          id={`${end}-form`}
          value={drawn || formOfEnd(draft.problem[end])}
          onChange={({ currentTarget: { value } }) =>
            draft.change((old) => withForm(withShapeClosed(old, draft), end, value as EndForm))
          }
        >
          {Object.entries(FORMS).map(([form, text]) => (
            <option key={form} value={form}>
              {text}
            </option>
          ))}
        </select>
      </div>
      <SchemaFields schema={schemaOf(draft.problem, end, parts)} keys={[end]} main="at" hidesFaults />
    </fieldset>
  );
}

export function EndFields({ parts }: { parts: Record<string, Schema> }): JSX.Element {
  const { problem } = useContext(FormContext).draft;
  const free = ENDS.filter((end) => problem[end] !== undefined && !isShortForm(problem[end]));
  return (
    <>
      {ENDS.map((end) => (
        <EndField key={end} end={end} />
      ))}
      <Group keys={['start']} holds={/^(start|end)\./} title="Free ends and platforms" note={free.join(' and ')}>
        {ENDS.map((end) => (
          <FreeEnd key={end} end={end} parts={parts} />
        ))}
      </Group>
    </>
  );
}
