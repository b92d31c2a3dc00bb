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
export function idOf({ role, index, name, isOfNetwork }: Place): string {
  if (isOfNetwork) return name as string;
  if (role === undefined) return String(index);
  return isNumbered(role) ? `${role}-${index}` : role;
}

export function nameOf({ role, index, name = NAMES[role ?? 'design'], isOfNetwork }: Place): string {
  return isNumbered(role) && !isOfNetwork ? `${name} ${index}` : name;
}

/** An alternative may be a design of the front too, as the first always is. */
export function isSameRoad({ figures: a }: RoadRecord, { figures: b }: RoadRecord): boolean {
  return a.earthworkCost === b.earthworkCost && a.utilityCost === b.utilityCost;
}
