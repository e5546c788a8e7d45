/** The indices (spin, lead, term, sign) from which the auxiliary operators of a junction are made. */
import { groupedBy } from '../../data/collections.ts';
import { type Complex, complex, conjugate, minus, scaled } from '../../numerics/complex.ts';
import type { Impurity } from '../../systems/junction/build.ts';
import type { LeadExpansion } from '../../systems/junction/lead-expansions.ts';

export interface Index {
  readonly spin: number;
  /** +1 goes with a†, and −1 with a. */
  readonly sign: 1 | -1;
  /** The leads that it stands for. */
  readonly leads: readonly number[];
  readonly rate: Complex;
  /** d of this sign, and the conjugate of d of the other. */
  readonly ket: Complex;
  readonly bra: Complex;
  /** Its rate falls by i × this × the bias. */
  readonly biasShare: number;
}

/** Leads with one band that are always at one potential act as a single lead. */
function alikeLeads({ leads }: Impurity, isBiased: boolean): number[][] {
  const keyOf = (lead: number) =>
    [leads[lead].band.key, leads[lead].chemicalPotential, isBiased && leads[lead].biasShare].join();
  return [...groupedBy(leads.keys(), keyOf).values()];
}

export function indicesOf(
  impurity: Impurity,
  expansions: readonly LeadExpansion[],
  isBiased: boolean,
): Index[] {
  const ofOneSpin = alikeLeads(impurity, isBiased).flatMap((leads) => {
    const { chemicalPotential, biasShare } = impurity.leads[leads[0]];
    const coupling = leads.reduce((sum, lead) => sum + impurity.leads[lead].coupling, 0);
    return expansions[leads[0]].terms.flatMap((term) => {
      const [rate, filled, empty] = [
        minus(term.rate, complex(0, chemicalPotential)),
        scaled(term.filled, coupling),
        scaled(term.empty, coupling),
      ];
      return [
        { leads, sign: 1, rate, ket: filled, bra: empty, biasShare },
        {
          leads,
          sign: -1,
          rate: conjugate(rate),
          ket: conjugate(empty),
          bra: conjugate(filled),
          biasShare: -biasShare,
        },
      ] as const;
    });
  });
  return Array.from({ length: impurity.spins }, (_, spin) =>
    ofOneSpin.map((index) => ({ ...index, spin })),
  ).flat();
}
