/** The rates at which the baths move population between the states of one manifold. */
import { InputError } from '../../data/input-error.ts';
import { multiplyInto } from '../../numerics/algebra.ts';
import { complex, conjugate, minus, scaled, ZERO } from '../../numerics/complex.ts';
import { type Matrix, uninitialized } from '../../numerics/matrix.ts';
import { withScope } from '../../numerics/memory.ts';
import type { Lineshape } from '../../systems/baths/lineshape.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import { GoldenRule, type Transfer } from './golden-rule.ts';
import type { RateTheory } from './schema.ts';
import { type Family, relaxedEnergy } from './shifts.ts';
import type { States } from './states.ts';

export interface RateProblem {
  readonly system: QuantumSystem;
  readonly states: States;
  readonly families: readonly Family[];
  readonly theory: RateTheory;
  readonly tolerance: number;
  /** The pure dephasing of two states by the system's Lindblad terms. */
  dephasing(a: number, b: number): number;
}

export interface Rates {
  /** By (to, from), with a zero diagonal. */
  readonly values: Float64Array;
  /** Σ |⟨a|Q|b⟩|² for each family, by (a, b) with a < b. */
  readonly strengths: readonly Float64Array[];
  /** Whether some came out negative, and were set to zero. */
  readonly wereNegative: boolean;
}

/** Squared matrix elements below this are the rounding error of an exact zero. */
const ROUNDING = 1e-26;
/** Rows of a Hermitian product that are formed together, from the diagonal on. */
const ROWS_TOGETHER = 32;
/** A rate may be far below the integral that gives it. */
const ACCURACY_SHARE = 1e-3;

/** For a < b: Σ |Q_ab|²; and if asked for, Σ Q_ab q_b at (a, b) and Σ Q_ba q_a at (b, a). The sums run over a family. */
interface Mixing {
  readonly strengths: Float64Array;
  readonly skews: Float64Array;
}

/** `rows` are those of one operator Q from row `first` on, and `shifts` is its diagonal. */
function addMixing(
  { strengths, skews }: Mixing,
  { data, rows }: Matrix,
  first: number,
  shifts: Float64Array,
): void {
  const size = shifts.length;
  for (let a = first; a < first + rows; a++) {
    const start = 2 * ((a - first) * size + a + 1);
    for (let b = a + 1, at = start; b < size; b++, at += 2)
      strengths[a * size + b] += data[at] * data[at] + data[at + 1] * data[at + 1];
    for (let b = a + 1, at = start; skews.length > 0 && b < size; b++, at += 2) {
      skews[2 * (a * size + b)] += data[at] * shifts[b];
      skews[2 * (a * size + b) + 1] += data[at + 1] * shifts[b];
      skews[2 * (b * size + a)] += data[at] * shifts[a];
      skews[2 * (b * size + a) + 1] -= data[at + 1] * shifts[a];
    }
  }
}

function mixingOf(
  states: States,
  { operators, shifts }: Family,
  manifold: number,
  hasSkews: boolean,
): Mixing {
  const members = states.in(manifold);
  const size = members.length;
  const mixing = {
    strengths: new Float64Array(size * size),
    skews: new Float64Array(hasSkews ? 2 * size * size : 0),
  };
  operators.forEach((operator, index) =>
    withScope((scope) => {
      const [left, right] = states.factorsOf(scope, operator, manifold, manifold) ?? [];
      if (!left || !right) return;
      const own = Float64Array.from(members, (state) => shifts[state * operators.length + index]);
      const buffer = uninitialized(scope, ROWS_TOGETHER, size);
      for (let first = 0; first < size; first += ROWS_TOGETHER) {
        const rows = buffer.rowRange(0, Math.min(ROWS_TOGETHER, size - first));
        multiplyInto(
          rows.columnRange(first, size - first),
          left.rowRange(first, rows.rows),
          right.columnRange(first, size - first),
        );
        addMixing(mixing, rows, first, own);
      }
    }),
  );
  return mixing;
}

/** k = Σ |Q_ab|² S(E_b − E_a), from b to a, for one family. The energies ascend. */
function addRedfieldRates(
  rates: Float64Array,
  energies: Float64Array,
  strengths: Float64Array,
  lineshape: Lineshape,
): void {
  const size = energies.length;
  const { thermalEnergy } = lineshape.bath;
  const isBalanced = lineshape.isThermal && thermalEnergy > 0;
  for (let a = 0; a < size; a++) {
    for (let b = a + 1; b < size; b++) {
      const strength = strengths[a * size + b];
      if (strength < ROUNDING) continue;
      const gap = energies[b] - energies[a];
      const downhill = lineshape.spectrum(gap);
      const uphill = isBalanced ? downhill * Math.exp(-gap / thermalEnergy) : lineshape.spectrum(-gap);
      rates[a * size + b] += strength * downhill;
      rates[b * size + a] += strength * uphill;
    }
  }
}

function redfieldRates(
  { states, families }: RateProblem,
  manifold: number,
  mixings: readonly Mixing[],
): Float64Array {
  const energies = Float64Array.from(states.in(manifold), (state) => states.energies[state]);
  const rates = new Float64Array(energies.length ** 2);
  families.forEach(({ lineshape }, family) =>
    addRedfieldRates(rates, energies, mixings[family].strengths, lineshape),
  );
  return rates;
}

/** Gives the transfer between two places in a manifold, or nothing where nothing joins them. */
function transfersIn(problem: RateProblem, manifold: number, mixings: readonly Mixing[]) {
  const { system, states, families, theory } = problem;
  const members = states.in(manifold);
  const size = members.length;
  let couplings: Float64Array | undefined;
  if (theory === 'foerster')
    states.withElements(system.hamiltonian, manifold, manifold, (elements) => (couplings = elements.slice()));
  const entryOf = (values: Float64Array | undefined, row: number, column: number) =>
    values ? complex(values[2 * (row * size + column)], values[2 * (row * size + column) + 1]) : ZERO;
  return (to: number, from: number): Transfer | undefined => {
    const [acceptor, donor] = [members[to], members[from]];
    const strengths = mixings.map(
      (mixing) => mixing.strengths[Math.min(to, from) * size + Math.max(to, from)],
    );
    let coupling = entryOf(couplings, to, from);
    if (coupling.re === 0 && coupling.im === 0 && strengths.every((strength) => strength < ROUNDING))
      return undefined;
    let frequency = states.energies[donor] - states.energies[acceptor];
    const skews = families.map((family, index) => {
      const withDonor = entryOf(mixings[index].skews, to, from);
      frequency +=
        2 * family.reorganization * (family.overlap(acceptor, donor) - family.overlap(donor, donor));
      coupling = minus(coupling, scaled(withDonor, 2 * family.reorganization));
      return minus(conjugate(entryOf(mixings[index].skews, from, to)), withDonor);
    });
    const contrasts = families.map((family) => family.contrast(acceptor, donor));
    const dephasing = theory === 'foerster' ? problem.dephasing(acceptor, donor) : 0;
    return { frequency, coupling, dephasing, contrasts, strengths, skews };
  };
}

/** Downhill by the integral. Uphill that would cancel, so detailed balance for E − λ gives it wherever it holds. */
function goldenRuleRates(problem: RateProblem, manifold: number, mixings: readonly Mixing[]): Float64Array {
  const { system, states, families, tolerance } = problem;
  const energies = states.in(manifold).map((state) => relaxedEnergy(states, families, state));
  const size = energies.length;
  const transferOf = transfersIn(problem, manifold, mixings);
  const spread = Math.max(...energies) - Math.min(...energies);
  const widths = families.map(({ lineshape }) => 2 * lineshape.bath.lineWidth());
  const fastest = widths.reduce(
    (a, b) => a + b,
    spread + (size > 1 ? problem.dephasing(states.in(manifold)[0], states.in(manifold)[1]) : 0),
  );
  const accuracy = Math.max(1e-10, ACCURACY_SHARE * tolerance);
  const rule = new GoldenRule(
    families.map(({ lineshape }) => lineshape),
    fastest || 1,
    accuracy,
  );
  const rateOf = (transfer: Transfer) => {
    const { rate, size: scale } = rule.rateOf(transfer);
    if (rate < Infinity) return rate < 0 && -rate < 100 * accuracy * scale ? 0 : rate;
    const fault =
      'two coupled states are resonant and nothing dephases them, so there is no rate between them.';
    throw new InputError(['method', 'kind'], `${fault} Use "heom", or "cumulant" with Redfield rates.`);
  };
  const isThermal = families.every(({ lineshape }) => lineshape.isThermal);
  const rates = new Float64Array(size * size);
  for (let a = 0; a < size; a++) {
    for (let b = a + 1; b < size; b++) {
      const [lower, upper] = energies[a] <= energies[b] ? [a, b] : [b, a];
      const downhill = transferOf(lower, upper);
      if (!downhill) continue;
      const gap = energies[upper] - energies[lower];
      const rate = (rates[lower * size + upper] = rateOf(downhill));
      rates[upper * size + lower] =
        isThermal && downhill.dephasing === 0
          ? rate * (gap > 0 ? Math.exp(-gap / system.thermalEnergy) : 1)
          : rateOf(transferOf(upper, lower)!);
    }
  }
  return rates;
}

export function bathRates(problem: RateProblem, manifold: number): Rates {
  const isRedfield = problem.theory === 'redfield';
  const mixings = problem.families.map((family) => mixingOf(problem.states, family, manifold, !isRedfield));
  const values = (isRedfield ? redfieldRates : goldenRuleRates)(problem, manifold, mixings);
  let [least, most] = [0, 0];
  for (let at = 0; at < values.length; at++) {
    least = Math.min(least, values[at]);
    most = Math.max(most, values[at]);
    if (values[at] < 0) values[at] = 0;
  }
  const strengths = mixings.map((mixing) => mixing.strengths);
  return { values, strengths, wereNegative: least < -problem.tolerance * most };
}
