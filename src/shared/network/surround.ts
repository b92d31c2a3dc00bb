/** Gives a kernel one branch's place in its network: its junction, its destinations, and the roads about it. */
import type { Violation } from '../design.js';
import type { Area, Via } from '../problem.js';
import type { Kernel } from '../road/kernel.js';
import { JUNCTION_WIDTHS, Vertex, VertexFlag } from '../road/kernel-enums.js';
import { type OtherRoad, type Pull, writeEnd, writeOtherRoads, writeVias } from '../road/surroundings.js';
import { pointAt, type Trace, VERTEX_SIZE, vertexBefore } from '../road/traces.js';
import { viaFor } from './areas.js';
import { type Bounds, partsIn, widened } from './bounds.js';
import { type Branch, EXISTING, NOWHERE } from './branch.js';
import type { Tree } from './tree.js';

/** Meters. No road that is further off than this lacks room. */
export const ROOM_SIGHT: number = 150;
/** A road with no destination to end in still ends on the ground. */
const ANYWHERE: Area = { at: [0, 0], within: Number.POSITIVE_INFINITY };

/** What a search adds to what the network asks of a branch. */
export interface SearchTerms {
  /** Meters beyond its bounds that it may go. */
  reach: number;
  /** Junctions that it must keep, each with its station. */
  junctions: { station: number; via: Via }[];
  keepsEnd: boolean;
  pulls: Pull[];
  /** For each child that will follow it: the meters at its start that it need not keep away from. */
  following: Map<number, number>;
}

const NO_TERMS: SearchTerms = { reach: 0, junctions: [], keepsEnd: false, pulls: [], following: new Map() };

/** The vertices before a station, and the rest. */
function splitAt(trace: Trace, station: number): [Trace, Trace] {
  let at = vertexBefore(trace, station);
  while (at < trace.length && trace[at + Vertex.Station] <= station) at += VERTEX_SIZE;
  return [trace.subarray(0, at), trace.subarray(at)];
}

/**
 * Within three widths of its junction a road owes no room to its ancestors, nor to other roads within three of theirs.
 * So the rule reads the same from both of any two roads.
 */
function otherRoads(tree: Tree, branch: Branch, bounds: Bounds, following: Map<number, number>): OtherRoad[] {
  const { site } = tree;
  const { SharesJunction, TakesStart } = VertexFlag;
  const partsOf = (whole: Trace, flags: number, toExit?: number): OtherRoad[] =>
    partsIn(whole, bounds).map((trace) => ({ trace, flags, toExit }));
  const ancestors = new Set(tree.ancestorsOf(branch));
  const descendants = new Set(tree.descendantsOf(branch));
  const flags = SharesJunction | (branch.parent === EXISTING ? TakesStart : 0);
  const roads: OtherRoad[] = site.existing.within(bounds).map((trace) => ({ trace, flags }));
  for (const other of tree.within(bounds)) {
    if (other.id === branch.id || !other.isBuilt) continue;
    const { trace } = site.courseOf(other);
    const [first, rest] = splitAt(trace, Math.max(JUNCTION_WIDTHS * trace[Vertex.Width], following.get(other.id) ?? 0));
    if (other.id === branch.parent) roads.push(...partsOf(trace, SharesJunction | TakesStart, tree.toExitOf(other)));
    else if (ancestors.has(other)) roads.push(...partsOf(trace, SharesJunction));
    else roads.push(...(descendants.has(other) ? [] : partsOf(first, SharesJunction)), ...partsOf(rest, 0));
  }
  return roads;
}

/** Gives the kernel of the branch's class, with the branch's record in it. */
export function surround(tree: Tree, branch: Branch, terms: SearchTerms = NO_TERMS): Kernel {
  const { site } = tree;
  const { destinations, exit } = site.network;
  const { trace, bounds } = site.courseOf(branch);
  const others = otherRoads(tree, branch, widened(bounds, ROOM_SIGHT + terms.reach), terms.following);
  const passed = site.passesOf(branch).flatMap((station, i) => {
    const index = branch.serves[i];
    return index === branch.endsAt ? [] : { station, via: viaFor(destinations[index], pointAt(trace, station)) };
  });
  const vias = [...passed, ...terms.junctions].sort((a, b) => a.station - b.station).map(({ via }) => via);
  const end = branch.endsAt === NOWHERE ? ANYWHERE : destinations[branch.endsAt];

  const { kernel } = site.modelOfClass(branch.roadClass);
  kernel.spoilScratch();
  writeVias(kernel, vias, terms.pulls);
  writeEnd(kernel, 'start', { price: site.haulPrice * tree.loadOf(branch), leadsToExit: exit !== undefined });
  writeEnd(kernel, 'end', terms.keepsEnd ? { platform: end.platform } : end);
  writeOtherRoads(kernel, site.problem, others);
  kernel.writeRecord(branch.shape);
  return kernel;
}

/** The limits that a built branch breaks for its place in the network. */
export function misfitsOf(tree: Tree, branch: Branch): Violation[] {
  const kernel = surround(tree, branch);
  return kernel.listViolations(() => kernel.call.checkRecordPlaces());
}

/** The built branches near these, themselves included, that no longer fit the network. Each comes after its parent. */
export function misfitsNear(tree: Tree, branches: readonly Branch[]): Branch[] {
  const near = new Set(
    branches.flatMap((branch) => [
      ...tree.within(widened(tree.site.courseOf(branch).bounds, ROOM_SIGHT / 4)),
      ...tree.childrenOf(branch),
    ]),
  );
  const isMisfit = (branch: Branch): boolean =>
    tree.isOfWrongClass(branch) || (near.has(branch) && misfitsOf(tree, branch).length > 0);
  return tree.branches.filter((branch) => branch.isBuilt && isMisfit(branch));
}
