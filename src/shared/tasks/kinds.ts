/** Each kind's layout is at the head of its file. Kinds are timed apart, to size their batches. */
export enum TaskKind {
  Price,
  Genes,
  Anneal,
  /** Annealing only until the plan is feasible. Part of the reconnaissance, so it counts no evaluations. */
  Repair,
  Corridor,
  Descend,
  /** An epoch of an island of `ga`. */
  Evolve,
  /** An epoch of an island of `dms`. */
  Poll,
  // The steps of the search with a standard.
  Route,
  Draft,
  Hop,
  Reroute,
  Recombine,
  // The moves of the search for a network.
  LayOut,
  Build,
  Connect,
  Refine,
  Realign,
  Cross,
  Rehang,
  Mend,
}

export function isStep(kind: number): boolean {
  return Number.isInteger(kind) && kind >= TaskKind.Route && kind <= TaskKind.Recombine;
}

export function isOfNetwork(kind: number): boolean {
  return Number.isInteger(kind) && kind >= TaskKind.LayOut && kind <= TaskKind.Mend;
}
