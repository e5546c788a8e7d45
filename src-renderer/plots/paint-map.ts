import type { MapFigure } from '../../src-core/formats/plot/figure.ts';
import { overlayOf } from '../../src-core/formats/plot/overlay.ts';
import { COMPARED_COLOURS, MAP_PALETTES } from '../../src-core/formats/plot/palette.ts';
import { rasterize } from '../../src-core/formats/plot/raster.ts';
import type { Size } from './hooks.ts';

export interface MapLook {
  readonly mode: 'light' | 'dark';
  readonly ink: string;
  readonly hasContours: boolean;
}

/** Kept from one painting to the next, since getting megabytes of fresh memory costs as much as filling them. */
let image: ImageData | undefined;

function strokeContours(context: CanvasRenderingContext2D, solid: string, dashed: string): void {
  context.setLineDash([]);
  context.stroke(new Path2D(solid));
  context.setLineDash([3, 2]);
  context.stroke(new Path2D(dashed));
}

/** Paints the image, then the contours (dashed where negative) and the diagonal, at the screen's resolution. */
export function paintMap(canvas: HTMLCanvasElement, figure: MapFigure, size: Size, look: MapLook): void {
  const width = Math.round(size.width * devicePixelRatio);
  const height = Math.round(size.height * devicePixelRatio);
  const context = canvas.getContext('2d');
  if (!context || width < 1 || height < 1) return;
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  if (image?.width !== width || image.height !== height) image = new ImageData(width, height);
  rasterize(figure, width, height, MAP_PALETTES[look.mode], image.data);
  context.putImageData(image, 0, 0);

  const overlay = overlayOf(figure, size.width, size.height, look.hasContours);
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  Object.assign(context, { strokeStyle: look.ink, globalAlpha: 0.42, lineWidth: 0.75 });
  strokeContours(context, overlay.positive + overlay.diagonal, overlay.negative);
  Object.assign(context, { strokeStyle: COMPARED_COLOURS[look.mode], globalAlpha: 1, lineWidth: 1 });
  strokeContours(context, overlay.comparedPositive, overlay.comparedNegative);
}
