/** States, diagonals and small dense unitaries as Pauli rotations, each with its overall phase. */
import { addScaled, product, scaleInto } from '../../numerics/algebra.ts';
import { type Complex, complex, I, ONE, phaseFactor, times, ZERO } from '../../numerics/complex.ts';
import type { Ket } from '../../numerics/ket.ts';
import { adjointOf, copyOf, identity, type Matrix, matrixFrom } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { reduceToSchur } from '../../numerics/schur.ts';
import { singularValues } from '../../numerics/singular-values.ts';
import { IDENTITY, type Pauli, walshTransform } from './pauli.ts';
import type { Rotation } from './rotations.ts';

const NEGLIGIBLE = 1e-13;

/**
 * Turns about `axis` by angles[s], where s is the state of the qubits from bit `lowest` up. Each Walsh coefficient of the angles is one
 * rotation; in the order of a Gray code, neighbours share all their CNOTs but one (Dan, Geva and Batista 2025, Eqs. 8 to 13).
 */
export function multiplexed(axis: Pauli, angles: Float64Array, lowest: number): Rotation[] {
  const coefficients = walshTransform(angles.slice());
  return Array.from(coefficients, (_, index) => index ^ (index >> 1))
    .map((code) => ({ x: axis.x, z: axis.z | (code << lowest), angle: coefficients[code] }))
    .filter(({ angle }) => Math.abs(angle) > NEGLIGIBLE);
}

const phaseRotation = (phase: number): Rotation[] =>
  phase === 0 ? [] : [{ ...IDENTITY, angle: -2 * phase }];
const angleOf = ({ re, im }: Complex) => Math.atan2(im, re);

/** Branches without amplitude copy the heaviest, so that a product state needs no CNOT. */
function filled(angles: Float64Array, weights: Float64Array): Float64Array {
  const heaviest = weights.reduce((best, weight, at) => (weight > weights[best] ? at : best), 0);
  return angles.map((angle, at) => (weights[at] > NEGLIGIBLE ? angle : angles[heaviest]));
}

/** Makes a unit ket from |0…0⟩, one qubit after another (Möttönen et al. 2005). */
export function preparationOf(ket: Ket): Rotation[] {
  let amplitudes = Array.from({ length: ket.length / 2 }, (_, state) =>
    complex(ket[2 * state], ket[2 * state + 1]),
  );
  let rotations: Rotation[] = [];
  for (let bit = 0; amplitudes.length > 1; bit++) {
    const [tilts, turns, sizes] = [0, 1, 2].map(() => new Float64Array(amplitudes.length / 2));
    const pairs = Array.from(sizes, (_, branch) => amplitudes.slice(2 * branch, 2 * branch + 2));
    pairs.forEach(([zero, one], branch) => {
      const [low, high] = [Math.hypot(zero.re, zero.im), Math.hypot(one.re, one.im)];
      sizes[branch] = Math.hypot(low, high);
      tilts[branch] = 2 * Math.atan2(high, low);
      turns[branch] = Math.min(low, high) > NEGLIGIBLE ? angleOf(times(one, complex(zero.re, -zero.im))) : 0;
    });
    amplitudes = pairs.map(([zero, one], branch) => {
      const phase =
        tilts[branch] < Math.PI / 2 ? angleOf(zero) + turns[branch] / 2 : angleOf(one) - turns[branch] / 2;
      return times(complex(sizes[branch]), phaseFactor(phase));
    });
    const mask = 1 << bit;
    rotations = [
      ...multiplexed({ x: mask, z: mask }, filled(tilts, sizes), bit + 1),
      ...multiplexed({ x: 0, z: mask }, filled(turns, sizes), bit + 1),
      ...rotations,
    ];
  }
  return [...phaseRotation(angleOf(amplitudes[0])), ...rotations];
}

/** exp(iφ) Rz Ry Rz. */
function eulerRotations(unitary: Matrix): Rotation[] {
  const [[a, b], [c, d]] = [0, 1].map((row) => [unitary.get(row, 0), unitary.get(row, 1)]);
  const [diagonal, across] = [times(a, d), times(b, c)];
  const phase = angleOf(complex(diagonal.re - across.re, diagonal.im - across.im)) / 2;
  const [sum, difference] = [angleOf(d) - phase, angleOf(c) - phase];
  const rotations = [
    { x: 0, z: 1, angle: sum - difference },
    { x: 1, z: 1, angle: 2 * Math.atan2(Math.hypot(c.re, c.im), Math.hypot(d.re, d.im)) },
    { x: 0, z: 1, angle: sum + difference },
  ];
  return [...phaseRotation(phase), ...rotations.filter(({ angle }) => Math.abs(angle) > NEGLIGIBLE)];
}

const diagonalOf = (scope: Scope, entries: readonly Complex[]) =>
  matrixFrom(scope, entries.length, entries.length, (row, column) => (row === column ? entries[row] : ZERO));

/** matrix = positive × unitary. */
function polarOf(scope: Scope, matrix: Matrix): { positive: Matrix; unitary: Matrix } {
  const { left, values, right } = singularValues(scope, matrix);
  const stretched = product(
    scope,
    left,
    diagonalOf(
      scope,
      values.map((value) => complex(value)),
    ),
  );
  return {
    positive: product(scope, stretched, adjointOf(scope, left)),
    unitary: product(scope, left, adjointOf(scope, right)),
  };
}

/** diag(first, second) = (1 ⊗ after) diag(D, D†) (1 ⊗ before), where D = exp(−i angles/2). */
function demultiplexed(scope: Scope, first: Matrix, second: Matrix) {
  const square = product(scope, first, adjointOf(scope, second));
  const after = adjointOf(scope, reduceToSchur(scope, square));
  const angles = new Float64Array(square.rows).map((_, at) => -angleOf(square.get(at, at)));
  const root = diagonalOf(
    scope,
    Array.from(angles, (angle) => phaseFactor(-angle / 2)),
  );
  return { after, angles, before: product(scope, root, product(scope, adjointOf(scope, after), second)) };
}

/**
 * The block ZXZ form U = diag(A₁, A₂) H diag(1, B) H diag(1, C), with H on the first qubit (De Vos and De Baerdemacker 2016). It leaves
 * four unitaries on the other qubits, between three multiplexed rotations.
 */
export function rotationsOf(unitary: Matrix): Rotation[] {
  if (unitary.rows === 2) return eulerRotations(unitary);
  return withScope((scope) => {
    const half = unitary.rows / 2;
    const block = (row: number, column: number) =>
      copyOf(scope, unitary.block(row * half, half, column * half, half));
    const [x, y] = [polarOf(scope, block(0, 0)), polarOf(scope, block(0, 1))];
    const adjointC = product(scope, adjointOf(scope, y.unitary), x.unitary);
    scaleInto(adjointC, adjointC, I);
    addScaled(x.positive, y.positive, I);
    const [upper, lower] = [product(scope, x.positive, x.unitary), block(1, 0)];
    addScaled(lower, product(scope, block(1, 1), adjointC), ONE);
    const b = product(scope, adjointOf(scope, upper), block(0, 0));
    scaleInto(b, b, complex(2));
    addScaled(b, identity(scope, half), complex(-1));

    const first = demultiplexed(scope, identity(scope, half), adjointOf(scope, adjointC));
    const last = demultiplexed(scope, upper, lower);
    const between = (matrix: Matrix) => product(scope, last.before, product(scope, matrix, first.after));
    const middle = demultiplexed(scope, between(identity(scope, half)), between(b));
    const [aboutZ, aboutX] = [
      { x: 0, z: half },
      { x: half, z: 0 },
    ];
    return [
      ...rotationsOf(first.before),
      ...multiplexed(aboutZ, first.angles, 0),
      ...rotationsOf(middle.before),
      ...multiplexed(aboutX, middle.angles, 0),
      ...rotationsOf(middle.after),
      ...multiplexed(aboutZ, last.angles, 0),
      ...rotationsOf(last.after),
    ];
  });
}
