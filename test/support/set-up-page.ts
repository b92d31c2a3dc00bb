/** The workbench on its first step, with what its server keeps. */
import { expect } from 'vitest';
import { openPage } from '../report/browser.js';
import { enter } from './page-actions.js';
import { startWorkbench } from './workbench.js';

export async function openSetUp(...how: Parameters<typeof startWorkbench>) {
  const workbench = await startWorkbench(...how);
  const page = await openPage(workbench.address.href);
  const map = page.getByRole('application', { name: 'Map' });
  await map.waitFor();
  const field = (name: string) => page.locator(`#problem [name="${name}"]`);
  /** Points the mouse at the map, in pixels from its middle. Gives the place that the page says is there. */
  const pointAt = async (right: number, down: number) => {
    const { x, y, width, height } = await map.boundingBox();
    await page.mouse.move(Math.round(x + width / 2 + right), Math.round(y + height / 2 + down));
    return (await page.locator('#readout span').innerText()).split(', ').slice(0, 2).map(Number);
  };
  const show = (name: string) => field(name).evaluate((input) => input.closest('details')?.setAttribute('open', ''));
  return {
    ...workbench,
    page,
    map,
    field,
    show,
    pointAt,
    notice: page.locator('#notice'),
    async clickMap(right: number, down: number, clickCount = 1) {
      const place = await pointAt(right, down);
      for (let count = 1; count <= clickCount; count++) {
        await page.mouse.down({ clickCount: count });
        await page.mouse.up({ clickCount: count });
      }
      return place;
    },
    async type(name: string, text: string) {
      await show(name);
      await enter(field(name), text);
    },
    /** The draft that the server keeps, or a part of it, for a matcher to wait on. */
    kept: (part = (draft) => draft.problem, message?: string) =>
      expect.poll(async () => part((await workbench.json('session')).draft), {
        timeout: 20_000,
        interval: 100,
        message,
      }),
  };
}
