/** What the migration reads of a checkpoint of format 1, under that format's own names. All costs are of model 1. */
import type { Box } from '../../../shared/problem.js';

export interface Ga1 {
  random: Int32Array;
  evaluations: number;
  parents: { point: number[] }[];
  front: { point: number[] }[];
  watch: { nextLook: number; hasStalled: boolean };
}

export interface Dms1 {
  evaluations: number;
  list: { point: number[]; step: number }[];
}

export interface Ws1 {
  stage: 'unasked' | 'starts' | 'ends' | 'sweep';
  evaluations: number;
  known: { point: number[] }[];
  solves: {
    earthworkWeight: number;
    utilityWeight: number;
    budget: number;
    progress: { failures: number; lastMove: number; point: Float64Array };
  }[];
}

export interface Optimization1 {
  seconds: number;
  /** Null while the reconnaissance is under way. */
  survey: { plans: Float64Array[]; boxes: Box[]; boxedPlans: number[] } | null;
  runs: {
    state: { evaluations: number };
    seconds: number;
    samples: { evaluations: number; outline: Float64Array }[];
  }[];
  solverSeconds: Record<string, number>;
}

/** A run in today's layout, and what became of its stored front. */
export interface Migrated<State = unknown> {
  /** Null if nothing is left to go on from. */
  state: State | null;
  stored: number;
  infeasible: number;
  repaired: number;
}
