/** The first step: the form beside the map. */
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { Point2 } from '../../../shared/problem.js';
import type { RunStatus, Session } from '../../workbench-api.js';
import { WHOLE } from '../zoom.js';
import { LOCKS } from './baseline-locks.js';
import type { Drafting } from './draft.js';
import { DESTINATIONS, drawnRoads } from './drawn-shapes.js';
import { showField } from './fields.js';
import { type Keys, listAt } from './keys.js';
import { ProblemForm } from './problem-form.js';
import { SetUpMap } from './set-up-map.js';
import { UndoButtons } from './undo-buttons.js';

interface Props {
  session: Session;
  draft: Drafting;
  /** While it is not, it keeps the map's view. */
  isShown: boolean;
  solved?: Point2[][];
  failure?: RunStatus;
  onFault(message: string): void;
}

export function SetUp({ session, draft, isShown, solved, failure, onFault }: Props): JSX.Element | null {
  const [mapView, setMapView] = useState({ id: '', view: WHOLE });
  const [picked, setPicked] = useState<Keys>();
  // Its number may now be that of another shape.
  const lists = [listAt(draft.problem, ['zones']), listAt(draft.problem, DESTINATIONS), drawnRoads(draft.problem)];
  useLayoutEffect(() => setPicked(undefined), [...lists.map((list) => list?.length), draft.present.name]);
  useEffect(() => {
    if (picked) showField(picked);
  }, [picked?.join()]);
  const locks = listAt(draft.problem, LOCKS).length;
  useEffect(() => {
    if (locks > 0 && draft.undo) showField([...LOCKS, locks - 1]);
  }, [locks]);
  if (!isShown) return null;
  const { terrain } = draft.check;
  return (
    <div id="set-up">
      <aside class="panel">
        <ProblemForm session={session} draft={draft} failure={failure} picked={picked} onPick={setPicked} />
      </aside>
      {terrain ? (
        <SetUpMap
          key={terrain.id}
          draft={draft}
          terrain={terrain}
          view={mapView.id === terrain.id ? mapView.view : WHOLE}
          onView={(view) => setMapView({ id: terrain.id, view })}
          solved={solved}
          hasFailed={failure !== undefined}
          picked={picked}
          onPickShape={setPicked}
          onFault={onFault}
        />
      ) : (
        <div class="empty panel">
          <p>{draft.checked ? 'There is no terrain to show. Drop one here, or press Open.' : 'Reading the terrain…'}</p>
          <UndoButtons {...draft} />
        </div>
      )}
    </div>
  );
}
