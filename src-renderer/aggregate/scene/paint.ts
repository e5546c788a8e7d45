/** Draws sites, dipoles, couplings and an exciton on a canvas, from back to front. */
import type { Theme } from '@mui/material';
import { tickStep } from 'd3-array';
import { unitOf } from '../../../src-core/data/units.ts';
import { AXES, dot } from '../../../src-core/systems/aggregate/vectors.ts';
import { formatAmount } from '../../forms/readings.ts';
import type { Size } from '../../plots/hooks.ts';
import type { Bond } from '../excitons/analysis.ts';
import { SELECTED_COLOUR, signColour } from '../look.ts';
import { armLength, axesOf, type Camera, type Mark, type Point, type Scene } from './camera.ts';

/** Sites are numbered while their arrows are at least this long, in pixels, and they are no more than this many. */
const SHORTEST_NUMBERED_ARM = 9;
const MOST_NUMBERED = 20;

type Context = CanvasRenderingContext2D;

export interface Picture {
  readonly scene: Scene;
  readonly camera: Camera;
  readonly size: Size;
  readonly marks: readonly Mark[];
  readonly selection: ReadonlySet<number>;
  readonly bonds?: readonly Bond[];
  /** Of the chosen exciton. */
  readonly amplitudes?: Float64Array;
  /** Two corners of the rectangle that is being dragged to select. */
  readonly box?: readonly [Point, Point];
  readonly theme: Theme;
}

function line(context: Context, from: Point, to: Point): void {
  context.beginPath();
  context.moveTo(from.x, from.y);
  context.lineTo(to.x, to.y);
  context.stroke();
}

function disc(context: Context, { x, y }: Point, radius: number): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
}

/** Centred on the site, as the dipole is. */
function arrow(context: Context, { x, y, arm }: Mark, headLength: number): void {
  const length = Math.hypot(arm.x, arm.y);
  if (length < 1) return;
  const head = Math.min(headLength, length) / length;
  const neck = { x: x + arm.x * (1 - head), y: y + arm.y * (1 - head) };
  line(context, { x: x - arm.x, y: y - arm.y }, neck);
  const [wingX, wingY] = [-0.45 * head * arm.y, 0.45 * head * arm.x];
  context.beginPath();
  context.moveTo(x + arm.x, y + arm.y);
  context.lineTo(neck.x + wingX, neck.y + wingY);
  context.lineTo(neck.x - wingX, neck.y - wingY);
  context.fill();
}

function paintBonds(context: Context, { marks, bonds = [], theme }: Picture, arm: number): void {
  context.strokeStyle = theme.palette.text.secondary;
  for (const { first, second, share } of bonds) {
    if (!marks[first] || !marks[second]) continue;
    context.globalAlpha = 0.08 + 0.2 * share;
    context.lineWidth = Math.max(0.5, share * Math.min(3, arm / 5));
    line(context, marks[first], marks[second]);
  }
  context.globalAlpha = 1;
}

/** A disc's area is the site's weight in the exciton, and its colour the sign of the amplitude. */
function paintExciton(context: Context, marks: readonly Mark[], amplitudes: Float64Array, arm: number): void {
  const largest = amplitudes.reduce((most, amplitude) => Math.max(most, Math.abs(amplitude)), 0);
  for (const mark of marks) {
    const amplitude = amplitudes[mark.site] ?? 0;
    context.fillStyle = signColour(amplitude, 0.45);
    disc(context, mark, (Math.max(5, 1.1 * arm) * Math.abs(amplitude)) / largest);
  }
}

function paintNumber(context: Context, { site, x, y, arm }: Mark, distance: number): void {
  // Beside the arrow, on its upper side.
  const length = Math.hypot(arm.x, arm.y);
  const side = (arm.x >= 0 ? distance : -distance) / length;
  const [across, down] = length < 1 ? [0, -distance] : [side * arm.y, -side * arm.x];
  context.fillText(String(site + 1), x + across, y + down);
}

function paintSites(
  context: Context,
  { marks, selection, amplitudes, theme: { palette } }: Picture,
  arm: number,
): void {
  const ordered = [...marks].sort((a, b) => a.depth - b.depth);
  const [farthest, nearest] = [ordered[0].depth, ordered[ordered.length - 1].depth];
  const radius = Math.max(1.2, Math.min(5, arm / 4.5));
  const isNumbered = arm >= SHORTEST_NUMBERED_ARM && marks.length <= MOST_NUMBERED;
  context.lineWidth = Math.max(0.7, Math.min(2, arm / 9));
  for (const mark of ordered) {
    const isSelected = selection.has(mark.site);
    const usual = amplitudes ? palette.text.primary : palette.primary.main;
    context.globalAlpha = isSelected
      ? 1
      : 1 - (0.6 * (nearest - mark.depth)) / Math.max(nearest - farthest, 4 * arm);
    context.fillStyle = context.strokeStyle = isSelected ? SELECTED_COLOUR : usual;
    arrow(context, mark, Math.min(9, 0.5 * arm + 1));
    if (!mark.hasPosition) context.fillStyle = palette.background.paper;
    disc(context, mark, isSelected ? radius + 1.5 : radius);
    if (!mark.hasPosition) context.stroke();
  }
  context.globalAlpha = 1;
  context.fillStyle = palette.text.primary;
  for (const mark of marks) {
    if (isNumbered || (selection.has(mark.site) && selection.size <= 3))
      paintNumber(context, mark, radius + 8);
  }
}

function paintRulers(context: Context, { scene, camera, size, marks, theme }: Picture): void {
  const { right, up } = axesOf(camera);
  const corner = { x: 23, y: size.height - 23 };
  context.fillStyle = context.strokeStyle = theme.palette.text.secondary;
  context.lineWidth = 1;
  AXES.forEach((axis, index) => {
    const [across, down] = [dot(axis, right), -dot(axis, up)];
    if (Math.hypot(across, down) < 0.2) return;
    line(context, corner, { x: corner.x + 13 * across, y: corner.y + 13 * down });
    const reach = 13 + 6 / Math.hypot(across, down);
    context.fillText('xyz'[index], corner.x + reach * across, corner.y + reach * down);
  });
  const end = { x: size.width - 8, y: size.height - 7 };
  context.textAlign = 'right';
  if (!marks.some(({ hasPosition }) => hasPosition))
    return context.fillText('No positions given', end.x, end.y - 3);
  const length = tickStep(0, 36 / camera.scale, 1);
  line(context, { x: end.x - length * camera.scale, y: end.y }, end);
  context.fillText(formatAmount(length, unitOf('length', scene.model.units)), end.x, end.y - 7);
}

export function paintScene(canvas: HTMLCanvasElement, picture: Picture): void {
  const { scene, camera, size, marks, amplitudes, box, theme } = picture;
  const context = canvas.getContext('2d');
  if (!context || size.width === 0) return;
  // Setting the size also clears the canvas.
  canvas.width = Math.round(size.width * devicePixelRatio);
  canvas.height = Math.round(size.height * devicePixelRatio);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = `10px ${theme.typography.fontFamily}`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  const arm = armLength(scene.spacing, camera.scale);
  paintBonds(context, picture, arm);
  if (amplitudes) paintExciton(context, marks, amplitudes, arm);
  paintSites(context, picture, arm);
  paintRulers(context, picture);
  if (!box) return;
  context.strokeStyle = SELECTED_COLOUR;
  context.strokeRect(box[0].x, box[0].y, box[1].x - box[0].x, box[1].y - box[0].y);
}
