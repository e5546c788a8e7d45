/**
 * The steady state under fields that are constant or periodic, as ρ(t) = Σₖ ρᵏ exp(ikδt). Each harmonic obeys
 * (L₀ − ikδ) ρᵏ + L₊ ρᵏ⁻¹ + L₋ ρᵏ⁺¹ = 0. Source: Zhou et al. 2024, Eqs. A24-A30; Nagib and Walker 2025, Eq. 24.
 */
import { InputError } from '../../data/input-error.ts';
import { complex } from '../../numerics/complex.ts';
import { SparseBuilder, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Driving, DrivingField, Shifted } from '../../systems/driving.ts';
import type { SteadyEquations } from '../steady/equations.ts';
import { addBlock, type Master } from './master.ts';

export const ZHOU =
  'Z. Zhou, Y. Sternfeld, J. Scheuer and S. M. Shahriar (2024), Algorithm for solving a pump-probe model for an arbitrary number of energy levels';

function frequencyOf({ beat, modulation }: DrivingField): Shifted | undefined {
  return beat ?? (modulation && { value: modulation.frequency, perSpeed: 0 });
}

/** δ: the beat or the modulation of the first field that has one. */
export function fundamentalOf({ fields }: Driving): Shifted | undefined {
  return fields.map(frequencyOf).find((frequency) => frequency !== undefined);
}

/** The weights of exp(−iδt), 1 and exp(iδt) in a field's amplitude. */
export function sidebandsOf(field: DrivingField, driving: Driving): readonly number[] {
  const refuse = (problem: string) => {
    throw new InputError(field.path, `${problem}, so there is no steady state. Use the "bloch" experiment.`);
  };
  if (field.pulse) refuse('is pulsed');
  const own = frequencyOf(field);
  if (!own) return [0, 1, 0];
  const { value, perSpeed } = fundamentalOf(driving)!;
  const isClose = (a: number, b: number) => Math.abs(a - b) <= 1e-9 * Math.abs(b);
  const sign = [1, -1].find(
    (side) => isClose(side * own.value, value) && isClose(side * own.perSpeed, perSpeed),
  );
  if (!sign || (field.beat && field.modulation)) refuse('brings a second frequency of beating or modulation');
  if (field.modulation)
    return [field.modulation.depth / 2, field.modulation.mean, field.modulation.depth / 2];
  return sign === 1 ? [1, 0, 0] : [0, 0, 1];
}

/** The equations of harmonics −order to order, in that sequence, and their slope with the atom's velocity. */
export function harmonicEquations(
  master: Master,
  order: number,
): { equations: SteadyEquations; doppler: SparseMatrix } {
  const { driving, free, fields, traces, copies } = master;
  const [size, count] = [free.rows, 2 * order + 1];
  const fundamental = fundamentalOf(driving) ?? { value: 0, perSpeed: 0 };
  const [matrix, doppler] = [0, 1].map(() => new SparseBuilder(size * count, size * count));
  const sidebands = driving.fields.map((field) => sidebandsOf(field, driving));
  for (let block = 0; block < count; block++) {
    const first = block * size;
    addBlock(matrix, free, [first, first]);
    addBlock(doppler, master.doppler, [first, first]);
    for (let element = first; element < first + size; element++) {
      matrix.add(element, element, 0, (order - block) * fundamental.value);
      doppler.add(element, element, 0, (order - block) * fundamental.perSpeed);
    }
    const couple = (part: SparseMatrix, from: number, weight: number) => {
      if (weight !== 0 && from >= 0 && from < count)
        addBlock(matrix, part, [first, from * size], complex(weight));
    };
    fields.forEach(({ raising, lowering }, field) =>
      sidebands[field].forEach((weight, index) => {
        couple(raising, block + 1 - index, weight);
        couple(lowering, block - 1 + index, weight);
      }),
    );
  }
  const centred = (part: Float64Array) =>
    new Float64Array(size * count).map((_, at) => part[at - order * size] ?? 0);
  const inBlock = (block: number) => traces.map((trace) => trace.map((element) => element + block * size));
  const equations = {
    matrix: matrix.build(),
    start: { re: centred(master.start.re), im: centred(master.start.im) },
    traces: Array.from({ length: count }, (_, block) => inBlock(block)).flat(),
    // A weak probe pumps nothing, so only the levels that the start reaches count.
    seeds: copies.length > 1 ? [] : inBlock(order).flat(),
    ...(order > 0 && { blockSize: size }),
  };
  return { equations, doppler: doppler.build() };
}
