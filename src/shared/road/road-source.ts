/** The forms in which a road comes, each checked once and then put into the kernel whenever it is needed. */
import type { Design, StandardDesign } from '../design.js';
import { type Geometry, STRUCTURE_KINDS, type Structure } from '../geometry.js';
import { checkCarriedGeometry, checkEnd, checkGeometry, checkStandardDesign } from './check-road.js';
import type { Kernel } from './kernel.js';
import { Kind } from './kernel-enums.js';
import { recordOf } from './record.js';

export interface RoadSource {
  /** The intersection points. An imported road has none. */
  points?: Design['points'] | StandardDesign['points'];
  structures: Structure[];
  /** Readies it for drawing. With `forCad`, nodes that are too close to be PVIs of their own are left out. */
  layOut(forCad?: boolean): void;
  evaluate(tracesMass: boolean): void;
}

export function planLengthIn(kernel: Kernel): number {
  const count = kernel.call.elementCount();
  return kernel.doubles(kernel.call.nodeStations(), count + 1)[count];
}

function ofRecord(kernel: Kernel, design: StandardDesign): RoadSource {
  checkStandardDesign(kernel.problem, design);
  const record = recordOf(kernel.problem, design);
  const load = (): void => {
    kernel.spoilScratch();
    kernel.writeRecord(record);
  };
  load();
  // A plan whose curves overlap has no length to hold the stations to.
  if (kernel.call.layOutRecord()) checkEnd(design.profile, design.structures, planLengthIn(kernel));
  return {
    points: design.points,
    structures: design.structures,
    layOut() {
      load();
      kernel.call.layOutRecord();
    },
    evaluate(tracesMass) {
      load();
      kernel.call.evaluateRecord(tracesMass);
    },
  };
}

function ofElements(kernel: Kernel, geometry: Geometry): RoadSource {
  checkGeometry(kernel.problem, geometry);
  const { call } = kernel;
  const { profile, structures } = geometry;
  const elements = geometry.elements.filter(({ length }) => length > 0);
  const room = elements.reduce(
    (sum, it) => sum + call.roomForElement(it.length, it.startCurvature, it.endCurvature),
    0,
  );
  const layOut = (): void => {
    kernel.spoilScratch();
    call.beginGeometry(room, profile.length - 1, structures.length);
    for (const { x, y, heading, length, startCurvature, endCurvature } of elements)
      call.addElement(x, y, heading, length, startCurvature, endCurvature);
    kernel.write(
      call.pviStations(),
      profile.map(({ station }, i) => (i > 0 ? station : 0)),
    );
    kernel.write(
      call.pviElevations(),
      profile.map(({ elevation }) => elevation),
    );
    kernel.write(
      call.curvesBefore(),
      profile.map(({ before }) => before),
    );
    kernel.write(
      call.curvesAfter(),
      profile.map(({ after }) => after),
    );
    for (const { kind, from, to } of structures)
      call.addStructure(Kind.Bridge + STRUCTURE_KINDS.indexOf(kind), from, to);
    call.endGeometry();
  };
  return {
    structures,
    layOut,
    evaluate(tracesMass) {
      layOut();
      call.evaluateElements(tracesMass);
    },
  };
}

/** Throws an InputError if the road does not fit the kernel's problem. */
export function sourceOf(kernel: Kernel, road: StandardDesign | Geometry): RoadSource {
  if ('elements' in road) return ofElements(kernel, road);
  const { geometry } = road;
  if (!geometry) return ofRecord(kernel, road);
  const source = ofElements(kernel, geometry);
  checkCarriedGeometry(road, geometry);
  return source;
}
