/** Brings an imported road into the working frame. */

import { InputError } from '../../shared/errors.js';
import type { Geometry } from '../../shared/geometry.js';
import { norm } from '../../shared/numbers.js';
import { endOf, planLengthOf } from '../../shared/plan-element.js';
import type { Box, Point2 } from '../../shared/problem.js';
import type { Frame } from '../../shared/site.js';
import { boundsOf, boxesMeet } from '../../shared/terrain/bounds.js';
import { conversionOf } from '../crs/conversion.js';
import type { Transform } from '../crs/crs.js';
import { describeExtent, OFF_TERRAIN } from '../terrain/extent.js';
import type { TerrainFile } from '../terrain/terrain-file.js';
import { shown } from '../text/phrases.js';
import type { ImportedRoad } from './landxml.js';
import { elementBetween } from './plan.js';

/** Meters. Two systems that agree this well are one under two names. */
const SAME_PLACE = 0.001;

/** Each element keeps its shape between its moved ends, as it does under any conformal projection. */
function transformed({ elements, profile, structures }: Geometry, transform: Transform): Geometry {
  const moved = elements.map((element) => {
    const { x, y } = endOf(element);
    const [start, end] = [transform([element.x, element.y]), transform([x, y])];
    const scale = norm(end[0] - start[0], end[1] - start[1]) / norm(x - element.x, y - element.y);
    const { length, startCurvature, endCurvature } = element;
    const shape = {
      length: length * scale,
      startCurvature: startCurvature / scale,
      endCurvature: endCurvature / scale,
    };
    return elementBetween(shape, start, end);
  });
  const scale = planLengthOf(moved) / planLengthOf(elements);
  return {
    elements: moved,
    profile: profile.map(({ station, elevation, before, after }) => ({
      station: station * scale,
      elevation,
      before: before * scale,
      after: after * scale,
    })),
    structures: structures.map(({ kind, from, to }) => ({ kind, from: from * scale, to: to * scale })),
  };
}

function boundsIn({ elements }: Geometry, transform: Transform): Box {
  const corners = [...elements, endOf(elements[elements.length - 1])];
  return boundsOf(corners.flatMap(({ x, y }) => transform([x, y])));
}

/** A file that names no CRS, or one that would put it off the terrain, is taken to be in the working frame. */
export function roadInFrame(
  road: ImportedRoad,
  path: string,
  terrain: TerrainFile,
  frame: Frame,
  notes: string[],
): Geometry {
  const { geometry, crs: own } = road;
  if (own && terrain.crs) {
    const [conversion, unit] = [conversionOf(own, terrain.crs, terrain.extent), own.metersPerUnit as number];
    const toTerrain: Transform = ([x, y]) => conversion.toTerrain([x / unit, y / unit]);
    const toFrame: Transform = (point) => frame.fromTerrain(toTerrain(point));
    const start: Point2 = [geometry.elements[0].x, geometry.elements[0].y];
    const moved = toFrame(start);
    const shift = norm(moved[0] - start[0], moved[1] - start[1]);
    const subject = `${path} is in ${shown(own.name)}`;
    if (!boxesMeet(boundsIn(geometry, toTerrain), terrain.extent))
      notes.push(`${subject}, which would put it off the terrain, so it is taken to be in the terrain's coordinates.`);
    else if (shift > SAME_PLACE) {
      notes.push(`${subject}, and is brought into the terrain's coordinates from there.`);
      if (conversion.doubt) notes.push(`${path} may be misplaced. ${conversion.doubt}.`);
      return transformed(geometry, toFrame);
    }
  }
  if (boxesMeet(boundsIn(geometry, frame.toTerrain), terrain.extent)) return geometry;
  const written = boundsIn(geometry, ([x, y]) => [x / road.unit, y / road.unit]);
  const swapped = boxesMeet(
    boundsIn(geometry, ([x, y]) => frame.toTerrain([y, x])),
    terrain.extent,
  );
  throw new InputError(
    `${path}: the alignment ${shown(road.name)} ${OFF_TERRAIN}. It spans ${describeExtent(written)}, and ` +
      `${terrain.path} spans ${describeExtent(terrain.extent)}. ` +
      (swapped ? 'In LandXML the northing comes before the easting.' : "Export it in the terrain's coordinates."),
  );
}
