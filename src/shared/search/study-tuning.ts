/**
 * The part of the table of tuning values that steers a study. The kernel reads none of it. Judge a change with
 * bench/studies.mjs.
 *
 * A "scout" is a case that searches for corridors, or lays out a network, before the others begin.
 */
export const STUDY_DEFAULTS = {
  /** Rounds after the scouts'. Before each, a case looks at the others' roads. */
  studyRounds: 3,
  /** Share of a lone road's budget that a case has by default, since others do the rest of its work. */
  caseShare: 0.2,
  /** The same of a network, whose moves help other cases less. */
  networkCaseShare: 0.4,
  /** Times the root of the number of cases. */
  scoutsPerRoot: 1,
  /** Corridor searches of each scout. */
  scoutRoutes: 3,
  /** The nearest scouts whose roads a case looks at first. */
  scoutsSeen: 6,
  /** The nearest cases whose roads it looks at later. */
  nearCasesSeen: 4,
  /** Those drawn at random, which carry a good corridor across the study. */
  farCasesSeen: 4,
  /** Times a price, by which any other key sets cases apart: a road that breaks a limit is harder to refit. */
  limitWeight: 3,
  /** Evaluations of a round for each road that it refits. */
  effortPerRefit: 2000,
  /** Roads refitted in a round. */
  mostRefits: 3,
  /** Evaluations for the hops after a refit's descent. */
  refitEvaluations: 200,
  /** Times a case's least cost, up to which another road is worth work. */
  rivalRatio: 1.12,
  /** Other cases' roads that a round takes stretches from. */
  studyDonors: 2,
  /** Share of a long round that goes to new corridors. */
  roundRouteShare: 0.4,
  /** Evaluations. A shorter round would spend them all on beginning and finishing. */
  leastRoundEffort: 1500,
  /** Evaluations of the first round under a clock. Each later one may have twice the last's. */
  firstTimedEffort: 5000,
  /** Evaluations of any round under a clock, so that cases go on hearing of each other. */
  mostTimedEffort: 40_000,
  /** Share of the time left that a round under a clock is given, by the work expected of it. */
  timedRoundShare: 0.35,
  /** Evaluations that pricing a design takes as long as, for each number in it. */
  pricingWorkPerNumber: 0.05,
  /** Share of another case's network that may be at fault, for a case to mend it and not lay out its own. */
  mostMendedShare: 0.35,
};
