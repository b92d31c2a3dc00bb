// A road without a standard. Its plan's elements are called pieces, and it has an elevation at each of their nodes.

import { Quantity } from '../generated/tables';
import { Doubles, doubles, Integers, integers, NO_DOUBLES, NO_INTEGERS } from '../memory';
import { Road } from '../road';
import { ArcSpans } from './centerline/arc-spans';
import { KeptPieces } from './kept-pieces';
import { Surroundings } from './surroundings';

/** The nodes that are far enough apart to carry a change of grade. Link k runs from break k to break k + 1. */
@unmanaged
export class Breaks {
  linkCount: i32 = 0;
  node: Integers = NO_INTEGERS;
  /** Of each link. */
  run: Doubles = NO_DOUBLES;
  linkOfPiece: Integers = NO_INTEGERS;
}

/** Places between nodes where a profile of this plan has been too far from the ground. */
@unmanaged
export class OffsetMisses {
  count: i32 = 0;
  capacity: i32 = 0;
  /** The piece, the distance into it and the ground's height, of each. */
  values: Doubles = NO_DOUBLES;
}

@unmanaged
export class NodeRoad {
  road: Road;
  /** The input: the elevation of every node, the ends included. */
  elevations: Doubles = NO_DOUBLES;
  ground: Doubles = NO_DOUBLES;
  breaks: Breaks = new Breaks();
  /** The elevations that the limits leave to each node. */
  lowest: Doubles = NO_DOUBLES;
  highest: Doubles = NO_DOUBLES;
  /** The meters by which the prepared plan rules out any road. */
  planViolation: f64 = 0;
  misses: OffsetMisses = new OffsetMisses();
  /** The misses from this one on are those of the last profile checked. */
  firstNewMiss: i32 = 0;
  kept: KeptPieces = new KeptPieces();
  rest: Surroundings = new Surroundings();

  /** The quantities of the piece being measured. */
  piece: Doubles = doubles(Quantity.Count);
  spans: ArcSpans = new ArcSpans();
  // The two stacks of ease.ts.
  below: Doubles = NO_DOUBLES;
  above: Doubles = NO_DOUBLES;

  constructor(road: Road) {
    this.road = road;
  }

  /** The arrays move, and lose what they held. */
  reserve(points: i32, nodeCount: i32): void {
    this.road.corners.reserve(points);
    this.road.plan.reserve(nodeCount - 1);
    this.road.profile.reserve(nodeCount - 1);
    this.elevations = doubles(nodeCount);
    this.ground = doubles(nodeCount);
    this.breaks.node = integers(nodeCount);
    this.breaks.run = doubles(nodeCount);
    this.breaks.linkOfPiece = integers(nodeCount);
    this.lowest = doubles(nodeCount);
    this.highest = doubles(nodeCount);
    this.kept.reserve(nodeCount);
    this.below = doubles(4 * nodeCount + 2);
    this.above = doubles(4 * nodeCount + 2);
  }
}
