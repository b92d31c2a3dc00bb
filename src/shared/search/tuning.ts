/**
 * The values that steer the search for a road with a standard, each with its unit and its reason. The kernel reads them
 * too. Judge a change with bench/compare.mjs.
 *
 * A "meter of road" is what one costs on average. A "feature length" is the shortest that the standard lets a road shape.
 */

import { NETWORK_DEFAULTS } from './network-tuning.js';
import { OVERVIEW_DEFAULTS } from './overview-tuning.js';
import { STUDY_DEFAULTS } from './study-tuning.js';

/** How often basin hopping draws each move, against the others. Those of the plan come first. */
const HOP_WEIGHTS = {
  shiftCorners: 2,
  shiftLeg: 2,
  changeRadius: 2,
  splitCurve: 1,
  joinCurves: 1,
  dropCorner: 2,
  addCorner: 2,
  addTwoCorners: 1,
  dropPvi: 2,
  addPvi: 1,
  movePvi: 1,
  respacePvis: 1,
  liftPvis: 1,
};

export const HOP_NAMES: string[] = Object.keys(HOP_WEIGHTS);
/** Each counts its tries, gains and time. */
export const MOVE_NAMES: string[] = [...HOP_NAMES, 'reroute', 'recombine', 'adopt'];

const ROAD_DEFAULTS = {
  ...HOP_WEIGHTS,

  // The corridor search: grids of the cost to go.
  /** Cells of the coarse grid. */
  coarseCells: 4000,
  /** Least radii between the ends. A longer road gets more cells in proportion. */
  coarseCellsRadii: 100,
  /** Cells that it gets at most. */
  mostCoarseCells: 12_000,
  /** Cells of the middle grid, for each of the coarse one. */
  middleCells: 1,
  /** Cells of the fine grid in the narrowest search, for each of the coarse one. */
  narrowFineCells: 1.5,
  /** The same in the broadest. */
  broadFineCells: 4.5,
  /** Turning radii. A fine cell's side in the narrowest search. */
  narrowCellSize: 0.25,
  /** Turning radii. The same in the broadest; on larger cells curves go unseen. */
  broadCellSize: 0.42,
  /** Turning radii. Smaller cells would tell no more. */
  finestCell: 0.22,
  /** Share of the area. A fine grid that covered less would only follow the coarse one's errors. */
  leastFineShare: 0.03,
  /** Share of the area. The most that the fine grid covers in the narrowest search. */
  narrowFineShare: 0.05,
  /** Share of the area. The same in the broadest, and what a middle grid covers. */
  broadFineShare: 0.3,
  /** Share of the area. A coarse grid ranks its best few cells badly, so below this there is a middle grid. */
  middleGridBelow: 0.16,
  /** Turning radii of a guide's curves. It must not miss a way. */
  guideRadius: 0.7,
  /** Levels of a guide, above and below its promising ones, that the next grid has too. */
  guideHeightMargin: 3,
  /** Turning radii of the fine grid's curves. */
  fineRadius: 0.65,
  /** Meters of road there, for each meter that a grid's turn lacks of an arc of the turning radius. */
  tightTurnCost: 2,
  /** Share of a hairpin's price that a grid charges for any turning of half a circle, since it cannot tell them apart. */
  gridHairpinShare: 0.3,
  /** Heights of a cell, on average. Past this they stand further apart, to bound the time. */
  levelsPerCell: 40,
  /** Between a grid's levels, in heights that the steepest grade gains across a cell. */
  levelRise: 0.6,
  /** Share of a cell by which a road may pass its center. A guide must not miss a valley. */
  guideLeeway: 0.3,
  /** Share of a cell. The same on the finer grids. */
  fineLeeway: 0.1,
  /** Levels by which it may pass above or below one. */
  heightLeeway: 0.25,
  /** Share of a cell, to either side of its center, over which the ground's slope is taken. */
  slopeBase: 0.3,
  /** Widths of the road. A larger cell is priced on a plane, since one section would stand for too much ground. */
  exactCellsBelow: 4,
  /** Share of that plane's slope that lies across the road. */
  planeTilt: 0.9,
  /** Share of the fill slope. On steeper ground a cell is priced with the road further into the hill too. */
  benchAbove: 0.7,
  /** Widths of the road by which it is then moved. */
  benchShift: 0.6,
  /** Multiplies costs near a corridor that is to be avoided. */
  avoidedFactor: 5,
  /** New cost to go over the old. A smaller gain is not worth passing on. */
  settledRatio: 0.985,
  /** Meters of road, for crossing a barred edge. A grid is too coarse to see every gap. */
  barredEdgeCost: 3000,
  /** Meters. A structure's ends are charged as if it were this long. */
  usualSpan: 150,
  /** Widths of the road. A corridor search reads the ground across it no finer than cells of this size. */
  corridorDetail: 3,
  /** Widths of the road. Within this depth at the hinge, its sections are partly in cut and partly in fill. */
  corridorBlend: 0.08,
  /** Meters of level road, for each meter of road and each meter past a limit on depth. */
  corridorDepthPenalty: 6,
  /** Meters of level road, for each meter in a barred zone. */
  corridorZonePenalty: 300,
  /** Meters of level road, for each meter of road and each meter of room that it lacks from another. */
  corridorRoomPenalty: 8,
  /** Share of its price that cut or fill keeps, whatever surplus is worth. */
  leastEarthPrice: 0.25,

  // The corridor search: the beam.
  /** Paths kept at each stage. */
  beamWidth: 200,
  /** Radii of the beam. Paths in one such square are a niche. */
  nicheSize: 4,
  /** Share of what its niche is behind that a path is let off. Else the whole beam crowds into one place. */
  nicheRelief: 0.9,
  /** Least radii. The rest is room for spirals and for the descent. */
  beamRadius: 1.08,
  /** Between the three radii that a path may take. */
  beamRadiusRatio: 2.2,
  /** Multiplies the cost to go, which is too low as it leaves out much of the standard. */
  costToGoWeight: 1.15,
  /** Cost over its estimate. Past this the estimate took turns that no path can, and is made again with gentler ones. */
  misledRatio: 1.5,
  /** Share of the steepest grade. The rest is room for the descent. */
  beamGrade: 0.97,
  /** Stages of equal progress in which paths compete, for each step of an average path. */
  stagesPerStep: 2,
  /** Steps of level road by which the cost to go falls from stage to stage, at least. */
  leastStageFall: 0.7,
  /** Steps of level road, for each curve. Corridors that wiggle are hard to make roads of. */
  beamCurveFee: 0.25,
  /** Share of the price of a change of grade that a path pays. Its grades waver more than those of a road. */
  beamGradeChange: 0.5,
  /** Multiplies the cost of the tangent or the height that the last way to the goal lacks. */
  arrivalPenalty: 3,
  /** Feature lengths. A shorter step follows the ground better, and takes longer. */
  beamStep: 0.3,
  /** Steps by which a curve or a tangent may be too short. The descent lengthens it. */
  beamSlack: 0.4,
  /** Steps of a path, about. A longer road takes longer steps. */
  mostBeamSteps: 600,
  /** A road's length over the least that distance and grade allow, for sizing the steps. */
  usualDetour: 1.3,
  /** Steps. Of paths this near each other, on one heading and height, only the best goes on. */
  beamCell: 0.6,
  /** Heights that one change of grade makes in a step. The same for heights. */
  beamLevel: 1.5,
  /** Radians. A path that has turned further one way is about to cross itself. */
  mostWinding: 3.9,
  /** Radians of that which are forgotten in each radius of the beam, since a road may well wind around a hill. */
  unwinding: 0.03,
  /** Radians. A path that has lately turned so far one way is checked for coming too near itself. */
  loopWinding: 2.4,
  /** Steps that it looks back then. */
  loopSteps: 50,
  /** Feature lengths between the PVIs of a new road, which leaves them room to move. */
  draftGradeLength: 1.35,

  /** Share of the cost by which the places for a free end are blurred, for each unit of noise. The grid ranks them roughly. */
  endNoise: 0.3,

  // The corridor search: via points.
  /** Turning radii. Points nearer together share a leg, since a grid could not tell them apart. */
  shortestLeg: 0.75,
  /** How much further than the narrowest search the broadest looks beside a leg, as a multiple. */
  broadLegReach: 1.5,
  /** Cells of a leg's coarse grid, at least. */
  leastLegCells: 120,
  /** Those of them that a finer grid covers, at least. A share of so few would be only a line. */
  leastPromisingCells: 40,
  /** Radii of the beam. A path that misses a point by more is taken to be still on its way there. */
  viaCapture: 0.4,
  /** Meters of road, for each meter by which a path misses a point's circle. */
  viaMissPrice: 4,
  /** Detours that gain a meter, for each meter by which it misses a point's height. */
  viaHeightPrice: 0.3,

  // The merit.
  /** Terrain cells between samples, so that they see the ground's detail. */
  spacingInCells: 0.7,
  /** Feature lengths between samples. A road cannot follow finer detail. */
  leastSpacing: 0.1,
  /** Feature lengths between samples. The shortest grade needs a few. */
  mostSpacing: 0.22,
  /** Sample spacings. A sample stands for a stretch whose depth varies, so within this at the hinge it is partly in cut and partly in fill. */
  hingeBlend: 0.06,
  /** The same for a side slope that grazes the ground, and so partly stops there. */
  grazeBlend: 0.045,
  /** Times a sample's cost over that blend. A steeper slope of the cost is taken for a leap. */
  steepestCost: 3,
  /** Meters of road, for each meter by which a length or a distance in plan is missed. */
  planPenalty: 40,
  /** The same for a height, in detours that gain it at the ruling grade. */
  heightPenalty: 8,
  /** Multiplies the first for a compound curve's radius. A meter of it widens a hairpin by two. */
  radiusPenalty: 8,
  /** Multiplies it for the length of a grade or a vertical curve, which is cheaper to mend. */
  profileLengthPenalty: 0.4,
  /** Multiplies it for a degree, or a percent, that a junction misses. */
  junctionPenalty: 0.6,
  /** Meters of height that a meter outside an end's area is penalized as, besides. */
  endPenalty: 3,
  /** Share of the ruling grade that a branch can count on, with its junction and its curves. */
  pullGrade: 0.9,
  /** Share of the height that this gains up to a pull, over which the price of lacking it sets in. */
  pullHeightMargin: 0.3,
  /** Share of a branch's slant that it is taken to keep when its trunk moves. */
  pullSlide: 0.9,
  /** Meters of road that a curve must save to stay. */
  curveFee: 0.7,
  /** Meters of road that a PVI must save to stay. */
  pviFee: 0.4,
  /** Meters. A shorter tangent cannot be set out, and CAD programs stumble on it. */
  leastTangent: 0.52,
  /** Percent. A PVI that bends less is taken out of a finished road. */
  leastGradeChange: 0.021,
  /** Share of the least curve, for each arc of a compound one. */
  leastArc: 0.25,
  /** Share of the tangent that two curves need. With less, a descent makes them one compound curve. */
  compoundBelow: 0.5,
  /** Share of the earth moved that the balance's kink is rounded over. At a sharp one no window could dig less alone. */
  balanceWidth: 1.6,
  /** Intersection points. Tasks that all make up one lack of earth overshoot, so the kink widens once for each so many. */
  pointsPerSharer: 8,
  /** The most that it widens by, as a multiple. */
  mostSharers: 6,
  /** Intersection points. So many tasks of hops as fit on a road are taken to change its balance at once. */
  pointsPerHopTask: 6,
  /** Sample spacings kept from a limit on depth, which samples see only roughly. */
  depthMargin: 0.015,
  /** Sample spacings kept from a zone, a via circle or the band about a baseline. */
  planMargin: 0.04,
  /** Sample spacings kept from the ground's edge. */
  terrainMargin: 0.15,
  /** Sample spacings from which a limit on depth enters the quadratic program. */
  depthSight: 0.15,
  /** Sample spacings kept from the limit on clearance. */
  clearanceMargin: 0.1,
  /** Sample spacings from which it enters the quadratic program. */
  clearanceSight: 1.5,
  /** Percent below a limit on sustained grade from which a stretch enters it. */
  sustainedSight: 1,
  /** Sample spacings past a portal for which a tunnel's grade is kept, since finer samples move the portal. */
  portalMargin: 0.5,
  /** Meters on either side of a window over which trucks are driven. They regain most of their speed in that. */
  truckReach: 1000,
  /** Radians. A curve that turns less is not drawn toward being a hairpin, but is given the usual least radius. */
  nearHairpinTurn: 1.75,

  // The descent.
  /** Meters of road that a step must save. */
  descentTolerance: 0.1,
  /** Intersection points in each window of a descent along a new road. */
  sweepPoints: 10,
  /** Steps in each such window, at most. */
  sweepIterations: 15,
  /** Such descents along a whole new road. */
  draftSweeps: 4,
  /** Meters of road, for a step of one scale squared. */
  firstDamping: 2.5,
  /** The same. With less, variables that cost nothing wander. */
  leastDamping: 0.05,
  /** Multiplies the damping after a step that lost. */
  dampingOnFailure: 6,
  /** Multiplies it after one that gained far less than the model said. */
  dampingOnPoorStep: 2.5,
  /** Multiplies it after one that gained about as much. */
  dampingOnGoodStep: 0.33,
  /** Times its last two steps' gain. A hop that lacks more than this is given up. */
  descentOutlook: 3,
  /** For each step, at most. */
  secondOrderCorrections: 3,
  /** Steps in a row that may lose before a descent ends. */
  mostRejections: 4,
  /** Meters of depth for each m² moved aside: how sharply the ground is taken to bend. */
  groundCurvature: 0.002,
  /** Share of a step's shortfall that a sample must have caused, to be stiffened. */
  leastSurprise: 0.05,
  /** Times its part over its change of depth squared, by which it is. With 2, the same step would only just not lose. */
  sampleDamping: 6,
  /** Share of that which lasts to the next step. */
  dampingMemory: 0.5,
  /** Share of the rise in the whole window's damping that is spared where samples account for a shortfall. */
  dampingRelief: 0.85,
  /** Sample spacings below the ground from which a side slope that grazes it enters the quadratic program. */
  grazeSight: 0.5,
  /** Meters of road. A smaller leap in the cost of a meter needs no row there. */
  leastLeap: 0.1,
  /** Share of a side slope's steepness. On gentler ground no graze is looked for. */
  steepHillside: 0.5,
  /** Share of the greatest reach. Beside a toe that is further out, one is looked for on any ground. */
  farToe: 0.5,

  // Basin hopping.
  /** Steps of the descent after a move, at most. */
  hopIterations: 25,
  /** Intersection points in the window of a move in plan, and up to three more. */
  planHopPoints: 3,
  /** The same for a move in profile, and up to two more. */
  profileHopPoints: 2,
  /** Steps that mend what new samples find, before a move. Else any change would look like a gain. */
  settlingIterations: 4,
  /** Share of their gain that counts. Most is penalty that only these samples see. */
  settlingShare: 0.02,
  /** Meters of road. A smaller penalty needs no settling. */
  slightPenalty: 2,
  /** Meters of road that a hop must save. Less may be an accident of where the samples fall. */
  leastHopGain: 0.1,
  /** Times the samples. A descent fits the road to its samples, so its gain is judged on others. */
  checkingDensity: 2.3,
  /** Share of the penalties that counts there, since the descent could not see them. */
  checkingPenalty: 0.5,
  /** Share of an alternative that may be near other corridors. */
  nearShare: 0.6,
  /** Share of it that a task may bring near them even beyond that. */
  leastNearAllowance: 0.01,
  /** Share of the hops that go to a missed limit, if there is one. */
  repairShare: 0.6,
  /** Share of the moves in plan that move a free end instead, in a window that has one. */
  endShare: 0.2,
  /** Feature lengths by which it is moved, at least. */
  leastEndShift: 0.2,
  /** The most. */
  mostEndShift: 3,
  /** Share of the moves in plan that also lay the profile anew. */
  redrapeShare: 0.3,
  /** Share of the chord between its neighbors by which a point is moved aside, at least. Less, a descent undoes. */
  leastShift: 0.03,
  /** The most. */
  mostShift: 0.4,
  /** The most for a new point. */
  mostBend: 0.35,
  /** Share of the leg before it by which a leg is slid, at least. */
  leastSlide: 0.1,
  /** The most. */
  mostSlide: 0.7,
  /** Share of the changes of a radius near a threshold that cross it, which no descent does. */
  thresholdShare: 0.8,
  /** Multiplies or divides the radius in the others, at most. */
  radiusChange: 4,
  /** Share of the new points that cut a corner in two. The rest bend a leg. */
  cornerCutShare: 0.35,
  /** Share of the limit on offset by which PVIs are lifted or lowered, at least. */
  leastLift: 0.1,

  // Rerouting and recombining.
  /** Share of a whole road's cells. A part has a smaller area, and must be quick. */
  rerouteEffort: 0.3,
  /** Tries at taking over the better parts of another road. */
  recombineSplices: 6,
  /** Tries at taking over the better parts of a new corridor. */
  rerouteSplices: 3,
  /** Times what the last round of hops gained. A new corridor that lacks less gets another. */
  catchingUp: 5,
  /** Such rounds, at most. */
  rerouteRounds: 4,
  /** Evaluations of a round for each intersection point, if that is more than the task gives. */
  roundPerPoint: 40,
  /** Descents along a new corridor before its first round. */
  rerouteSweeps: 2,
  /** Share of the cost of a part. A new corridor that is then dearer by more gets no round. */
  hopelessExcess: 0.25,
  /** Share of its cost that another road's own way is expected to lose when refined. With 0, none is adopted. */
  roughness: 0.2,
  /** Feature lengths. Two roads that are apart for less take the same way. */
  leastGap: 4,
  /** Share of a part's length by which its new corridor may go beyond its ends. */
  rerouteReach: 0.4,
  /** Feature lengths of road, for each unit of mismatch squared at a joint. */
  jointCost: 0.25,
  /** Feature lengths to the side that are one unit of mismatch. */
  mismatchAside: 0.4,
  /** Units of it for each radian between the headings. */
  mismatchPerRadian: 3,
  /** Feature lengths in which the ruling grade gains the height that is one unit. */
  mismatchAbove: 0.6,
  /** Units of mismatch past which two roads do not meet. */
  mostMismatch: 2,
  /** Intersection points in the window that smooths a joint. */
  jointPoints: 4,
  /** Steps of its descent, at most. */
  jointIterations: 20,
  /** Share of the sampled penalties that counts. A slight miss costs far less to mend. */
  splicePenalty: 0.25,
  /** Feature lengths of road. Gains are blurred by this, so that tries differ, and a smaller one is not tried. */
  spliceNoise: 0.02,
  /** Sample spacings. Two roads are sampled at different places all along, so they are compared on finer ones. */
  spliceSpacing: 0.3,

  // Finishing.
  /** Sample spacings, for the last descents. */
  finishSpacing: 0.25,
  /** Multiplies the width of the balance's kink in each round. */
  finishBalance: 0.18,
  /** Rounds of descent and full evaluation, at most. */
  finishRounds: 4,
  /** Steps in each window of those descents. The road is near its optimum already. */
  finishIterations: 4,
  /** Multiplies the descent's tolerance in them. */
  finishTolerance: 0.3,
  /** Descents about a missed limit in each round, at most. */
  finishRepairs: 8,
  /** Of those, in a row at one place. */
  repairsOfOneMiss: 3,
  /** Share of the cost. A smaller imbalance of cut and fill is not worth another round. */
  finishImbalance: 5e-4,
  /** Multiplies the margins after a round that misses a limit. */
  finishCaution: 1.8,
  /** Multiplies the penalties then. */
  finishStrictness: 3,
  /** Share of a task's allowance of evaluations that is kept for finishing. */
  finishAllowance: 0.3,
  /** Times a task's expected work that it is allowed under a budget. What it does not use goes back. */
  allowanceFactor: 3,

  // New roads.
  /** Evaluations of the hops that a new road gets before it is compared. */
  draftEvaluations: 1500,
  /** From 0 to 1, for the first corridor search, which is narrow and so the quicker. */
  firstBreadth: 0.25,
  /** Multiplies its price of length. */
  firstLengthFactor: 2,
  /** From 0 to 1, for the second. No one breadth suits all ground. */
  secondBreadth: 0.9,
  /** Share of the price of waste that the first roads put on surplus. */
  firstSurplusShare: 0.1,
  /** Share of that price, or of borrow's, by which later ones differ from the incumbent's at most. */
  surplusNoise: 0.3,
  /** Standard deviation of the logarithm of the random field over a corridor search's costs: the least. */
  leastNoise: 0.0075,
  /** The most. Corridor searches that found one way would add nothing. */
  mostNoise: 0.25,
  /** Multiplies the price of length at most. A rough corridor overstates its earthwork, and so favors long ways. */
  mostLengthFactor: 2,
  /** Share of the new roads that keep away from some of those known. */
  avoidingShare: 0.1,
  /** Finished roads that are kept to work on. */
  poolSize: 10,
  /** Share of each of two roads that must be half a separation from the other. Else only the better stays. */
  unlikeShare: 0.08,

  // Sharing out the work. Each purpose has a share on any road, and one for each intersection point.
  /** Hops on the incumbent. */
  hopShare: 4,
  /** The same for each point. */
  hopSharePerPoint: 0.8,
  /** New corridors for parts of it. */
  rerouteShare: 4,
  /** The same for each point. */
  rerouteSharePerPoint: 1.3,
  /** New roads, which it is recombined with. */
  restartShare: 6,
  /** The same for each point. */
  restartSharePerPoint: 1.3,
  /** Refining the other roads of the pool. */
  exploreShare: 14,
  /** New roads that keep away from all the alternatives. */
  alternativeShare: 10,
  /** Filling in the front. */
  frontShare: 28,
  /** The same for each point. */
  frontSharePerPoint: 2.5,
  /** Share of those tasks that start a new road, since another weight may favor another corridor. */
  frontRestartShare: 0.08,
  /** Share that do so or reroute. The rest hop. */
  frontCorridorShare: 0.2,
  /** Finishing the incumbent, since only finished roads are results. */
  finishShare: 2.1,
  /** The same for each point. */
  finishSharePerPoint: 0.15,
  /** The most that a share is multiplied or divided by, for what its work has lately saved. With 1, shares are fixed. */
  adaptation: 4,
  /** Share of the cost that new corridors are taken to save in each evaluation, beyond what they lately have. */
  corridorHope: 4e-7,
  /** Evaluations for each intersection point over which a purpose's savings are remembered. */
  memoryPerPoint: 60,
  /** Share of them that outlasts any one task, however long. */
  leastMemory: 0.7,
  /** Evaluations for each intersection point. A new road gains most from hops, so the other purposes start this late. */
  headStart: 30,
  /** Evaluations that take as long as a corridor search for a whole road, about. */
  corridorWork: 3000,
  /** The same more for each intersection point, with its first descents. */
  corridorWorkPerPoint: 95,
  /** The same for a part of a road, with its later rounds. */
  rerouteWork: 1800,

  // Tasks on the incumbent.
  /** Intersection points of a task of hops, at least. Short tasks clash least. */
  leastHopPoints: 4,
  /** The most. */
  mostHopPoints: 7,
  /** Intersection points to reroute, at least. */
  leastReroutePoints: 8,
  /** The most, on a short road. */
  mostReroutePoints: 22,
  /** Share of the points, if that is more. A road that must climb can change only over a long way. */
  mostRerouteShare: 0.6,
  /** Evaluations of a task of hops on a whole road, at most. Tasks of about one length keep threads evenly busy. */
  wholeHopEvaluations: 1400,
  /** Evaluations of it for each intersection point, if that is less. */
  wholeHopsPerPoint: 120,
  /** Parts of the road drawn for a task, of which it takes the least busy. */
  stretchDraws: 3,
  /** Share of the reroutes that must leave the present way. Else a corridor search mostly finds it again. */
  detourShare: 0.5,
  /** Evaluations of a task of hops. */
  hopEvaluations: 300,
  /** Evaluations of a round on a new corridor. Many, each roughly refined, gain more than a few that are refined well. */
  roundEvaluations: 400,
  /** Share of a step of the method of multipliers that the tasks in flight take together. With more, the price of surplus swings. */
  priceStep: 0.4,
  /** Cost over the best. An incumbent that finishes so dear time after time is replaced. */
  astrayRatio: 1.006,
  /** Share of the cost. A gain this large is finished at once, so that the results show it. */
  worthFinishing: 0.02,
  /** Share of the cost. A gain this large that clashes with another is offered again, by recombining. */
  worthRecombining: 5e-4,
  /** Multiplies the penalties at most, after finished roads have missed a limit. */
  mostStrictness: 64,
  /** New roads in a row that may fail to be an alternative before no more are tried. */
  mostFruitless: 2,
  /** Evaluations for any road, where no budget is given. */
  baseBudget: 30_000,
  /** Evaluations more for each of its intersection points. */
  budgetPerPoint: 4000,
  /** Evaluations after which such a search gives up, if nothing is feasible. */
  patience: 30_000,

  // Advice for a problem with no road. A trial is a reconnaissance of the changed problem.
  /** Tasks of all trials, after which no other begins. */
  mostTrialTasks: 100,
  /** The same once there is any advice. */
  trialTasksWithAdvice: 40,
  /** Suspects that are tried one at a time. The trials that are left go to combinations. */
  mostSuspects: 9,
  /** Meters and percents of violation. A trial that misses by less makes another attempt. */
  nearMiss: 10,
  /** The same as a share of the unchanged problem's violation, where that is more. */
  nearMissShare: 0.4,
  /** Share of the time limit after which the search for advice begins, beside a search that has no road. */
  adviceAfter: 0.1,
  /** The same while the reconnaissance is under way, which would lose half of its threads' time. */
  adviceAfterInReconnaissance: 0.25,
};

const DEFAULTS = { ...ROAD_DEFAULTS, ...OVERVIEW_DEFAULTS, ...NETWORK_DEFAULTS, ...STUDY_DEFAULTS };

export type Tuning = Record<keyof typeof DEFAULTS, number>;

/** The fields of the kernel's own table, in order. */
export const KERNEL_TUNING: (keyof Tuning)[] = Object.keys(ROAD_DEFAULTS) as (keyof Tuning)[];

export const tuning: Readonly<Tuning> = { ...DEFAULTS };

/** For benchmarks and tests, which run the search on their own thread. What is not given goes back to its default. */
export function overrideTuning(values: Partial<Tuning>): void {
  const unknown = Object.keys(values).filter((name) => !(name in DEFAULTS));
  if (unknown.length > 0) throw new Error(`There is no tuning value called ${unknown.join(' or ')}.`);
  Object.assign(tuning, DEFAULTS, values);
}
