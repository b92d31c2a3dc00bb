import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeLandXml } from '../../src/formats/export/landxml.js';
import { verticalOverlap } from '../../src/formats/export/profile-points.js';
import { loadSite } from '../../src/formats/site.js';
import { withPointAdded, withPviAdded } from '../../src/report/page/workbench/road-additions.js';
import { withPointAt, withPviAt } from '../../src/report/page/workbench/road-edits.js';
import { Random } from '../../src/shared/random.js';
import { RoadModel } from '../../src/shared/road/road-model.js';
import { CHROMIUM, download, openPage } from '../report/browser.js';
import { button, enter } from '../support/page-actions.js';
import { priceLandXml, solveWith, totalCostOn, VIA } from '../support/results-page.js';
import { expectClose, forSeeds, hills } from '../support/roads.js';
import { makeStandardRoad, randomStandardDesign } from '../support/standard-roads.js';
import { ENDS, startWorkbench, workbenchFolders } from '../support/workbench.js';

/** A long arc is read as several, and its sections then stand at other stations. */
const SAME_COST = 5e-5;

const limitsOf = ({ violations }) => [...new Set(violations.map(({ limit }) => limit))].sort();

describe('an edit', () => {
  const made = makeStandardRoad({ surface: hills(1, 4, 0) });
  const { model } = made;
  const roadOf = (design) => ({ design, stationedOn: design.points });

  it('adds a point or a PVI at any station, and leaves the road where it was', () => {
    forSeeds(24, (seed) => {
      const design = randomStandardDesign(made, seed);
      const before = model.draw(design);
      const { planLength, elements } = before.alignment;
      if (verticalOverlap(before.alignment.profile)) return;
      const stations = [
        0,
        planLength,
        design.profile[0].station,
        elements[1].station,
        new Random(seed).between(0, planLength),
      ];
      const places = before.stationsAt([0.2, 0.5, 0.8].map((share) => share * planLength));
      for (const station of stations)
        for (const [list, added] of [
          ['points', withPointAdded],
          ['profile', withPviAdded],
        ] as const) {
          const longer = added(model, roadOf(design), station).road.design;
          expect(longer[list]).toHaveLength(design[list].length + 1);
          expect(limitsOf(model.evaluate(longer))).not.toContain('overlap');
          const after = model.draw(longer);
          expect(verticalOverlap(after.alignment.profile)).toBeUndefined();
          if (list === 'points' && design.points.some(({ spiral }) => spiral > 0)) continue;
          for (const [i, { x, y, road }] of after.stationsAt(places.map((place) => place.station)).entries())
            expect(Math.hypot(x - places[i].x, y - places[i].y, road - places[i].road)).toBeLessThan(1e-3);
        }
    });
  });

  it('is told of an overlap between the points whose curves it is', () => {
    const points = [180, 300, 420].map((x, i) => ({ x, y: i === 1 ? 260 : 200, radius: 30, spiral: 0 }));
    const stations = (changed: object) =>
      model
        .evaluate({ points: points.with(1, { ...points[1], ...changed }), profile: [], structures: [] })
        .violations.map(({ station }) => station);
    // The points lie at about 120, 250 and 380 along the road.
    const near = (station: number) => expect.toSatisfy((found) => Math.abs(found - station) < 12);
    expect(stations({ radius: 1e6 })).toEqual([near(185), near(315)]);
    expect(stations({ spiral: 60 })).toEqual([near(250)]);
  });

  it('gives a LandXML with the cost and the broken limits of evaluate, or none if vertical curves overlap', async () => {
    const { folder } = workbenchFolders();
    const [problem, xml] = ['road.yaml', 'road.xml'].map((name) => join(folder, name));
    const site = await loadSite(problem);
    const model = new RoadModel(site);
    const corners = [
      [120, 60],
      [230, -30],
      [330, 50],
    ];
    const first = roadOf({
      points: corners.map(([x, y], i) => ({ x: ENDS.start[0] + x, y: ENDS.start[1] + y, radius: 50, spiral: 10 * i })),
      profile: [100, 200, 300, 400].map((station) => ({ station, elevation: site.problem.start[2], curve: 100 })),
      structures: [],
    });
    const counts = { written: 0, refused: 0 };
    for (let seed = 1, road = first; seed <= 72; seed++) {
      const random = new Random(seed);
      if (seed % 6 === 0) road = first;
      const { points, profile } = road.design;
      const [i, k] = [random.below(points.length), random.below(profile.length)];
      const typed = () =>
        roadOf({ ...road.design, profile: profile.with(k, { ...profile[k], curve: random.between(0, 200) }) });
      const moves = [
        () => withPointAt(model, road, i, [points[i].x + 20 * random.bell(), points[i].y + 20 * random.bell()]),
        () =>
          withPviAt(model, road, k, [
            profile[k].station + 60 * random.bell(),
            profile[k].elevation + 2 * random.bell(),
          ]),
        () => withPointAdded(model, road, random.between(0, 500)).road,
        () => withPviAdded(model, road, random.between(0, 500)).road,
      ];
      const isTyped = seed % 6 === 5;
      const edited = isTyped ? typed() : moves[random.below(moves.length)]();
      const figures = model.evaluate(edited.design);
      if (figures.totalCost === null) continue;
      road = edited;
      const drawing = model.draw(road.design);
      const write = () =>
        writeLandXml({
          project: 'road',
          index: 0,
          figures,
          drawing,
          frame: site.frame,
          interval: 50,
          exactGround: false,
        });
      if (isTyped && verticalOverlap(drawing.alignment.profile)) {
        expect(write).toThrow(/^The vertical curves overlap by/);
        expect(limitsOf(figures)).toContain('verticalCurve');
        counts.refused++;
        continue;
      }
      writeFileSync(xml, write());
      const read = await priceLandXml(problem, xml);
      expectClose(read.totalCost, figures.totalCost, 0, SAME_COST, `seed ${seed}`);
      expect(limitsOf(read), `seed ${seed}`).toEqual(limitsOf(figures));
      counts.written++;
    }
    expect(counts.written).toBeGreaterThan(45);
    expect(counts.refused).toBeGreaterThan(3);
  });
});

it.skipIf(!CHROMIUM)(
  'edits by keyboard, shows the cost of evaluate and of its LandXML, and guards an edit that Improve refused',
  async () => {
    const workbench = await startWorkbench();
    const id = await solveWith(workbench, { via: VIA });
    const [front, xml] = [`runs/${id}/front.json`, 'edited.xml'].map((name) => join(workbench.folder, name));
    const page = await openPage(workbench.address.href, 1280, /status of 400/);
    await button(page, 'Results').click();
    await button(page, 'Edit this road').click();
    const handles = (list: string) => page.locator(`.editor .handle.${list}`);
    const field = (name: string) => page.locator('#inspector').getByLabel(name, { exact: true });

    // At the very station of a PVI, and in the middle of a curve.
    for (const [list, add] of [
      ['profile', 'Add PVI'],
      ['points', 'Add point'],
    ]) {
      await handles(list).first().press('ArrowUp');
      const count = await handles(list).count();
      await button(page, add).click();
      await expect.poll(() => handles(list).count()).toBe(count + 1);
      expect(await page.locator('#verdict').innerText()).not.toContain('No price');
    }

    await handles('profile').last().press('Enter');
    for (const key of ['Tab', 'Tab']) await page.keyboard.press(key);
    await page.keyboard.type('2000\n');
    await page.getByText('LandXML and IFC cannot hold vertical curves that overlap.').waitFor();
    expect(await button(page, 'LandXML').isDisabled()).toBe(true);
    await page.keyboard.press('Escape');
    expect(await page.locator(':focus').getAttribute('aria-label')).toBe(`PVI ${await handles('profile').count()}`);
    await button(page, 'Undo').click();

    await page.getByLabel('Selected point').selectOption('Intersection point 2');
    await enter(field('Radius'), '9000000');
    const named = await page.locator('#verdict .broken', { hasText: 'Curves overlap' }).getByRole('button').innerText();
    expect(Number(named.replace('+', ''))).toSatisfy((station) => station > 0 && station < 440);
    await page.locator('.editor').getByRole('slider', { name: 'Station' }).press('Control+z');
    await expect.poll(() => page.locator('#verdict').innerText()).not.toContain('Curves overlap');

    const model = new RoadModel(await loadSite(front));
    const random = new Random(5);
    const totals = new Set<number>();
    for (let edit = 0; edit < 8; edit++) {
      const list = edit % 2 === 0 ? 'profile' : 'points';
      const handle = handles(list).nth(random.below(await handles(list).count()));
      await handle.focus();
      if (edit % 4 === 3) await enter(field('Radius'), random.between(5, 30).toFixed(1));
      else
        for (const _ of [1, 2, 3]) await handle.press(`Shift+Arrow${['Left', 'Right', 'Up', 'Down'][random.below(4)]}`);
      const evaluated = model.evaluate(JSON.parse((await download(page, 'Design as JSON')).text).designs[0]);
      if (evaluated.totalCost === null) {
        expect(await page.locator('#verdict').innerText()).toMatch(/^No price/);
        await button(page, 'Undo').click();
        continue;
      }
      writeFileSync(xml, (await download(page, 'LandXML')).text);
      const [total, broken] = [await totalCostOn(page), await page.locator('#verdict .broken').count()];
      for (const priced of [evaluated, await priceLandXml(front, xml)]) {
        expectClose(priced.totalCost, total, 0.5, priced === evaluated ? 0 : SAME_COST, `edit ${edit}`);
        expect(limitsOf(priced)).toHaveLength(broken);
      }
      totals.add(total);
    }
    expect(totals.size).toBeGreaterThan(4);

    await button(page, 'Set up').click();
    await page.getByText('Search', { exact: true }).click();
    await enter(page.getByLabel('Seed'), 'one');
    await button(page, 'Edit').click();
    await button(page, 'Improve from here').click();
    await page.locator('#fault', { hasText: 'seed must be' }).waitFor();
    await button(page, 'Results').click();
    const asked = page.waitForEvent('dialog').then((dialog) => dialog.dismiss().then(() => dialog.message()));
    await button(page, 'Edit this road').click();
    expect(await asked).toMatch(/discards your changes/);
  },
);
