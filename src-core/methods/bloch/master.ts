/** The optical Bloch equations, as matrices on ρ flattened row by row. Source: Potvliege and Wrathmall 2025, Eq. 15. */
import { InputError } from '../../data/input-error.ts';
import { type Complex, complex, scaled, times } from '../../numerics/complex.ts';
import { forEachEntry, sparseAdjoint, SparseBuilder, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Driving } from '../../systems/driving.ts';
import { lossOperator, type QuantumSystem } from '../../systems/quantum-system.ts';
import { diagonalOf } from '../../systems/states.ts';
import { LindbladGenerator } from '../lindblad/generator.ts';
import type { ComplexArray } from '../solver.ts';
import { requireConservation } from '../steady/equations.ts';

export const POTVLIEGE =
  'R. M. Potvliege and S. A. Wrathmall (2025), CoOMBE: A suite of open-source programs for the integration of the optical Bloch equations and Maxwell-Bloch equations, Comput. Phys. Commun. 306, 109374';

export interface Approximation {
  readonly kind: 'none' | 'weak-probe' | 'power-broadened';
  /** The field that it concerns, from 0. */
  readonly probe: number;
}

/** dy/dt = [free + v doppler + Σ (f raising + conj(f) lowering)] y, where y is one or two copies of ρ. */
export interface Master {
  readonly driving: Driving;
  readonly states: number;
  /** Where the copies start whose sum is ρ. */
  readonly copies: readonly number[];
  readonly free: SparseMatrix;
  readonly doppler: SparseMatrix;
  readonly fields: readonly { readonly raising: SparseMatrix; readonly lowering: SparseMatrix }[];
  readonly start: ComplexArray;
  /** The populations of each copy. */
  readonly traces: readonly (readonly number[])[];
}

/** Adds factor × matrix, with its first element at (row, column). */
export function addBlock(
  builder: SparseBuilder,
  matrix: SparseMatrix,
  [row, column]: readonly number[],
  factor: Complex = complex(1),
): void {
  forEachEntry(matrix, (down, across, re, im) =>
    builder.add(
      row + down,
      column + across,
      factor.re * re - factor.im * im,
      factor.re * im + factor.im * re,
    ),
  );
}

/** ρ → −i [−½ Ω, ρ]. */
function commutatorWith(coupling: SparseMatrix): SparseMatrix {
  const size = coupling.rows;
  const builder = new SparseBuilder(size ** 2, size ** 2);
  forEachEntry(coupling, (a, b, re, im) => {
    for (let c = 0; c < size; c++) {
      builder.add(a * size + c, b * size + c, -im / 2, re / 2);
      builder.add(c * size + b, c * size + a, im / 2, -re / 2);
    }
  });
  return builder.build();
}

/** ρ → +i [frame, ρ]. */
function turning(frame: readonly number[]): SparseBuilder {
  const size = frame.length;
  const builder = new SparseBuilder(size ** 2, size ** 2);
  frame.forEach((ket, a) => frame.forEach((bra, b) => builder.add(a * size + b, a * size + b, 0, ket - bra)));
  return builder;
}

function exactMaster(built: QuantumSystem, driving: Driving, density: SparseMatrix): Master {
  const states = built.hamiltonian.rows;
  const all = Array.from({ length: states }, (_, state) => state);
  const sector = { key: '0,0', blocks: [{ ket: 0, bra: 0 }], size: states ** 2 };
  const free = turning(driving.frame.map(({ value }) => value));
  addBlock(free, new LindbladGenerator({ ...built, manifolds: [all] }).liouvillian(sector), [0, 0]);
  const start = { re: new Float64Array(states ** 2), im: new Float64Array(states ** 2) };
  forEachEntry(density, (a, b, re, im) => ([start.re[a * states + b], start.im[a * states + b]] = [re, im]));
  return {
    driving,
    states,
    copies: [0],
    free: free.build(),
    doppler: turning(driving.frame.map(({ perSpeed }) => perSpeed)).build(),
    fields: driving.fields.map(({ coupling }) => ({
      raising: commutatorWith(coupling),
      lowering: commutatorWith(sparseAdjoint(coupling)),
    })),
    start,
    traces: [all.map((state) => state * (states + 1))],
  };
}

function doubled({ re, im }: ComplexArray): ComplexArray {
  const padded = (part: Float64Array) => new Float64Array(2 * part.length).map((_, at) => part[at] ?? 0);
  return { re: padded(re), im: padded(im) };
}

/** A first copy without the probe feeds a second that is linear in it. Source: the same, Eqs. C.6 and C.7. */
function weakProbe(master: Master, probe: number): Master {
  const size = master.states ** 2;
  const placed = (matrix: SparseMatrix, isProbe = false) => {
    const builder = new SparseBuilder(2 * size, 2 * size);
    for (const corner of isProbe
      ? [[size, 0]]
      : [
          [0, 0],
          [size, size],
        ])
      addBlock(builder, matrix, corner);
    return builder.build();
  };
  return {
    ...master,
    copies: [0, size],
    free: placed(master.free),
    doppler: placed(master.doppler),
    fields: master.fields.map(({ raising, lowering }, field) => ({
      raising: placed(raising, field === probe),
      lowering: placed(lowering, field === probe),
    })),
    start: doubled(master.start),
    traces: [master.traces[0], master.traces[0].map((element) => element + size)],
  };
}

/**
 * Each transition saturates as two levels would, and nothing is pumped. The second copy holds its difference of
 * populations w, with dw/dt = Γ (ρ_ll − w) − iΩ ρ_lu + c.c. and dρ_ul/dt = (iΔ − γ) ρ_ul + iΩ w/2.
 */
function powerBroadened(master: Master, built: QuantumSystem): Master {
  const { states, driving } = master;
  let isDiagonal = true;
  forEachEntry(built.hamiltonian, (row, column) => (isDiagonal &&= row === column));
  if (driving.fields.length !== 1 || !isDiagonal)
    throw new InputError(
      ['experiment', 'approximation'],
      'power broadening needs one field, and levels that nothing else mixes. Use "weak-probe" or "none".',
    );
  const size = states ** 2;
  const [free, doppler, raising, lowering] = [0, 1, 2, 3].map(() => new SparseBuilder(2 * size, 2 * size));
  forEachEntry(
    master.free,
    (row, column, re, im) => row === column && row % (states + 1) !== 0 && free.add(row, row, re, im),
  );
  addBlock(doppler, master.doppler, [0, 0]);
  const losses = diagonalOf(lossOperator(built));
  forEachEntry(driving.fields[0].coupling, (upper, lower, re, im) => {
    const [up, down, difference] = [
      upper * states + lower,
      lower * states + upper,
      size + upper * states + lower,
    ];
    const half = scaled(times(complex(0, 1), { re, im }), 0.5);
    free.add(difference, difference, -losses[upper], 0);
    free.add(difference, lower * (states + 1), losses[upper], 0);
    raising.add(up, difference, half.re, half.im);
    raising.add(difference, down, -2 * half.re, -2 * half.im);
    lowering.add(down, difference, half.re, -half.im);
    lowering.add(difference, up, -2 * half.re, 2 * half.im);
  });
  return {
    ...master,
    free: free.build(),
    doppler: doppler.build(),
    fields: [{ raising: raising.build(), lowering: lowering.build() }],
    start: doubled(master.start),
    traces: master.traces[0].map((population) => [population]),
  };
}

export function masterOf(
  built: QuantumSystem,
  driving: Driving,
  density: SparseMatrix,
  { kind, probe }: Approximation,
): Master {
  if (built.baths.length > 0)
    throw new InputError(
      ['system', 'baths'],
      'cannot be combined with these fields, derivatives or averages. Give the relaxation as rates.',
    );
  const master = exactMaster(built, driving, density);
  if (kind === 'none') return master;
  return kind === 'weak-probe' ? weakProbe(master, probe) : powerBroadened(master, built);
}

export function requireRest({ free, traces }: Master): void {
  requireConservation(free, traces.flat());
}
