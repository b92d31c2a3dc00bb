/** Which move to make next on a network that is built, and where. */
import type { Branch } from '../../../shared/network/branch.js';
import type { NetworkSite } from '../../../shared/network/site.js';
import type { Random } from '../../../shared/random.js';
import { tuning } from '../../../shared/search/tuning.js';
import { TaskKind } from '../../../shared/tasks/kinds.js';

type MoveKind = TaskKind.Refine | TaskKind.Realign | TaskKind.Rehang;

/** Share of its weight that a branch keeps while another task works on it, since only one of the two can be kept. */
const BUSY_WEIGHT = 0.15;

export interface MoveRecord {
  kind: MoveKind;
  /** Its work so far, each part over the share that it then had. The move with the least goes next. */
  spent: number;
  /** Of late. */
  work: number;
  gain: number;
  /** Of one task. */
  usualWork: number;
}

export function firstMoveRecords(): MoveRecord[] {
  const kinds: MoveKind[] = [TaskKind.Refine, TaskKind.Realign, TaskKind.Rehang];
  return kinds.map((kind, i) => ({ kind, spent: 0, work: 0, gain: 0, usualWork: (1 + i) * tuning.refineHops }));
}

export function nextMove(records: MoveRecord[]): MoveKind {
  const rateOf = ({ work, gain }: MoveRecord): number => gain / (work + tuning.refineHops) + 1e-12;
  const next = records.reduce((least, record) => (record.spent < least.spent ? record : least));
  const earned = rateOf(next) / records.reduce((sum, record) => sum + rateOf(record), 0);
  const leastOf = ({ kind }: MoveRecord): number =>
    kind === TaskKind.Rehang ? tuning.leastRehangShare : tuning.leastMoveShare;
  const rest = records.reduce((left, record) => left - leastOf(record), 1);
  next.spent += next.usualWork / (leastOf(next) + rest * earned);
  return next.kind;
}

/** Savings fade over `memory` evaluations. Other kinds of task are passed over. */
export function noteMove(records: MoveRecord[], kind: TaskKind, work: number, gain: number, memory: number): void {
  const own = records.find((record) => record.kind === kind);
  if (!own) return;
  const kept = memory / (memory + work);
  own.work = kept * own.work + work;
  own.gain = kept * own.gain + gain;
  own.usualWork += (work - own.usualWork) / 4;
}

/** At random, by what each part of a branch costs: in all, or beyond the cheapest road. */
export function drawPlace(
  site: NetworkSite,
  branches: Branch[],
  busy: { subject: number }[],
  isByWholeCost: boolean,
  random: Random,
): { branch: Branch; station: number } {
  const lengthOf = (branch: Branch): number => site.courseOf(branch).length;
  const floors: number[] = [];
  for (const branch of branches)
    floors[branch.roadClass] = Math.min(
      branch.cost / lengthOf(branch),
      floors[branch.roadClass] ?? Number.POSITIVE_INFINITY,
    );
  let drawn = { branch: branches[0], station: 0 };
  let sum = 0;
  for (const branch of branches) {
    const run = lengthOf(branch) / branch.costShares.length;
    const floor = isByWholeCost ? 0 : floors[branch.roadClass] * run;
    const factor = busy.some(({ subject }) => subject === branch.id) ? BUSY_WEIGHT : 1;
    for (const [part, share] of branch.costShares.entries()) {
      const weight = factor * (Math.max(share * branch.cost - floor, 0) + (1 - tuning.floorShare) * floor);
      sum += weight;
      if (random.uniform() * sum < weight) drawn = { branch, station: (part + random.uniform()) * run };
    }
  }
  return drawn;
}
