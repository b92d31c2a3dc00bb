/**
 * Brings a run of checkpoint format 2 to today's. Model version 2 prices a design as today's does and has the same tasks, so
 * all is kept; but the search under a standard now also saves what each kind of work has gained.
 */
import type { SavedRun } from '../../run/run.js';
import { noneOfEach } from '../../solvers/purposes.js';

interface Memetic2 {
  spent: { explore: number };
  inFlight: object;
  donors: Float64Array[];
  timetable: { entries: { granted: number }[] };
}

function isMemetic(state: unknown): state is Memetic2 {
  return typeof state === 'object' && state !== null && 'incumbent' in state;
}

export function migrateRun(run: SavedRun): SavedRun {
  if (!isMemetic(run.state)) return run;
  const { spent, inFlight, donors, timetable } = run.state;
  const state = {
    ...run.state,
    // New roads were a part of exploring.
    spent: { ...spent, restart: spent.explore },
    inFlight: { ...inFlight, restart: 0 },
    returns: { work: noneOfEach(), gain: noneOfEach() },
    donors: donors.map((record) => ({ record })),
    timetable: { ...timetable, entries: timetable.entries.map((entry) => ({ ...entry, work: entry.granted })) },
  };
  return { ...run, state };
}
