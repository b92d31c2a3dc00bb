/** The workbench's three steps, and what they share. */
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { StandardDesign } from '../../../shared/design.js';
import type { RunRequest, RunStatus, Session } from '../../workbench-api.js';
import type { Choice } from '../choice.js';
import { WHOLE } from '../zoom.js';
import { OpenDialog, SaveDialog } from './dialogs.js';
import { useDraft } from './draft.js';
import { Editor, type EditorProps } from './editor.js';
import { openFiles, type Purpose, uploadAll } from './opening.js';
import { ProblemForm } from './problem-form.js';
import { NO_SERVER, postJson, runRoute } from './requests.js';
import { Results } from './results.js';
import { commandOf, StatusLine } from './run-controls.js';
import { SetUpMap } from './set-up-map.js';
import { TabConflict } from './tab-conflict.js';
import { UndoButtons } from './undo-buttons.js';
import { modelAbout } from './use-editing.js';
import { useLeaveWarning } from './use-leave-warning.js';
import { isActive, useLatestRun, useRun } from './use-runs.js';

const STEPS = { setUp: 'Set up', results: 'Results', edit: 'Edit' };
type Step = keyof typeof STEPS;

/** True while files are held over the page. */
function useDrop(onDrop: (files: File[]) => void): boolean {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const listen = (type: 'dragover' | 'dragleave' | 'drop'): void =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          setOver(type === 'dragover');
          if (type === 'drop') onDrop([...event.dataTransfer.files]);
        },
        { signal: listening.signal },
      );
    for (const type of ['dragover', 'dragleave', 'drop'] as const) listen(type);
    return () => listening.abort();
  }, [onDrop]);
  return isOver;
}

export function Workbench({ session }: { session: Session }): JSX.Element {
  const draft = useDraft(session);
  const { status, isConnected, runs } = useLatestRun();
  const [step, setStep] = useState<Step>('setUp');
  const [mapView, setMapView] = useState({ id: '', view: WHOLE });
  const [dialog, setDialog] = useState<'open' | 'save'>();
  const [busy, setBusy] = useState<string>();
  const [fault, setFault] = useState<string>();
  const [chosenRun, setChosenRun] = useState<string>();
  const [editing, setEditing] = useState<Pick<EditorProps, 'original' | 'model' | 'units'> & { serial: number }>();
  const [hasPendingEdits, setPendingEdits] = useState(false);
  useLeaveWarning(hasPendingEdits);
  const runId = chosenRun ?? status?.id;
  const run = useRun(runId, status);
  const isSolving = isActive(status);
  const { name, settings = {} } = draft.present;
  useEffect(() => {
    document.title = `${name}: roadfront`;
  }, [name]);

  // It may have been about the draft as it was.
  useEffect(() => setFault(undefined), [draft.present]);

  const attempt = async (doing: string, action: () => Promise<unknown>): Promise<void> => {
    setFault(undefined);
    setBusy(doing);
    await action().catch(({ message }: Error) => setFault(message));
    setBusy(undefined);
  };
  const begin = (route: string, request?: RunRequest): Promise<void> =>
    attempt('Loading the terrain…', async () => {
      await postJson<RunStatus>(route, request);
      setChosenRun(undefined);
      setStep('results');
    });
  // One drop after another, each onto the draft as the last one left it.
  const opening = useRef({ queue: Promise.resolve(), draft: draft.present });
  opening.current.draft = draft.present;
  const open = (files: File[] | string, purpose?: Purpose): void => {
    setDialog(undefined);
    setStep('setUp');
    const read = async (): Promise<void> => {
      const paths = typeof files === 'string' ? [files] : await uploadAll(files, setBusy);
      setBusy('Reading…');
      draft.change(await openFiles(opening.current.draft, paths, purpose, session.example));
    };
    opening.current.queue = opening.current.queue.then(() => attempt('Opening…', read));
  };
  const isDropping = useDrop(open);
  const improve = (design: StandardDesign): Promise<void> =>
    begin('runs', { settings, from: editing?.original.runId as string, design });
  const edit = (id: string, { report, road, units }: Choice): void => {
    if (hasPendingEdits && !confirm('This discards your changes to the road under Edit. Go on?')) return;
    attempt('Loading the ground…', async () => {
      const original = { runId: id, report, road };
      const model = await modelAbout(original, road.record.shape as StandardDesign);
      setEditing({ original, units, model, serial: (editing?.serial ?? 0) + 1 });
      setStep('edit');
    });
  };
  const mayResume = !isSolving && run?.isFinished === false && !run.isLive && runs.some(({ id }) => id === runId);
  const { terrain } = draft.check;
  const shownFault = isConnected ? fault : NO_SERVER;

  return (
    <>
      <header id="top" class="bar">
        <span class="brand">roadfront</span>
        <nav class="buttons" aria-label="Steps">
          {(Object.keys(STEPS) as Step[]).map((each) => (
            <button key={each} type="button" aria-pressed={each === step} onClick={() => setStep(each)}>
              {STEPS[each]}
            </button>
          ))}
        </nav>
        <button type="button" onClick={() => setDialog('open')}>
          Open…
        </button>
        <button type="button" onClick={() => setDialog('save')}>
          Save…
        </button>
        <div class="grow">{busy ? <p role="status">{busy}</p> : status && <StatusLine status={status} />}</div>
        {mayResume && (
          <button type="button" onClick={() => begin(runRoute(runId as string, '/resume'))}>
            Resume
          </button>
        )}
        <button
          type="button"
          class="primary"
          aria-disabled={busy !== undefined}
          onClick={() =>
            busy ??
            (isSolving
              ? attempt('Stopping…', () => postJson('stop'))
              : begin('runs', { settings, draft: draft.present }))
          }
        >
          {isSolving ? 'Stop' : 'Solve'}
        </button>
      </header>
      {shownFault && (
        <p id="fault" class="banner fault bar" role="alert">
          <span class="grow">{shownFault}</span>
          {isConnected && (
            <button type="button" onClick={() => setFault(undefined)}>
              Dismiss
            </button>
          )}
        </p>
      )}
      {draft.isBehind && <TabConflict draft={draft} onFault={setFault} />}
      {step === 'setUp' && (
        <div id="set-up">
          <aside class="panel">
            <ProblemForm session={session} draft={draft} />
          </aside>
          {terrain ? (
            <SetUpMap
              key={terrain.id}
              draft={draft}
              terrain={terrain}
              view={mapView.id === terrain.id ? mapView.view : WHOLE}
              onView={(view) => setMapView({ id: terrain.id, view })}
              solved={run?.bestPlan}
              onFault={setFault}
            />
          ) : (
            <div class="empty panel">
              <p>
                {draft.checked ? 'There is no terrain to show. Drop one here, or press Open.' : 'Reading the terrain…'}
              </p>
              {draft.checked && <UndoButtons {...draft} />}
            </div>
          )}
        </div>
      )}
      {step === 'edit' && !editing && <p class="empty">Under Results, pick a road and press “Edit this road”.</p>}
      <div class="scrolls" hidden={step !== 'results'}>
        <Results
          id={runId}
          run={run}
          runs={runs}
          status={status}
          isShown={step === 'results'}
          onShow={setChosenRun}
          onEdit={edit}
        />
      </div>
      {editing && (
        <div class="scrolls" hidden={step !== 'edit'}>
          <Editor
            key={editing.serial}
            {...editing}
            isShown={step === 'edit'}
            onPending={setPendingEdits}
            onImprove={isSolving ? undefined : improve}
          />
        </div>
      )}
      {dialog === 'open' && <OpenDialog root={session.folder} onOpen={open} onClose={() => setDialog(undefined)} />}
      {dialog === 'save' && (
        <SaveDialog
          draft={draft}
          commandFor={(file) => commandOf(file, settings)}
          onClose={() => setDialog(undefined)}
        />
      )}
      {isDropping && <p id="drop">Drop a terrain, zones, lines to cross, a LandXML design or a problem file</p>}
    </>
  );
}
