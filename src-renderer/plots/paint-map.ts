import type { MapFigure } from '../../src-core/formats/plot/figure.ts';
import { overlayOf } from '../../src-core/formats/plot/overlay.ts';
import type { Palette } from '../../src-core/formats/plot/palette.ts';
import { rasterize } from '../../src-core/formats/plot/raster.ts';
import type { Size } from './hooks.ts';

export interface MapLook {
  readonly palette: Palette;
  readonly ink: string;
  readonly hasContours: boolean;
}

/** Paints the image, then the contours (dashed where negative) and the diagonal, at the screen's resolution. */
export function paintMap(canvas: HTMLCanvasElement, figure: MapFigure, size: Size, look: MapLook): void {
  const width = Math.round(size.width * devicePixelRatio);
  const height = Math.round(size.height * devicePixelRatio);
  const context = canvas.getContext('2d');
  if (!context || width < 1 || height < 1) return;
  // Setting the size also resets the context.
  canvas.width = width;
  canvas.height = height;
  context.putImageData(new ImageData(rasterize(figure, width, height, look.palette), width), 0, 0);

  const { positive, negative, diagonal } = overlayOf(figure, size.width, size.height, look.hasContours);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.strokeStyle = look.ink;
  context.globalAlpha = 0.42;
  context.lineWidth = 0.75;
  context.stroke(new Path2D(positive + diagonal));
  context.setLineDash([3, 2]);
  context.stroke(new Path2D(negative));
}
