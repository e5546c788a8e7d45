/** The sums of exponentials that stand for a lead, from the crudest on. */
import { entryOf } from '../../data/collections.ts';
import { InputError } from '../../data/input-error.ts';
import { type Complex, complex, I, times } from '../../numerics/complex.ts';
import { partialFractions, poleSets } from '../../numerics/vector-fitting.ts';
import { Ladder, whileImproving } from '../ladder.ts';
import { type Band, fermiFunction, quadratureOver } from './band.ts';
import type { Impurity } from './build.ts';
import {
  fermiMatsubaraPoles,
  fermiPadePoles,
  type LeadTerm,
  LogarithmicTerms,
  residueTerms,
  spectrumOf,
} from './lead-terms.ts';

export interface LeadSettings {
  readonly expansion: 'auto' | 'rational' | 'pade' | 'matsubara' | 'logarithmic';
  /** All of them, the band's own included. */
  readonly terms?: number;
  readonly padeTerms?: number;
}

export interface LeadExpansion {
  readonly name: string;
  readonly terms: readonly LeadTerm[];
  /** The mean miss of Γ f and Γ (1 − f) over the level's width and its reach, as a share of the peak of Γ. */
  readonly error: number;
  /** The lowest value of either. */
  readonly lowest: number;
}

type Scales = Pick<Impurity, 'thermalEnergy' | 'width' | 'reach'>;

const SIDES = ['filled', 'empty'] as const;
const MOST_TERMS = { rational: 40, pade: 200, matsubara: 2000, logarithmic: 40 };
const MOST_LOGARITHMIC = 6;
/** At zero temperature the Fermi step is resolved down to this share of the level's width. */
const FINEST = 1e-5;

class LeadExpander {
  private readonly band: Band;
  private readonly thermalEnergy: number;
  private readonly energies: Float64Array;
  private readonly weights: Float64Array;
  private readonly exact: Record<(typeof SIDES)[number], Float64Array>;

  constructor(band: Band, { thermalEnergy, width, reach }: Scales) {
    const { nodes, weights } = quadratureOver(band, Math.max(thermalEnergy, FINEST * width));
    const lorentzian = (energy: number, half: number) => half / (energy ** 2 + half ** 2) / (2 * Math.PI);
    const occupied = (sign: number) =>
      nodes.map((energy) => band.at(energy) * fermiFunction(sign * energy, thermalEnergy));
    this.band = band;
    this.thermalEnergy = thermalEnergy;
    this.energies = nodes;
    this.weights = nodes.map(
      (energy, at) => weights[at] * (lorentzian(energy, width / 2) + lorentzian(energy, 2 * reach)),
    );
    this.exact = { filled: occupied(1), empty: occupied(-1) };
  }

  /** The terms of a pole p in the upper half plane have the rate −ip, and i times its residues. Source: Dan et al. 2023, Eq. 20. */
  *fits(): Generator<LeadExpansion[]> {
    const functions = SIDES.map((side) => ({ values: this.exact[side], weights: this.weights }));
    const upper = (poles: readonly Complex[]) => poles.filter(({ re, im }) => im > 1e-6 * Math.abs(re));
    for (const sets of poleSets(this.energies, functions, upper)) {
      if (sets[0].length > MOST_TERMS.rational) return;
      yield sets.map((poles) => {
        const [filled, empty] = functions.map((own) =>
          partialFractions(this.energies, own, poles).residues.map((residue) => times(I, residue)),
        );
        const terms = poles.map(({ re, im }, index) => ({
          rate: complex(im, -re),
          filled: filled[index],
          empty: empty[index],
        }));
        return this.rated(`${terms.length} fitted`, terms);
      });
    }
  }

  /** `count` is all the terms. */
  analytic(family: 'pade' | 'matsubara' | 'logarithmic', count: number, padeTerms?: number): LeadExpansion {
    if (!this.band.isLorentzian || this.thermalEnergy === 0)
      throw new InputError(
        ['method', 'expansion'],
        `"${family}" needs Lorentzian leads and a "temperature" above 0. Leave the expansion automatic.`,
      );
    if (family === 'logarithmic') return this.logarithmic(count, padeTerms);
    const poles = (family === 'pade' ? fermiPadePoles : fermiMatsubaraPoles)(count - 1);
    return this.rated(
      `${count - 1} ${family === 'pade' ? 'Padé' : 'Matsubara'}`,
      residueTerms(this.band.halfWidth, poles, this.thermalEnergy),
    );
  }

  /** The split with the least squared error, unless it is given. */
  private logarithmic(count: number, padeTerms?: number): LeadExpansion {
    const fitter = new LogarithmicTerms(this.band, this.thermalEnergy);
    const splits =
      padeTerms === undefined
        ? Array.from({ length: Math.min(count, MOST_LOGARITHMIC + 1) }, (_, own) => count - 1 - own)
        : [padeTerms];
    const tried = splits.map((pade) => {
      const terms = fitter.terms(pade, count - 1 - pade);
      return { pade, terms, squared: fitter.squaredError(terms) };
    });
    const { pade, terms } = tried.reduce((best, split) => (split.squared < best.squared ? split : best));
    return this.rated(`${pade} Padé and ${count - 1 - pade} logarithmic`, terms);
  }

  private rated(name: string, terms: readonly LeadTerm[]): LeadExpansion {
    let [error, lowest] = [0, 0];
    for (const side of SIDES) {
      this.energies.forEach((energy, at) => {
        const value = spectrumOf(terms, side, energy);
        error += (this.weights[at] * Math.abs(value - this.exact[side][at])) / 2;
        lowest = Math.min(lowest, value);
      });
    }
    return { name, terms, lowest, error: Number.isNaN(error) ? Infinity : error };
  }
}

/** The family, and the number of all the terms if that is given. */
function askedTerms({ expansion, terms, padeTerms }: LeadSettings) {
  const family = expansion === 'auto' ? (padeTerms === undefined ? 'rational' : 'pade') : expansion;
  const refuse = (problem: string) => new InputError(['method', 'padeTerms'], problem);
  if (padeTerms === undefined) return { family, count: terms };
  if (family === 'pade' && terms === undefined) return { family, count: padeTerms + 1 };
  if (family !== 'logarithmic')
    throw refuse('goes alone, or with "terms" in the "logarithmic" expansion. Remove one of them.');
  if (terms !== undefined && padeTerms < terms && terms - padeTerms <= 10) return { family, count: terms };
  throw refuse('needs "terms" beside it, from 1 to 10 more: the band has one, and the rest are logarithmic.');
}

function* candidatesOf(expander: LeadExpander, settings: LeadSettings): Generator<LeadExpansion> {
  const { family, count } = askedTerms(settings);
  if (count !== undefined && count > MOST_TERMS[family])
    throw new InputError(
      ['method', 'terms'],
      `the most in the "${family}" expansion is ${MOST_TERMS[family]}.`,
    );
  if (family !== 'rational') {
    for (
      let own = count ?? 1;
      own <= (count ?? MOST_TERMS[family]);
      own = Math.max(own + 1, Math.round(1.2 * own))
    )
      yield expander.analytic(family, own, settings.padeTerms);
  } else if (count === undefined) yield* whileImproving(expander.fits());
  else {
    let best: LeadExpansion | undefined;
    for (const fit of whileImproving(expander.fits())) {
      if (best && fit.terms.length > count) break;
      if (!best || fit.error < best.error) best = fit;
    }
    if (best) yield best;
  }
}

const MOST_REMEMBERED = 64;
const ladders = new Map<string, Ladder<LeadExpansion>>();

/** The level's scales are rounded, so that like junctions share their expansions. */
export function leadLadder(
  band: Band,
  { thermalEnergy, width, reach }: Scales,
  settings: LeadSettings,
): Ladder<LeadExpansion> {
  const scales = {
    thermalEnergy,
    width: 2 ** Math.round(Math.log2(width)),
    reach: 2 ** Math.ceil(Math.log2(reach)),
  };
  if (ladders.size >= MOST_REMEMBERED) ladders.clear();
  const key = JSON.stringify([band.key, scales, askedTerms(settings), settings.padeTerms]);
  return entryOf(ladders, key, () => new Ladder(candidatesOf(new LeadExpander(band, scales), settings)));
}
