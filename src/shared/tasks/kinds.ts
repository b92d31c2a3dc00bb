export enum TaskKind {
  /** Price a design as it is. */
  Price,
  /** Decode, repair and price genes, and variations of them. */
  Genes,
  /** Improve a plan by annealing. */
  Anneal,
  /** Search for a corridor. */
  Corridor,
}
