import type { PaperKernel } from '../../../shared/paper/kernel.js';
import type { RoadModel } from '../../../shared/road/road-model.js';

/** The model of a problem without a standard. */
export type PaperRoad = RoadModel & { kernel: PaperKernel };
