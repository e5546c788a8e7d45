/** What a measured dataset has beyond a computed one, and the units in which laboratories write their axes. */
import type { Axis, Dataset } from './result.ts';
import { LITERAL_UNITS } from './units.ts';

interface SignalKind {
  readonly label: string;
  /** The usual units, the default first. */
  readonly units: readonly string[];
  /** Whether it counts light per interval of the spectral axis, so that a change of that axis needs a Jacobian. */
  readonly isDensity?: boolean;
}

const KINDS = {
  absorbance: { label: 'Absorbance', units: ['OD', 'mOD', 'a.u.'] },
  'molar-absorption': { label: 'Molar absorption', units: ['M⁻¹ cm⁻¹'] },
  transmittance: { label: 'Transmittance', units: ['%', ''] },
  reflectance: { label: 'Reflectance', units: ['%', ''] },
  emission: { label: 'Emission', units: ['a.u.', 'counts', 'counts/s'], isDensity: true },
  excitation: { label: 'Excitation spectrum', units: ['a.u.', 'counts', 'counts/s'] },
  intensity: { label: 'Intensity', units: ['a.u.', 'counts', 'counts/s'], isDensity: true },
  'absorbance-change': { label: 'ΔA', units: ['OD', 'mOD', 'µOD', 'a.u.'] },
  'transmittance-change': { label: 'ΔT/T', units: ['', '%'] },
  '2d': { label: '2D signal', units: ['a.u.', 'mOD'] },
  'line-shape': { label: 'Line shape', units: ['a.u.'] },
  phase: { label: 'Phase', units: ['rad'] },
  signal: { label: 'Signal', units: ['', 'a.u.'] },
} satisfies Record<string, SignalKind>;

export type SignalQuantity = keyof typeof KINDS;
export const SIGNAL_KINDS: Readonly<Record<SignalQuantity, SignalKind>> = KINDS;
export const SIGNAL_QUANTITIES = Object.keys(KINDS) as [SignalQuantity, ...SignalQuantity[]];

/** Its axes are in the file's order and units: they may descend, be uneven and repeat. NaN marks a missing value. */
export interface MeasuredDataset extends Dataset {
  readonly quantity: SignalQuantity;
  /** Factors on the residuals of a fit, laid out as `re`; 0 masks a point. Absent if all are 1. */
  readonly weights?: Float64Array;
  readonly isChirpCorrected?: boolean;
}

/** The weight of a point, which is 0 where it is masked or missing. */
export function weightAt({ re, im, weights }: MeasuredDataset, index: number): number {
  return Number.isFinite(re[index] + (im?.[index] ?? 0)) ? (weights?.[index] ?? 1) : 0;
}

/** For plots and files that know no weights: masked points become missing ones. */
export function withMasksAsGaps(dataset: MeasuredDataset): MeasuredDataset {
  const { weights, re, im } = dataset;
  if (!weights) return dataset;
  const blanked = (values: Float64Array) => values.map((value, index) => (weights[index] > 0 ? value : NaN));
  return { ...dataset, re: blanked(re), ...(im && { im: blanked(im) }) };
}

export interface AxisUnit {
  readonly dimension: 'wavelength' | 'energy' | 'time';
  /** In nm, cm⁻¹ or fs. */
  readonly size: number;
}

function literal(spelling: string): number {
  return LITERAL_UNITS.find(({ spellings }) => spellings.includes(spelling))!.size;
}

export const AXIS_UNITS: ReadonlyMap<string, AxisUnit> = new Map<string, AxisUnit>([
  ['nm', { dimension: 'wavelength', size: 1 }],
  ['µm', { dimension: 'wavelength', size: 1e3 }],
  ['Å', { dimension: 'wavelength', size: 0.1 }],
  ['cm⁻¹', { dimension: 'energy', size: 1 }],
  ['eV', { dimension: 'energy', size: literal('eV') }],
  ['meV', { dimension: 'energy', size: literal('meV') }],
  ['THz', { dimension: 'energy', size: literal('THz') }],
  ['GHz', { dimension: 'energy', size: literal('GHz') }],
  ['MHz', { dimension: 'energy', size: literal('MHz') }],
  ['fs', { dimension: 'time', size: 1 }],
  ['ps', { dimension: 'time', size: 1e3 }],
  ['ns', { dimension: 'time', size: 1e6 }],
  ['µs', { dimension: 'time', size: 1e9 }],
  ['ms', { dimension: 'time', size: 1e12 }],
  ['s', { dimension: 'time', size: 1e15 }],
  ['min', { dimension: 'time', size: 6e16 }],
]);

/** The names that measured axes usually have, with their labels. */
export const AXIS_LABELS: ReadonlyMap<string, string> = new Map([
  ['wavelength', 'Wavelength'],
  ['frequency', 'Frequency'],
  ['excitation', 'Excitation'],
  ['detection', 'Detection'],
  ['emission', 'Emission'],
  ['delay', 'Delay'],
  ['waitingTime', 'Waiting time'],
  ['t', 'Time'],
]);

export function isTimeAxis({ unit }: Pick<Axis, 'unit'>): boolean {
  return AXIS_UNITS.get(unit)?.dimension === 'time';
}

export function isSpectralAxis(axis: Pick<Axis, 'unit'>): boolean {
  return AXIS_UNITS.has(axis.unit) && !isTimeAxis(axis);
}

const NANOMETRES_PER_CENTIMETRE = 1e7;

/** Converts among times, or among vacuum wavelengths and energies (ν = 10⁷/λ). Other pairs of units give undefined. */
export function unitConverter(from: string, to: string): ((value: number) => number) | undefined {
  if (from === to) return (value) => value;
  const [source, target] = [AXIS_UNITS.get(from), AXIS_UNITS.get(to)];
  if (!source || !target) return undefined;
  if (source.dimension === target.dimension) return (value) => (value * source.size) / target.size;
  if (source.dimension === 'time' || target.dimension === 'time') return undefined;
  return (value) => NANOMETRES_PER_CENTIMETRE / (value * source.size * target.size);
}
