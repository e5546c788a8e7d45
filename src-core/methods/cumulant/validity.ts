/** Where the rates of cumulant theory are outside their range. Each test looks at the pairs of states that carry lines. */
import type { Picture } from './picture.ts';

interface Pair {
  /** Counted from 1. */
  readonly names: string;
  readonly gap: number;
  /** The size of H_ab. */
  readonly coupling: number;
  /** Σ λ (q_a − q_b)², the reorganization energy of a transfer; and Σ λ |Q_ab|², what localising them would gain. */
  readonly displacement: number;
  readonly localising: number;
  /** The rates both ways, added. */
  readonly exchange: number;
}

/** Σ |Q_ab|² is ½ for two sites that are fully mixed. Pairs with less than this exchange too little to matter. */
const SOME_MIXING = 1e-3;

function* pairsOf({ system, states, families, relaxation, theory }: Picture): Generator<Pair> {
  const manifold = Math.min(1, states.members.length - 1);
  const members = states.in(manifold);
  const size = members.length;
  const { values, strengths } = relaxation.ratesIn(manifold);
  let couplings: Float64Array | undefined;
  if (theory === 'foerster')
    states.withElements(system.hamiltonian, manifold, manifold, (all) => (couplings = all.slice()));
  for (let a = 0; a < size; a++) {
    for (let b = a + 1, at = a * size + b; b < size; b++, at++) {
      const mixing = strengths.reduce((sum, ofFamily) => sum + ofFamily[at], 0);
      const coupling = couplings ? Math.hypot(couplings[2 * at], couplings[2 * at + 1]) : 0;
      if (mixing < SOME_MIXING && coupling === 0) continue;
      yield {
        names: `${a + 1} and ${b + 1}`,
        gap: Math.abs(states.energies[members[b]] - states.energies[members[a]]),
        coupling,
        displacement: families.reduce(
          (sum, family) => sum + family.reorganization * family.contrast(members[a], members[b]),
          0,
        ),
        localising: families.reduce(
          (sum, family, index) => sum + family.reorganization * strengths[index][at],
          0,
        ),
        exchange: values[at] + values[b * size + a],
      };
    }
  }
}

interface Limit {
  readonly theories: readonly Picture['theory'][];
  /** Above 1 the theory is outside its range. */
  excess(pair: Pair): number;
  warning(pair: Pair): string;
}

const LIMITS: readonly Limit[] = [
  {
    theories: ['redfield', 'modified-redfield'],
    excess: ({ exchange, localising, gap }) => Math.max(exchange, 2 * localising) / gap,
    warning: ({ names }) =>
      `Excitons ${names} are nearly degenerate: the baths mix or localise them faster than they beat. Cumulant theory keeps them apart, so their lines and rates may be well off. Check with "heom".`,
  },
  {
    theories: ['redfield'],
    excess: ({ displacement, gap }) => displacement / gap,
    warning: ({ names }) =>
      `The reorganization energy between excitons ${names} exceeds their gap, so their Redfield rate, which counts single phonons, may be well off. Compare "modified-redfield" or "foerster", or check with "heom".`,
  },
  {
    theories: ['foerster'],
    // Sites stay apart if the baths trap the excitation, or if their energies differ enough.
    excess: ({ coupling, displacement, gap }) => (4 * coupling) / Math.max(displacement, gap),
    warning: ({ names }) =>
      `The coupling of sites ${names} is not small beside their reorganization energy or their gap, so Förster theory, which ignores delocalisation, may be well off. Compare "cumulant", or check with "heom".`,
  },
];

export function validityWarnings(picture: Picture): string[] {
  const limits = LIMITS.filter(({ theories }) => theories.includes(picture.theory));
  const worst: { excess: number; pair?: Pair }[] = limits.map(() => ({ excess: 1 }));
  for (const pair of pairsOf(picture)) {
    limits.forEach((limit, index) => {
      const excess = limit.excess(pair);
      if (excess > worst[index].excess) worst[index] = { excess, pair };
    });
  }
  const warnings = limits.flatMap((limit, index) =>
    worst[index].pair ? [limit.warning(worst[index].pair)] : [],
  );
  const manifold = Math.min(1, picture.states.members.length - 1);
  if (picture.relaxation.ratesIn(manifold).wereNegative)
    warnings.push(
      'Some transfer rates came out negative, and were set to zero. A bath has a negative spectrum, or too few thermal terms.',
    );
  return warnings;
}
