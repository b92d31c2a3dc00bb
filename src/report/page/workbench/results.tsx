/** The report's own views, on a run that may still be going. */
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { RoadRecord } from '../../contents.js';
import type { RunStatus, StoredRun } from '../../workbench-api.js';
import { ReportView } from '../app.js';
import { type Choice, useChoice } from '../choice.js';
import type { Report } from '../report.js';
import type { Road } from '../road.js';
import { runRoute } from './requests.js';
import { isActive, type LoadedRun, lacksWorkers, useRun } from './use-runs.js';

interface Props {
  id?: string;
  run?: LoadedRun;
  runs: StoredRun[];
  status: RunStatus | null;
  /** While it is not, it keeps what was picked, and draws no view. */
  isShown: boolean;
  onShow(id: string): void;
  onEdit(id: string, choice: Choice): void;
}

function RunChoice({
  label,
  id,
  ids,
  none,
  onChange,
}: {
  label: string;
  id?: string;
  ids: string[];
  none?: string;
  onChange(id: string): void;
}): JSX.Element {
  return (
    <label>
      {label}{' '}
      <select value={id ?? ''} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
        {none && <option value="">{none}</option>}
        {ids.map((each) => (
          <option key={each}>{each}</option>
        ))}
      </select>
    </label>
  );
}

function obstacleToEditing({ hasStandard }: Report, { record }: Road): string | undefined {
  if (!hasStandard) return 'Only a road under a standard can be edited. Choose one, and solve again.';
  return record.role === 'baseline'
    ? 'Your own design is edited in the program that made it. Pick one of the designs.'
    : undefined;
}

interface ReportProps extends Pick<Props, 'isShown' | 'onEdit'> {
  id: string;
  report: Report;
  bar: JSX.Element;
  earlier?: Report;
  isLive?: boolean;
  onCompareWithin(): void;
}

function LiveReport({
  id,
  report,
  bar,
  earlier,
  isLive,
  isShown,
  onEdit,
  onCompareWithin,
}: ReportProps): JSX.Element | null {
  const own = useChoice(report, true);
  const earlierBest = useMemo(
    () => earlier?.draw({ ...(earlier.records.get(earlier.lead) as RoadRecord), role: 'earlier' }),
    [earlier],
  );
  if (!isShown) return null;
  const compare = (other: string | null): void => {
    onCompareWithin();
    own.compare(other);
  };
  const choice = earlierBest ? { ...own, other: earlierBest, compare } : own;
  const obstacle = obstacleToEditing(report, own.road);
  return (
    <>
      <div class="bar">
        {bar}
        <button
          type="button"
          class="primary"
          disabled={obstacle !== undefined}
          title={obstacle}
          onClick={() => onEdit(id, own)}
        >
          Edit this road
        </button>
      </div>
      <ReportView choice={choice} earlier={earlier} isLive={isLive} />
    </>
  );
}

export function Results({ id, run, runs, status, isShown, onShow, onEdit }: Props): JSX.Element {
  const [earlierId, setEarlierId] = useState<string>();
  const earlier = useRun(earlierId === id ? undefined : earlierId, null);
  const own = status?.id === id ? status : null;
  const ids = [...new Set([...(id === undefined ? [] : [id]), ...runs.map((each) => each.id)])];
  const isComparable = earlier?.report?.frame.crs === run?.report?.frame.crs;
  const faults = [
    own?.fault ?? run?.fault,
    earlier?.fault,
    earlier?.report &&
      run?.report &&
      !isComparable &&
      `${earlierId} is in another coordinate system, so it cannot be drawn with this run.`,
  ];
  const bar = (
    <>
      <RunChoice label="Run" id={id} ids={ids} none={id === undefined ? 'Choose one' : undefined} onChange={onShow} />
      {ids.length > 1 && run?.report && (
        <RunChoice
          label="Against"
          id={earlier?.id}
          ids={ids.filter((each) => each !== id)}
          none="No earlier run"
          onChange={(other) => setEarlierId(other || undefined)}
        />
      )}
      <span class="grow">
        {run?.report &&
          run.hasFiles &&
          !(isActive(own) || run.isLive) &&
          ['report.html', 'front.json', 'front.csv'].map((file) => (
            <a key={file} href={`/api/${runRoute(run.id, `/${file}`)}`} download={file}>
              {file}
            </a>
          ))}
      </span>
    </>
  );
  const waiting = isActive(own)
    ? lacksWorkers(own)
      ? 'Waiting for the broker, and for a “roadfront worker” on it. The terminal tells more.'
      : 'Looking for a first road…'
    : id === undefined
      ? 'Set up a road, and press Solve.'
      : run
        ? 'This run was stopped before it had a road.'
        : 'Opening…';
  return (
    <div class="sheet">
      {[...faults, ...(own?.notes ?? [])].map(
        (text, i) =>
          text && (
            <p key={text} class={i < faults.length ? 'fault' : 'note'} role="alert">
              {text}
            </p>
          ),
      )}
      {run?.report ? (
        <LiveReport
          key={run.id}
          id={run.id}
          report={run.report}
          bar={bar}
          isLive={run.isLive}
          isShown={isShown}
          earlier={isComparable ? earlier?.report : undefined}
          onEdit={onEdit}
          onCompareWithin={() => setEarlierId(undefined)}
        />
      ) : (
        <>
          {ids.length > 0 && <div class="bar">{bar}</div>}
          {!faults[0] && <p class="empty">{waiting}</p>}
        </>
      )}
    </div>
  );
}
