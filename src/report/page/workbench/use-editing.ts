/** Prices an edited road in the page, with the kernel and the ground that `evaluate` has. */
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { StandardDesign, StandardFigures, Verdict, Violation } from '../../../shared/design.js';
import { InputError } from '../../../shared/errors.js';
import type { Job } from '../../../shared/evaluator.js';
import { RoadModel } from '../../../shared/road/road-model.js';
import { allocateTerrain, TILE_SIDE, tileHeights } from '../../../shared/terrain/terrain.js';
import { type Place, recordOf, shapeAndFigures } from '../../road-record.js';
import type { GroundHeader } from '../../workbench-api.js';
import type { Report } from '../report.js';
import { Road } from '../road.js';
import { postForHeights, runRoute } from './requests.js';

const GROUND_PAUSE_MS = 300;

/** A road of a run, taken up for editing. */
export interface Original {
  runId: string;
  report: Report;
  road: Road;
}

/** The run's problem, with the exact ground about a design or a network. */
export async function groundAbout(runId: string, design: object): Promise<Job> {
  const { grid, tiles, heights, problem } = await postForHeights<GroundHeader>(runRoute(runId, '/ground'), { design });
  const terrain = allocateTerrain(grid, tiles);
  const size = TILE_SIDE * TILE_SIDE;
  for (const slot of tiles.keys()) tileHeights(terrain, slot).set(heights.subarray(slot * size, (slot + 1) * size));
  return { problem, terrain };
}

export async function modelAbout({ runId }: Pick<Original, 'runId'>, design: StandardDesign): Promise<RoadModel> {
  return new RoadModel(await groundAbout(runId, design));
}

export interface Priced {
  /** The last road that had a price, if this one has none. */
  road: Road;
  hasPrice: boolean;
  violations: Violation[];
  fault?: string;
  /** It is yet to be priced. */
  isPending?: boolean;
}

export function priced(model: RoadModel, design: StandardDesign, place: Place, last: Road): Priced {
  try {
    const [, figures] = shapeAndFigures(model.evaluate(design));
    const { violations } = figures;
    if (figures.totalCost === null) return { road: last, hasPrice: false, violations };
    const record = recordOf(model, place, design, figures as StandardFigures & Verdict);
    return { road: new Road(record, model.draw(design), model.problem), hasPrice: true, violations };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { road: last, hasPrice: false, violations: [], fault: error.message };
  }
}

/** Only the ground near the roads is in the page. More is fetched when one leaves that. */
export function usePricedOnGround<Model, Design, Result>(
  first: Model,
  design: Design,
  load: (design: Design) => Promise<Model>,
  price: (model: Model, design: Design) => [result: Result, violations: Violation[]],
): [Model, Result] {
  const [ground, setGround] = useState({ model: first, design });
  const { model } = ground;
  const [result, violations] = useMemo(() => price(model, design), [model, design]);
  const lacksGround = ground.design !== design && violations.some(({ limit }) => limit === 'terrain');
  useEffect(() => {
    if (!lacksGround) return;
    // If that fails, the road is shown as off the terrain.
    const fetchGround = (): Promise<void> =>
      load(design).then(
        (wider) => setGround({ model: wider, design }),
        () => {},
      );
    const timer = setTimeout(fetchGround, GROUND_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [lacksGround, design]);
  return [model, result];
}

export function usePricing(
  original: Original,
  first: RoadModel,
  design: StandardDesign,
): Priced & { model: RoadModel } {
  const last = useRef(original.road);
  const [model, result] = usePricedOnGround(
    first,
    design,
    (moved) => modelAbout(original, moved),
    (model) => {
      const result = priced(model, design, { role: 'edited', index: 0 }, last.current);
      return [result, result.violations];
    },
  );
  last.current = result.road;
  return { ...result, model };
}
