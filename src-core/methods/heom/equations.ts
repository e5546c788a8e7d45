/**
 * dσₙ/dt = (L − Σ nₖνₖ − Σ δ [Q, [Q, ·]]) σₙ − i Σ sₖ(nₖ + 1) [Q, σₙ₊ₖ] − i Σ (nₖ/sₖ(nₖ)) (cₖ Q σₙ₋ₖ − c̃ₖ σₙ₋ₖ Q), in which L
 * holds the Hamiltonian and any Lindblad terms, and sₖ(n) = √(n |cₖ|) rescales the auxiliary operators.
 * Source: Kramer et al. 2018, Eqs. 12-17 and 35-36, with each bath's whole Q in the double commutator of Eq. 14.
 */
import { blockOperator, type LinkTable } from '../../numerics/block-operator.ts';
import { type Complex, complex, ONE, reciprocal, scaled, times } from '../../numerics/complex.ts';
import type { Folding } from '../../numerics/folding.ts';
import type { Scope } from '../../numerics/memory.ts';
import { entryCount, type SparseMatrix, sparseProduct, sparseSum } from '../../numerics/sparse.ts';
import type { LargeMotion, Sector } from '../generator.ts';
import type { LindbladGenerator } from '../lindblad/generator.ts';
import { centred, fastestDecayIn, rowSums } from '../sparse-motion.ts';
import { extentOf, shiftsByBath } from './extent.ts';
import { HEAVIEST, sizeOf, type WeightedMode } from './modes.ts';

/** What a hierarchy is, whatever the sector. */
export interface Equations {
  readonly operators: readonly SparseMatrix[];
  readonly remainders: readonly number[];
  readonly modes: readonly WeightedMode[];
  readonly depth: number;
  readonly links: LinkTable;
  readonly linksPerMember: number;
  /** The spread of the energies within each manifold. */
  readonly bandwidths: readonly number[];
}

const MINUS_I = complex(0, -1);

/** One bath's Q, acting within a sector. */
class Coupling {
  readonly commutator: SparseMatrix;
  private readonly sides: readonly SparseMatrix[];

  constructor(sides: readonly SparseMatrix[]) {
    this.sides = sides;
    this.commutator = this.weighted(ONE, ONE, ONE);
  }

  /** σ → factor (ket Q σ − bra σ Q). */
  weighted(factor: Complex, ket: Complex, bra: Complex): SparseMatrix {
    const [left, right] = this.sides;
    return sparseSum(left.rows, left.rows, [
      { matrix: left, factor: times(factor, ket) },
      { matrix: right, factor: scaled(times(factor, bra), -1) },
    ]);
  }

  /** What a mode comes to if it follows the system at once: σ → −[Q, ket Q σ − bra σ Q], with c/ν for each. */
  whiteNoise(ket: Complex, bra: Complex): SparseMatrix {
    return sparseProduct(this.commutator, this.weighted(complex(-1), ket, bra));
  }
}

function sumOf(size: number, matrices: readonly SparseMatrix[]): SparseMatrix {
  return sparseSum(
    size,
    size,
    matrices.map((matrix) => ({ factor: ONE, matrix })),
  );
}

/** In the order of `pairNumbers`. */
function linkMatrices(
  { modes, depth }: Equations,
  couplings: readonly Coupling[],
  size: number,
): SparseMatrix[] {
  const noiseOf = ({ bath, ket, bra, rate }: WeightedMode) =>
    couplings[bath].whiteNoise(times(ket, reciprocal(rate)), times(bra, reciprocal(rate)));
  const closures = Array.from({ length: HEAVIEST }, (_, room) =>
    sumOf(size, modes.filter((mode) => mode.isClosed && mode.weight > room).map(noiseOf)),
  );
  const steps = modes.flatMap((mode) =>
    Array.from({ length: Math.floor(depth / mode.weight) }, (_, below) => {
      const scale = Math.sqrt((below + 1) * sizeOf(mode));
      return [
        couplings[mode.bath].weighted(scaled(MINUS_I, (below + 1) / scale), mode.ket, mode.bra),
        couplings[mode.bath].weighted(scaled(MINUS_I, scale), ONE, ONE),
      ];
    }),
  );
  return [...closures.map((closure) => [closure, closure]), ...steps].flat();
}

function largestShift({ modes, depth }: Equations, couplings: readonly Coupling[], size: number): number {
  const squares = new Float64Array(size);
  shiftsByBath(modes, depth, couplings.length).forEach((shift, bath) => {
    rowSums(couplings[bath].commutator).forEach((sum, row) => (squares[row] += shift * sum ** 2));
  });
  return Math.sqrt(squares.reduce((a, b) => Math.max(a, b)));
}

/** `sector` is that of one auxiliary operator. With a folding, each of them is taken to be Hermitian. */
export function hierarchyMotion(
  scope: Scope,
  system: LindbladGenerator,
  equations: Equations,
  sector: Sector,
  folding?: Folding,
): LargeMotion {
  const { size } = sector;
  const couplings = equations.operators.map((operator) => new Coupling(system.sidesOf(operator, sector)));
  const terminators = couplings.map((coupling, bath) =>
    coupling.whiteNoise(complex(equations.remainders[bath]), complex(equations.remainders[bath])),
  );
  const { offset, frequency, radius } = centred(sumOf(size, [system.liouvillian(sector), ...terminators]));
  const matrices = linkMatrices(equations, couplings, size);
  const halfWidths = sector.blocks.map(
    ({ ket, bra }) => equations.bandwidths[ket] + equations.bandwidths[bra],
  );
  const own = {
    decay: fastestDecayIn(offset) + fastestDecayIn(matrices[0]),
    spread: Math.min(radius, 0.55 * Math.max(...halfWidths) + (sector.blocks.length > 1 ? radius / 4 : 0)),
  };
  const extent = extentOf(equations.modes, equations.depth, own, largestShift(equations, couplings, size));
  const [shared, ...linking] = [offset, ...matrices].map((matrix) => folding?.map(matrix) ?? matrix);
  const perLink = linking.reduce((sum, matrix) => sum + entryCount(matrix), 0) / linking.length;
  return {
    offset: blockOperator(scope, shared, equations.links, linking),
    frequency: folding ? 0 : frequency,
    radius: Math.hypot(extent.decay, extent.spread),
    cost: equations.links.count * (entryCount(shared) / 2 + equations.linksPerMember * perLink),
    extent,
    leadingRows: shared.rows,
  };
}
