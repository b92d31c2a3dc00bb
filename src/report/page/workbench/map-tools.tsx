/** What a click on the set-up map does. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Point2 } from '../../../shared/problem.js';
import type { Drafting } from './draft.js';
import { isOfExample } from './example.js';
import { listAt, valueAt, withValue } from './keys.js';
import { type PageDraft, withRemoved, withValues } from './notices.js';
import { LEAST_CORNERS, withPoint, withPointOnMap } from './place-edits.js';
import { placesOf } from './set-up-places.js';
import { UndoButtons } from './undo-buttons.js';

const TOOLS = { start: 'Start', end: 'End', via: 'Via point', zone: 'Zone to avoid' };
const ENDS = ['start', 'end'] as const;
type Tool = keyof typeof TOOLS;

export interface MapTools {
  tool?: Tool;
  /** Of the zone that is being drawn. */
  corners: Point2[];
  /** The ends are still the example's, and a click begins the user's own road. */
  isOnExample: boolean;
  /** Closes the zone that is being drawn. */
  choose(tool?: Tool): void;
  /** Discards it. */
  cancel(): void;
  place(point: Point2): void;
}

/** Left unsaid, the order of a table's columns is guessed from the start, and `solve` might mirror the map. */
function withColumns(draft: PageDraft, columns: string | undefined): PageDraft {
  const { terrain } = draft.problem;
  const settings = valueAt(terrain, ['path']) === undefined ? { path: terrain } : terrain;
  return columns === undefined ? draft : withValues(draft, [['terrain'], withValue(settings, ['columns'], columns)]);
}

export function useMapTools(draft: Drafting): MapTools {
  const { present, problem, change, check } = draft;
  const [chosen, setChosen] = useState<Tool>();
  const { corners = [] } = present;
  const missing = problem.baseline ? undefined : ENDS.find((end) => problem[end] === undefined);
  const tool = corners.length > 0 ? 'zone' : (chosen ?? missing);
  const isOnExample = ENDS.every((end) => isOfExample(present, draft.example, [end]));
  const placeEnd = (end: (typeof ENDS)[number], point: Point2): void => {
    const height = placesOf(draft).find(({ keys }) => keys[0] === end)?.at[2];
    change((old) => withPointOnMap(withColumns(old, check.terrain?.columns), [end], point, height));
    setChosen(undefined);
  };
  return {
    tool,
    corners,
    isOnExample,
    choose(next) {
      draft.closeZone();
      setChosen(next);
    },
    cancel() {
      change((old) => (old.corners ? { ...old, corners: undefined } : old));
      setChosen(undefined);
    },
    place(point) {
      if (tool === 'zone') change((old) => ({ ...old, corners: [...(old.corners ?? []), point] }));
      else if (tool === 'via') draft.set(['via', listAt(problem, ['via']).length], { at: point });
      else if (tool) placeEnd(tool, point);
      else if (isOnExample) {
        const ofExample = [['end'], ['tieIns', 'start']].filter((keys) => isOfExample(present, draft.example, keys));
        change((old) => withPoint(withRemoved(old, ofExample), ['start'], point));
      }
    },
  };
}

function promptOf({ tool, corners, isOnExample }: MapTools, hasFaults: boolean, hasFailed: boolean): string {
  if (tool === 'zone')
    return corners.length < LEAST_CORNERS
      ? "Click the zone's corners."
      : 'Click more corners. A double click finishes.';
  if (tool === 'via') return 'Click each point that the road must pass, in order.';
  if (tool) return `Click where the road is to ${tool}.`;
  if (hasFaults) return 'Mend what is marked in the form.';
  if (hasFailed) return 'No road was found. The form says why.';
  return isOnExample
    ? 'Solve this example, or click where your road starts.'
    : 'Drag a point to move it, or press Solve.';
}

interface ToolbarProps {
  tools: MapTools;
  draft: Drafting;
  hasFailed: boolean;
  /** Of the zone that is picked. */
  onRemove?(): void;
}

/** Each row keeps its height whatever it holds, or the map below would change its scale under the pointer. */
export function MapToolbar({ tools, draft, hasFailed, onRemove }: ToolbarProps): JSX.Element {
  return (
    <>
      <div class="bar">
        <span class="buttons">
          {(Object.keys(TOOLS) as Tool[]).map((tool) => (
            <button
              key={tool}
              type="button"
              aria-pressed={tool === tools.tool}
              onClick={() => tools.choose(tool === tools.tool ? undefined : tool)}
            >
              {TOOLS[tool]}
            </button>
          ))}
        </span>
        <span class="grow" />
        <UndoButtons {...draft} />
      </div>
      <div id="prompt" class="bar">
        <b role="status">
          {onRemove ? "This zone's values are in the form." : promptOf(tools, draft.check.faults.length > 0, hasFailed)}
        </b>
        {tools.tool === 'zone' && (
          <button type="button" disabled={tools.corners.length < LEAST_CORNERS} onClick={() => tools.choose(undefined)}>
            Finish zone
          </button>
        )}
        {onRemove && (
          <button type="button" onClick={onRemove}>
            Remove zone
          </button>
        )}
      </div>
    </>
  );
}
