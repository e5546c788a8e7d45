/** Expectation values in the steady state of any linear theory. */
import { product } from '../../numerics/algebra.ts';
import { type Matrix, matrixFrom } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { sparseIdentity, type SparseMatrix } from '../../numerics/sparse.ts';
import type { SectorState } from '../generator.ts';
import { LindbladGenerator } from '../lindblad/generator.ts';
import type { DensityModel } from '../perturbative/density-network.ts';
import { relax } from '../propagators/long-time.ts';
import { Propagator } from '../propagators/propagator.ts';
import type { ComplexArray } from '../solver.ts';
import { factorSteady, NOT_UNIQUE, shifted } from './direct.ts';
import { anchor, MOST_UNKNOWNS, requireConservation, supportOf } from './equations.ts';

/** The period of the iterative search, in radians of the fastest motion. */
const RELAXING_PHASE = 200;
/** Slow modes amplify what is left of the residual, so it is brought this far below the tolerance. */
const RELAXING_SHARE = 1e-5;

function partsOf({ data }: Matrix): ComplexArray {
  return { re: data.filter((_, at) => at % 2 === 0), im: data.filter((_, at) => at % 2 === 1) };
}

/** Nothing where there is no matrix, as for a hierarchy, or it is too large. */
function eliminated(scope: Scope, { generator, system }: DensityModel, { sector, vector }: SectorState) {
  if (!(generator instanceof LindbladGenerator)) return undefined;
  const trace = partsOf(generator.trace(scope, sector, sparseIdentity(system.hamiltonian.rows))!).re;
  const populations = [...trace.keys()].filter((element) => trace[element] > 0.5);
  const matrix = generator.liouvillian(sector);
  requireConservation(matrix, populations);
  const equations = { matrix, start: partsOf(vector), traces: [populations], seeds: populations };
  const support = supportOf(equations);
  if (support.kept.length > MOST_UNKNOWNS) return undefined;
  const anchored = anchor(scope, equations, support);
  const { state, conserved } = factorSteady(scope, anchored, shifted(scope, anchored));
  const whole = matrixFrom(scope, sector.size, 1, (element) =>
    support.place[element] < 0 ? { re: 0, im: 0 } : state.get(support.place[element], 0),
  );
  return { state: whole, warnings: conserved ? [NOT_UNIQUE] : [] };
}

function relaxed({ generator }: DensityModel, { sector, vector }: SectorState, tolerance: number) {
  const accuracy = Math.max(RELAXING_SHARE * tolerance, 1e-12);
  const propagator = new Propagator('direct', generator, accuracy);
  try {
    const space = propagator.spaceOf(sector);
    relax(space, vector, RELAXING_PHASE / (space.reach(0) || 1), accuracy);
    return { state: vector, warnings: [] };
  } finally {
    propagator.release();
  }
}

export function steadyExpectations(
  model: DensityModel,
  density: SparseMatrix,
  observables: readonly SparseMatrix[],
  tolerance: number,
): { values: ComplexArray; warnings: readonly string[] } {
  return withScope((scope) => {
    const start = model.generator.embed(scope, density);
    const { state, warnings } = eliminated(scope, model, start) ?? relaxed(model, start, tolerance);
    const values = { re: new Float64Array(observables.length), im: new Float64Array(observables.length) };
    observables.forEach((observable, index) =>
      withScope((work) => {
        const covector = model.generator.trace(work, start.sector, observable);
        if (!covector) return;
        const row = covector.reshaped(1, covector.rows);
        ({ re: values.re[index], im: values.im[index] } = product(work, row, state).get(0, 0));
      }),
    );
    return { values, warnings };
  });
}
