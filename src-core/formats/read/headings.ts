/** Reads the words above a column: "Wavelength (nm)", "E / eV", "delay_ps", "NANOMETERS", "%T". */
import { AXIS_UNITS } from '../../data/measurement.ts';

const UNIT_SPELLINGS: readonly (readonly [string, RegExp])[] = [
  ['nm', /^(nm|nanomet(er|re)s?)$/],
  ['µm', /^([uµμ]m|microns?|micromet(er|re)s?)$/],
  ['Å', /^(å|angstroms?)$/],
  ['cm⁻¹', /^(1?\/cm|cm\^?[({]?-1[)}]?|cm⁻¹|wn|invcm)$/],
  ['eV', /^ev$/],
  ['meV', /^mev$/],
  ['THz', /^thz$/],
  ['GHz', /^ghz$/],
  ['MHz', /^mhz$/],
  ['fs', /^(fs|fsec|femtoseconds?)$/],
  ['ps', /^(ps|psec|picoseconds?)$/],
  ['ns', /^(ns|nsec|nanoseconds?)$/],
  ['µs', /^([uµμ]s|[uµμ]sec|microseconds?)$/],
  ['ms', /^(ms|msec|milliseconds?)$/],
  ['s', /^(s|secs?|seconds?)$/],
  ['min', /^(min|minutes?)$/],
  ['OD', /^o\.?d$/],
  ['mOD', /^[dδ∆]?mo\.?d$/],
  ['µOD', /^[uµμ]od$/],
  ['%', /^(%[a-z]*|[tr]%|percent)$/],
  ['a.u.', /^(a\.?u|arb\.?(u|units?)?|arbitrary(units?)?|norm(ali[sz]ed)?)$/],
  ['counts', /^(counts?|cts)$/],
  ['counts/s', /^(cps|counts\/s)$/],
  ['M⁻¹ cm⁻¹', /^(cm-1\/m|m\^?-1cm\^?-1|1\/\(m\*?cm\)|l\/\(?mol[*/]?cm\)?)$/],
  ['rad', /^rad(ians?)?$/],
];

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const LONGEST_HEADING = 200;

/** The unit that this text spells, in the product's spelling. */
export function knownUnit(text: string): string | undefined {
  // These are concentrations.
  if (/^\s*[nuµμ]M\s*$/.test(text)) return undefined;
  const plain = text.toLowerCase().replace(/[\s$]/g, '').replace(/[−–]/g, '-').replace(/\.$/, '');
  return UNIT_SPELLINGS.find(([, spelling]) => spelling.test(plain))?.[0];
}

/** A known unit in the product's spelling, and any other with its powers raised: fs^2 becomes fs². */
export function tidyUnit(text: string): string {
  const raised = (power: string) => power.replace('-', '⁻').replace(/\d/g, (digit) => SUPERSCRIPTS[+digit]);
  return knownUnit(text) ?? text.trim().replace(/\^(-?\d+)/g, (_, power: string) => raised(power));
}

export interface Heading {
  readonly label: string;
  readonly unit?: string;
}

export function parseHeading(written = ''): Heading {
  const text = written.slice(0, LONGEST_HEADING).replace(/\s+/g, ' ').trim();
  const bracketed = /^(.*?) ?[([{](.*)[)\]}]$/.exec(text);
  if (bracketed && !bracketed[2].startsWith('base')) {
    const innermost = /^(.*?) ?[([{]([^([{]*)[)\]}]$/.exec(text);
    const [, label, unit] = innermost && !knownUnit(bracketed[2]) ? innermost : bracketed;
    return { label, unit: tidyUnit(unit) };
  }
  // A lone "S" or "Min" is a name more often than a unit.
  const whole = /^(S|Min|MIN)$/.test(text) ? undefined : knownUnit(text);
  if (whole) return { label: text, unit: whole };
  for (const gap of text.matchAll(/ in | ?[/,_] ?| /g)) {
    const unit = gap.index > 0 ? knownUnit(text.slice(gap.index + gap[0].length)) : undefined;
    // In "450 nm" the unit belongs to the name.
    if (unit && !/\d$/.test(text.slice(0, gap.index))) return { label: text.slice(0, gap.index), unit };
  }
  const inside = /[([]([^()[\]]*)[)\]]/.exec(text);
  return { label: text, unit: inside ? knownUnit(inside[1]) : undefined };
}

export const WAVELENGTH_WORDS = /wave.?l|wellenl|longueur|longitud|lambda|λ|波长|波長|^wave$|^wl|^wvl/i;
export const WAVENUMBER_WORDS = /wave.?n|wellenz|raman.?shift/i;
export const ENERGY_WORDS = /energ|freq|omega|ω/i;
export const TIME_WORDS = /time|delay|zeit|temps|^t\d?$|^tau|τ/i;

/** Whether a column under this heading would be an axis rather than a signal. */
export function isAxisHeading(heading: string | undefined): boolean {
  const { label, unit = '' } = parseHeading(heading);
  const words = [WAVELENGTH_WORDS, WAVENUMBER_WORDS, TIME_WORDS];
  return AXIS_UNITS.has(unit) || words.some((pattern) => pattern.test(label));
}
