/** The states of an atom: one for a plain level, and every |F, m⟩ for a level with J. */
import { InputError } from '../../data/input-error.ts';
import { clebschGordan, projections } from './angular-momentum.ts';
import type { Atom, AtomLevel } from './schema.ts';

const MOST_STATES = 200;
/** µ_B/h in MHz per gauss. */
export const BOHR_MAGNETON = 1.39962449361;
/** Sums of Clebsch-Gordan coefficients below this are zeros of the exact arithmetic. */
const ROUNDING = 1e-13;

export interface Sublevel {
  /** Among all states, from 0. */
  readonly index: number;
  readonly name: string;
  readonly J: number;
  readonly F: number;
  readonly m: number;
}

function fraction(value: number): string {
  return (Number.isInteger(value) ? `${value}` : `${2 * value}/2`).replace('-', '−');
}

/** The states of each level, by rising F and then m. */
export function sublevelsOf({ levels, nuclearSpin }: Atom): Sublevel[][] {
  let index = 0;
  const all = levels.map(({ name, J }, level) => {
    const stem = name ?? `${level + 1}`;
    if (J === undefined) return [{ index: index++, name: stem, J: 0, F: 0, m: 0 }];
    const totals = projections(Math.min(J, nuclearSpin)).map((part) => Math.max(J, nuclearSpin) + part);
    const label = (F: number, m: number) =>
      `${stem}${nuclearSpin > 0 ? ` F=${fraction(F)}` : ''} m=${fraction(m)}`;
    return totals.flatMap((F) => projections(F).map((m) => ({ index: index++, name: label(F, m), J, F, m })));
  });
  if (index <= MOST_STATES) return all;
  throw new InputError(
    ['system', 'levels'],
    `come to ${index} states, and the most is ${MOST_STATES}. Leave some out.`,
  );
}

/** ⟨to| O |from⟩ for an O that leaves the nucleus alone, given its element from each m_J. */
function electronic(
  to: Sublevel,
  from: Sublevel,
  nuclearSpin: number,
  elementFrom: (mJ: number) => number,
): number {
  const sum = projections(nuclearSpin).reduce((total, mI) => {
    const [after, before] = [to, from].map(({ J, F, m }) => clebschGordan(J, m - mI, nuclearSpin, mI, F));
    return after * before === 0 ? total : total + after * before * elementFrom(from.m - mI);
  }, 0);
  return Math.abs(sum) < ROUNDING ? 0 : sum;
}

/** The element of the spherical dipole that joins two states. Its squares over all lower states sum to 1. */
export function branchingAmplitude(upper: Sublevel, lower: Sublevel, nuclearSpin: number): number {
  const q = upper.m - lower.m;
  if (Math.abs(q) > 1) return 0;
  return electronic(upper, lower, nuclearSpin, (mJ) => clebschGordan(lower.J, mJ, 1, q, upper.J));
}

/** A K/2 + B [3K(K + 1)/2 − 2I(I + 1)J(J + 1)]/[4I(2I − 1)J(2J − 1)], with K = F(F + 1) − I(I + 1) − J(J + 1). */
export function hyperfineShift({ hyperfineA, hyperfineB }: AtomLevel, { J, F }: Sublevel, I: number): number {
  const K = F * (F + 1) - I * (I + 1) - J * (J + 1);
  if (I < 1 || J < 1) return (hyperfineA * K) / 2;
  const quadrupole =
    (1.5 * K * (K + 1) - 2 * I * (I + 1) * J * (J + 1)) / (4 * I * (2 * I - 1) * J * (2 * J - 1));
  return (hyperfineA * K) / 2 + hyperfineB * quadrupole;
}

/** ⟨to| µ_B B (g_J J_z + g_I I_z) |from⟩ in MHz. It mixes the F of one level, so it holds at any field. */
export function zeemanElement(atom: Atom, { gJ = 0 }: AtomLevel, to: Sublevel, from: Sublevel): number {
  if (atom.magneticField === 0 || to.m !== from.m) return 0;
  const moment = electronic(to, from, atom.nuclearSpin, (mJ) => gJ * mJ + atom.gI * (from.m - mJ));
  return BOHR_MAGNETON * atom.magneticField * moment;
}
