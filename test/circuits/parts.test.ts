import { expect, test } from 'vitest';
import { circuitOf } from '../../src-core/data/circuit.ts';
import { drawCircuit } from '../../src-core/index.ts';
import { compiled, hadamardTest, measuring } from '../../src-core/methods/circuits/compile.ts';
import { Device } from '../../src-core/methods/circuits/device.ts';
import {
  conjugateSum,
  pauliFrom,
  pauliSumOf,
  stringOn,
  sumOn,
  sumProduct,
} from '../../src-core/methods/circuits/pauli.ts';
import { run, stateAfter } from '../../src-core/methods/circuits/rotations.ts';
import { preparationOf, rotationsOf } from '../../src-core/methods/circuits/synthesis.ts';
import { fitTangents, solveRegularised } from '../../src-core/methods/many-body/mclachlan.ts';
import { product } from '../../src-core/numerics/algebra.ts';
import { applied, basisKet, dot, overlap } from '../../src-core/numerics/ket.ts';
import { adjointOf } from '../../src-core/numerics/matrix.ts';
import { withScope } from '../../src-core/numerics/memory.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { matrixOfColumns, singularValues } from '../../src-core/numerics/singular-values.ts';
import { SparseBuilder, sparseAdjoint, sparseTranspose } from '../../src-core/numerics/sparse.ts';
import { lastLineOf, pathOf, PYTHON, pythonHas } from '../bench/timing.ts';
import { deviation } from '../many-body/support.ts';
import { fidelityOf, IDEAL, randomKet, stateOfText } from './support.ts';

const random = new Random(3);
const randomRotations = (count) =>
  Array.from({ length: count }, () => ({
    x: random.integer(8),
    z: random.integer(8),
    angle: 2 * random.normal(),
  }));
const circuitFrom = (qubits, rotations) =>
  circuitOf('', '', qubits, [...compiled(qubits, rotations), ...measuring(qubits)]);

test('Pauli sums act, multiply and conjugate as their matrices do', () => {
  const [a, b] = [0, 1].map(() => {
    const builder = new SparseBuilder(8, 8);
    for (let entry = 0; entry < 20; entry++)
      builder.add(random.integer(8), random.integer(8), random.normal(), random.normal());
    return builder.build();
  });
  const ket = randomKet(8, random);
  expect(
    deviation(sumOn(sumProduct(pauliSumOf(a), pauliSumOf(b)), ket), applied(a, applied(b, ket))),
  ).toBeLessThan(1e-12);
  expect(
    deviation(sumOn(conjugateSum(pauliSumOf(a)), ket), applied(sparseTranspose(sparseAdjoint(a)), ket)),
  ).toBeLessThan(1e-12);
  expect(deviation(stringOn(pauliFrom('YI'), basisKet(4)), [0, 0, 0, 0, 0, 1, 0, 0])).toBe(0);
});

test('compiled gates make the state that the rotations do', () => {
  for (let trial = 0; trial < 20; trial++) {
    const rotations = randomRotations(12);
    expect(fidelityOf(stateOfText(circuitFrom(3, rotations)), stateAfter(3, rotations))).toBeCloseTo(1, 11);
  }
  expect(circuitFrom(3, [{ ...pauliFrom('XIZ'), angle: 1 }])).toMatchObject({
    qubits: 3,
    gates: 5,
    cnots: 2,
    depth: 5,
  });
});

test.skipIf(!pythonHas('qutip.qip.qasm'))(
  'QuTiP reads the OpenQASM and gets the same state (needs QuTiP 4 in PYTHON)',
  () => {
    const rotations = [
      ...preparationOf(randomKet(8, random)),
      ...randomRotations(8),
      { x: 1, z: 0, angle: -1e-9 },
    ];
    const theirs = lastLineOf(PYTHON, [pathOf('../circuits/read_qasm.py')], circuitFrom(3, rotations).qasm);
    expect(fidelityOf(Float64Array.from(theirs), stateAfter(3, rotations))).toBeCloseTo(1, 10);
  },
);

test('any state is prepared with its phase, and a product state without CNOTs', () => {
  const sparse = Float64Array.of(0, 0, 0, -0.6, 0, 0, 0, 0, 0, 0, 0, 0, -0.8, 0, 0, 0);
  const product = stateAfter(3, [
    { x: 4, z: 0, angle: 1 },
    { x: 2, z: 2, angle: Math.PI },
    { x: 1, z: 1, angle: -2 },
  ]);
  for (const ket of [randomKet(8, random), sparse, product, basisKet(8, 5)])
    expect(deviation(stateAfter(3, preparationOf(ket)), ket)).toBeLessThan(1e-12);
  expect(circuitFrom(3, preparationOf(product)).cnots).toBe(0);
});

test.each([2, 4, 8])('singular matrices of size %i have unitary factors, which compile exactly', (size) => {
  const dense = Array.from({ length: size }, () => randomKet(size, random));
  const permutation = dense.map((_, column) => basisKet(size, (3 * column + 1) % size));
  for (const columns of [
    dense,
    dense.with(0, dense[1]),
    dense.map(() => dense[0]),
    permutation,
    permutation.with(1, new Float64Array(2 * size)),
  ]) {
    withScope((scope) => {
      const matrix = matrixOfColumns(scope, columns);
      const { left, values, right } = singularValues(scope, matrix);
      const diagonal = matrixOfColumns(
        scope,
        values.map((value, at) => basisKet(size, at).map((one) => one * value)),
      );
      expect(
        deviation(product(scope, product(scope, left, diagonal), adjointOf(scope, right)).data, matrix.data),
      ).toBeLessThan(1e-12);
      for (const unitary of [left, right]) {
        const rotations = rotationsOf(unitary);
        const made = matrixOfColumns(
          scope,
          columns.map((_, state) => run(basisKet(size, state), rotations)),
        );
        expect(deviation(made.data, unitary.data)).toBeLessThan(1e-11);
      }
    });
  }
});

test('the gates of a Hadamard test give the overlap that the device samples', () => {
  const bra = randomRotations(6);
  const ket = [...bra.slice(0, 3), ...randomRotations(5)];
  const expected = new Device(IDEAL).overlap(stateAfter(3, bra), stateAfter(3, ket));
  for (const part of ['re', 'im']) {
    const state = stateOfText(circuitFrom(4, hadamardTest(3, bra, ket, part)));
    expect(overlap(state, stringOn(pauliFrom('ZIII'), state)).re).toBeCloseTo(expected[part], 11);
  }
});

test.each([20, 5000])('%i shots scatter binomially, and corrected readout has no bias', (shots) => {
  const device = new Device({ ...IDEAL, shots, readoutError: 0.1 });
  const draws = Float64Array.from({ length: 4000 }, () => device.parity(0.6, 2).value - 0.6);
  const variance = (1 - (0.6 * 0.64) ** 2) / shots / 0.64 ** 2;
  expect(Math.abs(draws.reduce((a, b) => a + b) / 4000)).toBeLessThan(4 * Math.sqrt(variance / 4000));
  expect(dot(draws, draws) / 4000 / variance).toBeCloseTo(1, 1);
  const counts = Array.from({ length: 2000 }, () => device.frequencies(Float64Array.of(0.7, 0, 0.1, 0.2)));
  const means = [0, 1, 2, 3].map((state) => counts.reduce((sum, own) => sum + own[state], 0) / 2000);
  expect(deviation(means, [0.7, 0, 0.1, 0.2])).toBeLessThan(4 / Math.sqrt(2000 * shots));
});

test('faulty gates and uncorrected readout shrink a mean', () => {
  const device = new Device({ ...IDEAL, gateError: 0.01, readoutError: 0.05, readoutCorrection: false });
  device.load({ qubits: 2, gates: 30, cnots: 10, depth: 20 });
  expect(device.parity(1).value).toBeCloseTo(0.99 ** 10 * 0.999 ** 20 * 0.9, 12);
});

test.each(['shift', 'series', 'smooth', 'cutoff'])(
  'the %s regularizer gives the shortest solution of singular equations',
  (kind) => {
    const regularizer = { kind, size: 1e-7 };
    expect(
      deviation(solveRegularised(Float64Array.of(1, 2, 2, 4), Float64Array.of(5, 10), regularizer), [1, 2]),
    ).toBeLessThan(1e-6);
    expect(
      deviation(
        fitTangents(Float64Array.of(1, 0, 1, 0, 0, 2), Float64Array.of(4, 6), regularizer),
        [2, 2, 3],
      ),
    ).toBeLessThan(1e-6);
  },
);

test('a drawing has every gate of a short circuit, says what it leaves out of a long one, and no foreign markup', () => {
  const short = circuitFrom(3, [{ ...pauliFrom('XIZ'), angle: 1 }]);
  const drawing = drawCircuit({ ...short, qasm: `${short.qasm}<script> q[0];\nrx(1) q[9];` });
  expect([...drawing.matchAll(/>([HMR][xyz]?)</g)].map(([, symbol]) => symbol).join('')).toBe('HRzHMMM');
  expect(drawing).not.toMatch(/script|NaN/);
  expect(drawCircuit(circuitFrom(3, randomRotations(600)))).toMatch(/and \d+ more/);
});
