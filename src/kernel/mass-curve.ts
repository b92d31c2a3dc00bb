// Running volumes along the road, and the haul that they call for.
import { Doubles, doubles, NO_DOUBLES } from './memory';
import { clamp, lesser } from './numbers';
import { shrinkage } from './settings';

export let knotCount: i32 = 0;
/** Station, running cut and running fill of each knot. */
export let knots: Doubles = NO_DOUBLES;
let capacity: i32 = 0;

// A heap of masses, the largest on top, each with a length of road.
let heapMass: Doubles = NO_DOUBLES;
let heapLength: Doubles = NO_DOUBLES;
let heapSize: i32 = 0;

function grow(): void {
  const old = knots;
  capacity = max(4 * capacity, 1024);
  knots = doubles(3 * capacity);
  heapMass = doubles(capacity);
  heapLength = doubles(capacity);
  memory.copy(changetype<usize>(knots), changetype<usize>(old), usize(knotCount) * 24);
}

export function beginMassCurve(): void {
  knotCount = 0;
  addKnot(0, 0, 0);
}

export function addKnot(station: f64, cut: f64, fill: f64): void {
  if (knotCount === capacity) grow();
  knots[3 * knotCount] = station;
  knots[3 * knotCount + 1] = cut;
  knots[3 * knotCount + 2] = fill;
  knotCount++;
}

function push(mass: f64, length: f64): void {
  let at = heapSize++;
  for (; at > 0 && heapMass[(at - 1) >> 1] < mass; at = (at - 1) >> 1) {
    heapMass[at] = heapMass[(at - 1) >> 1];
    heapLength[at] = heapLength[(at - 1) >> 1];
  }
  heapMass[at] = mass;
  heapLength[at] = length;
}

function pop(): void {
  const mass = heapMass[--heapSize];
  let at = 0;
  for (let child = 1; child < heapSize; child = 2 * at + 1) {
    if (child + 1 < heapSize && heapMass[child + 1] > heapMass[child]) child++;
    if (heapMass[child] <= mass) break;
    heapMass[at] = heapMass[child];
    heapLength[at] = heapLength[child];
    at = child;
  }
  heapMass[at] = mass;
  heapLength[at] = heapLength[heapSize];
}

// @inline
function massAt(knot: i32): f64 {
  return knots[3 * knot + 1] - knots[3 * knot + 2] / shrinkage;
}

/**
 * The least ∫|M − W| over monotone W from 0 to the net surplus, in m³·km. That is an isotonic regression in the
 * L1 norm: the heap holds the kinks of the least cost so far, as a function of where W has got to.
 */
export function leastHaul(): f64 {
  const sign = copysign(1.0, massAt(knotCount - 1));
  const net = sign * massAt(knotCount - 1);
  let haul: f64 = 0;
  heapSize = 0;
  for (let knot = 1; knot < knotCount; knot++) {
    let length = knots[3 * knot] - knots[3 * knot - 3];
    const mass = 0.5 * sign * (massAt(knot - 1) + massAt(knot));
    const reachable = clamp(mass, 0, net);
    haul += length * abs(mass - reachable);
    let kept = length;
    while (length > 0 && heapSize > 0 && heapMass[0] > reachable) {
      const moved = lesser(length, heapLength[0]);
      haul += moved * (heapMass[0] - reachable);
      length -= moved;
      kept += moved;
      heapLength[0] -= moved;
      if (heapLength[0] <= 0) pop();
    }
    if (reachable > 0) push(reachable, kept);
  }
  return haul / 1000;
}
