/** The zone that is picked on the set-up map. */
import type { JSX } from 'preact';
import { depthIn } from '../../../shared/polygon-depth.js';
import type { Point2 } from '../../../shared/problem.js';
import type { Check } from '../../workbench-api.js';
import { linePath } from '../format.js';
import type { MapView } from '../map-view.js';
import type { Drafting } from './draft.js';
import { Handle, isInFrame } from './handle.js';
import { listAt, valueAt } from './keys.js';
import { LEAST_CORNERS } from './place-edits.js';

/** A ring with more was not drawn by hand. */
const MOST_HANDLES = 100;

interface Props {
  index: number;
  draft: Drafting;
  map: MapView;
}

/** The last one, which is the one that counts there. */
export function zoneAt({ zones }: Check, point: Point2): number | undefined {
  return zones.findLast(({ polygons }) => polygons.some((polygon) => depthIn(polygon, point) > 0))?.index;
}

/** None unless the zone is one ring, written out in the terrain's coordinates. */
function cornersOf({ problem }: Drafting, index: number): Point2[] {
  const ring = listAt(problem, ['zones', index, 'polygons']);
  const isPlain = ring.every((corner) => typeof valueAt(corner, [0]) === 'number');
  const isOwn = valueAt(problem, ['zones', index, 'crs']) === undefined;
  return isPlain && isOwn && ring.length <= MOST_HANDLES ? (ring as Point2[]) : [];
}

export function PickedZone({ index, draft, map }: Props): JSX.Element {
  const corners = cornersOf(draft, index);
  const rings =
    corners.length > 0 ? [corners] : draft.check.zones.find((zone) => zone.index === index)?.polygons.flat();
  return <path class="picked-zone" d={rings?.map((ring) => `${linePath(ring.map(map.place))}Z`).join('')} />;
}

export function CornerHandles({ index, draft, map, pointAt }: Props & { pointAt(pixel: Point2): Point2 }): JSX.Element {
  const corners = cornersOf(draft, index);
  return (
    <>
      {corners.map((corner, i) => {
        const [keys, pixel] = [['zones', index, 'polygons', i], map.place(corner)];
        return (
          isInFrame(pixel, [map.width, map.height]) && (
            <Handle
              key={i}
              at={pixel}
              label={`Move: Corner ${i + 1}`}
              mark="corner"
              onGrab={(gesture) =>
                ([right, down]) =>
                  draft.set(keys, pointAt([pixel[0] + right, pixel[1] + down]), gesture)
                }
              onDelete={corners.length > LEAST_CORNERS ? () => draft.set(keys, undefined) : undefined}
            />
          )
        );
      })}
    </>
  );
}
