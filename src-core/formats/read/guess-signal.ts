/** Says what a dataset measures: from its heading, else from its axes, the file's notes and the file's name. */
import { strideOf } from '../../data/analysis/axes.ts';
import { isSpectralAxis, isTimeAxis, type SignalQuantity, unitConverter } from '../../data/measurement.ts';
import type { Axis } from '../../data/result.ts';
import { quantileOf } from '../../data/series.ts';

type Words = readonly (readonly [SignalQuantity, RegExp])[];

/** The first that matches holds, so the particular come before the general. */
const HEADING_WORDS: Words = [
  ['transmittance-change', /(\bd|[δΔ∆]|delta.?)t ?\/ ?t/i],
  ['absorbance-change', /(\bdm?|[δΔ∆] ?m?|delta.?)(a|abs\w*|od)\b|transient.abs|absor\w+.change/i],
  ['molar-absorption', /molar|extinction.co|epsilon|ε|M⁻¹ cm⁻¹/i],
  ['line-shape', /line.?shape/i],
  ['absorbance', /absor[bp](?!tive)|\babs\b|\bm?o\.?d\b|optical.dens|extin[ck]tion|^a$/i],
  ['transmittance', /transmi|% ?t\b|\bt ?%|^t( %)?$/i],
  ['reflectance', /reflect|% ?r\b|\br ?%/i],
  ['emission', /emissi|fluoresc|luminesc|\bpl\b|\bcps\b|^s1c?\b|ns⁻¹ \/ cm⁻¹/i],
  ['2d', /absorptive|rephasing/i],
  ['phase', /phase/i],
  ['intensity', /intens|counts|irradiance|scope|^int$/i],
];

const CONTEXT_WORDS: Words = [
  ['excitation', /excitation.(scan|spectrum)|scan mode\W+excitation/i],
  ['emission', /emissi|fluoresc|luminesc|\b(pl|em|fluo)\b/i],
  ['absorbance', /absor[bp]|\babs\b|\buv.?vis/i],
  ['transmittance', /transmi[st]/i],
  ['reflectance', /reflect[ai]/i],
  ['intensity', /laser|pulse|\bn?opa\b|sapphire|\.scope$/i],
];

function firstMatch(words: Words, text: string): SignalQuantity | undefined {
  const spaced = text.replaceAll('_', ' ').trim();
  return words.find(([, pattern]) => pattern.test(spaced))?.[0];
}

export interface SignalClues {
  /** The heading's words and unit. */
  readonly heading: string;
  readonly axes: readonly Axis[];
  readonly values: Float64Array;
  readonly notes: string;
  readonly fileName: string;
}

function fromAxes({ axes, values }: SignalClues): [SignalQuantity, string] | undefined {
  const names = axes.map(({ name }) => name);
  if (names.includes('excitation') && names.includes('emission'))
    return ['emission', 'It has an excitation and an emission axis.'];
  if (names.includes('excitation') && names.includes('detection')) return ['2d', 'It has two spectral axes.'];
  if (!axes.some(isTimeAxis) || !axes.some(isSpectralAxis)) return undefined;
  const [low, high] = [quantileOf(values, 0.02), quantileOf(values, 0.98)];
  return high > 100 && low > -0.02 * high
    ? ['emission', 'It is time-resolved, large and positive.']
    : [
        'absorbance-change',
        'It is time-resolved and small or signed. It could also be ΔT/T, of opposite sign.',
      ];
}

/** The quantity, with a reason if it is a guess. */
export function quantityOf(clues: SignalClues): [SignalQuantity, string?] {
  if (/\bmdeg\b|^CD\b/.test(clues.heading)) return ['signal'];
  const stated = firstMatch(HEADING_WORDS, clues.heading);
  const shaped = fromAxes(clues);
  if (stated === 'absorbance' && shaped && /^\W*m?od\b/i.test(clues.heading)) return shaped;
  if (stated && stated !== 'intensity') return [stated];
  if (shaped)
    return stated && shaped[0] === 'absorbance-change' ? ['emission', 'It is an intensity.'] : shaped;
  const sources = [
    [clues.notes, 'The file’s notes speak of it.'],
    [clues.fileName, 'The file’s name suggests it.'],
  ];
  for (const [text, reason] of sources) {
    const found = firstMatch(CONTEXT_WORDS, text);
    if (found && (!stated || found === 'emission' || found === 'excitation')) return [found, reason];
  }
  return stated ? [stated] : ['signal', 'The file does not say what was measured.'];
}

/** For a file that states no unit: the unit, with a reason if it is a guess. */
export function unitOf(quantity: SignalQuantity, values: Float64Array, isStated: boolean): [string, string?] {
  const size = Math.max(-quantileOf(values, 0.02), quantileOf(values, 0.98));
  const reason = `The file gives no unit; most values are below ${Number(size.toPrecision(2))}.`;
  switch (quantity) {
    case 'absorbance':
      return [isStated ? 'OD' : 'a.u.'];
    case 'molar-absorption':
      return ['M⁻¹ cm⁻¹'];
    case 'transmittance':
    case 'reflectance':
      return [size > 2 ? '%' : '', reason];
    case 'absorbance-change':
      return [size > 0.5 ? 'mOD' : 'OD', reason];
    case 'transmittance-change':
      return ['', reason];
    case 'intensity':
      return isStated || !(size > 100) ? ['a.u.'] : ['counts', reason];
    case 'signal':
    case 'phase':
      return [''];
    default:
      return ['a.u.'];
  }
}

/** Whether the strongest feature near the diagonal of a 2D spectrum, which is the bleach, is negative. */
export function isBleachNegative(axes: readonly Axis[], values: Float64Array): boolean {
  const [first, second] = axes.flatMap((axis, position) => (isSpectralAxis(axis) ? [position] : []));
  if (second === undefined) return false;
  const convert = unitConverter(axes[second].unit, axes[first].unit)!;
  const [rows, columns] = [axes[first].values, axes[second].values.map(convert)];
  const [rowStride, columnStride] = [strideOf(axes, first), strideOf(axes, second)];
  const reach = Math.abs(rows.at(-1)! - rows[0]) / Math.min(rows.length, columns.length);
  let sum = 0;
  values.forEach((value, index) => {
    const row = rows[Math.floor(index / rowStride) % rows.length];
    const column = columns[Math.floor(index / columnStride) % columns.length];
    if (Math.abs(row - column) <= reach && Number.isFinite(value)) sum += value ** 3;
  });
  return sum < 0;
}
