import type { JSX } from 'preact';
import { useContext, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { clamp } from '../../shared/numbers.js';
import type { Extent } from '../contents.js';
import type { RoadChoice } from './choice.js';
import { plain } from './format.js';
import { Panel, Printing, useDarkScheme, useWidth } from './panel.js';
import { contourInterval } from './plan-terrain.js';
import { ZOOM_KEYS, ZoomButtons } from './plot.js';
import type { Road } from './road.js';
import { type Block, type Camera, drawScene } from './scene.js';
import { drawCenterline, drawCrossings, drawGround, drawPin, drawStructures, drawWorks } from './scene-roads.js';
import type { SiteReport } from './site-report.js';
import { StructureKeys } from './structure-keys.js';
import { METRIC } from './units.js';

const SAMPLES_ACROSS = 190;
/** Meters across the block at the closest zoom. */
const CLOSEST = 60;
const COMPASS = ['north', 'northeast', 'east', 'southeast', 'south', 'southwest', 'west', 'northwest'];
/** In pixels of a drag. */
const TURNS: Record<string, number[]> = {
  ArrowLeft: [-25, 0],
  ArrowRight: [25, 0],
  ArrowUp: [0, -15],
  ArrowDown: [0, 15],
};
const RADIANS_PER_PIXEL = 0.008;

/** The ground around all designs, or when zoomed a square around `center`. */
function blockOf({ extent, relief }: SiteReport, zoom: number, center: number[] | null): Block {
  const size = Math.max(extent.east - extent.west, extent.north - extent.south);
  const margin = center ? size / zoom / 2 : 0.12 * size;
  const core = center ? { west: center[0], east: center[0], south: center[1], north: center[1] } : extent;
  const window: Extent = {
    west: Math.max(relief.extent.west, core.west - margin),
    east: Math.min(relief.extent.east, core.east + margin),
    south: Math.max(relief.extent.south, core.south - margin),
    north: Math.min(relief.extent.north, core.north + margin),
  };
  const sides = [window.east - window.west, window.north - window.south];
  const [columns, rows] = sides.map((side) => Math.max(8, Math.round((SAMPLES_ACROSS * side) / Math.max(...sides))));
  const samples = relief.sample(window, columns, rows);
  return { window, samples, contourInterval: contourInterval(samples, METRIC.length) };
}

/** From the side of the road, and from the lower side, so that the slope it runs on faces the camera. */
function firstCamera(report: SiteReport, { ends: [start, end] }: Road): Camera {
  const { window, samples } = blockOf(report, 1, null);
  const { columns, rows, heights, low, high } = samples;
  const mountainous = high - low > 0.25 * Math.max(window.east - window.west, window.north - window.south);
  const across = Math.atan2(end[0] - start[0], end[1] - start[1]) + Math.PI / 2;
  const known = heights.filter((height) => !Number.isNaN(height));
  const mean = known.reduce((sum, height) => sum + height, 0) / known.length;
  const away = (i: number): number =>
    ((i % columns) - columns / 2) * Math.sin(across) + (rows / 2 - i / columns) * Math.cos(across);
  const rise = heights.reduce((sum, height, i) => sum + ((height - mean) * away(i) || 0), 0);
  return { bearing: across + (rise < 0 ? Math.PI : 0) + 0.35, tilt: 0.6, exaggeration: mountainous ? 1 : 1.5 };
}

export function SceneView({ report, road, other, here, units }: RoadChoice): JSX.Element {
  const [box, width] = useWidth();
  const printing = useContext(Printing);
  const isDark = useDarkScheme();
  const height = printing ? 330 : Math.round(Math.min(390, width * 0.75));
  const pixelRatio = printing ? 2 : Math.min(2, Math.max(1.5, devicePixelRatio));
  const canvas = useRef<HTMLCanvasElement>(null);
  const pointer = useRef([0, 0]);
  const [camera, setCamera] = useState(() => firstCamera(report, road));
  const [zoom, setZoom] = useState(1);

  const center = zoom > 1 ? [here.x, here.y] : null;
  const block = useMemo(() => blockOf(report, zoom, center), [report, zoom, center?.[0], center?.[1]]);
  const [across, down] = [width, height].map((pixels) => Math.round(pixels * pixelRatio));
  const scene = useMemo(() => drawScene(block, camera, across, down), [block, camera, across, down]);
  const side = Math.max(block.window.east - block.window.west, block.window.north - block.window.south);
  useLayoutEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context || !(block.samples.high >= block.samples.low)) return;
    const clearance = side / 100 + (1.5 * road.figures.deepestCut * camera.exaggeration) / Math.sin(camera.tilt);
    const stage = { context, scene, block, pixelRatio, clearance };
    drawGround(stage);
    context.lineCap = context.lineJoin = 'round';
    if (other) drawCenterline(stage, other, 'other');
    drawWorks(stage, road);
    drawCenterline(stage, road, 'ink');
    drawStructures(stage, road);
    drawCrossings(stage, report.problem.crossings ?? [], road);
    drawPin(stage, road.outline[0], 'Start', 'ink');
    drawPin(stage, road.outline[road.outline.length - 1], 'End', 'ink');
    if (here.station > 0 && here.station < road.planLength) drawPin(stage, here, units.station(here.station), 'accent');
  }, [scene, road, other, here, units, isDark, printing]);

  const turn = ([right, lower]: number[]): void =>
    setCamera((old) => ({
      ...old,
      bearing: old.bearing + right * RADIANS_PER_PIXEL,
      tilt: clamp(old.tilt + lower * RADIANS_PER_PIXEL, 0.15, Math.PI / 2),
    }));
  const zoomBy = (by: number): void => setZoom(by > 1 && side / by < CLOSEST ? zoom : Math.max(1, zoom * by));
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in TURNS) turn(TURNS[event.key]);
    else if (event.key in ZOOM_KEYS) zoomBy(ZOOM_KEYS[event.key]);
    else return;
    event.preventDefault();
  };
  const onPointer = ({ type, pointerId, clientX, clientY }: PointerEvent): void => {
    if (type === 'pointerdown') canvas.current?.setPointerCapture(pointerId);
    else if (canvas.current?.hasPointerCapture(pointerId))
      turn([clientX - pointer.current[0], clientY - pointer.current[1]]);
    pointer.current = [clientX, clientY];
  };

  const facing = COMPASS[Math.round((camera.bearing * 4) / Math.PI) & 7];
  const { west, east, south, north } = block.window;
  return (
    <Panel
      id="scene"
      title="3D view"
      caption={`Looking ${facing} over ${units.length.figure(east - west)} × ${units.length.amount(north - south, 0)}, heights ×${plain(camera.exaggeration)}.`}
    >
      <ZoomButtons label="3D view" onZoom={zoomBy} />
      <div ref={box} class="plot scene">
        <canvas
          ref={canvas}
          width={across}
          height={down}
          aria-label="3D view"
          tabIndex={0}
          onKeyDown={onKeyDown}
          onPointerDown={onPointer}
          onPointerMove={onPointer}
        />
      </div>
      <ul class="legend">
        <StructureKeys road={road} />
      </ul>
      <div class="inputs">
        <p class="hint">Drag or use the arrow keys to turn. + closes in on the section.</p>
        <label>
          Heights ×{' '}
          <select
            value={camera.exaggeration}
            onChange={({ currentTarget }) => setCamera({ ...camera, exaggeration: Number(currentTarget.value) })}
          >
            {[1, 1.5, 2, 3, 5].map((factor) => (
              <option key={factor} value={factor}>
                {factor}
              </option>
            ))}
          </select>
        </label>
      </div>
    </Panel>
  );
}
