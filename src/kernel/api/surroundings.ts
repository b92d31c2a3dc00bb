// How the host says what a road must reach, and which other roads lie about it. In a network that differs from road to road.
import { EndKind, Kind, Probe } from '../../shared/road/kernel-enums';
import { End, TARGET_SIZE } from '../ends/end';
import { indexLines } from '../ends/lines';
import { locateStation } from '../geometry/plan';
import { elevationAt, slopeAt } from '../geometry/profile';
import { kindAt } from '../geometry/structures';
import { probed, record, road, site } from '../instance';
import { clearViolations } from '../limits/violations';
import { Doubles, lastingDoubles } from '../memory';
import { checkPlaces, evaluateFound, layOutDesign } from '../pricing/evaluate';
import { readRecord } from '../record';
import { endOf } from '../site';
import { groundAt } from '../terrain';

/** Gives room for the targets of so many via points, and after them of so many pulls. */
export function reserveVias(vias: i32, pulls: i32): Doubles {
  site.viaCount = vias;
  site.pullCount = pulls;
  if (vias + pulls > site.viaCapacity) {
    site.viaCapacity = max(vias + pulls, 2 * site.viaCapacity);
    site.vias = lastingDoubles(TARGET_SIZE * site.viaCapacity);
    road.vias.reserve(site.viaCapacity);
  }
  return site.vias;
}

/** Of the start (0) or the end. Gives its target. */
export function setEnd(which: i32, kind: EndKind, leadsToExit: bool): End {
  endOf(site, which).kind = kind;
  endOf(site, which).leadsToExit = leadsToExit;
  return endOf(site, which);
}

export function reserveEndEdges(which: i32, edges: i32): Doubles {
  endOf(site, which).reserve(edges);
  return endOf(site, which).edges;
}

/** The host writes the vertices, and then calls `takeLines`. */
export function reserveLines(vertices: i32): Doubles {
  site.lines.reserve(vertices);
  return site.lines.vertices;
}

export function takeLines(slope: f64): void {
  site.lines.slope = slope;
  indexLines(site.lines, site.terrain);
}

/** Of the road that was last laid out: as `probeStation`, without the section. */
export function probeCenterline(station: f64): Doubles {
  const values = probed.values;
  const place = road.place;
  locateStation(road.plan, station, place);
  values[Probe.X] = site.terrain.west + place.x;
  values[Probe.Y] = site.terrain.south + place.y;
  values[Probe.HeadingX] = place.headingX;
  values[Probe.HeadingY] = place.headingY;
  values[Probe.Road] = elevationAt(road.profile, station);
  values[Probe.Ground] = groundAt(site.terrain, place.x, place.y);
  values[Probe.Grade] = slopeAt(road.profile, station);
  values[Probe.Stretch] = f64(road.structures.count > 0 ? kindAt(road.structures, station) : Kind.Open);
  return values;
}

/** Checks only whether the design in the record reaches what it must, and has room from other roads. */
export function checkRecordPlaces(): void {
  readRecord(record, road);
  layOutDesign(road);
  clearViolations(road.violations);
  checkPlaces(road);
}

/** As `evaluateRecord`, with the margins that a search keeps. */
export function evaluateRecordAsFound(): void {
  readRecord(record, road);
  evaluateFound(road);
}
