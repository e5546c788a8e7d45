/**
 * McLachlan's equations for ρ = Σ α_p |ψ_p⟩⟨ψ_p|, from overlaps that a device measures: M = Tr[∂ρ ∂ρ] and V = Tr[∂ρ Lρ]
 * (Santos, Song and Savona 2024, Eq. 7). The weights come first among the parameters, and then the angles.
 */
import { type Complex, complex, conjugate, ONE, plus, scaled, times, ZERO } from '../../numerics/complex.ts';
import { addKet, type Ket, overlap } from '../../numerics/ket.ts';
import type { Reading } from '../many-body/readings.ts';
import type { Device } from './device.ts';
import { type PauliSum, sumOn } from './pauli.ts';

export interface CircuitState {
  readonly weight: number;
  readonly ket: Ket;
  /** The unit kets u_k, with ∂ψ/∂θ_k = −i u_k/2. */
  readonly inserted: readonly Ket[];
}

export interface Ansatz {
  readonly states: readonly CircuitState[];
  /** Whether the states share their angles, which keeps them orthogonal. */
  readonly isShared: boolean;
}

/** Lρ = drift ρ + ρ drift† + Σ L ρ L†. */
export interface Lindbladian {
  readonly drift: PauliSum;
  readonly jumps: readonly PauliSum[];
}

/** ⟨ψ_p|ψ_q⟩ by [p][q], and ⟨ψ_p|u_qk⟩ by [p][q][k]. */
interface Overlaps {
  readonly plain: readonly Complex[][];
  readonly inserted: readonly Complex[][][];
}

const firstAngleOf = ({ states, isShared }: Ansatz, state: number) =>
  states.length + (isShared ? 0 : state * states[0].inserted.length);
const parameterCountOf = (ansatz: Ansatz) =>
  firstAngleOf(ansatz, ansatz.states.length - 1) + ansatz.states[0].inserted.length;

function overlapsOf(device: Device, { states, isShared }: Ansatz): Overlaps {
  const [plain, inserted]: [Complex[][], Complex[][][]] = [states.map(() => []), states.map(() => [])];
  states.forEach((bra, p) =>
    states.forEach((other, q) => {
      plain[p][q] =
        q < p ? conjugate(plain[q][p]) : p === q ? ONE : isShared ? ZERO : device.overlap(bra.ket, other.ket);
      if (p === q) inserted[p][q] = other.inserted.map((ket) => complex(device.realOverlap(bra.ket, ket)));
      else
        inserted[p][q] =
          isShared && q < p
            ? inserted[q][p].map(conjugate)
            : other.inserted.map((ket) => device.overlap(bra.ket, ket));
    }),
  );
  return { plain, inserted };
}

function metricOf(device: Device, ansatz: Ansatz, { plain, inserted }: Overlaps): Float64Array {
  const { states, isShared } = ansatz;
  const count = parameterCountOf(ansatz);
  const matrix = new Float64Array(count * count);
  const addBoth = (row: number, column: number, value: number) => {
    matrix[row * count + column] += value;
    matrix[column * count + row] += value;
  };
  states.forEach((own, p) =>
    states.forEach((other, q) => {
      const [first, second] = [firstAngleOf(ansatz, p), firstAngleOf(ansatz, q)];
      matrix[p * count + q] = plain[p][q].re ** 2 + plain[p][q].im ** 2;
      inserted[p][q].forEach((value, l) =>
        addBoth(p, second + l, other.weight * times(value, plain[q][p]).im),
      );
      const scale = (own.weight * other.weight) / 2;
      if (q > p || scale === 0) return;
      for (let k = 0; k < own.inserted.length; k++) {
        for (let l = 0; l < (p === q ? k + 1 : other.inserted.length); l++) {
          const [a, b] = [inserted[p][q][l], inserted[q][p][k]];
          let value = a.im * b.im - a.re * b.re;
          if (p === q) value += device.realOverlap(other.inserted[l], own.inserted[k]);
          else if (!isShared)
            value += times(plain[p][q], device.overlap(other.inserted[l], own.inserted[k])).re;
          addBoth(first + k, second + l, (p === q && k === l ? scale / 2 : scale) * value);
        }
      }
    }),
  );
  return matrix;
}

function forcesOf(
  device: Device,
  ansatz: Ansatz,
  { plain, inserted }: Overlaps,
  { drift, jumps }: Lindbladian,
): Float64Array {
  const forces = new Float64Array(parameterCountOf(ansatz));
  ansatz.states.forEach((source, q) => {
    if (source.weight === 0) return;
    const [drifted, ...jumped] = [drift, ...jumps].map((sum) => device.image(sum, source.ket));
    ansatz.states.forEach(({ weight, ket, inserted: kets }, p) => {
      const [flow, ...landings] = [drifted, ...jumped].map((image) => device.element(ket, image));
      const inflow = landings.reduce((sum, { re, im }) => sum + re * re + im * im, 0);
      forces[p] += source.weight * (2 * times(flow, plain[q][p]).re + inflow);
      if (weight === 0) return;
      kets.forEach((bra, k) => {
        let value = times(flow, inserted[q][p][k]).im;
        if (plain[p][q] !== ZERO) value += times(plain[p][q], conjugate(device.element(bra, drifted))).im;
        for (let jump = 0; jump < jumped.length; jump++)
          value += times(landings[jump], conjugate(device.element(bra, jumped[jump]))).im;
        forces[firstAngleOf(ansatz, p) + k] += weight * source.weight * value;
      });
    });
  });
  return forces;
}

export function mixtureEquations(device: Device, ansatz: Ansatz, lindbladian: Lindbladian) {
  const overlaps = overlapsOf(device, ansatz);
  return {
    matrix: metricOf(device, ansatz, overlaps),
    forces: forcesOf(device, ansatz, overlaps, lindbladian),
  };
}

/** ‖dρ/dt − Lρ‖ for these velocities, whose integral is the bound of Eq. 53. It is read from the simulation, without noise. */
export function residualOf(ansatz: Ansatz, { drift, jumps }: Lindbladian, velocities: Float64Array): number {
  const outerProducts = ansatz.states.flatMap(({ weight, ket, inserted }, p) => {
    const change = addKet(
      ket.map((value) => (value * velocities[p]) / 2),
      sumOn(drift, ket),
      complex(-weight),
    );
    inserted.forEach((own, k) =>
      addKet(change, own, complex(0, (-weight * velocities[firstAngleOf(ansatz, p) + k]) / 2)),
    );
    const landings = jumps
      .map((jump) => sumOn(jump, ket))
      .map((landed) => [landed.map((value) => -weight * value), landed]);
    return [[change, ket], [ket, change], ...landings];
  });
  let square = 0;
  outerProducts.forEach(([ket, bra], first) => {
    for (let second = 0; second <= first; second++) {
      const [otherKet, otherBra] = outerProducts[second];
      square += (second === first ? 1 : 2) * times(overlap(ket, otherKet), overlap(otherBra, bra)).re;
    }
  });
  return Math.sqrt(Math.max(0, square));
}

/** Tr[Oρ]/Tr ρ (Eq. 8). */
export function mixtureExpectation(
  device: Device,
  states: readonly Pick<CircuitState, 'weight' | 'ket'>[],
  observable: PauliSum,
): Reading {
  const trace = states.reduce((sum, { weight }) => sum + weight, 0);
  let [mean, variance] = [ZERO, 0];
  for (const { weight, ket } of states) {
    const found = device.expectation(observable, ket);
    mean = plus(mean, scaled(found, weight / trace));
    variance += (found.variance ?? 0) * (weight / trace) ** 2;
  }
  return { ...mean, ...(device.isRandom && { variance }) };
}
