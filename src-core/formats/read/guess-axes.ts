/** Gives each axis a unit and a name: the user's, else the file's, else a guess from its range. */
import { AXIS_LABELS, AXIS_UNITS, isSpectralAxis, isTimeAxis } from '../../data/measurement.ts';
import type { Axis } from '../../data/result.ts';
import { boundsOf } from '../../data/series.ts';
import type { DraftAxis, Guess } from './contents.ts';
import {
  ENERGY_WORDS,
  knownUnit,
  parseHeading,
  tidyUnit,
  TIME_WORDS,
  WAVELENGTH_WORDS,
  WAVENUMBER_WORDS,
} from './headings.ts';
import type { ReadOptions } from './options.ts';

const ROLES: readonly (readonly [string, RegExp])[] = [
  ['excitation', /excit|pump|^exc?\b|^(w|ω|omega|nu|f)_?(1|tau)$/i],
  ['detection', /detect|probe|^(w|ω|omega|nu|f)_?(3|t)$/i],
  ['emission', /emiss|^em\b/i],
];
const TELLS_NOTHING = /^([xyzw]_?\d*|[xy].?(axis|data|values?)|col(umn)? ?\d+|)$/i;
/** The names of our own results' time axes, which survive a round trip through a table. */
const RESULT_TIME_NAMES = /^(t|delay\d*|waitingTime\d*)$/;

interface Clues {
  readonly axis: DraftAxis;
  readonly words: string;
  readonly statedUnit: string | undefined;
  readonly low: number;
  readonly high: number;
}

function cluesOf(axis: DraftAxis): Clues {
  const { label, unit } = parseHeading(axis.heading);
  const [low, high] = boundsOf(axis.values);
  return { axis, words: knownUnit(label) ? '' : label, statedUnit: axis.unit ?? unit, low, high };
}

function isSpectralWord(words: string): boolean {
  const patterns = [WAVELENGTH_WORDS, WAVENUMBER_WORDS, ENERGY_WORDS, ...ROLES.map(([, pattern]) => pattern)];
  return patterns.some((pattern) => pattern.test(words)) || /^(e|nu|ν|w\d)$/i.test(words);
}

function spectralUnit({ words, high }: Clues, isInfraredMap: boolean): string {
  if (WAVENUMBER_WORDS.test(words)) return 'cm⁻¹';
  if (WAVELENGTH_WORDS.test(words)) return high < 30 ? 'µm' : 'nm';
  if (high <= 15) return 'eV';
  return high > 3400 || isInfraredMap || ENERGY_WORDS.test(words) ? 'cm⁻¹' : 'nm';
}

/** Spectra span at most a decade and stay clear of zero; delays start near or before it. */
function looksSpectral({ low, high }: Clues): boolean {
  return (low >= 0.3 && high <= Math.min(15, 8 * low)) || (low >= 100 && high <= Math.min(2e5, 25 * low));
}

function guessUnit(clues: Clues, all: readonly Clues[]): string {
  const { axis, words, low, high } = clues;
  const maps = all.filter((other) => !TIME_WORDS.test(other.words) && looksSpectral(other));
  // Two-dimensional spectra count their waiting times in fs, and transient spectra their delays in ps.
  const timeUnit = maps.length > 1 ? 'fs' : 'ps';
  if (axis.entries) return '';
  if (TIME_WORDS.test(words)) return timeUnit;
  const isInfraredMap = maps.length > 1 && maps.every((other) => other.low > 1000);
  if (isSpectralWord(words)) return spectralUnit(clues, isInfraredMap);
  const isCounter = low >= 0 && low <= 1 && high - low === axis.values.length - 1;
  if (!TELLS_NOTHING.test(words) || isCounter) return '';
  if (looksSpectral(clues) && (high > 15 || !maps.some((other) => other.low >= 100)))
    return spectralUnit(clues, isInfraredMap);
  return low <= 0 || (all.length > 1 && (high > 8 * low || axis.values.length > 8)) ? timeUnit : '';
}

/** Of two spectral axes, the one that the other's name or its own range leaves. */
function pairedRole(own: Clues, other: Clues, unit: string, isFirst: boolean): string {
  const otherRole = ROLES.find(([, pattern]) => pattern.test(other.words))?.[0];
  if (otherRole) return otherRole === 'excitation' ? 'detection' : 'excitation';
  const shift = (own.low + own.high - other.low - other.high) / (own.low + own.high);
  // Emission lies well to the red of its excitation; the axes of a 2D spectrum cover the same range.
  if (unit === 'nm' && Math.abs(shift) > 0.03) return shift > 0 ? 'emission' : 'excitation';
  return isFirst ? 'excitation' : 'detection';
}

function nameOf(position: number, all: readonly Clues[], units: readonly string[]): [string, string?] {
  const [{ words }, unit] = [all[position], units[position]];
  const spectral = all.filter(
    (other, index) =>
      isSpectralAxis({ unit: units[index] }) &&
      (other.low > 0 || other.words !== 'Wavelength') &&
      (isSpectralWord(other.words) || TELLS_NOTHING.test(other.words)),
  );
  if (isTimeAxis({ unit })) {
    if (RESULT_TIME_NAMES.test(words) && (words !== 't' || spectral.length === 0)) return [words];
    return [spectral.length > 1 ? 'waitingTime' : 'delay'];
  }
  if (!spectral.includes(all[position])) return [words || (all.length > 1 ? `axis ${position + 1}` : 'x')];
  const role = ROLES.find(([, pattern]) => pattern.test(words))?.[0];
  if (role) return [role];
  if (spectral.length !== 2)
    return [AXIS_UNITS.get(unit)?.dimension === 'energy' ? 'frequency' : 'wavelength'];
  const other = spectral.find((clues) => clues !== all[position])!;
  const paired = pairedRole(all[position], other, unit, spectral[0] === all[position]);
  return [paired, 'The file does not say which axis is the excitation.'];
}

export function interpretAxes(
  drafts: readonly DraftAxis[],
  chosen: ReadOptions['axes'] = [],
): { axes: Axis[]; guesses: Guess[] } {
  const all = drafts.map(cluesOf);
  const guesses: Guess[] = [];
  const units = all.map((clues, position) => {
    const given = chosen[position]?.unit;
    const stated = given === undefined ? clues.statedUnit : tidyUnit(given);
    if (stated !== undefined) return stated;
    const value = guessUnit(clues, all);
    const range = [clues.low, clues.high].map((end) => Number(end.toPrecision(4))).join(' to ');
    const reason = `The file gives no unit; the axis runs from ${range}.`;
    if (!clues.axis.entries) guesses.push({ option: `axes.${position}.unit`, value, reason });
    return value;
  });
  const taken = new Set<string>();
  const axes = drafts.map(({ values, entries, ...draft }, position): Axis => {
    const given = chosen[position]?.name ?? draft.name;
    const [wanted, reason] = given === undefined ? nameOf(position, all, units) : [given];
    if (reason) guesses.push({ option: `axes.${position}.name`, value: wanted, reason });
    const name = taken.has(wanted) ? `${wanted}${position + 1}` : wanted;
    taken.add(name);
    const label = (name === draft.name ? draft.label : undefined) ?? labelOf(name, units[position]);
    return { name, label, unit: units[position], values, ...(entries && { entries }) };
  });
  return { axes, guesses };
}

function labelOf(name: string, unit: string): string {
  if (name === 'frequency' && unit.endsWith('eV')) return 'Photon energy';
  return AXIS_LABELS.get(name) ?? name;
}
