/** Solving in a workbench, and reading the figures off its page. */
import type { Page } from 'playwright-core';
import { loadSite } from '../../src/formats/site.js';
import { RoadModel } from '../../src/shared/road/road-model.js';
import { ENDS, type startWorkbench } from './workbench.js';

/** Makes the road bend. */
export const VIA = [{ at: [ENDS.start[0] + 220, ENDS.start[1] + 60], within: 20 }];

/** Solves the draft with these keys changed, to its end, and gives the run's id. */
export async function solveWith(
  { json, statusWhen }: Awaited<ReturnType<typeof startWorkbench>>,
  changes: object,
  evaluations = 300,
): Promise<string> {
  const { draft } = await json('session');
  const { id } = await json('runs', {
    settings: { evaluations },
    draft: { ...draft, problem: { ...draft.problem, ...changes } },
  });
  await statusWhen((status) => status.id === id && /finished|failed/.test(status.phase));
  return id;
}

/** A dash is 0. */
export const figureIn = (text: string) => Number(text.replace('−', '-').replace(/[^\d.-]/g, ''));

export const totalCostOn = async (page: Page) =>
  figureIn(await page.locator('#headlines:visible dt:text-is("Total cost") + dd').innerText());

export const runList = (page: Page, name: 'Run' | 'Against' = 'Run') => page.getByRole('combobox', { name });

/** As `evaluate` does. */
export async function priceLandXml(problemPath: string, alignmentPath: string) {
  const site = await loadSite(problemPath, { alignmentPath });
  return new RoadModel(site).evaluateGeometry(site.imported.geometry);
}
