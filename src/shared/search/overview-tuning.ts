/** The values of tuning.ts for a long road's pieces, and for the heat map. */
export const OVERVIEW_DEFAULTS = {
  /** Meters between the ends, through the via points, from which a road's first corridors are searched in pieces. */
  longRoad: 35_000,
  /** Meters of it for each task that the search after them has in flight. */
  metersPerTask: 2000,
  /** Those tasks for each that starts a whole new road, which takes seconds and holds up the results behind it. */
  tasksPerLongRestart: 64,
  /** Guides for it, each of which gives one road. Grids this coarse often take the wrong pass. */
  guides: 4,
  /** Cells of a guide's coarse grid. All its pieces wait for it. */
  guideCells: 3000,
  /** Least radii from the start of one piece to that of the next. */
  pieceRadii: 32,
  /** Pieces of one road, at most. A guide for a longer one is too coarse to place more. */
  mostPieces: 32,
  /** Share of that by which each goes on into the next, so that the guide's own places need not be on the road. */
  pieceOverlap: 0.6,
  /** Share of a piece's length by which its corridor may go beyond its ends. */
  pieceReach: 0.3,
  /** Share of a whole road's cells that a piece gets. */
  pieceEffort: 0.4,
  /** Evaluations of a piece's hops. */
  pieceEvaluations: 400,

  /** Cells of the heat map. Each takes up to 5 kB of a thread's memory, and 8 bytes of a message. */
  heatMapCells: 30_000,
  /** In place of `settledRatio`, since the map is read to a percent. */
  heatMapSettledRatio: 0.999,
};
