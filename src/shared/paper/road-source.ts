import { type Design, flatten } from '../design.js';
import { InputError } from '../errors.js';
import { elevationCount, MAX_NODES, MAX_POINTS, type Problem } from '../problem.js';
import { checkNumbers, checkPoints } from '../road/check-road.js';
import type { Kernel } from '../road/kernel.js';
import { Mode } from '../road/kernel-enums.js';
import type { RoadSource } from '../road/road-source.js';
import type { PaperKernel } from './kernel.js';

function checkDesign(problem: Problem, design: Design): void {
  if (problem.standard !== undefined)
    throw new InputError('elevations: the problem has a standard, so its designs have a `profile` of PVIs instead.');
  const points = design.points.length;
  const elevations = elevationCount(points, problem.segmentsPerTangent);
  checkPoints(problem, design.points);
  if (points > MAX_POINTS || elevations > MAX_NODES)
    throw new InputError(`points: a design may have ${MAX_POINTS} points and ${MAX_NODES} elevations at most.`);
  if (design.elevations.length !== elevations)
    throw new InputError(
      `elevations: the design has ${design.elevations.length}, but ${points} points with ` +
        `${problem.segmentsPerTangent} segments a tangent need ${elevations}.`,
    );
  checkNumbers('elevations', design.elevations);
}

/** Throws an InputError if the design does not fit the kernel's problem. */
export function paperSourceOf(kernel: Kernel, design: Design): RoadSource {
  checkDesign(kernel.problem, design);
  const numbers = flatten(design);
  const count = design.points.length;
  const load = (): void => {
    kernel.spoilScratch();
    (kernel as PaperKernel).load(count, numbers, 0);
  };
  return {
    points: design.points,
    structures: [],
    layOut(forCad = false) {
      load();
      kernel.call.layOutNodes(count, forCad);
    },
    evaluate(tracesMass) {
      load();
      kernel.call.evaluate(count, tracesMass ? Mode.Trace : Mode.Fresh);
    },
  };
}
