import { expect, test } from 'vitest';
import { circuitOf } from '../../src-core/data/circuit.ts';
import { runStudy } from '../../src-core/index.ts';
import { compiled } from '../../src-core/methods/circuits/compile.ts';
import { Device } from '../../src-core/methods/circuits/device.ts';
import { dilationOf, measuredElements } from '../../src-core/methods/circuits/dilation.ts';
import { stateAfter } from '../../src-core/methods/circuits/rotations.ts';
import { basisKet, dot, probabilitiesOf } from '../../src-core/numerics/ket.ts';
import {
  BATHS,
  correlationError,
  datasetOf,
  deviation,
  DIMER_ABSORPTION,
  dimerStudy,
  errorOf,
  fmoStudy,
  ISING,
  isingStudy,
  studyOf,
} from '../many-body/support.ts';
import { fidelityOf, IDEAL, stateOfText } from './support.ts';

const dilation = (fields = {}) => ({ kind: 'svd-dilation', ...fields });
const G = BATHS.expected.dan_fmo.propagator_at_612_fs;
const columns = G.map((_, column) => Float64Array.from(G.flatMap((row) => [row[column], 0])));

test('the gates return the propagator of FMO at 612 fs', () => {
  columns.forEach((column, start) => {
    const { rotations, scale } = dilationOf(columns, basisKet(4, start));
    const ket = stateAfter(3, rotations);
    expect(scale).toBeCloseTo(0.77832, 5);
    expect(
      deviation(
        column,
        ket.map((value) => scale * value),
      ),
    ).toBeLessThan(1e-10);
    expect(rotations.filter(({ x }) => x === 4)).toHaveLength(4);
    expect(fidelityOf(stateOfText(circuitOf('', '', 3, compiled(3, rotations))), ket)).toBeCloseTo(1, 10);
    if (start === 0) expect(dot(ket.subarray(0, 8), ket.subarray(0, 8))).toBeCloseTo(0.32, 3);
  });
});

test('20000 shots give its populations', () => {
  const found = measuredElements(
    new Device({ ...IDEAL, shots: 20_000 }),
    dilationOf(columns, basisKet(4)),
    4,
    true,
  );
  expect(
    deviation(
      found.map(({ re }) => re),
      [0.227, 0.304, 0.217, 0.056],
    ),
  ).toBeLessThan(0.012);
  expect(Math.sqrt(found[3].variance)).toBeCloseTo(0.77832 / (2 * Math.sqrt(20_000)), 4);
});

test('a hierarchy of FMO becomes circuits whose outcomes are its populations', async () => {
  const method = (elements) => dilation({ elements, source: { kind: 'heom', depth: 4, padeTerms: 0 } });
  const [together, pairs] = await Promise.all(
    ['together', 'pairs'].map((elements) => runStudy(fmoStudy(method(elements), [612]))),
  );
  const { re } = datasetOf(together, 'populations');
  expect(
    deviation(
      [re[0], re[1], re[2], re[5]],
      G.map(([first]) => first),
    ),
  ).toBeLessThan(1e-3);
  expect(errorOf(pairs, 'populations', re)).toBeLessThan(1e-9);
  expect(pairs.settings).toMatchObject({ qubits: 2, cnots: 2, depth: 4 });
  const [circuit] = together.circuits;
  const scale = Number(/times (\S+),/.exec(circuit.description)[1]);
  expect(
    deviation(
      re,
      probabilitiesOf(stateOfText(circuit)).map((chance) => scale * Math.sqrt(chance)),
    ),
  ).toBeLessThan(1e-5);
});

test('coherences keep their phase, in open and closed systems and in absorption', async () => {
  expect(
    errorOf(await runStudy(isingStudy('kamakari_tls', dilation())), 'Y0', ISING.expected.kamakari_tls.Y),
  ).toBeLessThan(1e-4);
  const experiment = { kind: 'dynamics', initial: { state: '+' }, t: [0, 1, 2], observables: { y: 'Y1' } };
  const closed = await runStudy(
    studyOf({ kind: 'spins', count: 1, hamiltonian: 'Z1' }, experiment, dilation()),
  );
  expect(errorOf(closed, 'y', [0, Math.sin(2), Math.sin(4)])).toBeLessThan(1e-4);
  expect(correlationError(await runStudy(dimerStudy(DIMER_ABSORPTION, dilation())))).toBeLessThan(1e-5);
});

test("a source's truncations are settled without the noise of the shots", async () => {
  const system = {
    kind: 'spins',
    count: 1,
    hamiltonian: '0.5 X1 + 2.5 Z1',
    temperature: 1,
    baths: [{ kind: 'drude', reorganization: 0.025, correlationTime: 1, operator: 'Z1' }],
  };
  const {
    t,
    'eta_0.05': { heom },
  } = BATHS.expected.dan_spin_boson;
  const result = await runStudy(
    studyOf(system, { kind: 'dynamics', initial: { state: '0' }, t }, dilation({ shots: 20_000 })),
  );
  expect(errorOf(result, 'populationsExact', heom.population_0)).toBeLessThan(1e-3);
  expect(errorOf(result, 'populations', heom.population_0)).toBeLessThan(0.012);
  expect(result.warnings).toEqual([]);
});
