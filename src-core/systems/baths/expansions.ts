/** The sums of exponentials that stand for a bath, from the crudest on. */
import { entryOf } from '../../data/collections.ts';
import { InputError } from '../../data/input-error.ts';
import { magnitude } from '../../numerics/complex.ts';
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
/** Each rung of a ladder has at most this share of the error of the one before. */
const RUNG_GAIN = 0.4;
/** A fit is given up after this many further terms without such a gain. */
const PATIENCE = 12;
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

  *fits(): Generator<Expansion> {
    let [best, sinceGain] = [Infinity, 0];
    for (const candidates of fittedExponentials(this.measure.fitTarget(), this.hasTerminator)) {
      const rated = candidates.map((fit) => this.rated(counted(fit.terms.length, 'fitted'), fit));
      const fit = rated.reduce((a, b) => (b.error < a.error ? b : a));
      yield fit;
      [best, sinceGain] = fit.error < RUNG_GAIN * best ? [fit.error, 0] : [best, sinceGain + 1];
      if (sinceGain > PATIENCE || fit.terms.length >= MOST_TERMS.rational) return;
    }
  }

  *automatic(): Generator<Expansion> {
    for (let count = 0; this.hasPoles && count <= FEW_PADE_TERMS; count++) {
      const expansion = this.byResidues('pade', count);
      if (expansion.remainder > -1e-3 * this.bath.spectrum(0) && !cancels(expansion.terms)) yield expansion;
    }
    yield* this.fits();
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

/** Ever better expansions of one bath, each worked out when it is first asked for. */
export class Ladder {
  private readonly rungs: Expansion[] = [];
  private readonly candidates: Iterator<Expansion>;
  private readonly given: readonly DecayTerm[];

  constructor(bath: Bath, settings: ExpansionSettings, bandwidth: number) {
    this.given = bath.given;
    const spectral = bath.given.length > 0 ? new Bath(bath.densities, [], bath.thermalEnergy) : bath;
    this.candidates = spectral.isEmpty
      ? [{ terms: [], remainder: 0, error: 0, name: counted(bath.given.length, 'given') }].values()
      : candidatesOf(new Expander(spectral, bandwidth, settings.terminator), settings);
  }

  /** Nothing beyond the last. */
  rung(index: number): Expansion | undefined {
    while (this.rungs.length <= index) {
      const { done, value } = this.candidates.next();
      if (done) break;
      if (value.error < RUNG_GAIN * (this.rungs.at(-1)?.error ?? Infinity))
        this.rungs.push({ ...value, terms: [...value.terms, ...this.given] });
    }
    if (this.rungs.length > 0) return this.rungs[index];
    throw new InputError(
      ['method', 'expansion'],
      'a rate of the bath coincides with a thermal one. Use the "rational" expansion.',
    );
  }

  /** The number of the first rung that is this accurate, or else of the last. */
  firstWithin(error: number): number {
    let index = 0;
    while (this.rung(index)!.error > error && this.rung(index + 1)) index++;
    return index;
  }

  /** The first that is this accurate, or one `further` rungs on; or else the last. */
  within(error: number, further = 0): Expansion {
    return this.rung(this.firstWithin(error) + further) ?? this.rungs.at(-1)!;
  }
}

const ladders = new WeakMap<Bath, Map<string, Ladder>>();

/** `bandwidth` is the spread of the system's energies. It is rounded up, so that like systems share their expansions. */
export function ladderOf(bath: Bath, settings: ExpansionSettings, bandwidth: number): Ladder {
  const rounded = 2 ** Math.ceil(Math.log2(bandwidth));
  if (!ladders.has(bath)) ladders.set(bath, new Map());
  const key = JSON.stringify([askedExpansion(settings), settings.terminator, rounded]);
  const ladder = entryOf(ladders.get(bath)!, key, () => new Ladder(bath, settings, rounded));
  try {
    ladder.rung(0);
    return ladder;
  } catch (error) {
    ladders.get(bath)!.delete(key);
    throw error;
  }
}
