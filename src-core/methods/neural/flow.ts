/** Moves a network as Lindblad's equation moves ρ (Nagy and Savona 2019, Eqs. 5 and 6), and reads observables from it. */
import {
  type Complex,
  complex,
  conjugate,
  plus,
  reciprocal,
  scaled,
  times,
  ZERO,
} from '../../numerics/complex.ts';
import { dot } from '../../numerics/ket.ts';
import type { SparseMatrix } from '../../numerics/sparse.ts';
import { fitTangents } from '../many-body/mclachlan.ts';
import { type Census, centre } from '../many-body/reconfiguration.ts';
import type { DensityNetwork } from './network.ts';
import type { Visit } from './sampling.ts';

/** Lρ = Kρ + ρK† + Σ LρL†. */
export interface Liouvillian {
  readonly drift: SparseMatrix;
  readonly jumps: readonly SparseMatrix[];
}

/** Keeps a parameter that has no effect from moving. */
const LEAST_VARIANCE = 1e-7;

/** Σ_k matrix(row, k) × valueAt(k). */
function rowTimes(
  { rowStart, columnIndex, values }: SparseMatrix,
  row: number,
  valueAt: (column: number) => Complex,
): Complex {
  let [re, im] = [0, 0];
  for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
    const value = valueAt(columnIndex[entry]);
    re += values[2 * entry] * value.re - values[2 * entry + 1] * value.im;
    im += values[2 * entry] * value.im + values[2 * entry + 1] * value.re;
  }
  return complex(re, im);
}

/** (Lρ)(σ, η)/ρ(σ, η). */
function localRate({ drift, jumps }: Liouvillian, network: DensityNetwork, { row, column }: Visit): Complex {
  // (ρA†)(σ, η) is the conjugate of (Aρ)(η, σ).
  const onBra = (operator: SparseMatrix, ket: number) =>
    conjugate(rowTimes(operator, column, (bra) => network.element(bra, ket)));
  let sum = plus(
    rowTimes(drift, row, (ket) => network.element(ket, column)),
    onBra(drift, row),
  );
  for (const jump of jumps)
    sum = plus(
      sum,
      rowTimes(jump, row, (ket) => onBra(jump, ket)),
    );
  return times(sum, reciprocal(network.element(row, column)));
}

/** Centred, so that dot products give S and F; with ⟨⟨L⟩⟩ and ‖Lρ‖/‖ρ‖. */
export function censusOf(
  liouvillian: Liouvillian,
  network: DensityNetwork,
  visits: readonly Visit[],
  parameters: number,
) {
  const length = 2 * visits.length;
  const census: Census = {
    weights: Float64Array.from(visits, ({ weight }) => weight),
    derivatives: new Float64Array(parameters * length),
    rates: new Float64Array(length),
    isMirrored: true,
  };
  let [mean, square] = [0, 0];
  visits.forEach((visit, place) => {
    network.logDerivatives(visit.row, visit.column, census.derivatives, 2 * place, length);
    const { re, im } = localRate(liouvillian, network, visit);
    census.rates.set([re, im], 2 * place);
    mean += visit.weight * re;
    square += visit.weight * (re * re + im * im);
  });
  centre(census);
  return { ...census, mean, residual: Math.sqrt(square) };
}

/** S⁻¹F, with the diagonal of S raised by the share `shift` of itself. It rescales the census. */
export function velocityOf({ derivatives, rates }: Census, shift: number): Float64Array {
  const { length } = rates;
  const scales = new Float64Array(derivatives.length / length).map((_, parameter) => {
    const tangent = derivatives.subarray(parameter * length, (parameter + 1) * length);
    const scale = 1 / Math.sqrt(dot(tangent, tangent) + LEAST_VARIANCE);
    for (let at = 0; at < length; at++) tangent[at] *= scale;
    return scale;
  });
  return fitTangents(derivatives, rates, { kind: 'shift', size: shift }).map(
    (speed, at) => speed * scales[at],
  );
}

/** Tr[Oρ]/Tr ρ, from visits to the diagonal. */
export function expectationOf(
  observable: SparseMatrix,
  network: DensityNetwork,
  diagonal: readonly Visit[],
): Complex {
  return diagonal.reduce((sum, { row, weight }) => {
    if (observable.rowStart[row] === observable.rowStart[row + 1]) return sum;
    const local = rowTimes(observable, row, (ket) => network.element(ket, row));
    return plus(sum, scaled(local, weight / network.element(row, row).re));
  }, ZERO);
}
