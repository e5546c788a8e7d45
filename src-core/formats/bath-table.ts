/** A spectral density from any file that the reader of measurements knows. */
import { InputError } from '../data/input-error.ts';
import { unitConverter } from '../data/measurement.ts';
import type { Reading } from './read/contents.ts';
import { readMeasurement } from './read/read.ts';

const MOST_POINTS = 20_000;
const ENERGY_UNITS = ['cm⁻¹', 'eV', 'meV', 'THz', 'GHz'];

export interface BathTable {
  /** An entry for a system's `baths`, in cm⁻¹. */
  readonly bath: { readonly kind: 'tabulated'; readonly frequencies: number[]; readonly values: number[] };
  /** What was assumed, and what was changed. */
  readonly notes: readonly string[];
}

function curveIn({ datasets, main, guesses }: Reading) {
  const curves = datasets.filter(({ axes, im }) => axes.length === 1 && !im);
  const curve = curves.find(({ name }) => name === main) ?? curves.at(0);
  if (!curve) throw new InputError([], 'This file holds no curve. Give two columns: the frequency, and J.');
  // The reader's guess from the range of an axis is meant for optical spectra.
  const isGuessed = guesses.some(
    ({ option, dataset = curve.name }) => option === 'axes.0.unit' && dataset === curve.name,
  );
  const unit = isGuessed ? '' : curve.axes[0].unit;
  if (unit && !ENERGY_UNITS.includes(unit))
    throw new InputError(
      [],
      `The first column is in ${unit}. Give frequencies in ${ENERGY_UNITS.join(', ')}.`,
    );
  return { curve, unit, isOneOfMany: curves.length > 1 };
}

function toWavenumbers(unit: string): (value: number) => number {
  const convert = ENERGY_UNITS.includes(unit) && unit !== 'cm⁻¹' ? unitConverter(unit, 'cm⁻¹') : undefined;
  return (value) => (convert ? Number(convert(value).toPrecision(8)) : value);
}

/** Rejects with an InputError if the file cannot be read as a curve over frequency. */
export async function bathFromFile(bytes: Uint8Array, name = ''): Promise<BathTable> {
  const { curve, unit, isOneOfMany } = curveIn(await readMeasurement(bytes, name));
  const [frequencyOf, valueOf] = [unit, curve.unit].map(toWavenumbers);
  const rows = Array.from(curve.axes[0].values, (frequency, at) => [
    frequencyOf(frequency),
    valueOf(curve.re[at]),
  ]);
  const points = rows
    .filter(([frequency, value]) => frequency >= 0 && Number.isFinite(value))
    .sort((a, b) => a[0] - b[0]);
  if (points.length < 2 || points.length > MOST_POINTS)
    throw new InputError(
      [],
      `The table has ${points.length} usable rows, and needs from 2 to ${MOST_POINTS}.`,
    );
  const repeat = points.find(([frequency], at) => frequency === points[at - 1]?.[0]);
  if (repeat) throw new InputError([], `The frequency ${repeat[0]} comes twice. Give each once.`);
  const negatives = points.filter(([, value]) => value < 0).length;
  const isConverted = unit !== '' && unit !== 'cm⁻¹';
  const notes = [
    isOneOfMany && `Of several curves, "${curve.name}" was taken.`,
    !unit && 'The file names no unit, so its frequencies were taken as cm⁻¹.',
    isConverted && `The frequencies were converted from ${unit}.`,
    isConverted &&
      !ENERGY_UNITS.includes(curve.unit) &&
      'The values were not converted: give a reorganization energy to scale them.',
    points.length < rows.length &&
      `Rows left out for a negative frequency or no value: ${rows.length - points.length}.`,
    negatives > 0 && `Negative values set to zero: ${negatives}.`,
  ];
  return {
    bath: {
      kind: 'tabulated',
      frequencies: points.map(([frequency]) => frequency),
      values: points.map(([, value]) => Math.max(0, value)),
    },
    notes: notes.filter((note) => typeof note === 'string'),
  };
}
