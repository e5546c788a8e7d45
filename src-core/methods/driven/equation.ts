/**
 * The equation of motion under a field of any strength, for any generator. It is written for δρ = ρ − ρ_eq, so that a
 * weak field loses no digits, and split by coherence order (ket's less bra's excitations), so that each part has one
 * optical frequency: dδρ/dt = L δρ + V(t) (δρ + ρ_eq), with V ρ = i [μ·E, ρ] in the rotating-wave approximation.
 */
import { InputError } from '../../data/input-error.ts';
import { type Action, ACTIONS, blockAfter, conjugationOf } from '../../fields/diagrams.ts';
import { realVector } from '../../fields/directions.ts';
import { addScaled, copyInto, multiplyInto, product } from '../../numerics/algebra.ts';
import { complex } from '../../numerics/complex.ts';
import { type Matrix, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import type { LinearOperator } from '../../numerics/operator.ts';
import { entryCount } from '../../numerics/sparse.ts';
import { AXES } from '../../systems/aggregate/vectors.ts';
import type { Motion, Sector } from '../generator.ts';
import type { DensityModel } from '../perturbative/density-network.ts';
import { stateIn } from '../propagators/space.ts';

/** The rows of a state that have one coherence order. */
export interface Part {
  readonly order: number;
  readonly sector: Sector;
  readonly motion: Motion;
  readonly firstRow: number;
}

/** The field ε, which raises the order, or its conjugate, which lowers it. */
interface Coupling {
  /** For each axis, the maps between parts, by their numbers. */
  readonly links: readonly (readonly { from: number; to: number; operator: LinearOperator }[])[];
  /** What the field makes of ρ_eq: a column for each axis, in part number `to`. */
  readonly source: { readonly to: number; readonly columns: Matrix };
}

/** States side by side as columns, with a view of each part. */
export interface Batch {
  readonly whole: Matrix;
  readonly parts: readonly Matrix[];
}

function mixesOrders(): InputError {
  const problem =
    'a term joins coherences of different optical frequency, which a strong field cannot be added to.';
  return new InputError(['system'], `${problem} Give raising and lowering operators as separate jumps.`);
}

function partsOf(scope: Scope, { system, generator }: DensityModel): Part[] {
  const manifolds = [...system.manifolds.keys()];
  const blocks = manifolds.flatMap((ket) => manifolds.map((bra) => ({ ket, bra })));
  const parts: Part[] = [];
  for (let order = 1 - manifolds.length, firstRow = 0; order < manifolds.length; order++) {
    const hasOrder = ({ ket, bra }: (typeof blocks)[number]) => ket - bra === order;
    const sector = generator.sectorAfter(
      blocks.filter(hasOrder).map((block) => blockAfter(block, 'Kd')),
      'Ku',
    )!;
    if (!sector.blocks.every(hasOrder)) throw mixesOrders();
    parts.push({ order, sector, motion: generator.motion(scope, sector), firstRow });
    firstRow += sector.size;
  }
  return parts;
}

/** out[row, column] = state[row, column] × factors[axis, column]. */
function scaleColumns(out: Matrix, state: Matrix, factors: Matrix, axis: number): void {
  const [target, source, scale] = [out.data, state.data, factors.data];
  const [first, last] = [2 * axis * state.columns, 2 * (axis + 1) * state.columns];
  for (let at = 0; at < source.length;) {
    for (let column = first; column < last; column += 2, at += 2) {
      target[at] = source[at] * scale[column] - source[at + 1] * scale[column + 1];
      target[at + 1] = source[at] * scale[column + 1] + source[at + 1] * scale[column];
    }
  }
}

export class DrivenEquation {
  readonly model: DensityModel;
  /** The Cartesian axes along which there is any dipole. */
  readonly axes: readonly number[];
  readonly size: number;
  /** The rotating frame takes q times this frequency from the part of order q. */
  readonly frame: number;
  /** A bound on how quickly anything turns or decays in that frame. */
  readonly reach: number;
  readonly parts: readonly Part[];
  private readonly couplings: readonly Coupling[];

  constructor(scope: Scope, model: DensityModel) {
    this.model = model;
    this.axes = [0, 1, 2].filter((axis) => entryCount(model.system.raising[axis]) > 0);
    this.parts = partsOf(scope, model);
    this.size = this.parts.reduce((sum, { sector }) => sum + sector.size, 0);
    this.frame = this.parts[this.indexOf(1)].motion.frequency;
    this.reach = Math.max(
      ...this.parts.map(
        ({ order, motion }) => motion.radius + Math.abs(motion.frequency - order * this.frame),
      ),
    );
    this.couplings = [0, 1].map((conjugation) =>
      this.couplingOf(
        scope,
        ACTIONS.filter((action) => conjugationOf(action) === conjugation),
        1 - 2 * conjugation,
      ),
    );
  }

  /** The number of the part with this coherence order. */
  indexOf(order: number): number {
    return order - this.parts[0].order;
  }

  batch(scope: Scope, columns: number): Batch {
    const whole = zeros(scope, this.size, columns);
    return { whole, parts: this.parts.map(({ firstRow, sector }) => whole.rowRange(firstRow, sector.size)) };
  }

  /** out = L state, in the rotating frame. */
  setMotion(out: Batch, state: Batch): void {
    this.parts.forEach(({ order, motion }, index) => {
      motion.offset.apply(out.parts[index], state.parts[index]);
      const detuning = order * this.frame - motion.frequency;
      if (detuning !== 0) addScaled(out.parts[index], state.parts[index], complex(0, detuning));
    });
  }

  /** out += V (state + ρ_eq). `fields` holds ε and its conjugate, with a row for each axis and a column for each state. */
  addField(out: Batch, state: Batch, fields: readonly Matrix[], scratch: Batch): void {
    this.couplings.forEach(({ links, source }, conjugation) => {
      multiplyInto(out.parts[source.to], source.columns, fields[conjugation], true);
      links.forEach((alongAxis, axis) => {
        scaleColumns(scratch.whole, state.whole, fields[conjugation], axis);
        for (const { from, to, operator } of alongAxis)
          operator.apply(out.parts[to], scratch.parts[from], true);
      });
    });
  }

  /** Free motion in the laboratory frame, by the model's propagator. */
  wait(state: Batch, time: number): void {
    this.parts.forEach(({ sector }, index) =>
      withScope((scope) => {
        const part = state.parts[index];
        const space = this.model.propagator.spaceOf(sector);
        const later = zeros(scope, space.size, part.columns);
        space.evolution(scope, [time])(later, stateIn(scope, space, part));
        copyInto(part, space.vectors ? product(scope, space.vectors, later) : later);
      }),
    );
  }

  private couplingOf(scope: Scope, actions: readonly Action[], rise: number): Coupling {
    const { generator, system } = this.model;
    const exists = (manifold: number) => manifold >= 0 && manifold < system.manifolds.length;
    const operatorsOf = (source: Sector, to: number, axis: number) =>
      actions.flatMap((action) => {
        const from = source.blocks.filter((block) => Object.values(blockAfter(block, action)).every(exists));
        if (from.length === 0) return [];
        const transition = { action, source, from, target: this.parts[to].sector };
        return generator.interaction(scope, transition, realVector(AXES[axis]));
      });
    const links = this.axes.map((axis) =>
      this.parts.flatMap(({ sector }, from) =>
        operatorsOf(sector, from + rise, axis).map((operator) => ({ from, to: from + rise, operator })),
      ),
    );
    const start = generator.equilibrium(scope);
    if (start.sector.blocks.some(({ ket, bra }) => ket !== bra)) throw mixesOrders();
    const to = this.indexOf(rise);
    const columns = zeros(scope, this.parts[to].sector.size, this.axes.length);
    this.axes.forEach((axis, column) => {
      for (const operator of operatorsOf(start.sector, to, axis))
        operator.apply(columns.columnRange(column, 1), start.vector, true);
    });
    return { links, source: { to, columns } };
  }
}
