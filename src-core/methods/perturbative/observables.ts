import type { ComplexVector } from '../../data/values.ts';
import { ONE } from '../../numerics/complex.ts';
import { sparseAdjoint, type SparseMatrix, sparseSum } from '../../numerics/sparse.ts';
import { manifoldIndices, type QuantumSystem } from '../../systems/quantum-system.ts';
import { diagonalMatrix } from '../../systems/states.ts';
import type { SignalRequest } from '../solver.ts';
import { projected } from '../sparse-motion.ts';
import type { Fields } from './fields.ts';

/** e·(μ₊ + μ₋). */
function dipoleAlong(raising: readonly SparseMatrix[], direction: ComplexVector): SparseMatrix {
  const parts = [raising, raising.map(sparseAdjoint)].map((part) => ({
    factor: ONE,
    matrix: projected(part, direction),
  }));
  return sparseSum(raising[0].rows, raising[0].rows, parts);
}

/** The dipole along each direction that is read, or the yield of each state. Higher manifolds have the last yield. */
export function observablesOf(
  { detector, isMagnetic }: SignalRequest,
  system: QuantumSystem,
  fields: Fields,
): SparseMatrix[] {
  if (detector.kind !== 'action') {
    const raising = isMagnetic ? system.magnetic!() : system.raising;
    return fields.analyzers(detector.analyzer).map((direction) => dipoleAlong(raising, direction));
  }
  const yields = [0, ...detector.yields];
  return [
    diagonalMatrix(
      Array.from(manifoldIndices(system.manifolds), (manifold) => yields[manifold] ?? yields.at(-1)),
    ),
  ];
}
