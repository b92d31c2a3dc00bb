import type { Figures } from '../../shared/design.js';
import type { RoadDrawing } from '../../shared/road/drawing.js';
import type { Frame } from '../../shared/site.js';

export type ExportFrame = Pick<Frame, 'cadUnit' | 'metersPerCadUnit' | 'cadCrs' | 'toLonLat'>;

/** What the exporters write from. They run in the report's page too, so they import nothing from Node. */
export interface ExportedRoad {
  project: string;
  /** The design's place in front.json, from 0. */
  index: number;
  figures: Figures;
  drawing: RoadDrawing;
  frame: ExportFrame;
  /** Meters between regular stations. */
  interval: number;
  /** False in a report that holds coarsened ground, which must not reach a CAD file. */
  exactGround: boolean;
}

export const DEFAULT_INTERVAL: number = 10;

export function roadName({ project, index }: ExportedRoad): string {
  return `${project} design ${index}`;
}

export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}
