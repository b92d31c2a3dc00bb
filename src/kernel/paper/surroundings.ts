// Where the road being priced is a part of a longer one: what the rest adds to the balance and to the mass curve.
import { Doubles, lastingDoubles, NO_DOUBLES } from '../memory';
import { addVolumes, MassCurve } from '../pricing/mass-curve';

@unmanaged
export class Surroundings {
  surplus: f64 = 0;
  /** Station and mass of each knot: `before` of them counted from the part's start, then `after` from its end. */
  knots: Doubles = NO_DOUBLES;
  before: i32 = 0;
  after: i32 = 0;
  capacity: i32 = 0;

  resize(before: i32, after: i32): void {
    this.before = before;
    this.after = after;
    if (before + after <= this.capacity) return;
    this.capacity = 2 * (before + after);
    this.knots = lastingDoubles(2 * this.capacity);
  }
}

/** Puts the road behind at the head of a mass curve that has just been begun. */
export function addRoadBefore(rest: Surroundings, curve: MassCurve): void {
  if (!curve.isTracing || rest.before === 0) return;
  curve.count = 0;
  for (let at = 0; at < 2 * rest.before; at += 2) addVolumes(curve, rest.knots[at], rest.knots[at + 1], 0);
  addVolumes(curve, 0, 0, 0);
}

export function addRoadAfter(rest: Surroundings, curve: MassCurve): void {
  if (!curve.isTracing) return;
  const station = curve.knots[3 * curve.count - 3];
  const cut = curve.knots[3 * curve.count - 2];
  const fill = curve.knots[3 * curve.count - 1];
  for (let at = 2 * rest.before; at < 2 * (rest.before + rest.after); at += 2)
    addVolumes(curve, station + rest.knots[at], cut + rest.knots[at + 1], fill);
}
