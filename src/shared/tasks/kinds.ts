export enum TaskKind {
  /** Price a design as it is. */
  Price,
  /** Decode, repair and price genes, and variations of them. */
  Genes,
  /** Improve a plan by annealing. */
  Anneal,
  /** Anneal a plan only until it is feasible. Part of the survey, so it counts no evaluations. */
  Mend,
  /** Search for a corridor. */
  Corridor,
}
