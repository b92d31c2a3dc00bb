/** Compares two LandXML files by the stations on their drawings. It shares no code with src. */
import { find, parseXml } from '../export/landxml-reader.js';
import { along, fromLandXml, planAt, planLength, wrap } from '../reference/alignment.mjs';

/** The height on a vertical curve, or undefined beside it. Circles are true circles. */
function onCurve({ name, attributes }, [at, z], [into, out], station: number, unit: number) {
  const size = (key: string) => Number(attributes[key] ?? 0) * unit;
  if (name === 'CircCurve') {
    const radius = Math.sign(out - into) * Math.abs(size('radius'));
    const [first, last] = [Math.atan(into), Math.atan(out)];
    const tangent = radius * Math.tan((last - first) / 2);
    const [from, to] = [at - tangent * Math.cos(first), at + tangent * Math.cos(last)];
    const center = [from - radius * Math.sin(first), z - tangent * Math.sin(first) + radius * Math.cos(first)];
    if (station <= from || station >= to) return undefined;
    return center[1] - radius * Math.sqrt(1 - ((station - center[0]) / radius) ** 2);
  }
  const [before, after] = [size('lengthIn') || size('length') / 2, size('lengthOut') || size('length') / 2];
  if (station <= at - before || station >= at + after) return undefined;
  const offset = ((out - into) * before * after) / (2 * (before + after));
  const share = station < at ? (station - at + before) / before : (at + after - station) / after;
  return z + (station < at ? into : out) * (station - at) + offset * share * share;
}

/** Stations are in meters, and count from the start except where they are `drawn`. */
export function readRoad(text: string) {
  const root = parseXml(text);
  const unit = { meter: 1, foot: 0.3048 }[find(root, 'Units').children[0].attributes.linearUnit];
  const alignment = find(root, 'Alignment');
  const first = Number(alignment.attributes.staStart) * unit;
  const plan = fromLandXml(text);
  const length = planLength(plan);
  const nodes = find(root, 'ProfAlign').children;
  const pvis = nodes.map(({ text }) => text.split(' ').map((word, i) => Number(word) * unit - (i ? 0 : first)));
  const grades = pvis.slice(1).map(([at, z], i) => (z - pvis[i][1]) / (at - pvis[i][0]));
  const equations = alignment.children
    .filter(({ name }) => name === 'StaEquation')
    .map(({ attributes: { staInternal, staBack, staAhead } }) => ({
      at: Number(staInternal) * unit - first,
      back: Number(staBack) * unit,
      ahead: Number(staAhead) * unit,
    }));
  const regions = [{ at: 0, ahead: first }, ...equations];
  const heightAt = (station: number) => {
    for (let i = 1; i < grades.length; i++) {
      const z = onCurve(nodes[i], pvis[i], [grades[i - 1], grades[i]], station, unit);
      if (z !== undefined) return z;
    }
    const i = Math.max(
      pvis.slice(0, -1).findLastIndex(([at]) => at <= station),
      0,
    );
    return pvis[i][1] + grades[i] * (station - pvis[i][0]);
  };
  const placesOf = (drawn: number) =>
    regions
      .map(({ at, ahead }) => at + drawn - ahead)
      .filter((station, i) => station > regions[i].at - 1e-3 && station < (regions[i + 1]?.at ?? length) + 1e-3);
  return { plan, length, equations, nodes, pvis, heightAt, placesOf, structures: plan.structures };
}

/** The most that the road is off the baseline at the same drawn station, in plan and in height. */
export function departure(baseline, road, from: number, to: number) {
  const worst = { plan: 0, height: 0 };
  const steps = Math.ceil((to - from) / 2);
  for (let step = 0; step <= steps; step++) {
    const drawn = from + ((to - from) * step) / steps;
    for (const old of baseline.placesOf(drawn).slice(0, 1)) {
      const place = planAt(baseline.plan, old);
      // Where a stretch has grown longer, its last stations come again after the equation.
      const [[plan, height] = [Infinity, Infinity]] = road
        .placesOf(drawn)
        .map((station) => {
          const { x, y } = planAt(road.plan, station);
          return [Math.hypot(x - place.x, y - place.y), Math.abs(road.heightAt(station) - baseline.heightAt(old))];
        })
        .sort((a, b) => a[0] - b[0]);
      Object.assign(worst, { plan: Math.max(worst.plan, plan), height: Math.max(worst.height, height) });
    }
  }
  return worst;
}

/** Where the plan turns, by more than a file's rounding, or the grade changes, with no curve. */
export function kinksOf({ plan: { elements }, nodes, pvis }) {
  const inPlan = elements.slice(1).filter(({ heading }, i) => {
    return Math.abs(wrap(heading - along(elements[i], elements[i].length).heading)) > 1e-4;
  });
  return { plan: inPlan.length, profile: pvis.slice(1, -1).filter((_, i) => nodes[i + 1].name === 'PVI').length };
}
