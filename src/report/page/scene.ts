/** A block of terrain seen from any side. Drawn without WebGL, so it shows in every browser and on paper. */
import type { Point3 } from '../../shared/problem.js';
import type { Extent } from '../contents.js';
import { paintGround, type ReliefSamples } from './relief.js';

export interface Camera {
  /** Radians clockwise from north that the camera looks toward. */
  bearing: number;
  /** Radians above the horizon. */
  tilt: number;
  exaggeration: number;
}

export interface Block {
  window: Extent;
  samples: ReliefSamples;
  contourInterval: number;
}

/** To pixels across and down, and meters away from the camera. */
export type Projection = (x: number, y: number, z: number) => Point3;

export interface Scene {
  image: ImageData;
  depths: Float32Array;
  project: Projection;
}

const SIDE_COLOR = [176, 162, 140];

function baseOf({ window, samples }: Block): number {
  return samples.low - 0.025 * (window.east - window.west);
}

/** A parallel projection that fits the block into the picture. */
function projectionOf(
  block: Block,
  { bearing, tilt, exaggeration }: Camera,
  width: number,
  height: number,
): Projection {
  const { window, samples } = block;
  const [sin, cos, rise, level] = [Math.sin(bearing), Math.cos(bearing), Math.sin(tilt), Math.cos(tilt)];
  const turn: Projection = (x, y, z) => {
    const away = (x - window.west) * sin + (y - window.south) * cos;
    const up = (z - samples.low) * exaggeration;
    return [(x - window.west) * cos - (y - window.south) * sin, -away * rise - up * level, away * level - up * rise];
  };
  const bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < samples.heights.length; i += 7) {
    if (Number.isNaN(samples.heights[i])) continue;
    for (const z of [samples.heights[i], baseOf(block)]) {
      const point = turn(...sampleAt(block, i), z);
      for (const axis of [0, 1]) {
        bounds[axis] = Math.min(bounds[axis], point[axis]);
        bounds[axis + 2] = Math.max(bounds[axis + 2], point[axis]);
      }
    }
  }
  const scale = 0.96 * Math.min(width / (bounds[2] - bounds[0]), height / (bounds[3] - bounds[1]));
  return (x, y, z) => {
    const [across, down, away] = turn(x, y, z);
    return [
      width / 2 + (across - (bounds[0] + bounds[2]) / 2) * scale,
      height / 2 + (down - (bounds[1] + bounds[3]) / 2) * scale,
      away,
    ];
  };
}

function sampleAt({ window, samples: { columns, rows } }: Block, i: number): [x: number, y: number] {
  return [
    window.west + ((i % columns) * (window.east - window.west)) / (columns - 1),
    window.north - (Math.floor(i / columns) * (window.north - window.south)) / (rows - 1),
  ];
}

/** Calls `paint` for each pixel where the triangle is nearest so far, with the shares of its second and third corners. */
function fillTriangle(
  { image, depths }: Scene,
  a: Point3,
  b: Point3,
  c: Point3,
  paint: (pixel: number, ofB: number, ofC: number) => void,
): void {
  const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  if (!(Math.abs(area) > 1e-9)) return;
  const left = Math.max(0, Math.ceil(Math.min(a[0], b[0], c[0])));
  const right = Math.min(image.width - 1, Math.max(a[0], b[0], c[0]));
  const bottom = Math.min(image.height - 1, Math.max(a[1], b[1], c[1]));
  for (let y = Math.max(0, Math.ceil(Math.min(a[1], b[1], c[1]))); y <= bottom; y++)
    for (let x = left; x <= right; x++) {
      const ofB = ((x - a[0]) * (c[1] - a[1]) - (y - a[1]) * (c[0] - a[0])) / area;
      const ofC = ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) / area;
      if (ofB < -1e-6 || ofC < -1e-6 || ofB + ofC > 1 + 1e-6) continue;
      const pixel = y * image.width + x;
      const depth = a[2] + ofB * (b[2] - a[2]) + ofC * (c[2] - a[2]);
      if (depth >= depths[pixel]) continue;
      depths[pixel] = depth;
      paint(pixel, ofB, ofC);
    }
}

function drawSides(scene: Scene, block: Block, corners: Point3[]): void {
  const { columns, rows } = block.samples;
  const sides = [
    { first: 0, step: 1, count: columns, shade: 1 },
    { first: (rows - 1) * columns, step: 1, count: columns, shade: 0.88 },
    { first: 0, step: columns, count: rows, shade: 1.06 },
    { first: columns - 1, step: columns, count: rows, shade: 0.76 },
  ];
  for (const { first, step, count, shade } of sides) {
    const color = [...SIDE_COLOR.map((channel) => channel * shade), 255];
    const paint = (pixel: number): void => scene.image.data.set(color, 4 * pixel);
    const foot = (i: number): Point3 => scene.project(...sampleAt(block, i), baseOf(block));
    for (let i = first; i < first + (count - 1) * step; i += step) {
      if (Number.isNaN(corners[i][1] + corners[i + step][1])) continue;
      fillTriangle(scene, corners[i], corners[i + step], foot(i), paint);
      fillTriangle(scene, foot(i + step), corners[i + step], foot(i), paint);
    }
  }
}

export function drawScene(block: Block, camera: Camera, width: number, height: number): Scene {
  const { samples, contourInterval } = block;
  const { columns, heights, light } = samples;
  const project = projectionOf(block, camera, width, height);
  const scene = {
    image: new ImageData(width, height),
    depths: new Float32Array(width * height).fill(Infinity),
    project,
  };
  const corners = Array.from(heights, (z, i) => project(...sampleAt(block, i), z));
  const levels = new Float32Array(width * height).fill(Number.NaN);
  const lights = new Float32Array(width * height);
  const drawGround = (a: number, b: number, c: number): void =>
    fillTriangle(scene, corners[a], corners[b], corners[c], (pixel, ofB, ofC) => {
      levels[pixel] = heights[a] + ofB * (heights[b] - heights[a]) + ofC * (heights[c] - heights[a]);
      lights[pixel] = light[a] + ofB * (light[b] - light[a]) + ofC * (light[c] - light[a]);
    });
  drawSides(scene, block, corners);
  for (let i = 0; i < heights.length - columns; i++) {
    if (i % columns === columns - 1) continue;
    drawGround(i, i + 1, i + columns);
    drawGround(i + columns + 1, i + 1, i + columns);
  }
  for (let pixel = 0; pixel < levels.length; pixel++) {
    const level = levels[pixel];
    if (Number.isNaN(level)) continue;
    // A contour darkens the pixels within one pixel of it.
    const slope = Math.abs(levels[pixel + 1] - level) + Math.abs(levels[pixel + width] - level);
    const distance = Math.abs(level - Math.round(level / contourInterval) * contourInterval) / slope;
    paintGround(
      scene.image.data,
      pixel,
      samples,
      level,
      1.4 * lights[pixel] - 0.45 - (distance < 1 ? 0.25 * (1 - distance) : 0),
    );
  }
  return scene;
}
