import { readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { CHROMIUM, openPage, openReport } from '../report/browser.js';
import { until } from '../support/cli.js';
import { button } from '../support/page-actions.js';
import { runList, solveWith, totalCostOn } from '../support/results-page.js';
import { readFront } from '../support/small-problem.js';
import { startWorkbench } from '../support/workbench.js';

it.skipIf(!CHROMIUM)('shows each stored run as it stands: killed, stopped, failed, or with files lost', async () => {
  const first = await startWorkbench();
  const { folder, address } = first;
  const finished = await solveWith(first, {});
  const tooFlat = {
    standard: undefined,
    intersectionPoints: [],
    section: { model: 'centerline' },
    limits: { maxGradePercent: 0.01, maxOffset: 0.01 },
  };
  const failed = await solveWith(first, tooFlat);
  const { id: killed } = await first.json('runs', {
    settings: { evaluations: 1e9 },
    draft: (await first.json('session')).draft,
  });
  const fileOf = (id: string, name: string) => join(folder, 'runs', id, name);
  await first.statusWhen(({ id, revision }) => id === killed && revision > 0);
  await first.json('stop', {});
  const atStop = readFront(folder, 'runs', killed);
  const report = await openReport(readFileSync(fileOf(killed, 'report.html'), 'utf8'));
  expect(await report.locator('#stopped').innerText()).toMatch(/^Stopped before its end/);
  expect(await report.locator('#masthead').innerText()).toMatch(/other corridors? so far/);

  const page = await openPage(address.href, 1280, /Failed to load resource/);
  await button(page, 'Resume').click();
  await first.statusWhen(({ evaluations }) => evaluations > atStop.evaluations);
  const saved = () => statSync(fileOf(killed, 'checkpoint.bin')).mtimeMs;
  const atResuming = saved();
  await until(() => saved() > atResuming);
  first.child.kill('SIGKILL');
  await page.getByText('If “roadfront serve” was started again, open the new address').waitFor();
  const second = await startWorkbench(['road.yaml', '--port', address.port], first);
  await page.getByText('The workbench was started again. Open the new address').waitFor();
  // As opening it in another tab does.
  await page.request.get(second.address.href);
  await page.locator('#fault').waitFor({ state: 'detached' });

  const results = await second.json(`runs/${killed}`);
  expect(results).toMatchObject({ canResume: true, hasFiles: false, contents: { finished: false } });
  expect(results.contents.evaluations).toBeGreaterThan(atStop.evaluations);
  await expect
    .poll(() => runList(page).locator('option').allTextContents())
    .toEqual(['Choose one', `(stopped) ${killed}`, `(failed) ${failed}`, finished]);
  await runList(page).selectOption(failed);
  await page.locator('.sheet .fault', { hasText: 'No feasible design' }).waitFor();
  expect(await button(page, 'Resume').count()).toBe(0);

  const whole = await second.json(`runs/${finished}`);
  for (const id of [finished, killed]) writeFileSync(fileOf(id, 'checkpoint.bin'), 'roadfront checkpoint 2\ndamaged');
  expect(await second.json(`runs/${finished}`)).toEqual(whole);
  expect(await second.json(`runs/${killed}`)).toMatchObject({
    canResume: false,
    faults: [expect.stringContaining('cannot be resumed')],
  });
  renameSync(join(folder, 'hills.tif'), join(folder, 'moved.tif'));
  await runList(page).selectOption(finished);
  await page.getByText('The terrain of this run is no longer at hills.tif.').waitFor();
  expect(await totalCostOn(page)).toBe(Math.round(readFront(folder, 'runs', finished).alternatives[0].totalCost));
  expect(await page.locator('#stopped').count()).toBe(0);
  renameSync(join(folder, 'moved.tif'), join(folder, 'hills.tif'));
  await button(page, 'Edit this road').click();
  await page.getByText('It meets every limit.').waitFor();
});
