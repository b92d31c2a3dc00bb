/**
 * Every task of a study ends with the index of its case. `Compare` prices designs, which other cases found, under that one.
 *
 *   task:   each design after its length; `evaluations` is their number
 *   result: no evaluations; for each design its violation, its cost of building and its cost of use
 *   design: the index of its case, and a road's record; or for each road of a network, the place of its parent (−1 for
 *           none), how many destinations it serves, their indexes, and its record
 */
import { caseOf } from '../cases.js';
import type { NetworkRoad, StandardDesign } from '../design.js';
import { lockedDesignOf } from '../locks/assemble.js';
import type { NetworkDesign } from '../network-file.js';
import type { Destination, Problem } from '../problem.js';
import { designOf, endsOf, recordEnd, recordOf } from '../road/record.js';
import { TaskKind } from './kinds.js';
import { countIn, expectSize } from './layout.js';
import { RESULT_HEADER, RecordWriter, TASK_HEADER } from './records.js';

export const PRICE_SIZE: number = 3;

/** Costs are NaN if the design has no quantities, or does not fit the case at all. */
export interface Price {
  /** 0 if it is feasible. Of a network: the share of its roads and destinations that are at fault. */
  violation: number;
  earthworkCost: number;
  utilityCost: number;
}

export function forCase(tasks: Float64Array, index: number): Float64Array {
  const records = new RecordWriter();
  for (let at = 0; at < tasks.length; at += tasks[at]) {
    records.begin();
    records.append(tasks, at + 1, tasks[at] - 1);
    records.push(index);
    records.end();
  }
  return records.take();
}

export function caseOfTask(tasks: Float64Array, at: number): number {
  return tasks[at + tasks[at] - 1];
}

/** It is yet to be given its case. */
export function compareTask(designs: readonly Float64Array[]): Float64Array {
  const task = new Float64Array(designs.reduce((size, { length }) => size + 1 + length, TASK_HEADER));
  task.set([task.length, TaskKind.Compare, designs.length]);
  let at = TASK_HEADER;
  for (const design of designs) {
    task[at] = design.length;
    task.set(design, at + 1);
    at += 1 + design.length;
  }
  return task;
}

export function designsIn(task: Float64Array): Float64Array[] {
  const designs: Float64Array[] = [];
  for (let at = TASK_HEADER; at < task.length; at += 1 + task[at])
    designs.push(task.subarray(at + 1, at + 1 + countIn(task[at], task.length - at - 1)));
  return designs;
}

/** Of all the tasks, end to end. */
export function readPrices(results: Float64Array): Price[] {
  const prices: Price[] = [];
  for (let from = 0; from < results.length; from += results[from])
    for (let at = from + RESULT_HEADER; at < from + results[from]; at += PRICE_SIZE)
      prices.push({ violation: results[at], earthworkCost: results[at + 1], utilityCost: results[at + 2] });
  return prices;
}

export function flatRoad(index: number, record: Float64Array): Float64Array {
  const flat = new Float64Array(1 + record.length);
  flat[0] = index;
  flat.set(record, 1);
  return flat;
}

/** The problem of the case that found a design. */
export function sourceOfDesign(flat: Float64Array, whole: Problem): Problem {
  return caseOf(whole, countIn(flat[0], (whole.study?.cases.length ?? 0) - 1));
}

/** As a design of the problem `own`, whose fixed ends it takes. */
export function roadIn(flat: Float64Array, whole: Problem, own: Problem): StandardDesign {
  expectSize(flat.length, recordEnd(flat, 1, flat.length));
  const source = sourceOfDesign(flat, whole);
  return source.baseline?.locks ? lockedDesignOf(flat.subarray(1), source) : designOf(flat.subarray(1), own);
}

export function flatNetwork(index: number, destinations: Destination[], { roads }: NetworkDesign): Float64Array {
  const places = new Map(destinations.map(({ name }, place) => [name, place]));
  const numbersOf = (road: NetworkRoad): number[] => [
    roads.findIndex(({ name }) => name === road.joins?.road),
    road.serves?.length ?? 0,
    ...(road.serves ?? []).map((name) => places.get(name) as number),
    ...recordOf(road, road),
  ];
  return Float64Array.from([index, ...roads.flatMap(numbersOf)]);
}

/** `destinations` are those of the case that found it. The stations of its junctions are left to the model. */
export function networkIn(flat: Float64Array, destinations: Destination[]): NetworkDesign {
  const roads: NetworkRoad[] = [];
  for (let at = 1; at < flat.length; ) {
    const parent = roads[countIn(flat[at] + 1, roads.length) - 1];
    const from = at + 2 + countIn(flat[at + 1], destinations.length);
    const serves = [...flat.subarray(at + 2, from)].map(
      (place) => destinations[countIn(place, destinations.length - 1)].name,
    );
    at = countIn(recordEnd(flat, from, flat.length), flat.length);
    const record = flat.subarray(from, at);
    const joins = parent ? { road: parent.name, station: 0 } : null;
    roads.push({ name: `R${roads.length + 1}`, joins, serves, ...endsOf(record), ...designOf(record) });
  }
  return { roads };
}

/** Where it names a destination that is not among these, the model is left to find what each road serves. */
export function servingOnly(destinations: Destination[], { roads }: NetworkDesign): NetworkDesign {
  const names = new Set(destinations.map(({ name }) => name));
  const fits = roads.every(({ serves = [] }) => serves.every((name) => names.has(name)));
  return { roads: fits ? roads : roads.map(({ serves: _serves, ...road }) => road) };
}
