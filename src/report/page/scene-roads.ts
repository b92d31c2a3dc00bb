/** Draws roads over a scene. */
import type { Point3 } from '../../shared/problem.js';
import type { Station } from '../../shared/road/drawing.js';
import type { Road } from './road.js';
import type { Block, Scene } from './scene.js';

export interface Stage {
  context: CanvasRenderingContext2D;
  scene: Scene;
  block: Block;
  /** Of the canvas to those of the page. */
  pixelRatio: number;
  /** Meters by which ground must be nearer than a point of the road to hide it. The road lies in its cuts. */
  clearance: number;
}

const FACETS_ACROSS = 260;

function color(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

function onBlock({ block: { window } }: Stage, [x, y]: number[]): boolean {
  return x >= window.west && x <= window.east && y >= window.south && y <= window.north;
}

function isHidden({ scene: { image, depths }, clearance }: Stage, [x, y, depth]: Point3): boolean {
  return depths[Math.round(y) * image.width + Math.round(x)] < depth - clearance;
}

export function drawWorks(stage: Stage, road: Road): void {
  const { context, scene, block } = stage;
  const colors = { cut: color('cut'), fill: color('fill'), roadbed: color('roadbed') };
  const facets = road
    .facets(block.window, (block.window.east - block.window.west) / FACETS_ACROSS)
    .filter(({ corners }) => corners.every((corner) => onBlock(stage, corner)))
    .map(({ kind, corners }) => ({ kind, corners: corners.map((corner) => scene.project(...corner)) }))
    .filter(({ corners }) => corners.some((corner) => !isHidden(stage, corner)));
  const depth = ({ corners }: { corners: Point3[] }): number => corners[0][2] + corners[2][2];
  // Slopes first: the near one of a cut lies under the ground, and must not cover the roadbed.
  facets.sort((a, b) => Number(a.kind === 'roadbed') - Number(b.kind === 'roadbed') || depth(b) - depth(a));
  context.lineWidth = 0.6;
  for (const { kind, corners } of facets) {
    context.beginPath();
    for (const [x, y] of corners) context.lineTo(x, y);
    context.closePath();
    context.fillStyle = context.strokeStyle = colors[kind];
    context.fill();
    context.stroke();
  }
}

/** Faint where a hill hides it. */
export function drawCenterline(stage: Stage, road: Road, colorName: 'ink' | 'other'): void {
  const { context, scene, pixelRatio } = stage;
  const [seen, hidden] = [new Path2D(), new Path2D()];
  road.outline.forEach((to, i) => {
    const from = road.outline[i - 1];
    if (!from || !onBlock(stage, [from.x, from.y]) || !onBlock(stage, [to.x, to.y])) return;
    const [a, b] = [from, to].map(({ x, y, road: z }) => scene.project(x, y, z));
    const path = isHidden(stage, a) ? hidden : seen;
    path.moveTo(a[0], a[1]);
    path.lineTo(b[0], b[1]);
  });
  context.strokeStyle = color(colorName);
  context.lineWidth = 1.8 * pixelRatio;
  context.stroke(seen);
  context.globalAlpha = 0.22;
  context.stroke(hidden);
  context.globalAlpha = 1;
}

export function drawPin(stage: Stage, { x, y, road }: Station, text: string, colorName: 'ink' | 'accent'): void {
  if (!onBlock(stage, [x, y])) return;
  const { context, scene, pixelRatio } = stage;
  const [across, down] = scene.project(x, y, road);
  const top = Math.max(16 * pixelRatio, down - (colorName === 'accent' ? 42 : 22) * pixelRatio);
  context.strokeStyle = context.fillStyle = color(colorName);
  context.lineWidth = 1.4 * pixelRatio;
  context.stroke(new Path2D(`M${across} ${down}V${top}`));
  context.font = `600 ${12 * pixelRatio}px ${getComputedStyle(document.body).fontFamily}`;
  context.textAlign = 'center';
  context.strokeStyle = '#fffd';
  context.lineWidth = 3 * pixelRatio;
  context.strokeText(text, across, top - 4 * pixelRatio);
  context.fillText(text, across, top - 4 * pixelRatio);
}
