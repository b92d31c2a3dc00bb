/** What a click on the set-up map does. */
import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Point2 } from '../../../shared/problem.js';
import { type Drawing, missingKeys } from '../../workbench-api.js';
import type { Drafting } from './draft.js';
import { EXIT, isLine, leastCorners, nounOf, withDestination, withShapeClosed } from './drawn-shapes.js';
import { isOfExample } from './example.js';
import { listAt, valueAt, withValue } from './keys.js';
import { isNetwork, type PageDraft, withRemoved, withValues } from './notices.js';
import { ENDS, type End, withEndAt, withPoint } from './place-edits.js';
import { placesOf } from './set-up-places.js';
import { UndoButtons } from './undo-buttons.js';

type Tool = End | 'via' | 'destinations' | 'exit' | 'zone' | Drawing;

const ROAD_TOOLS: Partial<Record<Tool, string>> = {
  start: 'Start',
  end: 'End',
  via: 'Via point',
  zone: 'Zone to avoid',
};
const NETWORK_TOOLS: Partial<Record<Tool, string>> = {
  existing: 'Existing road',
  destinations: 'Destination',
  destinationArea: 'Area to reach',
  exit: 'Exit',
  zone: 'Zone to avoid',
};
const PROMPTS: Record<Tool, string> = {
  start: 'Click where the road is to start.',
  end: 'Click where the road is to end.',
  via: 'Click each point that the road must pass, in order.',
  zone: "Click the zone's corners.",
  existing: 'Click along an existing road, or open a file of them.',
  destinations: 'Click each place to reach, or open a file of them.',
  destinationArea: 'Click the corners of an area that a road must enter.',
  exit: 'Click where loads leave, on an existing road.',
  startLine: 'Click along the road that yours leaves, or open it as a file.',
  endLine: 'Click along the road that yours joins, or open it as a file.',
  startArea: 'Click the corners of the area to start in, or open it as a file.',
  lock: 'Click your design at both ends of the stretch to keep.',
  endArea: 'Click the corners of the area to end in, or open it as a file.',
};

export interface MapTools {
  tool?: Tool;
  /** Of the shape that is being drawn. */
  corners: Point2[];
  /** That shape is a line, which does not close. */
  isOpen: boolean;
  mayFinish: boolean;
  /** The ends are still the example's, and a click begins the user's own road. */
  isOnExample: boolean;
  /** Closes the shape that is being drawn. */
  choose(tool?: Tool): void;
  /** Discards it. */
  cancel(): void;
  place(point: Point2): void;
}

function drawsShape(tool?: Tool): tool is Drawing | 'zone' {
  return tool !== undefined && nounOf(tool as Drawing) !== undefined;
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
  useLayoutEffect(() => setChosen(undefined), [isNetwork(present)]);
  const { corners = [], drawing } = present;
  const missing = missingKeys(present)[0]?.at(-1) as Tool | undefined;
  const tool = drawing ?? (corners.length > 0 ? 'zone' : (chosen ?? missing));
  const isOpen = drawsShape(tool) && isLine(tool);
  const isOnExample = ENDS.every((end) => isOfExample(present, draft.example, [end]));
  const changeOnMap = (update: (old: PageDraft) => PageDraft): void =>
    change((old) => update(withColumns(old, check.terrain?.columns)));
  const placeEnd = (end: End, point: Point2): void => {
    const height = placesOf(draft).find(({ keys }) => keys[0] === end)?.at[2];
    changeOnMap((old) => withEndAt(old, end, point, height));
    setChosen(undefined);
  };
  const withCorner = (old: PageDraft, point: Point2): PageDraft => ({
    ...old,
    corners: [...(old.corners ?? []), point],
  });
  return {
    tool,
    corners,
    isOpen,
    mayFinish: corners.length >= leastCorners(isOpen),
    isOnExample,
    choose(next) {
      draft.closeShape();
      setChosen(next);
    },
    cancel() {
      change((old) => (old.corners ? { ...old, corners: undefined, drawing: undefined } : old));
      setChosen(undefined);
    },
    place(point) {
      if (tool === 'zone') change((old) => withCorner(old, point));
      else if (tool === 'lock' && corners.length > 0) {
        change((old) => withShapeClosed(withCorner(old, point), draft));
        setChosen(undefined);
      } else if (drawsShape(tool)) changeOnMap((old) => ({ ...withCorner(old, point), drawing: tool }));
      else if (tool === 'via') draft.set(['via', listAt(problem, ['via']).length], { at: point });
      else if (tool === 'destinations') {
        changeOnMap((old) => withDestination(old, { at: point }, draft));
        setChosen(tool);
      } else if (tool === 'exit') {
        draft.set(EXIT, point);
        setChosen(undefined);
      } else if (tool) placeEnd(tool, point);
      else if (isOnExample) {
        const ofExample = [['end'], ['tieIns', 'start']].filter((keys) => isOfExample(present, draft.example, keys));
        change((old) => withPoint(withRemoved(old, ofExample), ['start'], point));
      }
    },
  };
}

function promptOf({ tool, isOpen, mayFinish, isOnExample }: MapTools, draft: Drafting, hasFailed: boolean): string {
  if (drawsShape(tool) && mayFinish) return `Click more ${isOpen ? 'points' : 'corners'}. A double click finishes.`;
  if (tool === 'destinations' && missingKeys(draft.present).length === 0)
    return 'Click more places to reach, or press Solve.';
  if (tool) return PROMPTS[tool];
  if (draft.check.faults.length > 0) return 'Mend what is marked in the form.';
  if (hasFailed) return 'No road was found. The form says why.';
  return isOnExample
    ? 'Solve this example, or click where your road starts.'
    : 'Drag a point to move it, or press Solve.';
}

interface ToolbarProps {
  tools: MapTools;
  draft: Drafting;
  hasFailed: boolean;
  picked?: { noun: string; prompt: string; remove(): void };
}

/** Each row keeps its height whatever it holds, or the map below would change its scale under the pointer. */
export function MapToolbar({ tools, draft, hasFailed, picked }: ToolbarProps): JSX.Element {
  const ofRoad = draft.problem.baseline ? { ...ROAD_TOOLS, lock: 'Lock a stretch' } : ROAD_TOOLS;
  const buttons = Object.entries(isNetwork(draft.present) ? NETWORK_TOOLS : ofRoad) as [Tool, string][];
  return (
    <>
      <div class="bar">
        <span class="buttons">
          {buttons.map(([tool, text]) => (
            <button
              key={tool}
              type="button"
              aria-pressed={tool === tools.tool}
              onClick={() => tools.choose(tool === tools.tool ? undefined : tool)}
            >
              {text}
            </button>
          ))}
        </span>
        <span class="grow" />
        <UndoButtons {...draft} />
      </div>
      <div id="prompt" class="bar">
        <b role="status">{picked?.prompt ?? promptOf(tools, draft, hasFailed)}</b>
        {drawsShape(tools.tool) && tools.tool !== 'lock' && (
          <button type="button" disabled={!tools.mayFinish} onClick={() => tools.choose(undefined)}>
            Finish {nounOf(tools.tool)}
          </button>
        )}
        {picked && (
          <button type="button" onClick={picked.remove}>
            Remove {picked.noun}
          </button>
        )}
      </div>
    </>
  );
}
