import { planElementOf, pointsAlong } from '../shared/plan-element.js';
import type { Point2 } from '../shared/problem.js';
import type { Alignment, RoadDrawing } from '../shared/road/drawing.js';
import { RoadModel } from '../shared/road/road-model.js';
import type { Site } from '../shared/site.js';
import type { RoadRecord } from './contents.js';

export function drawShape(model: RoadModel, shape: RoadRecord['shape']): RoadDrawing {
  return 'elements' in shape ? model.drawGeometry(shape) : model.draw(shape);
}

/** The centerline as a polyline with corners at most `spacing` meters and `turn` radians apart. */
export function planPath({ elements }: Alignment, spacing: number, turn: number): Point2[] {
  const drawn = elements.filter(({ length }) => length > 0);
  return [
    elements[0].start,
    ...drawn.flatMap((element) => pointsAlong(planElementOf(element), spacing, turn).slice(1)),
  ];
}

/** The same in the terrain's own coordinates. */
export function plansOnTerrain(site: Site, shapes: RoadRecord['shape'][]): Point2[][] {
  const model = new RoadModel(site);
  return shapes.map((shape) => planPath(drawShape(model, shape).alignment, 50, 0.05).map(site.frame.toTerrain));
}
