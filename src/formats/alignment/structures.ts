/** Bridges and tunnels, which LandXML holds as features of the alignment. */
import { STRUCTURE_KINDS, type Structure } from '../../shared/geometry.js';
import { shown } from '../text/phrases.js';
import { childrenOf, type XmlNode } from './document.js';
import { placedInOrder } from './equations.js';
import { numberIn, type Reading, writtenStation } from './reading.js';

const ROUNDING = 0.001;

function readFeature(feature: XmlNode, i: number, reading: Reading): Structure {
  const properties = childrenOf(feature, 'Property').map(({ attributes }) => attributes);
  const property = (name: string): string => properties.find(({ label }) => label === name)?.value ?? '';
  const refuse = (name: string, expected: string): never =>
    reading.fail(`structure ${i + 1} has the ${name} ${shown(property(name))}, but that must be ${expected}.`);
  const kind =
    STRUCTURE_KINDS.find((known) => known === property('kind').toLowerCase()) ?? refuse('kind', 'bridge or tunnel');
  const [from, to] = ['from', 'to'].map(
    (name) => reading.unit * (numberIn(property(name)) ?? refuse(name, 'a station')),
  );
  return { kind, from, to };
}

/** Structures have the profile's kind of station, unless only the other kind puts them on the road and in order. */
function internalStations(written: number[], plan: number[], likeDrawings: boolean, reading: Reading): number[] {
  if (reading.stationing.every(({ internal, ahead }) => internal === ahead) || written.length === 0) return written;
  const fitsAsWritten = [...written, plan[1]].every((station, i) => station >= (written[i - 1] ?? plan[0]) - ROUNDING);
  const equated = likeDrawings || !fitsAsWritten ? placedInOrder(written, plan, 'its structures', reading) : null;
  reading.notes.push(
    equated
      ? 'the stations of its structures are taken to follow the station equations.'
      : 'the stations of its structures are taken to count on unbroken, past the station equations.',
  );
  return equated ?? written;
}

/** `plan` is the internal stations of the road's ends, in meters. Structures are stationed from its start. */
export function readStructures(
  alignment: XmlNode,
  plan: number[],
  isProfileEquated: boolean,
  reading: Reading,
): Structure[] {
  const written = childrenOf(alignment, 'Feature')
    .filter(({ attributes }) => attributes.code === 'structure')
    .map((feature, i) => readFeature(feature, i, reading));
  const ends = written.flatMap(({ from, to }) => [from, to]);
  const stations = internalStations(ends, plan, isProfileEquated, reading);
  const [first, last] = plan;
  const own = (station: number): number => writtenStation(station, reading);
  let reached = first;
  return written.map(({ kind }, i) => {
    const [from, to] = stations.slice(2 * i, 2 * i + 2);
    const owner = `the ${kind} from station ${own(ends[2 * i])} to ${own(ends[2 * i + 1])}`;
    if (to <= from) reading.fail(`${owner} must end after it starts.`);
    if (from < first - ROUNDING || to > last + ROUNDING)
      reading.fail(`${owner} passes the ends of the road, which runs from ${own(first)} to ${own(last)}.`);
    if (from < reached - ROUNDING)
      reading.fail(
        `${owner} starts before the structure before it ends, at ${own(ends[2 * i - 1])}. They must be in order.`,
      );
    const structure = { kind, from: Math.max(from, reached) - first, to: to - first };
    reached = to;
    return structure;
  });
}
