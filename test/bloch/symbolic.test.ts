import { describe, expect, it } from 'vitest';
import { equationsAsLatex, runStudy } from '../../src-core/index.ts';
import { harmonicEquations } from '../../src-core/methods/bloch/harmonics.ts';
import { deriveEquations } from '../../src-core/methods/bloch/symbolic.ts';
import { combination } from '../../src-core/methods/steady/family.ts';
import { times } from '../../src-core/numerics/complex.ts';
import { SparseBuilder } from '../../src-core/numerics/sparse.ts';
import { OpenStudy } from '../../src-core/study/open.ts';
import type { Atom } from '../../src-core/systems/atom/schema.ts';
import { symbolicAtom } from '../../src-core/systems/atom/symbols.ts';
import { largestEntry } from '../../src-core/systems/states.ts';
import { line, plainLevels } from './studies.ts';
import { gap, named } from './support.ts';

const DELTA = 7;
const twoLevels = {
  levels: plainLevels(2),
  fields: [
    { transitions: line(1, 2, { rabi: { re: 3, im: 1 } }), detuning: 2 },
    { transitions: line(1, 2, { rabi: { re: 0.5, im: -2 } }), detuning: 2 + DELTA },
  ],
  decays: [
    { from: 2, to: 1, rate: 5 },
    { from: 1, to: 2, rate: 0.4 },
  ],
};
const raman = {
  levels: [{ energy: -30 }, { population: 1 }, { energy: 1.5 }],
  fields: [
    { transitions: [...line(1, 3, { rabi: 4 }), ...line(2, 3, { rabi: -6 })], detuning: -1 },
    { transitions: line(2, 3, { dipole: 2 }), intensity: 0.5, detuning: DELTA - 1 },
  ],
  decays: [1, 2].map((to) => ({ from: 3, to, rate: 2 + to })),
  dephasing: [{ levels: [1, 2], rate: 0.3 }],
  jumps: [{ operator: '|1><2| + 0.5 i |1><3| + n2', rate: 0.7 }],
  transitRate: 0.2,
};
const hyperfine = {
  nuclearSpin: 1,
  magneticField: 3,
  gI: -0.01,
  levels: [
    { J: 0, gJ: 0 },
    { J: 1, hyperfineA: 10, hyperfineB: 4, gJ: 1.5 },
  ],
  fields: [
    {
      transitions: line(1, 2, { rabi: 3 }),
      polarization: 'perpendicular',
      modulation: { frequency: DELTA, depth: 0.4 },
    },
  ],
  decays: [{ from: 2, to: 1, rate: 5 }],
};
const studyOf = (system: object, experiment = {}) => ({
  system: { kind: 'atom', ...system },
  experiment: { kind: 'steady-state', ...experiment },
});

describe.each(Object.entries({ twoLevels, raman, hyperfine }))(
  'the symbolic equations: %s',
  (_name, system) => {
    it.each([1, 2])('give the matrix of the numerical ones, to order %i', (order) => {
      const point = new OpenStudy(studyOf(system)).point(0);
      const { master, driving } = point.experiment.steadyCase!({ excitations: 0, quanta: 0 });
      const { matrix } = harmonicEquations(master, order).equations;
      const indexOf = (harmonic: number, row: number, column: number) =>
        ((harmonic + order) * master.states + row) * master.states + column;
      const builder = new SparseBuilder(matrix.rows, matrix.rows);
      for (const { row, column, terms } of deriveEquations(
        symbolicAtom(point.system.definition as Atom),
        driving,
      )) {
        for (let harmonic = -order; harmonic <= order; harmonic++) {
          const own = indexOf(harmonic, row, column);
          builder.add(own, own, 0, -harmonic * DELTA);
          for (const term of terms.filter(({ power }) => Math.abs(harmonic - power) <= order)) {
            for (const { re, im } of term.parts.map(({ coefficient, factor }) =>
              times(coefficient, factor.value),
            ))
              builder.add(own, indexOf(harmonic - term.power, term.row, term.column), re, im);
          }
        }
      }
      expect(largestEntry(combination([2 * Math.PI, builder.build()], [-1, matrix]))).toBeLessThan(1e-11);
    });

    it('have a solution whose harmonic −k is the adjoint of harmonic k', async () => {
      const { axes, re, im } = named(
        await runStudy(studyOf(system, { harmonics: 2, sidebands: 2 })),
        'densityHarmonics',
      );
      const size = axes[1].values.length;
      const mirror = (at: number) =>
        (4 - Math.floor(at / size ** 2)) * size ** 2 + (at % size) * size + (Math.floor(at / size) % size);
      expect(
        gap(
          re,
          re.map((_, at) => re[mirror(at)]),
        ),
      ).toBeLessThan(1e-12);
      expect(
        gap(
          im!,
          im!.map((_, at) => -im![mirror(at)]),
        ),
      ).toBeLessThan(1e-12);
    });
  },
);

describe('LaTeX', () => {
  it('has the textbook equation of a coherence, in time and by harmonic', () => {
    const text = equationsAsLatex(studyOf(twoLevels)).replace(/ \\\\\n +&\\quad/g, '');
    const own = String.raw`(i\Delta_{1} - \Gamma_{21}/2 - \Gamma_{12}/2)\rho_{21}`;
    expect(text).toContain(
      String.raw`d\rho_{21}/dt &= ${own} + (i\Omega_{1}/2)\rho_{11} + (i\Omega_{2}/2)Z\rho_{11} - (i\Omega_{1}/2)\rho_{22}`,
    );
    expect(text).toContain(
      String.raw`ik\delta \rho_{21}^{(k)} &= ${own}^{(k)} + (i\Omega_{1}/2)\rho_{11}^{(k)} + (i\Omega_{2}/2)\rho_{11}^{(k+1)}`,
    );
  });

  it('marks pulsed fields, keeps names inside comments, and is plain ASCII outside them', () => {
    const fields = [{ ...twoLevels.fields[0], pulse: { shape: 'sech', fwhm: 1 } }];
    const text = equationsAsLatex(
      studyOf({ ...twoLevels, fields, levels: [{ name: 'g\r\n\\input{x}' }, {}] }),
    );
    const body = text.replace(/^%.*\n/gm, '');
    expect(body).toContain(String.raw`\Omega_{1}(t)`);
    expect(body).not.toMatch(/input|[^\n -~]/);
  });
});
