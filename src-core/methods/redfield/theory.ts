import { complex } from '../../numerics/complex.ts';
import { COMPLEX_BYTES } from '../../numerics/matrix.ts';
import { Scope } from '../../numerics/memory.ts';
import type { Bath } from '../../systems/baths/bath.ts';
import { ladderOf } from '../../systems/baths/expansions.ts';
import { halfTransformAt } from '../../systems/baths/exponentials.ts';
import type { SystemOutline } from '../../systems/quantum-system.ts';
import { KRAMER } from '../citations.ts';
import { type Approach, type Cost, costOf, DENSE, ENTRY, HERMITIAN_EIGEN } from '../cost.ts';
import { choosePropagator, modelOf } from '../linear-theory.ts';
import { Propagator } from '../propagators/propagator.ts';
import { withRemarks } from '../remarks.ts';
import type { Theory } from '../theory.ts';
import { ExcitonBasis } from './exciton-basis.ts';
import { RedfieldGenerator } from './generator.ts';
import type { RedfieldMethod } from './schema.ts';
import { RedfieldTensor } from './tensor.ts';
import { memoryWarnings, secularWarnings } from './validity.ts';

/** The system as its Liouvillian looks among the excitons. */
function amongExcitons(outline: SystemOutline, secular: boolean): SystemOutline {
  const [ground, first = ground] = outline.manifoldSizes;
  const largest = Math.max(...outline.manifoldSizes);
  const fastestBath = [...new Set(outline.baths)].reduce(
    (most, bath) => Math.max(most, bath.spectrum(0), bath.spectrum(outline.bandwidth / 3)),
    0,
  );
  const isSparse = secular && outline.jumpEntriesPerElement === 0;
  return {
    ...outline,
    couplingsPerState: isSparse ? 0 : first,
    jumpEntriesPerElement: isSparse ? 2 + (outline.changesManifold ? first : 0) : first * largest,
    fastestDecay: outline.fastestDecay + fastestBath,
  };
}

/** Diagonalising, and taking each bath's operator and each jump to the excitons. */
function setUpCost({ manifoldSizes, baths, jumpCount }: SystemOutline): Cost {
  const total = (power: number) => manifoldSizes.reduce((sum, size) => sum + size ** power, 0);
  const operators = 2 * baths.length + jumpCount + 6;
  return {
    seconds: (HERMITIAN_EIGEN + DENSE * operators) * total(3) + ENTRY * (10 + jumpCount) * total(2),
    bytes: (COMPLEX_BYTES * operators + 100 * (3 + jumpCount)) * total(2),
  };
}

export const redfield: Theory<RedfieldMethod, Approach> = {
  hasGenerator: true,

  givesRates: true,

  choose(problem) {
    const outline = amongExcitons(problem.outline, problem.method.secular);
    const setUp = setUpCost(outline);
    return choosePropagator(problem, {
      obstacleToWavefunctions: 'Redfield theory needs a density matrix',
      costOf(workload, approach) {
        const { seconds, bytes } = costOf(workload, outline, approach);
        return { seconds: seconds + setUp.seconds / problem.demands.length, bytes: bytes + setUp.bytes };
      },
    });
  },

  model(system, method, { propagator }, tolerance) {
    const { secular, lambShift } = method;
    const scope = new Scope();
    const basis = new ExcitonBasis(scope, system);
    const bandwidth = Math.max(...basis.energies.map((energies) => energies.at(-1)! - energies[0]));
    const transformOf = (bath: Bath) => {
      const expansion =
        lambShift &&
        ladderOf(bath, { expansion: 'auto', terminator: true }, 2 * bandwidth).within(tolerance / 1000);
      return (frequency: number) =>
        complex(bath.spectrum(frequency) / 2, expansion ? halfTransformAt(expansion, frequency).im : 0);
    };
    const tensor = new RedfieldTensor(scope, basis, system.baths, { secular, transformOf });
    const generator = new RedfieldGenerator(system, basis, tensor);
    const linear = { system, generator, propagator: new Propagator(propagator, generator, tolerance) };
    return withRemarks(modelOf(linear, method, tolerance, scope), {
      settings: { tensor: secular ? 'secular' : 'full' },
      warnings: [...memoryWarnings(system), ...(secular ? secularWarnings(basis, tensor) : [])],
      citations: [KRAMER],
      ifNegative: 'The full Redfield tensor does not keep positivity. Use "secular": true, or "heom".',
    });
  },
};
