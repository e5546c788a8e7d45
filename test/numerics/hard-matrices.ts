/** Matrices on which eigensolvers are known to stall, lose accuracy or return dependent vectors. */
import { addScaled, product } from '../../src-core/numerics/algebra.ts';
import { complex, ONE } from '../../src-core/numerics/complex.ts';
import { inverseOf } from '../../src-core/numerics/lu.ts';
import { adjointOf, type Matrix, matrixFrom } from '../../src-core/numerics/matrix.ts';
import { randomMatrix, scope } from './support.ts';

export function realMatrix(size: number, element: (row: number, column: number) => number): Matrix {
  return matrixFrom(scope, size, size, (row, column) => complex(element(row, column)));
}

export function randomHermitian(size: number): Matrix {
  const a = randomMatrix(size, size);
  addScaled(a, adjointOf(scope, a), ONE);
  return a;
}

/** Eigenvalues 2·cos(2πk/size), nearly all twice. */
export function ring(size: number): Matrix {
  return realMatrix(size, (row, column) => ([1, size - 1].includes(Math.abs(row - column)) ? 1 : 0));
}

/** Eigenvalues on the unit circle; Wilkinson's shift makes no progress on it. */
export function cyclicShift(size: number): Matrix {
  return realMatrix(size, (row, column) => (row === (column + 1) % size ? 1 : 0));
}

/** Pairs of eigenvalues that agree to many digits. */
export function wilkinson(size: number): Matrix {
  return realMatrix(size, (row, column) =>
    row === column ? Math.abs(row - (size - 1) / 2) : Number(Math.abs(row - column) === 1),
  );
}

export function jordanBlock(size: number, value: number): Matrix {
  return realMatrix(size, (row, column) => (row === column ? value : Number(column === row + 1)));
}

/** S·a·S⁻¹ for a random, well-conditioned S. */
export function disguised(a: Matrix): Matrix {
  const change = randomMatrix(a.rows, a.rows);
  addScaled(
    change,
    realMatrix(a.rows, (row, column) => Number(row === column)),
    complex(1.5 * Math.sqrt(a.rows)),
  );
  return product(scope, product(scope, change, a), inverseOf(scope, change));
}

/** dρ/dt = −i[H, ρ] for a real H, with coherences between sites decaying at `dephasing`. */
export function dephasedLiouvillian(hamiltonian: Matrix, dephasing: number): Matrix {
  const size = hamiltonian.rows;
  return matrixFrom(scope, size * size, size * size, (row, column) => {
    const [ket, bra] = [Math.floor(row / size), row % size];
    const [fromKet, fromBra] = [Math.floor(column / size), column % size];
    const left = bra === fromBra ? hamiltonian.get(ket, fromKet).re : 0;
    const right = ket === fromKet ? hamiltonian.get(fromBra, bra).re : 0;
    return complex(row === column && ket !== bra ? -dephasing : 0, right - left);
  });
}
