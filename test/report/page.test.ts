import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exportFromFront } from '../../src/formats/export/from-front.js';
import { renderReport } from '../../src/report/report.js';
import { runCli, tempFolder } from '../support/cli.js';
import { CORNER, makeFront } from '../support/made-front.js';
import { CHROMIUM, download, openReport, pictureOf } from './browser.js';

const VIEWS = ['headlines', 'front', 'plan', 'profile', 'mass', 'section', 'scene', 'quantities', 'costs'];
const square = (x, y, side) =>
  [
    [0, 0],
    [side, 0],
    [side, side],
    [0, side],
  ].map(([east, north]) => [CORNER[0] + x + east, CORNER[1] + y + north]);
const ZONES = [
  { polygons: square(880, 600, 120), avoid: true },
  { polygons: square(400, 400, 250), cutCost: 25, cutSlope: 0.25 },
];

async function open(options = {}, width = 1280) {
  const made = await makeFront(tempFolder(), options);
  return { ...made, page: await openReport(renderReport(made.front, made.site), width) };
}

const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const pictures = (page) => Promise.all(VIEWS.map((id) => pictureOf(page, id)));
const whole = (value) => Math.round(value).toLocaleString('en-US');

describe.skipIf(!CHROMIUM)('the report in Chromium', () => {
  test('picking a design by mouse or keyboard changes every view', async () => {
    const { page, front } = await open();
    await page.getByRole('button', { name: 'Shortest' }).click();
    const before = await pictures(page);
    const dot = await page.locator('[data-design="3"]').boundingBox();
    await page.mouse.click(dot.x + dot.width / 2, dot.y + dot.height / 2);
    await eventually(() => page.inputValue('#design')).toBe('3');
    const after = await pictures(page);
    expect(VIEWS.filter((_, i) => before[i] === after[i])).toEqual([]);
    expect(await page.textContent('#headlines')).toContain(whole(front.designs[3].earthworkCost));

    for (const [key, index] of [
      ['ArrowRight', '4'],
      ['ArrowRight', '4'],
      ['Home', '0'],
      ['ArrowRight', '1'],
    ]) {
      await page.keyboard.press(key);
      await eventually(() => page.inputValue('#design')).toBe(index);
    }
    await page.waitForURL(/#design=1$/);
    await page.reload();
    expect(await page.inputValue('#design')).toBe('1');
  });

  test('solve writes a report of its own front', async () => {
    const folder = tempFolder();
    await makeFront(folder, { problem: { section: { model: 'centerline' }, limits: {} } });
    const out = join(folder, 'run');
    const flags = ['--solver', 'ga', '--runs', '2', '--evaluations', '1200', '--threads', '1', '--out', out];
    expect((await runCli(['solve', join(folder, 'hills.json'), ...flags])).code).toBe(0);
    const { designs } = JSON.parse(readFileSync(join(out, 'front.json'), 'utf8'));
    const page = await openReport(readFileSync(join(out, 'report.html'), 'utf8'));
    await page.selectOption('#design', String(designs.length - 1));
    await eventually(() => page.textContent('#headlines')).toContain(whole(designs.at(-1).earthworkCost));
    expect(await page.textContent('#solvers')).toContain('ga (2 runs)');
    expect((await download(page, 'CSV')).text).toBe(
      await exportFromFront(join(out, 'front.json'), 'cheapest', 'csv', { interval: 10 }),
    );
  });

  test('downloads are the files that the command prints', async () => {
    const { page, path } = await open({ unit: 1200 / 3937, crs: 'EPSG:4431' });
    await page.selectOption('#design', '4');
    const timeless = (text) => text.replace(/date="\S+" time="\S+"/, '');
    const numbersIn = (text) =>
      timeless(text)
        .match(/-?[\d.]+(e-?\d+)?/g)
        .map(Number);
    const bill = await download(page, 'Bill');
    expect(bill.text).toBe(await exportFromFront(path, 4, 'bill'));
    for (const [title, extension] of Object.entries({ LandXML: 'xml', DXF: 'dxf', GeoJSON: 'geojson', CSV: 'csv' })) {
      const { name, text } = await download(page, title);
      const printed = await exportFromFront(path, 4, title.toLowerCase(), { interval: 10 });
      expect(name).toBe(`hills-design-4.${extension}`);
      // The two engines' sines may differ in the last bit.
      const [ours, theirs] = [text, printed].map(numbersIn);
      expect(ours.length).toBe(theirs.length);
      expect(ours.filter((value, i) => Math.abs(value - theirs[i]) > 2e-9)).toEqual([]);
    }
  });

  test('terrain in feet can be shown in feet', async () => {
    const { page, front } = await open({ unit: 0.3048, crs: '+proj=utm +zone=11 +datum=WGS84 +units=ft' });
    await page.selectOption('#design', '2');
    await page.getByLabel('Feet').check();
    await eventually(() => page.textContent('#headlines')).toContain(
      `Cut${whole(front.designs[2].cut / 0.764554858)} yd³`,
    );
    await page.getByLabel('Station (ft)').fill('1250');
    await page.keyboard.press('Enter');
    await page.waitForURL(/station=381&/);
    expect(await page.textContent('#section h2')).toBe('Cross-section at 12+50');
    expect(await page.locator('.panel:not(#basis)').allTextContents()).not.toContainEqual(
      expect.stringMatching(/[\d( ]m[)²³ ]/),
    );
  });

  test('shows a cross-section at any station, zooms, turns and compares', async () => {
    const { page, model, front } = await open({ problem: { zones: ZONES } });
    await page.selectOption('#design', '2');
    await page.getByLabel('Station (m)').fill('612.5');
    await page.keyboard.press('Enter');
    const [at] = model.draw(front.designs[2]).stationsAt([612.5]);
    await eventually(() => page.textContent('#section')).toContain('Cross-section at 0+612.5');
    const [together, ...sides] = await page.locator('#section .readings').allTextContents();
    const total = (area) => (at.left[area] + at.right[area]).toFixed(1);
    expect(together).toContain(`Cut${total('cutArea')} m²Fill${total('fillArea')} m²`);
    for (const [i, name] of ['Left', 'Right'].entries()) {
      const { cutArea, fillArea } = at[name.toLowerCase()];
      expect(sides[i]).toContain(`${name} cut${cutArea.toFixed(1)} m²${name} fill${fillArea.toFixed(1)} m²`);
    }
    expect(await page.getAttribute('#plan > div path.zone.avoid', 'd')).toMatch(/^M.*Z$/);

    for (const id of ['front', 'plan', 'profile']) {
      const axes = () => page.textContent(`#${id} .axes >> nth=0`);
      const all = await axes();
      await page.hover(`#${id} .surface`);
      await page.mouse.wheel(0, -600);
      await eventually(axes).not.toBe(all);
      await page.press(`#${id} .surface`, '0');
      await eventually(axes).toBe(all);
    }
    const scene = await pictureOf(page, 'scene');
    await page.press('#scene canvas', 'ArrowLeft');
    await eventually(async () => (await pictureOf(page, 'scene')) === scene).toBe(false);

    await page.selectOption('#compare', '4');
    await eventually(() => page.textContent('#costs')).toContain('Difference');
    expect(await page.textContent('#costs')).toContain(
      whole(Math.abs(front.designs[4].earthworkCost - front.designs[2].earthworkCost)),
    );
    for (const id of ['plan', 'profile', 'mass'])
      expect(await page.getAttribute(`#${id} .plot .road.other`, 'd')).toMatch(/^M.*L/);
    expect(await page.locator('#solvers tbody th').allTextContents()).toEqual(['bilevel', 'ga']);
  });

  test('fits a phone, has a unit on every axis, and prints', async () => {
    const { page } = await open({}, 360);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    const titles = await page.locator('.axes .title').allTextContents();
    expect(titles.length).toBe(13);
    expect(titles.filter((title) => !/\(.+\)$/.test(title))).toEqual([]);
    const pages = (await page.pdf()).toString('latin1').match(/\/Type \/Page\b/g);
    expect(pages.length).toBeGreaterThanOrEqual(3);
    expect(pages.length).toBeLessThanOrEqual(5);
  });

  test('draws one straight road that costs nothing, on level ground with no coordinate system', async () => {
    const { front, site } = await makeFront(tempFolder(), { plans: [[]], ground: () => 100, crs: null });
    expect(front.designs[0].earthworkCost).toBe(0);
    const page = await openReport(renderReport({ ...front, runs: front.runs.slice(0, 1) }, site));
    expect(await page.innerHTML('main')).not.toMatch(/NaN|Infinity|undefined/);
    expect(await page.locator('#front .axes text').allTextContents()).toContain('0');
    expect(await page.getByRole('button', { name: 'GeoJSON' }).isDisabled()).toBe(true);
    expect(await page.locator('#solvers').count()).toBe(0);
  });

  test('names stay text', async () => {
    const name = '</script><b id="x">=1+1 <!-- $& "';
    const { front, site } = await makeFront(tempFolder(), { problem: { zones: ZONES } });
    site.problem.zones[0].name = '</script><b id="x">';
    front.runs[0].solver = name;
    const page = await openReport(renderReport(front, { ...site, name, notes: [name] }));
    expect(await page.textContent('h1')).toBe(name);
    expect(await page.title()).toContain(name);
    expect(await page.textContent('#plan')).toContain('</script><b id="x">');
    expect(await page.locator('#x').count()).toBe(0);
    expect((await download(page, 'LandXML')).name).toMatch(/^[\w-]+\.xml$/);
  });
});
