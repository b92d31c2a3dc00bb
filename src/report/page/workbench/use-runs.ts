/** Follows the server's latest run, and loads any run's results. */
import { useEffect, useRef, useState } from 'preact/hooks';
import type { RunResults, RunStatus, StoredRun } from '../../workbench-api.js';
import { openReport, type Report } from '../report.js';
import { getJson, runRoute } from './requests.js';

/** Packing results takes the coordinator's time, so after each load it gets this many times as long for the search. */
const PAUSE_PER_LOAD = 5;
const LEAST_PAUSE_MS = 500;

export function isActive(status: RunStatus | null): boolean {
  return status?.phase === 'starting' || status?.phase === 'running';
}

export function lacksWorkers(status: RunStatus | null): boolean {
  return isActive(status) && status?.workers === 0;
}

export function useLatestRun(): { status: RunStatus | null; isConnected: boolean; runs: StoredRun[] } {
  const [status, setStatus] = useState<RunStatus | null>(null);
  const [isConnected, setConnected] = useState(true);
  const [runs, setRuns] = useState<StoredRun[]>([]);
  useEffect(() => {
    const events = new EventSource('/api/events');
    events.onmessage = ({ data }) => {
      setConnected(true);
      setStatus(JSON.parse(data));
    };
    events.onerror = () => setConnected(false);
    return () => events.close();
  }, []);
  useEffect(() => {
    getJson<StoredRun[]>('runs').then(setRuns, () => {});
  }, [status?.id, status?.phase]);
  return { status, isConnected, runs };
}

export interface LoadedRun extends Omit<RunResults, 'contents'> {
  id: string;
  report?: Report;
  fault?: string;
  /** It was loaded while it was still going. */
  isLive?: boolean;
}

async function load(id: string): Promise<LoadedRun> {
  try {
    const { contents, ...rest } = await getJson<RunResults>(runRoute(id));
    return { id, report: contents ? await openReport(contents) : undefined, ...rest };
  } catch (error) {
    return { id, isFinished: false, hasFiles: false, fault: (error as Error).message };
  }
}

/** Loads again whenever `status` tells of other designs in this run. */
export function useRun(id: string | undefined, status: RunStatus | null): LoadedRun | undefined {
  const [loaded, setLoaded] = useState<LoadedRun>();
  const pace = useRef({ loading: Promise.resolve(), notBefore: 0, id });
  const own = status?.id === id ? status : null;
  const isLive = isActive(own);
  pace.current.id = id;
  useEffect(() => {
    if (id === undefined || (own?.revision === 0 && (isLive || own.phase === 'failed'))) return;
    let isLatest = true;
    const { current } = pace;
    const loadLatest = async (): Promise<void> => {
      if (!isLatest) return;
      const began = performance.now();
      const run = await load(id);
      if (current.id === id) setLoaded({ ...run, isLive });
      // Drawing it takes the same processors as the search.
      await new Promise((drawn) => setTimeout(drawn));
      current.notBefore = performance.now() + Math.max(LEAST_PAUSE_MS, PAUSE_PER_LOAD * (performance.now() - began));
    };
    let timer: number;
    const whenDue = (): void => {
      const wait = isLive && (own?.revision ?? 0) > 1 ? current.notBefore - performance.now() : 0;
      if (wait > 0) timer = window.setTimeout(whenDue, wait);
      else current.loading = loadLatest();
    };
    current.loading.then(() => isLatest && whenDue());
    return () => {
      isLatest = false;
      clearTimeout(timer);
    };
  }, [id, own?.revision, isLive]);
  return loaded?.id === id ? loaded : undefined;
}
