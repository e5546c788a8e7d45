/** Frequencies of light in other units. Analyses work in cm⁻¹; this comes last. */
import type { Axis, Dataset } from '../result.ts';
import { LITERAL_UNITS } from '../units.ts';
import { extentText, isOptical, refuse } from './axes.ts';

const SPECTRAL_UNITS = ['cm⁻¹', 'nm', 'eV', 'THz'] as const;
export type SpectralUnit = (typeof SPECTRAL_UNITS)[number];

/** Wavelength in nm times wavenumber in cm⁻¹, in vacuum. */
const RECIPROCAL = 1e7;
/** Ends the unit of a quantity per wavenumber, such as an emission rate. */
const PER_WAVENUMBER = '/ cm⁻¹';

const WAVENUMBERS_PER = new Map(LITERAL_UNITS.map(({ spellings, size }) => [spellings[0], size]));

export function fromWavenumber(wavenumber: number, unit: SpectralUnit): number {
  return unit === 'nm' ? RECIPROCAL / wavenumber : wavenumber / WAVENUMBERS_PER.get(unit)!;
}

export function toWavenumber(value: number, unit: SpectralUnit): number {
  return unit === 'nm' ? RECIPROCAL / value : value * WAVENUMBERS_PER.get(unit)!;
}

export function isConvertible(axes: readonly Axis[], position: number): boolean {
  return isOptical(axes, position) && axes[position].unit === 'cm⁻¹';
}

/** None in natural units or without a frequency axis; no wavelength where a frequency is not positive. */
export function spectralUnitsOf({ axes }: Dataset): SpectralUnit[] {
  const convertible = axes.filter((_axis, position) => isConvertible(axes, position));
  if (convertible.length === 0) return [];
  const isPositive = convertible.every(({ values }) => values.every((value) => value > 0));
  return SPECTRAL_UNITS.filter((unit) => isPositive || unit !== 'nm');
}

export function isDensity({ unit, axes }: Dataset): boolean {
  return unit.endsWith(PER_WAVENUMBER) && axes.length > 0 && isConvertible(axes, axes.length - 1);
}

function convertAxis(axis: Axis, unit: SpectralUnit): Axis {
  if (unit === 'nm' && axis.values.some((value) => value <= 0))
    refuse(`${axis.label} runs from ${extentText(axis)}, and only a positive frequency has a wavelength.`);
  const quantity = { 'cm⁻¹': 'Frequency', nm: 'Wavelength', eV: 'Energy', THz: 'Frequency' }[unit];
  const label = axis.label === 'Frequency' ? quantity : axis.label;
  return { ...axis, label, unit, values: axis.values.map((value) => fromWavenumber(value, unit)) };
}

/** For plots, among which some have no frequency axis. */
export function shownIn(dataset: Dataset, unit: SpectralUnit): Dataset {
  return spectralUnitsOf(dataset).length > 0 ? inSpectralUnit(dataset, unit) : dataset;
}

/**
 * Relabels the frequency axes; no point is resampled. A density per wavenumber is also multiplied by |dν/dx|, which
 * is ν²/10⁷ for nm, so that its area stays the same. Ratios such as absorbance and nonlinear signals keep their values.
 */
export function inSpectralUnit(dataset: Dataset, unit: SpectralUnit): Dataset {
  if (unit === 'cm⁻¹') return dataset;
  if (!SPECTRAL_UNITS.includes(unit)) refuse(`The unit must be one of ${SPECTRAL_UNITS.join(', ')}.`);
  if (spectralUnitsOf(dataset).length === 0)
    refuse(`"${dataset.name}" has no frequency axis in cm⁻¹ to convert.`);
  const axes = dataset.axes.map((axis, position) =>
    isConvertible(dataset.axes, position) ? convertAxis(axis, unit) : axis,
  );
  if (!isDensity(dataset)) return { ...dataset, axes };
  const jacobian = dataset.axes[axes.length - 1].values.map((wavenumber) =>
    unit === 'nm' ? wavenumber ** 2 / RECIPROCAL : toWavenumber(1, unit),
  );
  const scaled = (values: Float64Array) =>
    values.map((value, index) => value * jacobian[index % jacobian.length]);
  const { re, im, standardError } = dataset;
  return {
    ...dataset,
    axes,
    unit: dataset.unit.replace(PER_WAVENUMBER, `/ ${unit}`),
    re: scaled(re),
    im: im && scaled(im),
    standardError: standardError && scaled(standardError),
  };
}
