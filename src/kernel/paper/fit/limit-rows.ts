// The limits on the profile, as rows.

import { VIA_HEIGHT_TOLERANCE } from '../../../shared/road/kernel-enums';
import { Settings } from '../../generated/tables';
import { steepestClimb, steepestDescent } from '../../limits/grades';
import { viaHeight } from '../../limits/via';
import { greater, lesser } from '../../numbers';
import { Breaks } from '../node-road';
import { alongLink, hasVerticalCurves, roadAt } from '../profile';
import { addRow, Rows } from './rows';
import { Fit } from './state';

/** These keep a converged profile strictly inside the limits. */
const MARGIN: f64 = 1 - 1e-5;
const CURVE_MARGIN: f64 = 1 - 1e-3;

/** Limits `behind` times the grade change at a link's start plus `ahead` times that at its end. */
function addCurveRow(rows: Rows, breaks: Breaks, link: i32, behind: f64, ahead: f64, low: f64, high: f64): void {
  const atStart = link > 0 ? behind : 0;
  const atEnd = link + 1 < breaks.linkCount ? ahead : 0;
  const before = link > 0 ? atStart / breaks.run[link - 1] : 0;
  const after = link + 1 < breaks.linkCount ? atEnd / breaks.run[link + 1] : 0;
  const own = (atStart - atEnd) / breaks.run[link];
  // Scaled so that a row's slack is in meters of elevation, like the others'.
  const scale = 2 / (abs(before) + abs(before + own) + abs(own - after) + abs(after));
  if (scale > 1e12) return;
  const b = -(before + own) * scale;
  const c = (own - after) * scale;
  if (link > 0) addRow(rows, link - 1, before * scale, b, c, after * scale, low * scale, high * scale);
  else addRow(rows, 0, b, c, after * scale, 0, low * scale, high * scale);
}

/** Two half curves fit in a link whichever way each of them bends. */
function addCurveRows(rows: Rows, breaks: Breaks, settings: Settings, link: i32): void {
  const crestK = settings.crestK;
  const sagK = settings.sagK;
  const grade = greater(steepestClimb(settings), steepestDescent(settings));
  const room = 2 * CURVE_MARGIN * breaks.run[link];
  const neverReached = room + 4 * grade * (crestK + sagK);
  addCurveRow(rows, breaks, link, 1, 1, -lesser(room / crestK, 5 * grade), lesser(room / sagK, 5 * grade));
  addCurveRow(rows, breaks, link, -crestK, sagK, -neverReached, room);
  addCurveRow(rows, breaks, link, sagK, -crestK, -neverReached, room);
}

/** Holds the road within `room` of z, `along` meters into a piece. `doubt` is the share of a parabola's lift kept clear. */
function addHeightRow(fit: Fit, piece: i32, along: f64, z: f64, room: f64, isShaped: bool, doubt: f64): void {
  const nodes = fit.nodes;
  const heights = fit.system.heights;
  const link = nodes.breaks.linkOfPiece[piece];
  const share = alongLink(nodes, piece, along) / nodes.breaks.run[link];
  const lift = isShaped ? roadAt(nodes, piece, along) - heights[link] - share * (heights[link + 1] - heights[link]) : 0;
  const left = greater(room - doubt * abs(lift), 0);
  addRow(fit.rows, link, 1 - share, share, 0, 0, z - lift - left, z - lift + left);
}

/** With `isShaped`, the limits on the finished profile allow for the parabolas that it now has. */
export function listRows(fit: Fit, isShaped: bool): void {
  const nodes = fit.nodes;
  const site = nodes.road.site;
  const settings = site.settings;
  const breaks = nodes.breaks;
  const rows = fit.rows;
  const isCurved = hasVerticalCurves(settings);
  const climb = MARGIN * steepestClimb(settings);
  const descent = MARGIN * steepestDescent(settings);
  const maxOffset = MARGIN * settings.maxOffset;
  rows.reserve((isCurved ? 5 : 2) * breaks.linkCount + site.viaCount + nodes.misses.count);
  rows.count = 0;
  rows.isWide = isCurved;
  for (let link = 0; link < breaks.linkCount; link++) {
    addRow(rows, link, -1, 1, 0, 0, -descent * breaks.run[link], climb * breaks.run[link]);
    if (isCurved) addCurveRows(rows, breaks, settings, link);
    if (link === 0) continue;
    const ground = nodes.ground[breaks.node[link]];
    if (isShaped) addHeightRow(fit, breaks.node[link], 0, ground, maxOffset, true, 0.1);
    else addRow(rows, link, 1, 0, 0, 0, ground - maxOffset, ground + maxOffset);
  }
  const misses = nodes.misses.values;
  for (let at = 0; at < 3 * nodes.misses.count; at += 3)
    addHeightRow(fit, i32(misses[at]), misses[at + 1], misses[at + 2], maxOffset, isShaped, 0.1);
  const passes = nodes.road.vias;
  const room = (isCurved ? 0.5 : 0.98) * VIA_HEIGHT_TOLERANCE;
  for (let via = 0; via < site.viaCount; via++)
    if (!isNaN(viaHeight(site, via)))
      addHeightRow(fit, passes.element[via], passes.along[via], viaHeight(site, via), room, isShaped, 0);
}
