import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { largeReport } from '../../bench/support/large-report.mjs';
import { writeStationTable } from '../../src/formats/export/station-table.js';
import { decodeHeights, encodeHeights } from '../../src/report/height-code.js';
import { firstThatFits, sizeOf } from '../../src/report/pack.js';
import { designVersions } from '../../src/report/pack-results.js';
import { renderReport } from '../../src/report/report.js';
import { kneeOf } from '../../src/shared/knee.js';
import { RoadModel } from '../../src/shared/road/road-model.js';
import { readAlignment } from '../export/landxml-reader.js';
import { CHROMIUM, download, openReport } from './browser.js';

test('heights come back exactly, or to half a step, with their holes', () => {
  const heights = fc.float32Array({ min: -11_000, max: 9000, minLength: 1, maxLength: 200 });
  const property = fc.property(heights, fc.integer({ min: 1, max: 20 }), (values, width) => {
    expect(decodeHeights(encodeHeights(values, width, 0), width, 0)).toEqual(values);
    for (const [i, back] of decodeHeights(encodeHeights(values, width, 0.05), width, 0.05).entries())
      expect(Number.isNaN(values[i]) ? Number.isNaN(back) : Math.abs(back - values[i]) < 0.026).toBe(true);
  });
  fc.assert(property, { seed: 3 });
});

test('designs that cannot all fit are thinned, and the shortest, the knee and the cheapest stay', () => {
  const { designs } = largeReport({ kilometers: 1, designs: 200, zones: 0, runs: 1 }).front;
  const packed = firstThatFits(30_000, designVersions(designs, 30_000));
  const drawn = packed.drawn.map(({ index }) => index);
  expect(sizeOf(packed)).toBeLessThanOrEqual(30_000);
  expect(drawn.length).toBeGreaterThan(20);
  expect(drawn).toEqual(expect.arrayContaining([0, kneeOf(designs), 199]));
});

describe.skipIf(!CHROMIUM)('large reports', () => {
  test('ground that spans many tiles is carried exactly', async () => {
    const { front, site } = largeReport({ kilometers: 1, designs: 20, zones: 0, runs: 1 });
    site.problem.section.model = 'ground';
    const page = await openReport(renderReport(front, site));
    await page.selectOption('#design', '19');
    const drawing = new RoadModel(site).draw(front.designs[19]);
    expect((await download(page, 'CSV')).text).toBe(
      writeStationTable({ drawing, figures: front.designs[19], frame: site.frame, interval: 10 }),
    );
    expect(await page.locator('#caveats').count()).toBe(0);
  });

  test('30 km under a standard stay under 5 MB, with the best design and every alternative', async () => {
    const { front, site } = largeReport({ kilometers: 30, designs: 12, zones: 0, runs: 1, standard: true });
    // Copies lie too far apart to deflate, so they weigh as much as new designs, which are slow to price.
    const [best, ...others] = front.designs.toSorted((a, b) => a.totalCost - b.totalCost);
    front.designs = Array.from({ length: 200 }, (_, i) => (i === 77 ? best : others[i % others.length]));
    const html = renderReport(front, site);
    expect(Buffer.byteLength(html)).toBeLessThan(5e6);

    const page = await openReport(html);
    expect(await page.inputValue('#design')).toBe('77');
    expect(await page.textContent('#caveats')).toMatch(/Only \d+ of the 200 designs/);
    expect(await page.locator('#alternatives tbody tr').count()).toBe(5);
    expect(await page.locator('#structures tbody tr').count()).toBe(best.structures.length + best.crossings.length);
    expect(await page.getByRole('button', { name: 'Bill' }).getAttribute('title')).toContain(
      '--design 77 --format bill',
    );
  });

  test('200 designs of 30 km on 1 m terrain, 10,000 zones and 100 runs stay under 5 MB, and the page says how', async () => {
    const { front, site, model } = largeReport({ kilometers: 30, designs: 200, zones: 10_000, runs: 100 });
    const html = renderReport(front, site);
    expect(Buffer.byteLength(html)).toBeLessThan(5e6);

    const page = await openReport(html);
    expect(await page.locator('#design option').count()).toBe(200);
    expect(await page.textContent('#caveats')).toContain('coarsened from the 1 m one');
    expect(await page.getByRole('button', { name: 'CSV' }).isDisabled()).toBe(true);
    expect(await page.textContent('#solvers tbody td:nth-of-type(3)')).toBe('200');
    await page.selectOption('#design', '137');
    const { text } = await download(page, 'LandXML');
    expect(text).not.toContain('ProfSurf');
    const { positionAt, elevationAt } = readAlignment(text);
    for (const { station, x, y, road } of model.draw(front.designs[137]).stationsAt([0, 777, 15_000, 29_000])) {
      const [east, north] = positionAt(station);
      expect(Math.hypot(east - x, north - y, elevationAt(station) - road)).toBeLessThan(1e-3);
    }
  });
});
