import { isNumbered } from '../../formats/export/exported-road.js';
import type { RoadRecord } from '../contents.js';
import type { Place } from '../road-record.js';

const NAMES = {
  design: 'Design',
  alternative: 'Alternative',
  baseline: 'Baseline',
  edited: 'Edited',
  otherRun: 'Other run',
};

/** As `export --design` takes it: 12, alternative-1 or baseline. */
export function idOf({ role, index, inNetwork }: Place): string {
  if (inNetwork) return inNetwork.name;
  if (role === undefined) return String(index);
  return isNumbered(role) ? `${role}-${index}` : role;
}

export function nameOf({ role, index, name: given, inNetwork }: Place): string {
  if (inNetwork) return given ?? inNetwork.name;
  const name = given ?? NAMES[role ?? 'design'];
  return isNumbered(role) ? `${name} ${index}` : name;
}

/** An alternative may be a design of the front too, as the first always is. */
export function isSameRoad({ figures: a }: RoadRecord, { figures: b }: RoadRecord): boolean {
  return a.earthworkCost === b.earthworkCost && a.utilityCost === b.utilityCost;
}
