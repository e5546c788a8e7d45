/** Regular arrangements of sites: dimer, chain, ring, helix and lattice. */
import type { z } from 'zod';
import { InputError } from '../../data/input-error.ts';
import type { Vector } from '../../data/values.ts';
import type { aggregateSchema } from './schema.ts';
import { MOST_BUILT_SITES, type ResolvedShape, type Shape } from './shape-schema.ts';
import { AXES, moved, RADIANS_PER_DEGREE, stretched, tidied, turned } from './vectors.ts';

/** An aggregate as it stands in a study file. */
export type WrittenAggregate = z.input<typeof aggregateSchema>;

type Of<Name extends ResolvedShape['shape']> = Extract<ResolvedShape, { shape: Name }>;

interface Layout {
  /** About the origin, with unit dipoles. */
  readonly sites: readonly { readonly position: Vector; readonly direction: Vector }[];
  /** Counted from 0. */
  readonly neighbours: readonly (readonly [number, number])[];
}

/** Enough to keep the degeneracies of a ring far below any line width. */
const DECIMALS = 6;

const indices = (count: number) => Array.from({ length: count }, (_, index) => index);
const consecutive = (count: number) => indices(count - 1).map((index) => [index, index + 1] as const);
const centred = (index: number, count: number) => index - (count - 1) / 2;

function directionAt(azimuth: number, elevation = 0): Vector {
  const [around, up] = [azimuth * RADIANS_PER_DEGREE, elevation * RADIANS_PER_DEGREE];
  return [Math.cos(up) * Math.cos(around), Math.cos(up) * Math.sin(around), Math.sin(up)];
}

function directionIn(shape: Exclude<ResolvedShape, Of<'dimer'>>, index: number, reference = 0): Vector {
  return directionAt(reference + shape.angle + (index % 2) * shape.alternation, shape.tilt);
}

function dimer({ spacing, angle, secondAngle, twist }: Of<'dimer'>): Layout {
  const second = turned(directionAt(secondAngle), AXES[0], twist * RADIANS_PER_DEGREE);
  return {
    sites: [
      { position: [-spacing / 2, 0, 0], direction: directionAt(angle) },
      { position: [spacing / 2, 0, 0], direction: second },
    ],
    neighbours: consecutive(2),
  };
}

function chain(shape: Of<'chain'>): Layout {
  const sites = indices(shape.count).map((index) => ({
    position: stretched(AXES[0], centred(index, shape.count) * shape.spacing),
    direction: directionIn(shape, index),
  }));
  return { sites, neighbours: consecutive(shape.count) };
}

function winding(shape: Of<'ring' | 'helix'>, twist: number, rise: number): Layout['sites'] {
  return indices(shape.count).map((index) => ({
    position: moved(
      stretched(directionAt(index * twist), shape.radius),
      AXES[2],
      centred(index, shape.count) * rise,
    ),
    direction: directionIn(shape, index, index * twist + 90),
  }));
}

function ring(shape: Of<'ring'>): Layout {
  const closing = shape.count > 2 ? [[0, shape.count - 1] as const] : [];
  return {
    sites: winding(shape, 360 / shape.count, 0),
    neighbours: [...consecutive(shape.count), ...closing],
  };
}

/** Sites run along x first. Neighbours are one step apart along a row, a column or a stack. */
function lattice(shape: Of<'lattice'>): Layout {
  const { columns, rows, layers, spacing, slip } = shape;
  const count = columns * rows * layers;
  if (count > MOST_BUILT_SITES) {
    const problem = `The lattice has ${count} sites; the most is ${MOST_BUILT_SITES}. Make it smaller.`;
    throw new InputError([], problem);
  }
  if (spacing.some((step) => step <= 0)) throw new InputError(['spacing'], 'must be greater than 0.');
  const sizes = [columns, rows, layers];
  const strides = [1, columns, columns * rows];
  const cellOf = (index: number) => strides.map((stride, axis) => Math.floor(index / stride) % sizes[axis]);
  const sites = indices(count).map((index) => {
    const cell = cellOf(index);
    const [x, y, z] = cell.map((step, axis) => centred(step, sizes[axis]) * spacing[axis]);
    const position: Vector = [x + (cell[1] % 2) * slip, y, z];
    return { position, direction: directionIn(shape, cell[0] + cell[1] + cell[2]) };
  });
  const neighbours = indices(count).flatMap((index) =>
    cellOf(index).flatMap((step, axis) =>
      step + 1 < sizes[axis] ? [[index, index + strides[axis]] as const] : [],
    ),
  );
  return { sites, neighbours };
}

function layoutOf(shape: ResolvedShape): Layout {
  switch (shape.shape) {
    case 'dimer':
      return dimer(shape);
    case 'chain':
      return chain(shape);
    case 'ring':
      return ring(shape);
    case 'helix':
      return { sites: winding(shape, shape.twist, shape.rise), neighbours: consecutive(shape.count) };
    case 'lattice':
      return lattice(shape);
  }
}

/** Energies and the neighbour coupling stay as `written`, so that they go on following parameters. */
export function aggregateOfShape(shape: ResolvedShape, written: Shape): WrittenAggregate {
  const layout = layoutOf(shape);
  const sites: WrittenAggregate['sites'] = layout.sites.map(({ position, direction }) => ({
    energy: written.energy ?? shape.energy,
    dipole: tidied(stretched(direction, shape.dipole), DECIMALS),
    position: tidied(moved(position, shape.centre), DECIMALS),
  }));
  if (shape.shape === 'dimer' && written.shape === 'dimer')
    sites[1].energy = written.secondEnergy ?? shape.secondEnergy;
  const value = written.coupling;
  if (value === undefined) return { kind: 'aggregate', sites, dipoleCoupling: {} };
  return {
    kind: 'aggregate',
    sites,
    couplings: layout.neighbours.map(([first, second]) => ({ sites: [first + 1, second + 1], value })),
  };
}
