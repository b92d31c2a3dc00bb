import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { priceDesignsFile } from '../../src/cli/priced-designs.js';
import { openProblem } from '../../src/formats/site.js';
import { differencesOf } from '../../src/server/differences.js';
import { bestOf } from '../../src/shared/front-file.js';
import { CHROMIUM, openPage } from '../report/browser.js';
import { button, enter } from '../support/page-actions.js';
import { figureIn, runList, solveWith, VIA } from '../support/results-page.js';
import { readFront } from '../support/small-problem.js';
import { ENDS, startWorkbench } from '../support/workbench.js';

/** A panel's rows: the title, the price or rule, and then the figures. */
const rowsOf = (page: Page, id: string) =>
  page
    .locator(`#${id} tbody tr`)
    .evaluateAll((rows: HTMLTableRowElement[]) => rows.map(({ cells }) => [...cells].map((cell) => cell.textContent)));

/** Gives the totals of the two roads and of their difference. Each figure may be rounded by half of `step`. */
async function expectSums(page: Page, id: string, step: number): Promise<number[]> {
  const rows = await rowsOf(page, id);
  return [2, 3, 4].map((column) => {
    let [items, subtotals] = [0, 0];
    for (const row of rows) {
      const figure = figureIn(row[column]);
      if (!/ cost$|^In all$/.test(row[0])) items += figure;
      else {
        const sum = row[0] === 'Total cost' ? subtotals : items;
        expect(Math.abs(sum - figure), `${id}, ${row}`).toBeLessThanOrEqual((rows.length * step) / 2);
        [items, subtotals] = [0, subtotals + figure];
      }
    }
    return figureIn(rows.at(-1)?.[column] ?? '');
  });
}

it.skipIf(!CHROMIUM)(
  'compares runs each under its own terms, or both under one, on a phone and on paper too',
  async () => {
    const workbench = await startWorkbench();
    const traffic = { vehiclesPerDay: 200, truckPercent: 10, years: 20, discountPercent: 4 };
    const stream = {
      lines: [
        [500_300, 4_200_000],
        [500_300, 4_200_400],
      ],
      cost: 5000,
    };
    const problems = [
      { via: VIA, traffic, carbon: { cut: 2, length: 900 }, costs: { carbon: 0.1 }, crossings: [stream] },
      {
        via: VIA,
        traffic: { ...traffic, vehiclesPerDay: 600 },
        carbon: { fill: 1, length: 300 },
        limits: { maxGradePercent: 9 },
      },
      { end: [ENDS.end[0] - 40, ENDS.end[1]], costs: { cut: 11 } },
      { standard: undefined, intersectionPoints: 1 },
    ];
    const runs = [];
    for (const changes of problems) {
      const id = await solveWith(workbench, changes);
      const { designs, prices } = readFront(workbench.folder, 'runs', id);
      runs.push({ id, designs, best: designs[bestOf(designs)], prices });
    }
    const page = await openPage(workbench.address.href);
    await button(page, 'Results').click();
    for (const [i, { id }] of runs.entries())
      await workbench.json(`runs/${id}/name`, { name: i === 3 ? '' : `<b>${i}` });
    await enter(page.getByLabel('Name', { exact: true }), '<b>3');
    await runList(page).getByText(`<b>3 – ${runs[3].id}`).waitFor({ state: 'attached' });
    const compare = async (own: number, other: number) => {
      await runList(page).selectOption(runs[own].id);
      await runList(page, 'Against').selectOption(runs[other].id);
      await page.locator('#costs th', { hasText: `<b>${other}` }).waitFor();
      await page.locator('#differences li').first().waitFor();
    };
    const totalOf = ({ earthworkCost, utilityCost }) => Math.round(earthworkCost + utilityCost);
    const trafficOf = ({ best, prices }) =>
      Object.entries<number>(prices?.traffic ?? {}).reduce((sum, [name, price]) => sum + price * best[name], 0);

    for (const pair of [
      [3, 0],
      [0, 3],
      [2, 1],
      [0, 1],
      [1, 0],
    ]) {
      await compare(pair[0], pair[1]);
      const [costs, traffics, carbons] = [
        await expectSums(page, 'costs', 1),
        await expectSums(page, 'traffic', 1),
        await expectSums(page, 'carbon', 0.1),
      ];
      const counted = (await rowsOf(page, 'quantities')).find(([title]) => title === 'Carbon');
      for (const [column, run] of pair.map((index) => runs[index]).entries()) {
        // Without a standard, the page opens on the knee.
        expect((run.prices ? [run.best] : run.designs).map(totalOf)).toContain(costs[column]);
        expect(traffics[column]).toBe(Math.round(trafficOf(run)));
        expect(carbons[column]).toBeCloseTo((run.best.carbon ?? 0) / 1000, 1);
        expect(figureIn(counted[2 + column])).toBe(carbons[column]);
      }
      if (pair[0] !== 2) continue;
      expect(await page.locator('#differences .broken').innerText()).toMatch(
        /do not join the same places.*ends are 40\.\d\d m apart/,
      );
      expect(await page.locator('#differences button').count()).toBe(0);
    }
    expect(await page.locator('#differences').innerText()).toContain('Traffic › Vehicles per day: 600 here, 200 there');
    expect((await rowsOf(page, 'limits')).find(([title]) => title === 'Grade')[1]).toMatch(
      /^At most 9%.*<b>0: At most 1\d%/,
    );
    expect((await rowsOf(page, 'carbon')).find(([title]) => title === 'Length')[1]).toBe('300 / m<b>0: 900 / m');

    await page.setViewportSize({ width: 390, height: 800 });
    const stickingOut = () =>
      page
        .locator('.sheet :is(button, select, input, table):visible')
        .evaluateAll((all) =>
          all
            .filter(
              (each) =>
                each.getBoundingClientRect().right > 390 ||
                (each.scrollWidth > each.parentElement.clientWidth + 1 && each.tagName === 'TABLE'),
            )
            .map((each) => each.textContent),
        );
    await expect.poll(stickingOut).toEqual([]);
    const pdf = (await page.pdf({ format: 'A4' })).toString('latin1');
    expect(pdf.match(/\/Type \/Page\b/g).length).toBeGreaterThan(3);

    await button(page, 'Price both under this run').click();
    await page.getByText('Both roads are priced').waitFor();
    const designsPath = join(workbench.folder, 'other.json');
    writeFileSync(designsPath, JSON.stringify({ designs: [runs[0].best] }));
    const { priced } = await priceDesignsFile(
      await openProblem(join(workbench.folder, 'runs', runs[1].id, 'front.json')),
      designsPath,
    );
    expect((await expectSums(page, 'costs', 1)).slice(0, 2)).toEqual([runs[1].best, priced[0]].map(totalOf));
    expect(await page.locator('td small.other').count()).toBe(0);

    await button(page, 'Edit this road').click();
    await page.getByLabel('Selected point').selectOption('Intersection point 1');
    await expect.poll(stickingOut).toEqual([]);
  },
);

it('tells what two problems differ in, and not where their terrain is kept', () => {
  const zone = { polygons: [[[0, 0]]], avoid: true };
  const one = { terrain: { path: 'a.tif', hash: 'h' }, zones: [zone], via: [], traffic: { years: 20 } };
  const other = {
    terrain: { path: 'b.tif', hash: 'h' },
    zones: [{ polygons: [], avoid: false }],
    via: [{ at: [1, 2] }],
  };
  expect(differencesOf([one, other])).toEqual([
    { keys: ['zones', 0, 'polygons'] },
    { keys: ['zones', 0, 'avoid'], values: [true, false] },
    { keys: ['via'], values: [0, 1] },
    { keys: ['traffic', 'years'], values: [20, null] },
  ]);
});
