/** The sums of exponentials that stand for a bath, from the crudest on. */
import { entryOf } from '../../data/collections.ts';
import { InputError } from '../../data/input-error.ts';
import { magnitude } from '../../numerics/complex.ts';
import { Ladder, whileImproving } from '../ladder.ts';
import { Bath } from './bath.ts';
import type { Pole } from './densities.ts';
import { ErrorMeasure } from './expansion-error.ts';
import type { ExpansionSettings } from './expansion-schema.ts';
import { type DecayTerm, type Exponentials, halfTransformAt } from './exponentials.ts';
import { fittedExponentials } from './rational-fit.ts';
import { highTemperatureTerms, matsubaraPoles, padePoles, residueTerms } from './thermal-poles.ts';

type Family = ExpansionSettings['expansion'];

export interface Expansion extends Exponentials {
  /** Such as "2 Padé terms". */
  readonly name: string;
  /** As `ErrorMeasure` defines it. */
  readonly error: number;
}

/** The first guess at an expansion has at most this many tolerances of error. */
export const FIRST_ERROR = 5;

const COUNTS = { padeTerms: 'pade', matsubaraTerms: 'matsubara', rationalTerms: 'rational' } as const;
const MOST_TERMS = { pade: 60, matsubara: 2000, rational: 60 };
/** Beyond this many thermal terms a fit is shorter. */
const FEW_PADE_TERMS = 2;
/** Terms this many times larger than their sum cancel one another, which a truncated hierarchy does not forgive. */
const MOST_CANCELLATION = 4;

/** The family and, if one is given, the number of terms. */
export function askedExpansion(settings: ExpansionSettings): { family: Family; count?: number } {
  const [key, other] = (Object.keys(COUNTS) as (keyof typeof COUNTS)[]).filter(
    (name) => settings[name] !== undefined,
  );
  if (key === undefined) return { family: settings.expansion };
  if (other !== undefined)
    throw new InputError(['method', other], `cannot go with "${key}"; remove one of them.`);
  if (settings.expansion !== 'auto' && settings.expansion !== COUNTS[key])
    throw new InputError(
      ['method', key],
      `does not belong to the "${settings.expansion}" expansion; remove one of them.`,
    );
  return { family: COUNTS[key], count: settings[key] };
}

const counted = (count: number, noun: string) => `${count} ${noun} term${count === 1 ? '' : 's'}`;

/** The ways to expand the spectral densities of one bath. */
class Expander {
  private readonly bath: Bath;
  private readonly measure: ErrorMeasure;
  private readonly hasTerminator: boolean;

  constructor(bath: Bath, bandwidth: number, hasTerminator: boolean) {
    this.bath = bath;
    this.measure = new ErrorMeasure(bath, bandwidth);
    this.hasTerminator = hasTerminator;
  }

  get hasPoles(): boolean {
    return this.bath.thermalEnergy > 0 && this.bath.densities.every((density) => density.poles);
  }

  highTemperature(): Expansion {
    const terms = highTemperatureTerms(this.poles(), this.bath.thermalEnergy);
    return this.rated('high-temperature limit', { terms, remainder: 0 });
  }

  /** The terminator makes S(0) exact. Source: Kramer et al. 2018, Eq. 14. */
  byResidues(family: 'pade' | 'matsubara', count: number): Expansion {
    const thermal = family === 'pade' ? padePoles(count) : matsubaraPoles(count);
    const terms = residueTerms(this.poles(), thermal, this.bath.thermalEnergy);
    const missing = this.bath.spectrum(0) / 2 - halfTransformAt({ terms, remainder: 0 }, 0).re;
    const name = counted(count, family === 'pade' ? 'Padé' : 'Matsubara');
    return this.rated(name, { terms, remainder: this.hasTerminator ? missing : 0 });
  }

  *series(family: 'pade' | 'matsubara'): Generator<Expansion> {
    for (let count = 0; count <= MOST_TERMS[family]; count = Math.max(count + 1, Math.round(1.2 * count)))
      yield this.byResidues(family, count);
  }

  fits(): Generator<Expansion> {
    return whileImproving(this.ratedFits());
  }

  *automatic(): Generator<Expansion> {
    for (let count = 0; this.hasPoles && count <= FEW_PADE_TERMS; count++) {
      const expansion = this.byResidues('pade', count);
      if (expansion.remainder > -1e-3 * this.bath.spectrum(0) && !cancels(expansion.terms)) yield expansion;
    }
    yield* this.fits();
  }

  private *ratedFits(): Generator<Expansion[]> {
    for (const fits of fittedExponentials(this.measure.fitTarget(), this.hasTerminator)) {
      if (fits[0].terms.length > MOST_TERMS.rational) return;
      yield fits.map((fit) => this.rated(counted(fit.terms.length, 'fitted'), fit));
    }
  }

  private poles(): Pole[] {
    if (this.hasPoles) return this.bath.densities.flatMap((density) => density.poles!);
    const obstacle =
      this.bath.thermalEnergy > 0
        ? 'Drude-Lorentz or Brownian baths, away from critical damping'
        : 'a "temperature" above 0';
    throw new InputError(
      ['method', 'expansion'],
      `Padé, Matsubara and high-temperature terms need ${obstacle}. Leave the expansion and its terms automatic.`,
    );
  }

  private rated(name: string, exponentials: Exponentials): Expansion {
    return { ...exponentials, name, error: this.measure.errorOf(exponentials) };
  }
}

function cancels(terms: readonly DecayTerm[]): boolean {
  const sizes = terms.reduce((sum, { amplitude }) => sum + magnitude(amplitude), 0);
  const re = terms.reduce((sum, { amplitude }) => sum + amplitude.re, 0);
  const im = terms.reduce((sum, { amplitude }) => sum + amplitude.im, 0);
  return !(sizes <= MOST_CANCELLATION * Math.hypot(re, im));
}

function* candidatesOf(expander: Expander, settings: ExpansionSettings): Generator<Expansion> {
  const { family, count } = askedExpansion(settings);
  if (family === 'high-temperature') yield expander.highTemperature();
  else if (family === 'auto') yield* expander.automatic();
  else if (count === undefined) yield* family === 'rational' ? expander.fits() : expander.series(family);
  else if (family !== 'rational') yield expander.byResidues(family, count);
  else {
    let last: Expansion | undefined;
    for (last of expander.fits()) if (last.terms.length >= count) break;
    if (last) yield last;
  }
}

/** Terms that were given as such stand beside those of the spectral densities. */
function* withGivenTerms(bath: Bath, settings: ExpansionSettings, bandwidth: number): Generator<Expansion> {
  const { given } = bath;
  const spectral = given.length > 0 ? new Bath(bath.densities, [], bath.thermalEnergy) : bath;
  if (spectral.isEmpty)
    return yield { terms: given, remainder: 0, error: 0, name: counted(given.length, 'given') };
  for (const expansion of candidatesOf(new Expander(spectral, bandwidth, settings.terminator), settings))
    yield { ...expansion, terms: [...expansion.terms, ...given] };
}

const ladders = new WeakMap<Bath, Map<string, Ladder<Expansion>>>();

/** `bandwidth` is the spread of the system's energies. It is rounded up, so that like systems share their expansions. */
export function ladderOf(bath: Bath, settings: ExpansionSettings, bandwidth: number): Ladder<Expansion> {
  const rounded = 2 ** Math.ceil(Math.log2(bandwidth));
  if (!ladders.has(bath)) ladders.set(bath, new Map());
  const key = JSON.stringify([askedExpansion(settings), settings.terminator, rounded]);
  return entryOf(ladders.get(bath)!, key, () => new Ladder(withGivenTerms(bath, settings, rounded)));
}
