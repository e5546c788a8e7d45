/** What the reader of one format hands on: numbers, with whatever the file itself says about them. */
import { refuse } from '../../data/analysis/axes.ts';
import type { MeasuredDataset, SignalQuantity } from '../../data/measurement.ts';

export interface DraftAxis {
  readonly values: Float64Array;
  /** The file's words for it, such as "Wavelength (nm)". */
  readonly heading?: string;
  /** The array that it came from, in a file of named arrays. */
  readonly array?: string;
  readonly entries?: readonly string[];
  /** These three are given only where the format leaves no doubt. */
  readonly name?: string;
  readonly label?: string;
  readonly unit?: string;
}

export interface Draft {
  readonly name: string;
  readonly heading?: string;
  readonly axes: readonly DraftAxis[];
  readonly re: Float64Array;
  readonly im?: Float64Array;
  readonly standardError?: Float64Array;
  readonly weights?: Float64Array;
  /** These are given only where the format leaves no doubt. */
  readonly label?: string;
  readonly unit?: string;
  readonly quantity?: SignalQuantity;
  readonly isChirpCorrected?: boolean;
}

/** Something that the file does not state. */
export interface Guess {
  /** The option that overrides it: `layout`, `quantity`, `axes.0.unit`, … */
  readonly option: string;
  /** Absent if it concerns the whole file. */
  readonly dataset?: string;
  readonly value: string;
  readonly reason: string;
}

/** An array that could serve as an axis. */
export interface AxisArray {
  readonly name: string;
  readonly length: number;
}

export interface Contents {
  readonly format: string;
  readonly drafts: readonly Draft[];
  /** The draft most worth looking at, if not the first. */
  readonly main?: Draft;
  readonly notes?: string;
  readonly guesses?: readonly Guess[];
  readonly warnings?: readonly string[];
  readonly arrays?: readonly AxisArray[];
}

/** All that was read from a file. */
export interface Reading {
  /** The format that was recognised, in words. */
  readonly format: string;
  /** In the file's order and units. */
  readonly datasets: readonly MeasuredDataset[];
  /** Of all the file's datasets, even if only one was kept. */
  readonly names: readonly string[];
  /** The name of the dataset most worth looking at. */
  readonly main: string;
  readonly guesses: readonly Guess[];
  readonly warnings: readonly string[];
  /** The file's own header, footer and comments. */
  readonly notes: string;
  readonly arrays: readonly AxisArray[];
}

export const MAX_FILE_BYTES = 250e6;
export const MAX_UNPACKED_BYTES = 500e6;
const MAX_VALUES = 60e6;
export const MAX_DATASETS = 2000;

export { refuse };

export function refuseCutOff(evidence: string): never {
  return refuse(`The file is cut off or damaged: ${evidence}. Copy or export it again.`);
}

/** Call this before allocating what a file asks for. */
export function checkValueCount(count: number): void {
  if (!(count <= MAX_VALUES))
    refuse(`The file holds more than the limit of ${MAX_VALUES / 1e6} million values. Export a part of it.`);
}

export function checkFileSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES)
    refuse(`The file is larger than the limit of ${MAX_FILE_BYTES / 1e6} MB. Export a part of it.`);
}

/** A piece of the file, short enough for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
