/** Steps that change the quantity or the unit. No point is resampled. */
import { extentText, refuse } from '../data/analysis/axes.ts';
import {
  isSpectralAxis,
  type MeasuredDataset,
  SIGNAL_KINDS,
  unitConverter,
  weightAt,
} from '../data/measurement.ts';
import type { Axis } from '../data/result.ts';
import type { StepOf } from './schema.ts';
import { detectionPosition, indexOnAxis, multiplied, type StepOutcome } from './traces.ts';

const WAVENUMBER = 'cm⁻¹';

/** A = −log₁₀ T with σ_A = σ_T/(T ln 10), where T = 1 + ΔT/T for a change. T ≤ 0 has no absorbance. */
export function toAbsorbance(dataset: MeasuredDataset): StepOutcome {
  const isChange = dataset.quantity === 'transmittance-change';
  if ((!isChange && dataset.quantity !== 'transmittance') || dataset.im)
    refuse(
      `This needs transmittance or ΔT/T, but the quantity is "${dataset.quantity}". Set it if that is wrong.`,
    );
  if (!['', '%'].includes(dataset.unit)) refuse(`The unit must be % or none, but is "${dataset.unit}".`);
  const scale = dataset.unit === '%' ? 0.01 : 1;
  const fractions = dataset.re.map((value) => Number(isChange) + scale * value);
  const opaque = fractions.filter((fraction) => fraction <= 0).length;
  const quantity = isChange ? 'absorbance-change' : 'absorbance';
  const standardError = dataset.standardError?.map(
    (error, k) => (scale * error) / Math.abs(fractions[k] * Math.LN10),
  );
  return {
    dataset: {
      ...dataset,
      quantity,
      label: SIGNAL_KINDS[quantity].label,
      unit: 'OD',
      re: fractions.map((fraction) => (fraction > 0 ? -Math.log10(fraction) : NaN)),
      ...(standardError && { standardError }),
    },
    notes: opaque > 0 ? [`${opaque} points with T ≤ 0 are now missing.`] : [],
  };
}

function inWavenumbers(axis: Axis): Axis {
  if (!isSpectralAxis(axis) || axis.unit === WAVENUMBER) return axis;
  const convert = unitConverter(axis.unit, WAVENUMBER)!;
  if (!Number.isFinite(convert(0)) && axis.values.some((value) => value <= 0))
    refuse(
      `${axis.label} runs from ${extentText(axis)}, but a wavelength is positive. Crop it, or check its unit.`,
    );
  const isPlain = axis.name === 'wavelength' || axis.name === 'frequency';
  return {
    ...axis,
    ...(isPlain && { name: 'frequency', label: 'Frequency' }),
    unit: WAVENUMBER,
    values: axis.values.map(convert),
  };
}

/**
 * Ratios such as absorbance keep their values. Light per interval of the detected axis x is multiplied by |dx/dν|,
 * which is x/ν for a wavelength (λ²/10⁷ in nm) and for an energy alike, so that areas stay the same.
 */
export function toWavenumbers(dataset: MeasuredDataset): StepOutcome {
  if (!dataset.axes.some(isSpectralAxis)) refuse('No axis is spectral. Give it a unit such as nm or eV.');
  const converted = { ...dataset, axes: dataset.axes.map(inWavenumbers) };
  if (dataset.axes.every((axis, position) => axis === converted.axes[position]))
    return { dataset, notes: ['The axes are in cm⁻¹ already.'] };
  const position = detectionPosition(dataset);
  const old = dataset.axes[position];
  if (!SIGNAL_KINDS[dataset.quantity].isDensity || position < 0 || old.unit === WAVENUMBER) {
    const doubt = 'The quantity is not known, so no Jacobian was applied. Set it if this is emitted light.';
    return {
      dataset: converted,
      notes: ['The values are unchanged.'],
      warnings: dataset.quantity === 'signal' ? [doubt] : [],
    };
  }
  const toOld = unitConverter(WAVENUMBER, old.unit)!;
  const isWavelength = !Number.isFinite(toOld(0));
  const jacobian = converted.axes[position].values.map((nu, k) =>
    isWavelength ? old.values[k] / nu : toOld(1),
  );
  const indexOf = indexOnAxis(dataset, position);
  const unit = dataset.unit.endsWith(`/ ${old.unit}`) ? dataset.unit.replace(/\S+$/, WAVENUMBER) : 'a.u.';
  const factor = old.unit === 'nm' ? 'λ²/10⁷' : isWavelength ? 'λ/ν' : `${old.unit} per cm⁻¹`;
  return {
    dataset: { ...multiplied(converted, (index) => jacobian[indexOf(index)]), unit },
    notes: [`Multiplied by the Jacobian ${factor}.`],
  };
}

/** Absorption goes as ν times the line shape, and the photons emitted per wavenumber as ν³ times it. */
export function toLineShape(measured: MeasuredDataset): StepOutcome {
  const powers: Partial<Record<string, number>> = { absorbance: 1, 'molar-absorption': 1, emission: 3 };
  const power =
    powers[measured.quantity] ?? refuse(`This needs absorption or emission, not "${measured.quantity}".`);
  const { dataset, notes = [] } = toWavenumbers(measured);
  const position = detectionPosition(dataset);
  if (position < 0 || dataset.axes[position].values.some((nu) => nu <= 0))
    refuse('This needs an axis of positive frequencies.');
  const [{ values }, indexOf] = [dataset.axes[position], indexOnAxis(dataset, position)];
  return {
    dataset: {
      ...multiplied(dataset, (index) => values[indexOf(index)] ** -power),
      quantity: 'line-shape',
      label: SIGNAL_KINDS['line-shape'].label,
      unit: 'a.u.',
    },
    notes: [
      ...notes.filter((note) => note.includes('Jacobian')),
      `Divided by ${power === 1 ? 'ν' : 'ν³'}, in cm⁻¹.`,
    ],
  };
}

export function scale(dataset: MeasuredDataset, { factor }: StepOf<'scale'>): StepOutcome {
  if (factor !== undefined) return { dataset: multiplied(dataset, () => factor) };
  const largest = dataset.re.reduce(
    (most, value, k) =>
      weightAt(dataset, k) > 0 ? Math.max(most, Math.hypot(value, dataset.im?.[k] ?? 0)) : most,
    0,
  );
  if (largest === 0) refuse('All unmasked values are zero, so there is nothing to normalise.');
  return {
    dataset: { ...multiplied(dataset, () => 1 / largest), unit: 'a.u.' },
    notes: [`Divided by ${Number(largest.toPrecision(6))}.`],
  };
}
