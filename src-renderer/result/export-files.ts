import type { Exportable } from '../../src-core/data/result.ts';
import { encodeCsv } from '../../src-core/formats/csv.ts';
import { encodeNpz } from '../../src-core/formats/npz.ts';
import { datasetsOf } from '../../src-core/formats/plot/adjust.ts';
import type { Figure } from '../../src-core/formats/plot/figure.ts';
import { printPixels, withPrintResolution } from '../../src-core/formats/png.ts';
import { drawSvg } from '../../src-core/formats/svg.ts';

/** One way to save a plot. */
export interface PlotFormat {
  readonly extension: string;
  /** Follows "Figure" or the plot's title. */
  readonly suffix: string;
  readonly mediaType: string;
  encode(
    figure: Figure,
    result: Exportable,
    widthMm: number,
  ): Iterable<string | Uint8Array> | Promise<Uint8Array[]>;
}

/** The SVG figure, drawn by the browser at print resolution. */
async function encodePng(figure: Figure, widthMm: number): Promise<Uint8Array[]> {
  const svg = drawSvg(figure, widthMm);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const heightMm = Number(/height="([\d.]+)mm"/.exec(svg)?.[1]);
  const canvas = new OffscreenCanvas(printPixels(widthMm), printPixels(heightMm));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return withPrintResolution(new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer()));
}

/** Scripts want short keys; the archive's metadata says what each one shows. */
function encodeArrays(figure: Figure, result: Exportable): Uint8Array[] {
  const stem = figure.kind === 'map' ? 'map' : 'line';
  const datasets = datasetsOf(figure).map((dataset, index) => ({ ...dataset, name: `${stem}${index + 1}` }));
  return encodeNpz({ ...result, datasets });
}

export const PICTURE_FORMATS: readonly PlotFormat[] = [
  {
    extension: '.svg',
    suffix: 'as SVG',
    mediaType: 'image/svg+xml',
    encode: (figure, _result, widthMm) => [drawSvg(figure, widthMm)],
  },
  {
    extension: '.png',
    suffix: 'as PNG',
    mediaType: 'image/png',
    encode: (figure, _result, widthMm) => encodePng(figure, widthMm),
  },
];

export const NUMBER_FORMATS: readonly PlotFormat[] = [
  {
    extension: '.csv',
    suffix: 'as CSV',
    mediaType: 'text/csv',
    encode: (figure, result) => encodeCsv({ ...result, datasets: datasetsOf(figure) }),
  },
  { extension: '.npz', suffix: 'as NPZ', mediaType: 'application/zip', encode: encodeArrays },
];
