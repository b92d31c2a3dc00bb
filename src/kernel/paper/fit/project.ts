// The profile nearest to a given one, in least squares, that meets the rows.
import { copyDoubles } from '../../memory';
import { greater } from '../../numbers';
import { chooseBreaks, hasVerticalCurves, shapeCurves } from '../profile';
import { listRows } from './limit-rows';
import { addRows, startRows } from './rows';
import { Fit, GAP_RATE, MAX_STEPS, readElevations, STRICT_MISS, solve, takeStep, writeElevations } from './state';
import { clearSystem } from './system';

function descend(fit: Fit): void {
  const system = fit.system;
  const rows = fit.rows;
  startRows(rows, system, 0.3, 0.01);
  for (let step = 0; step < MAX_STEPS; step++) {
    clearSystem(system);
    for (let k = 1; k < system.count; k++) {
      system.matrix[4 * k] = 1;
      system.sides[2 * k] = fit.samples.heights[k] - system.heights[k];
    }
    const gap = greater(GAP_RATE * rows.meanGap, 1e-6);
    addRows(rows, system, gap);
    if (rows.worstMiss < STRICT_MISS && rows.meanGap < 1e-5) break;
    solve(fit);
    takeStep(fit, gap);
  }
}

/** Moves the nodes' elevations there. */
export function projectProfile(fit: Fit): void {
  const nodes = fit.nodes;
  chooseBreaks(nodes);
  readElevations(fit);
  copyDoubles(fit.samples.heights, 0, fit.system.heights, 0, fit.system.count + 1);
  for (let pass = 0; pass <= i32(hasVerticalCurves(nodes.road.site.settings)); pass++) {
    if (pass > 0) shapeCurves(nodes);
    listRows(fit, pass > 0);
    descend(fit);
    writeElevations(fit);
  }
}
