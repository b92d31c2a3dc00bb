// The search under a standard, on two threads. The whole takes about 90 minutes; name parts or problems to run only those.
//   [SEEDS=5] node bench/standards.mjs [front] [best] [ten-minutes] [audit] [local-move] [long-road] [via-points] [PROBLEM...]
import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { exportFromFront } from '../dist/formats/export/from-front.js';
import { loadSite, siteFromProblem } from '../dist/formats/site.js';
import { designOf } from '../dist/shared/road/record.js';
import { RoadModel } from '../dist/shared/road/road-model.js';
import { createTaskRunner } from '../dist/worker/tasks/runner.js';
import { Rig } from '../scripts/support/processes.mjs';
import { fromDesign, fromLandXml } from '../test/reference/alignment.mjs';
import { brokenLimits, price } from '../test/reference/audit.mjs';
import { readProblem } from '../test/reference/model.mjs';
import { secondsOfLocalMove } from './support/local-move.mjs';
import { fileOf, longHighway, read, STANDARD_NAMES, stopWithoutProblems } from './support/problems.mjs';
import { rounded } from './support/rates.mjs';
import { SimulatedCluster, simulateReconnaissance } from './support/simulated-cluster.mjs';
import { costAt, median, timedSearch } from './support/timed-search.mjs';

const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 5) }, (_, i) => i + 1);
const AUDITED = ['cut', 'fill', 'earthworkCost', 'utilityCost'];

stopWithoutProblems();
const rig = new Rig();
const secondsFor = (name) => (name === 'mountain-highway' ? 60 : 30);
const knownCost = (name) => read(fileOf(name, '.known')).totalCost;
const bestCost = ({ designs }) => Math.min(...designs.map(({ totalCost }) => totalCost));
const percentOver = (cost, least) => rounded(100 * (cost / least - 1));

async function eachSeed(name, settings) {
  const site = await loadSite(fileOf(name));
  const runs = [];
  for (const seed of SEEDS) runs.push(await timedSearch(site, { seconds: secondsFor(name), seed, ...settings }));
  return runs;
}

/** The most that a front saves in earthwork over the baseline, with a road that is no longer. */
function savingOf({ designs, baseline }) {
  const costs = designs.filter(({ length }) => length <= baseline.length).map(({ earthworkCost }) => earthworkCost);
  return -percentOver(Math.min(...costs), baseline.earthworkCost);
}

const byProblem = {
  async front(name) {
    const runs = await eachSeed(name, {});
    return {
      'best over the known, median': rounded(median(runs.map(({ front }) => bestCost(front))) / knownCost(name), 3),
      'first design, longest s': rounded(Math.max(...runs.map(({ history }) => history[0][0]))),
      ...(runs[0].front.baseline && { 'saving %, median': median(runs.map(({ front }) => savingOf(front))) }),
    };
  },

  async best(name) {
    const runs = await eachSeed(name, { goal: 'best' });
    const costs = runs.map(({ front }) => bestCost(front));
    const [least, most] = [Math.min(...costs), Math.max(...costs)];
    return {
      least: Math.round(least),
      most: Math.round(most),
      'apart %': percentOver(most, least),
      'most over the known': rounded(most / knownCost(name), 3),
      'most after a sixth of the time': Math.round(
        Math.max(...runs.map(({ history }) => costAt(history, secondsFor(name) / 6))),
      ),
    };
  },

  async 'ten-minutes'(name) {
    const { front } = await timedSearch(await loadSite(fileOf(name)), { goal: 'best', seconds: 600, seed: 100 });
    return { least: Math.round(bestCost(front)) };
  },

  /** Every design and alternative of a default run, by brute force: from front.json, and from its LandXML. */
  async audit(name) {
    const path = rig.newPath('front');
    const { front } = await timedSearch(await loadSite(fileOf(name)), {}, { folder: dirname(path) });
    writeFileSync(path, JSON.stringify(front));
    const problem = readProblem(fileOf(name), 'ground');
    const choices = [
      ...front.designs.map((design, index) => [design, index]),
      ...front.alternatives.map((design, alternative) => [design, { alternative }]),
    ];
    let [broken, difference] = [0, 0];
    for (const [design, choice] of choices)
      for (const road of [fromDesign(problem, design), fromLandXml(await exportFromFront(path, choice, 'landxml'))]) {
        const truth = price(problem, road);
        broken += Object.keys(brokenLimits(problem, road)).length;
        difference = Math.max(difference, ...AUDITED.map((key) => Math.abs(design[key] / truth[key] - 1)));
      }
    return { designs: choices.length, 'limits broken': broken, 'largest difference %': rounded(100 * difference, 3) };
  },
};

const onLongHighway = {
  async 'local-move'() {
    const sites = await Promise.all([0.1, 1].map((share) => siteFromProblem(longHighway(share), '.')));
    const [short, long] = await secondsOfLocalMove(sites);
    return { 'an evaluation at 30 km over one at 3 km': rounded(long / short) };
  },

  /** Processor seconds of the reconnaissance on a third of it, through points of its own first road. */
  async 'via-points'() {
    const reconnoiter = async (via) => {
      const site = await siteFromProblem({ ...longHighway(1 / 3), via }, '.');
      const [road, cluster] = [new RoadModel(site), new SimulatedCluster(createTaskRunner(site), { cores: 1 })];
      const [best] = simulateReconnaissance(cluster, road).result.roads;
      return {
        drawing: road.draw(designOf(best.road.record)),
        text: `${rounded(cluster.work, 1)} s${best.violation > 0 ? ', no road' : ''}`,
      };
    };
    const { drawing, text } = await reconnoiter([]);
    const row = { 0: text };
    for (const count of [10, 30, 100, 200]) {
      const stations = Array.from({ length: count }, (_, i) => (drawing.alignment.planLength * (i + 1)) / (count + 1));
      row[count] = (await reconnoiter(drawing.stationsAt(stations).map(({ x, y }) => ({ at: [x, y] })))).text;
    }
    return row;
  },

  async 'long-road'() {
    const { front, history } = await timedSearch(await siteFromProblem(longHighway(), '.'), {});
    return {
      'first design, s': rounded(history[0][0]),
      seconds: rounded(front.seconds),
      'peak MB': Math.round(process.resourceUsage().maxRSS / 1024),
      'total cost': Math.round(bestCost(front)),
    };
  },
};

function chosen(all) {
  const named = all.filter((name) => process.argv.includes(name));
  return named.length > 0 ? named : all;
}

try {
  for (const part of chosen([...Object.keys(onLongHighway).reverse(), ...Object.keys(byProblem)])) {
    const table = {};
    if (part in onLongHighway) table['30 km highway'] = await onLongHighway[part]();
    else for (const name of chosen(STANDARD_NAMES)) table[name] = await byProblem[part](name);
    console.log(part);
    console.table(table);
  }
} finally {
  await rig.close();
}
