/**
 * The search knows only corners and PVIs, so it gets held ones in place of each locked stretch. They follow the baseline
 * to a few millimeters, and exactly at the joints. assemble.ts then puts the baseline's own elements back.
 */
import { stationsOf } from '../alignment/centerline.js';
import { type Corner, cornerOf, turnsAlong } from '../alignment/points.js';
import { planBetween } from '../alignment/stretch.js';
import { type PlanElement, STRUCTURE_KINDS } from '../geometry.js';
import { endOf, greatestCurvature, type PlanPlace, placeOn, wrapped } from '../plan-element.js';
import { cos, sin, tan } from '../portable-math.js';
import type { Problem } from '../problem.js';
import { Held, LockKind } from '../road/kernel-enums.js';
import type { KernelInstance } from '../road/kernel-module.js';
import { isSymmetric, type PlanExit, type ProfileExit, type Span } from './cut-curves.js';
import { type Kept, type KeptStretches, keptOf } from './kept.js';

/** Meters and radians of one corner's part of the road. Windows are cut by corners, so a long tangent gets some too. */
const LONGEST_PIECE = 300;
const WIDEST_PIECE = 1;
/** Radians. Less between two elements is rounding, and less at a corner makes no curve. */
const LEAST_KINK = 2e-4;
const LEAST_TURN = 1e-7;
const SAME_STATION = 1e-6;

export interface HeldCorner extends Corner {
  /** Of `Held`, without the row. */
  flags: number;
  /** The baseline's, where its curve begins; for an entry, where it ends. */
  station: number;
  /** Its place in `KeptStretches.plan`. */
  stretch: number;
  joint?: PlanExit;
}

export interface HeldPvi {
  flags: number;
  station: number;
  elevation: number;
  before: number;
  after: number;
  joint?: ProfileExit;
}

/** With a `setback` in place of a radius, which the legs to its neighbors then decide. */
type StandIn = Omit<HeldCorner, 'stretch'> & { setback?: number };

function plain({ x, y }: { x: number; y: number }, station: number): StandIn {
  return { x, y, radius: 0, spiral: 0, flags: Held.Plain, station };
}

function ahead({ x, y, heading }: PlanPlace, distance: number, station: number): StandIn {
  const place = { x: x + distance * cos(heading), y: y + distance * sin(heading) };
  return { ...plain(place, station), setback: Math.abs(distance) };
}

/** An arc is one corner, and half a spiral two, whose arcs touch. */
function standInsFor(element: PlanElement, station: number): StandIn[] {
  const { length, startCurvature, endCurvature } = element;
  const isSpiral = startCurvature !== endCurvature;
  const turn = length * greatestCurvature(element);
  const pieces = Math.ceil(Math.max(length / LONGEST_PIECE, turn / WIDEST_PIECE)) * (isSpiral ? 2 : 1);
  const run = length / pieces;
  return Array.from({ length: pieces }, (_, piece) => piece * run).flatMap((along) => {
    const [from, to] = [placeOn(element, along), placeOn(element, along + run)];
    if (turn === 0) return along > 0 ? plain(from, station + along) : [];
    if (!isSpiral) return ahead(from, tan((run * startCurvature) / 2) / startCurvature, station + along);
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const [sumX, sumY] = [cos(from.heading) + cos(to.heading), sin(from.heading) + sin(to.heading)];
    const [square, dot] = [dx * dx + dy * dy, dx * sumX + dy * sumY];
    const setback = square / (dot + Math.sqrt(dot * dot + Math.max(4 - sumX * sumX - sumY * sumY, 0) * square));
    return [ahead(from, setback, station + along), ahead(to, -setback, station + along + run / 2)];
  });
}

function standInsAlong(elements: PlanElement[], first: number): StandIn[] {
  const stations = stationsOf(elements).map((station) => first + station);
  const isKink = (i: number): boolean =>
    i > 0 && Math.abs(wrapped(elements[i].heading - endOf(elements[i - 1]).heading)) > LEAST_KINK;
  const standIns: StandIn[] = [];
  for (let i = 0; i < elements.length; i++) {
    const curve = elements.slice(i, i + 3);
    if (isKink(i)) standIns.push(plain(elements[i], stations[i]));
    if (isSymmetric(curve) && !isKink(i + 1) && !isKink(i + 2)) {
      standIns.push({ ...cornerOf(curve), flags: 0, station: stations[i] });
      i += 2;
    } else standIns.push(...standInsFor(elements[i], stations[i]));
  }
  return standIns;
}

/** Going out of the lock. A cut curve's corner moves, so it has the place of the curve's locked end. */
function cornersAt(joint: PlanExit, role: Held): StandIn[] {
  const place = plain(joint, joint.station);
  if (!joint.cut) return [{ ...place, flags: role | Held.Plain, joint }];
  return [place, { ...place, radius: joint.cut.radius, spiral: joint.cut.spiral, flags: role | Held.Cut, joint }];
}

function heldCornersOf({ baseline: { elements }, length }: KeptStretches, { entry, exit }: Kept<PlanExit>): StandIn[] {
  const [from, to] = [entry?.station ?? 0, exit?.station ?? length];
  const corners = [
    ...(entry ? cornersAt(entry, Held.Entry).reverse() : [plain(elements[0], 0)]),
    ...standInsAlong(planBetween(elements, from, to), from),
    ...(exit ? cornersAt(exit, Held.Exit) : [plain(endOf(elements[elements.length - 1]), length)]),
  ];
  const { turns } = turnsAlong(corners);
  return corners.map(({ setback, ...corner }, i) => {
    const turn = Math.abs(turns[i - 1]);
    return setback && turn > LEAST_TURN ? { ...corner, radius: setback / tan(turn / 2), flags: 0 } : corner;
  });
}

function heldPvisOf({ baseline: { profile }, length }: KeptStretches, { entry, exit }: Kept<ProfileExit>): HeldPvi[] {
  const at = (joint: ProfileExit | undefined, role: Held): HeldPvi[] => {
    if (!joint) return [];
    const { station, elevation, cut } = joint;
    return [{ flags: role | (cut ? Held.Cut : Held.Plain), station, elevation, before: 0, after: 0, joint }];
  };
  const [from, to] = [entry?.station ?? -1, exit?.station ?? length + 1];
  const inner = profile.filter(({ station }) => station > from + SAME_STATION && station < to - SAME_STATION);
  return [...at(entry, Held.Entry), ...inner.map((point) => ({ ...point, flags: 0 })), ...at(exit, Held.Exit)];
}

const found = new WeakMap<Problem, { corners: HeldCorner[]; pvis: HeldPvi[] }>();

/** For a problem with locks. */
export function holdsOf(problem: Problem): { corners: HeldCorner[]; pvis: HeldPvi[] } {
  const kept = keptOf(problem);
  const holds = found.get(problem) ?? {
    corners: kept.plan.flatMap((span, stretch) => heldCornersOf(kept, span).map((corner) => ({ ...corner, stretch }))),
    pvis: kept.profile.flatMap((span) => heldPvisOf(kept, span)),
  };
  found.set(problem, holds);
  return holds;
}

export function lockRowsOf(kind: LockKind, spans: Span[]): number[] {
  return spans.flatMap(({ from, to }) => [kind, from, to]);
}

/** Writes the rows of the kernel's locks/holds.ts. */
export function loadHolds(kernel: KernelInstance, problem: Problem): void {
  const { call } = kernel;
  const { baseline, plan, profile } = keptOf(problem);
  const { corners, pvis } = holdsOf(problem);
  const locks = [
    ...lockRowsOf(LockKind.Plan, plan),
    ...profile.flatMap((span) => [
      ...lockRowsOf(LockKind.Whole, [span]),
      ...baseline.structures
        .filter(({ from, to }) => to > span.from && from < span.to)
        .flatMap(({ kind, from, to }) => [
          LockKind.Bridge + STRUCTURE_KINDS.indexOf(kind),
          Math.max(from, span.from),
          Math.min(to, span.to),
        ]),
    ]),
  ];
  kernel.write(call.reserveHolds(corners.length, pvis.length, locks.length / 3), locks);
  const flagsOf = (flags: number, row: number): number => flags + Held.Row * (row + 1);
  const cornerRows = corners.flatMap(({ flags, station, x, y, radius, spiral, joint }, row) => {
    const { heading = 0, cut: { side = 0, least = 0, most = 0 } = {} } = joint ?? {};
    return [flagsOf(flags, row), station, x, y, radius, spiral, cos(heading), sin(heading), side, least, most];
  });
  const reaches = corners.map(({ station, stretch }, row) => {
    if (row === 0) return -1;
    const last = corners[row - 1];
    return (last.stretch === stretch ? last.station + station : plan[last.stretch].to + plan[stretch].from) / 2;
  });
  const pviRows = pvis.flatMap(({ flags, station, elevation, before, after, joint }, row) => {
    const { grade = 0, most = 0, cut: { flatness = 0, least = 0 } = {} } = joint ?? {};
    return [flagsOf(flags, row), station, elevation, before, after, grade, flatness, least, most];
  });
  kernel.write(call.heldCorners(), cornerRows);
  kernel.write(call.heldReaches(), reaches);
  kernel.write(call.heldPvis(), pviRows);
}
