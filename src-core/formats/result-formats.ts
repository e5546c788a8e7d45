import type { Exportable } from '../data/result.ts';
import { encodeCsv } from './csv.ts';
import { encodeJson } from './json.ts';
import { encodeNpz } from './npz.ts';
import { defaultView, type Figure, figureOf } from './plot/figure.ts';
import { drawSvg } from './svg.ts';

export interface ResultFormat {
  readonly extension: string;
  readonly label: string;
  readonly mediaType: string;
  /** The file, in pieces. A picture shows `figure`, or else the first dataset as the window first shows it. */
  encode(result: Exportable, figure?: Figure): Iterable<string | Uint8Array>;
}

function encodeSvg({ datasets: [first] }: Exportable, figure?: Figure): string[] {
  return [drawSvg(figure ?? figureOf(first, defaultView(first)))];
}

/** What `--out` and the window's Export menu offer. */
export const RESULT_FORMATS: readonly ResultFormat[] = [
  { extension: '.json', label: 'Result as JSON', mediaType: 'application/json', encode: encodeJson },
  { extension: '.csv', label: 'Table as CSV', mediaType: 'text/csv', encode: encodeCsv },
  { extension: '.npz', label: 'NumPy arrays as NPZ', mediaType: 'application/zip', encode: encodeNpz },
  { extension: '.svg', label: 'Figure as SVG', mediaType: 'image/svg+xml', encode: encodeSvg },
];
