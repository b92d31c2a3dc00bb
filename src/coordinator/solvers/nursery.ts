/** Starts the annealing chains of `bilevel`: from which plan, how hot, and for how long. */
import { clamp } from '../../shared/numbers.js';
import { boxesOf } from '../../shared/problem.js';
import type { Random } from '../../shared/random.js';
import type { RoadModel } from '../../shared/road/road-model.js';
import type { Found } from '../../shared/tasks/anneal.js';
import { mostPoints } from '../../shared/tasks/layout.js';
import type { Archive } from './archive.js';
import { redraw, scatter, splice } from './kicks.js';
import { drawPlace, memberAt } from './places.js';

// Temperatures are in the logarithm of earthwork cost.
export const COLD: number = 0.002;
const WARM = 0.02;
const HOT = 0.2;
const ELDERS = 100;
/** Of all chains, those that only polish a member of the front. They are short, so they take a quarter of the work. */
const POLISHING = 0.65;

export interface Chain {
  plan: Float64Array;
  place: number;
  /** Its temperature falls from here, spell by spell. */
  firstTemperature: number;
  spells: number;
  spellsDone: number;
  /** As its last spell left them. */
  earthworkCost: number;
  violation: number;
  stride: number;
}

export interface Lineage {
  chainsStarted: number;
  /** Where long chains ended: good plans that need not be on the front, and so keep other corridors alive. */
  elders: Float64Array[];
}

function planOf({ design, points }: Found): Float64Array {
  return design.slice(0, 3 * points);
}

export class Nursery {
  private readonly road: RoadModel;
  private readonly surveyed: Float64Array[];
  private readonly archive: Archive<Found>;
  private readonly lineage: Lineage;
  private readonly random: Random;

  constructor(road: RoadModel, surveyed: Float64Array[], archive: Archive<Found>, lineage: Lineage, random: Random) {
    this.road = road;
    this.surveyed = surveyed;
    this.archive = archive;
    this.lineage = lineage;
    this.random = random;
  }

  keepElder(found: Found): void {
    const { elders } = this.lineage;
    elders[elders.length < ELDERS ? elders.length : this.random.below(ELDERS)] = planOf(found);
  }

  /** Chains get longer as the search goes on, so that it has a good front whenever it is stopped. */
  startChain(spellsSoFar: number): Chain {
    const { surveyed, random, archive, road } = this;
    const started = this.lineage.chainsStarted++;
    const place = drawPlace(random);
    const hasFront = archive.members.length > 0;
    const earthworkCost = hasFront ? memberAt(archive, place).earthworkCost : 0;
    const chainFrom = (plan: Float64Array, firstTemperature: number, spells: number): Chain => ({
      plan,
      place,
      firstTemperature,
      spells: Math.ceil(spells),
      spellsDone: 0,
      earthworkCost,
      violation: Number.POSITIVE_INFINITY,
      stride: 0.5 * Math.sqrt(firstTemperature),
    });
    const longest = clamp(0.4 * Math.sqrt(spellsSoFar), 4, 40);
    const fromSurvey = surveyed[started % surveyed.length];
    if (!hasFront || started < 2 * surveyed.length) return chainFrom(fromSurvey, 2 * WARM, longest);

    const near = planOf(memberAt(archive, place + 0.05 * random.bell()));
    if (random.uniform() < POLISHING) return chainFrom(near, random.scaleBetween(COLD, WARM), 1 + random.below(2));
    const spells = random.scaleBetween(3, longest);
    const temperature = random.scaleBetween(WARM, HOT);
    const choice = random.uniform();
    if (choice < 0.35) return chainFrom(this.spliced(near), temperature / 3, spells / 2);
    if (choice < 0.7) return chainFrom(redraw(near, road.problem, random), temperature, spells);
    const boxes = boxesOf(road.problem);
    if (choice < 0.82) return chainFrom(boxes ? scatter(near, boxes, random) : fromSurvey, temperature, spells);
    return chainFrom(choice < 0.88 ? this.anyGoodPlan() : near, temperature, spells);
  }

  private anyGoodPlan(): Float64Array {
    const { random } = this;
    const { elders } = this.lineage;
    if (elders.length > 0 && random.uniform() < 0.6) return elders[random.below(elders.length)];
    return planOf(memberAt(this.archive, random.uniform()));
  }

  private spliced(near: Float64Array): Float64Array {
    const { random, road } = this;
    const [host, donor] = random.uniform() < 0.7 ? [near, this.anyGoodPlan()] : [this.anyGoodPlan(), near];
    const child = splice(host, donor, road.problem.intersectionPoints !== null, random);
    return child.length <= 3 * mostPoints(road.kernel) ? child : host;
  }
}
