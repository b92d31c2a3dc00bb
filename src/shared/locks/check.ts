/** Finds a problem's locks on any road: whether it keeps them, which limits they excuse, and its stations. */
import { Centerline, type Departure } from '../alignment/centerline.js';
import { geometryOf } from '../alignment/points.js';
import { drawnIn, drawnStation, type Stationing, UNBROKEN } from '../alignment/stationing.js';
import type { Margin, StandardDesign, Violation } from '../design.js';
import type { Geometry } from '../geometry.js';
import type { Baseline, Lock } from '../problem.js';
import type { Alignment } from '../road/drawing.js';
import type { Kernel } from '../road/kernel.js';
import { LockKind } from '../road/kernel-enums.js';
import { type RoadSource, sourceOf } from '../road/road-source.js';
import { LIMITS } from '../road/tables.js';
import { breaksOf } from './breaks.js';
import type { Span } from './cut-curves.js';
import { lockRowsOf } from './holds.js';
import { keptOf } from './kept.js';

/** Meters by which stations may be off before they get an equation. */
const SAME_STATION = 5e-4;
/** By how much more than the baseline a locked stretch may seem to break a limit, as it is sampled at other places. */
const LEEWAY = 0.1;

/** In the baseline's stations. The road's are `shift` further on. */
interface FoundLock extends Lock {
  shift: number;
  departure: Departure;
}

function isKept({ departure }: FoundLock): boolean {
  return departure.amount <= LIMITS.lock.tolerance;
}

/** Clearance is reported once, at the worst place that a search happens to find. */
function isSame(a: Violation, b: Violation): boolean {
  if (a.limit !== b.limit) return false;
  return a.limit === 'clearance'
    ? Math.abs(a.amount - b.amount) < LEEWAY
    : a.station === b.station && a.amount === b.amount;
}

export class LockCheck {
  private readonly centerline: Centerline;
  /** The baseline's violations, worked out when first needed. */
  private faults?: Violation[];

  constructor(
    private readonly kernel: Kernel,
    private readonly baseline: Baseline,
  ) {
    this.centerline = new Centerline(baseline.geometry);
  }

  /** Leaves the road evaluated in the kernel. A limit counts as locked only if the baseline breaks it as far. */
  violationsOf(road: StandardDesign | Geometry, source: RoadSource): Violation[] {
    const { geometry } = this.baseline;
    this.faults ??= this.list(sourceOf(this.kernel, geometry), this.keptOn(this.find(geometry)), false);
    const found = this.find(road);
    const kept = this.keptOn(found);
    const all = this.list(source, kept, false);
    const own = all.length > 0 ? this.list(source, kept, true) : [];
    const excused = all
      .filter((violation) => !own.some((other) => isSame(violation, other)))
      .map((violation): Violation => {
        const isOld = this.faults?.some(
          ({ limit, amount }) => limit === violation.limit && violation.amount <= amount + LEEWAY,
        );
        return isOld ? { ...violation, locked: true } : violation;
      });
    const left = found
      .filter((lock) => !isKept(lock))
      .map(({ departure }): Violation => ({ limit: 'lock', ...departure }));
    const breaks = 'geometry' in road && road.geometry ? breaksOf(this.kernel.problem, road.geometry, kept.plan) : [];
    return [...own, ...excused, ...left, ...breaks].sort((a, b) => a.station - b.station);
  }

  marginOf(road: StandardDesign | Geometry): Margin {
    const found = this.find(road);
    const [worst] = found.filter((lock) => !isKept(lock)).sort((a, b) => b.departure.amount - a.departure.amount);
    const station = worst?.departure.station ?? found[0].from + found[0].shift;
    return { limit: 'lock', station, margin: worst ? -worst.departure.amount : 0 };
  }

  drawnOn(road: StandardDesign | Geometry): Pick<Alignment, 'locks' | 'stationing'> {
    const found = this.find(road).filter(isKept);
    const locks = found.map(({ from, to, only, shift }) => ({
      from: from + shift,
      to: to + shift,
      ...(only && { only }),
    }));
    const end = keptOf(this.kernel.problem).length;
    return {
      locks,
      stationing: this.stationingOf(road === this.baseline.geometry ? [{ from: 0, to: end, shift: 0 }] : found),
    };
  }

  private find(road: StandardDesign | Geometry): FoundLock[] {
    const own = new Centerline('elements' in road ? road : geometryOf(this.kernel.problem, road));
    return (this.baseline.locks ?? []).map((lock) => {
      const { from, to, only } = lock;
      const shift = own.stationNearest(this.centerline.placeAt(from)) - from;
      return { ...lock, shift, departure: own.departureFrom(this.centerline, from, to, shift, only === 'plan') };
    });
  }

  /** In the road's stations. */
  private keptOn(found: FoundLock[]): { plan: Span[]; profile: Span[] } {
    const moved = (spans: Span[], locks: FoundLock[]): Span[] =>
      spans.flatMap(({ from, to }) => {
        const own = locks.filter((lock) => lock.to > from && lock.from < to);
        return own.length > 0 && own.every(isKept)
          ? { from: from + own[0].shift, to: to + own[own.length - 1].shift }
          : [];
      });
    const { plan, profile } = keptOf(this.kernel.problem);
    return {
      plan: moved(plan, found),
      profile: moved(
        profile,
        found.filter(({ only }) => !only),
      ),
    };
  }

  private list(
    source: RoadSource,
    { plan, profile }: { plan: Span[]; profile: Span[] },
    excuses: boolean,
  ): Violation[] {
    const { kernel } = this;
    const rows = [...lockRowsOf(LockKind.Plan, plan), ...lockRowsOf(LockKind.Whole, profile)];
    kernel.write(kernel.call.reserveLocks(rows.length / 3, excuses), rows);
    const violations = kernel.listViolations(() => source.evaluate(true));
    kernel.call.reserveLocks(0, true);
    return violations;
  }

  /** The baseline's stations from the start and along each of these stretches, with an equation where they jump. */
  private stationingOf(stretches: (Span & { shift: number })[]): Stationing {
    const old = this.baseline.stationing ?? UNBROKEN;
    const regions = [{ from: 0, to: 0, shift: 0 }, ...stretches].flatMap(({ from, to, shift }) => {
      const { direction } = old.findLast(({ internal }) => internal <= from + SAME_STATION) ?? old[0];
      const inner = old.filter(({ internal }) => internal > from + SAME_STATION && internal < to - SAME_STATION);
      return [{ internal: from, ahead: drawnStation(old, from), direction }, ...inner].map((region) => ({
        ...region,
        internal: region.internal + shift,
      }));
    });
    const stationing = [regions[0]];
    for (const next of regions) {
      const last = stationing[stationing.length - 1];
      if (next.direction !== last.direction || Math.abs(drawnIn(last, next.internal) - next.ahead) > SAME_STATION)
        stationing.push(next);
    }
    return stationing;
  }
}
