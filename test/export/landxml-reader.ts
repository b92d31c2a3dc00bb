/** Reads a LandXML alignment from its coordinates alone. It shares no code with src. */
import { SaxesParser } from 'saxes';

export interface XmlNode {
  name: string;
  attributes: Record<string, string>;
  children: XmlNode[];
  text: string;
}

const METERS: Record<string, number> = { meter: 1, foot: 0.3048, USSurveyFoot: 1200 / 3937 };

export function parseXml(text: string): XmlNode {
  const open: XmlNode[] = [{ name: '', attributes: {}, children: [], text: '' }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const node = { name, attributes, children: [], text: '' };
    open[0].children.push(node);
    open.unshift(node);
  });
  parser.on('text', (content) => {
    open[0].text += content;
  });
  parser.on('closetag', () => open.shift());
  parser.write(text).close();
  return open[0];
}

export function find(node: XmlNode, name: string): XmlNode | undefined {
  return node.name === name ? node : node.children.map((child) => find(child, name)).find(Boolean);
}

const numbers = (node?: XmlNode) => (node?.text ?? '').trim().split(/\s+/).map(Number);
const bearing = (from: number[], to: number[]) => Math.atan2(to[1] - from[1], to[0] - from[0]);
const distance = (from: number[], to: number[]) => Math.hypot(to[0] - from[0], to[1] - from[1]);

function readElement(node: XmlNode) {
  // Northing comes first.
  const [start, end, center, corner] = ['Start', 'End', 'Center', 'PI'].map((name) =>
    numbers(find(node, name)).slice(0, 2).reverse(),
  );
  const sense = node.attributes.rot === 'ccw' ? 1 : -1;
  const sweep = (from: number, to: number) => (sense * (to - from) + 4 * Math.PI) % (2 * Math.PI);
  const common = { kind: node.name, stated: Number(node.attributes.length), start, end };
  if (node.name === 'Line') {
    const length = distance(start, end);
    return {
      ...common,
      length,
      at: (run: number) => start.map((value, i) => value + ((end[i] - value) * run) / length),
    };
  }
  if (node.name === 'Curve') {
    const radius = distance(center, start);
    const angleAt = (run: number) => bearing(center, start) + (sense * run) / radius;
    const at = (run: number) => [
      center[0] + radius * Math.cos(angleAt(run)),
      center[1] + radius * Math.sin(angleAt(run)),
    ];
    return { ...common, length: radius * sweep(bearing(center, start), bearing(center, end)), at };
  }
  // A clothoid turns by its length times its mean curvature. Only its length is read.
  const curvatures = [node.attributes.radiusStart, node.attributes.radiusEnd].map((radius) => 1 / Number(radius) || 0);
  const turn = sweep(bearing(start, corner), bearing(corner, end));
  return { ...common, length: (2 * turn) / (curvatures[0] + curvatures[1]), at: () => [Number.NaN, Number.NaN] };
}

/** Lengths are in the file's unit, which is `meters` long. */
export function readAlignment(text: string) {
  const root = parseXml(text);
  const unit = find(root, 'Units')?.children[0].attributes.linearUnit ?? '';
  const elements = (find(root, 'CoordGeom')?.children ?? [])
    .filter(({ name }) => /^(Line|Curve|Spiral)$/.test(name))
    .map(readElement);
  const breaks = (find(root, 'ProfAlign')?.children ?? [])
    .filter(({ name }) => /^(PVI|ParaCurve)$/.test(name))
    .map((node) => ({ station: numbers(node)[0], z: numbers(node)[1], half: Number(node.attributes.length ?? 0) / 2 }));
  const grade = (i: number) => (breaks[i + 1].z - breaks[i].z) / (breaks[i + 1].station - breaks[i].station);

  function positionAt(station: number): number[] {
    let [i, run] = [0, station];
    while (i < elements.length - 1 && run > elements[i].length) run -= elements[i++].length;
    return elements[i].at(run);
  }

  function elevationAt(station: number): number {
    const i = Math.min(
      breaks.length - 2,
      breaks.findLastIndex((at) => at.station <= station),
    );
    let z = breaks[i].z + grade(i) * (station - breaks[i].station);
    for (const k of [i, i + 1]) {
      const inside = breaks[k].half - Math.abs(station - breaks[k].station);
      if (inside > 0) z += ((grade(k) - grade(k - 1)) * inside * inside) / (4 * breaks[k].half);
    }
    return z;
  }

  return { root, unit, meters: METERS[unit], elements, breaks, positionAt, elevationAt };
}
