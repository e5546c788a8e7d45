/** Speed of the numerical building blocks on one thread. Run alone with `node test/bench/numerics.ts`. */
import { addScaled, multiplyInto, product } from '../../src-core/numerics/algebra.ts';
import { complex, ONE } from '../../src-core/numerics/complex.ts';
import { generalEigen } from '../../src-core/numerics/eigen.ts';
import { hermitianEigen } from '../../src-core/numerics/hermitian-eigen.ts';
import { compressColumns } from '../../src-core/numerics/low-rank.ts';
import { inverseOf } from '../../src-core/numerics/lu.ts';
import { adjointOf, type Matrix, matrixFrom } from '../../src-core/numerics/matrix.ts';
import { Scope, withScope } from '../../src-core/numerics/memory.ts';
import { sparseOperator } from '../../src-core/numerics/operator.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { addScaledSlices, mixSlices, mixSlicesByRow } from '../../src-core/numerics/slices.ts';
import { entryCount, SparseBuilder } from '../../src-core/numerics/sparse.ts';
import { lastLineOf, pathOf, PYTHON, pythonHas, rounded } from './timing.ts';

const FLOPS_PER_MULTIPLY_ADD = 8;
const BATCH_MS = 1;
const CASE_MS = 300;

const PRODUCT_SHAPES = [
  [4, 2, 8],
  [147, 49, 8],
  [147, 147, 1],
  [1, 147, 147],
];

/** Our rate must be at least this share of NumPy's. Our eigenproblem also inverts its vectors and checks its residual. */
const BESIDE_NUMPY = {
  product: { sizes: [64, 128, 256, 512], target: 0.45 },
  eigen: { sizes: [100, 200, 450, 900], target: 1 / 3 },
};

const random = new Random(1);
const scope = new Scope();

function randomMatrix(rows: number, columns: number): Matrix {
  return matrixFrom(scope, rows, columns, () => complex(random.uniform() - 0.5, random.uniform() - 0.5));
}

/** The best of many batches, which leaves out compilation and interruptions by other programs. */
function millisecondsPerCall(work: () => void): number {
  const deadline = performance.now() + CASE_MS;
  let best = Infinity;
  for (let calls = 1, batch = 0; batch < 2 || performance.now() < deadline; batch++) {
    const start = performance.now();
    for (let call = 0; call < calls; call++) work();
    const elapsed = performance.now() - start;
    best = Math.min(best, elapsed / calls);
    if (elapsed < BATCH_MS) calls *= 2;
  }
  return best;
}

function printRate(name: string, multiplyAdds: number, work: () => void): void {
  const rate = (FLOPS_PER_MULTIPLY_ADD * multiplyAdds) / millisecondsPerCall(work) / 1e6;
  console.log(`${name.padEnd(48)}${rate.toFixed(1).padStart(10)} GFLOP/s`);
}

function printTime(name: string, work: (scope: Scope) => unknown): void {
  const milliseconds = millisecondsPerCall(() => withScope(work));
  console.log(`${name.padEnd(48)}${milliseconds.toFixed(2).padStart(10)} ms`);
}

function benchmarkProducts(): void {
  for (const [rows, depth, columns] of PRODUCT_SHAPES) {
    const [out, a, b] = [
      randomMatrix(rows, columns),
      randomMatrix(rows, depth),
      randomMatrix(depth, columns),
    ];
    printRate(`product ${rows}×${depth} · ${depth}×${columns}`, rows * depth * columns, () =>
      multiplyInto(out, a, b),
    );
  }
}

function benchmarkSlices(rows: number, slices: number, width: number): void {
  const [out, x] = [randomMatrix(rows, slices * width), randomMatrix(rows, slices * width)];
  const [shared, byRow] = [randomMatrix(slices, slices), randomMatrix(rows, slices * slices)];
  const factors = randomMatrix(1, slices);
  const shape = `${rows} rows, ${slices} slices of ${width}`;
  const size = rows * slices * width;
  printRate(`mixSlices, ${shape}`, size * slices, () => mixSlices(out, x, shared, width));
  printRate(`mixSlicesByRow, ${shape}`, size * slices, () => mixSlicesByRow(out, x, byRow, width));
  printRate(`addScaledSlices, ${shape}`, size, () => addScaledSlices(out, x, factors, width));
}

function benchmarkSparse(size: number, columns: number): void {
  const builder = new SparseBuilder(size, size);
  for (let entry = 0; entry < 12 * size; entry++) builder.add(entry % size, random.integer(size), 1, 1);
  const matrix = builder.build();
  const operator = sparseOperator(scope, matrix);
  const [out, x] = [randomMatrix(size, columns), randomMatrix(size, columns)];
  printRate(`sparse operator on ${size}×${columns}`, entryCount(matrix) * columns, () =>
    operator.apply(out, x),
  );
}

function benchmarkDecompositions(size: number): void {
  const general = randomMatrix(size, size);
  const hermitian = adjointOf(scope, general);
  addScaled(hermitian, general, ONE);
  printTime(`Hermitian eigenproblem, ${size}`, (work) => hermitianEigen(work, hermitian));
  printTime(`inverse, ${size}`, (work) => inverseOf(work, general));
}

function besideNumpy(): boolean {
  const hasPeer = pythonHas('numpy');
  const rows = Object.entries(BESIDE_NUMPY).flatMap(([name, { sizes, target }]) =>
    sizes.map((size) => {
      const [out, a, b] = [0, 1, 2].map(() => randomMatrix(size, size));
      const ours = millisecondsPerCall(() =>
        name === 'product' ? multiplyInto(out, a, b) : withScope((work) => generalEigen(work, a)),
      );
      const peer = hasPeer ? lastLineOf(PYTHON, [pathOf('time_numpy.py'), name, `${size}`]) : NaN;
      return {
        name,
        size,
        ms: rounded(ours),
        'NumPy ms': rounded(peer),
        rate: rounded(peer / ours),
        target: rounded(target),
        met: !(peer / ours < target),
      };
    }),
  );
  console.table(rows);
  if (!hasPeer)
    console.log('NumPy was not timed, so speed was not judged: set PYTHON to an interpreter that has it.');
  return rows.every((row) => row.met);
}

/** Prints the rates of products and the times of decompositions, for random complex matrices. */
export function benchmarkNumerics(): boolean {
  benchmarkProducts();
  for (const width of [1, 3, 64]) benchmarkSlices(49, 13, width);
  for (const columns of [1, 3, 16]) benchmarkSparse(900, columns);
  const lowRank = product(scope, randomMatrix(450, 40), randomMatrix(40, 200));
  printTime('compressColumns, 450×200 of rank 40', (work) => compressColumns(work, lowRank, 1e-8, 100));
  for (const size of [49, 147, 450]) benchmarkDecompositions(size);
  const isMet = besideNumpy();
  scope.release();
  return isMet;
}

if (import.meta.main) benchmarkNumerics();
