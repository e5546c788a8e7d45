/**
 * A vapour cell, cut into panels along z with atoms at the Radau points of each. In retarded time the fields follow
 * from the atoms by dE/dz = i N k Σ conj(d_ul) ⟨ρ_ul⟩/ε₀. Source: Potvliege and Wrathmall 2025, Eq. 46.
 */
import { InputError } from '../../data/input-error.ts';
import { multiplyInto } from '../../numerics/algebra.ts';
import {
  type Complex,
  complex,
  magnitude,
  minus,
  plus,
  reciprocal,
  scaled,
  times,
  ZERO,
} from '../../numerics/complex.ts';
import { factorLu, solveLu } from '../../numerics/lu.ts';
import { type Matrix, matrixFrom, uninitialized, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { integrationWeights, radauNodes } from '../../numerics/radau.ts';
import { forEachEntry } from '../../numerics/sparse.ts';
import { EPSILON_0 } from '../../systems/atom/fields.ts';
import type { Atoms, Beginning } from './atoms.ts';
import type { VelocityClasses } from './velocities.ts';

export const NODES = radauNodes(6);
const INTEGRALS = NODES.map((node) => integrationWeights(NODES, node));
const FLAT_INTEGRALS = Float64Array.from(INTEGRALS.flat());
const STAGES = NODES.length;
const METRES_PER_MICROMETRE = 1e-6;
const MOST_ITERATIONS = 200;
const SETTLED = 1e-9;

/** A row for each field, which gives dE/dz in V/m per µm from one atom's state. */
function emissionOf(scope: Scope, { master, support, size }: Atoms): Matrix {
  const { fields, density } = master.driving;
  const rows = zeros(scope, fields.length, size);
  fields.forEach(({ optics }, field) => {
    const factor = (METRES_PER_MICROMETRE * density! * optics!.wavenumber!) / EPSILON_0;
    forEachEntry(optics!.dipole, (upper, lower, re, im) => {
      for (const first of master.copies) {
        const place = support.place[first + upper * master.states + lower];
        if (place >= 0) rows.set(field, place, factor * im, factor * re);
      }
    });
  });
  return rows;
}

export class Cell {
  /** A column for each (panel, node, velocity). */
  readonly state: Matrix;
  readonly velocities: readonly number[];
  /** By (field, node): dE/dz and E, as (re, im). `shine` fills them. */
  readonly slopes: Float64Array[];
  readonly fields: Float64Array[];
  private readonly atoms: Atoms;
  private readonly edges: readonly number[];
  private readonly classes: VelocityClasses;
  private readonly emission: Matrix;
  private readonly emitted: Matrix;

  /** The couplings of the atoms' master equation are those of 1 V/m. `edges` are in µm. */
  constructor(scope: Scope, atoms: Atoms, edges: readonly number[], classes: VelocityClasses) {
    const nodes = (edges.length - 1) * STAGES;
    this.atoms = atoms;
    this.edges = edges;
    this.classes = classes;
    this.velocities = Array.from({ length: nodes }, () => classes.velocities).flat();
    this.state = zeros(scope, atoms.size, this.velocities.length);
    this.emission = emissionOf(scope, atoms);
    this.emitted = uninitialized(scope, this.emission.rows, this.velocities.length);
    [this.slopes, this.fields] = [0, 1].map(() => atoms.master.fields.map(() => new Float64Array(2 * nodes)));
  }

  /** Finds the fields at every node, from those that enter and the state of the atoms. */
  shine(state: Matrix, entering: readonly Complex[]): void {
    const { weights } = this.classes;
    multiplyInto(this.emitted, this.emission, state);
    const { data } = this.emitted;
    entering.forEach((amplitude, field) => {
      const slopes = this.slopes[field].fill(0);
      for (let node = 0, at = 2 * field * state.columns; node < slopes.length; node += 2) {
        for (let velocity = 0; velocity < weights.length; velocity++, at += 2) {
          slopes[node] += weights[velocity] * data[at];
          slopes[node + 1] += weights[velocity] * data[at + 1];
        }
      }
      this.integrate(this.fields[field], slopes, amplitude);
    });
  }

  /** Gives each atom the fields of its node. */
  spread(amplitudes: readonly Matrix[]): void {
    const count = this.classes.weights.length;
    amplitudes.forEach(({ data }, field) => {
      const values = this.fields[field];
      if (count === 1) return data.set(values);
      for (let node = 0, at = 0; node < values.length; node += 2) {
        for (let velocity = 0; velocity < count; velocity++, at += 2) {
          data[at] = values[node];
          data[at + 1] = values[node + 1];
        }
      }
    });
  }

  /** Puts the atoms in their first state, and that in agreement with the fields which it lets through. */
  begin(beginning: Beginning, entering: readonly Complex[]): void {
    let arriving = entering;
    const accuracies = entering.map(
      (amplitude) => SETTLED * (magnitude(amplitude) || Math.max(...entering.map(magnitude))),
    );
    for (let panel = 0; panel < this.edges.length - 1; panel++) {
      if (beginning === 'initial')
        for (let stage = 0; stage < STAGES; stage++)
          this.respond(beginning, panel * STAGES + stage, entering);
      else arriving = this.settlePanel(beginning, panel, arriving, accuracies);
    }
  }

  private integrate(fields: Float64Array, slopes: Float64Array, { re, im }: Complex): void {
    for (let panel = 0; panel < this.edges.length - 1; panel++) {
      const length = this.edges[panel + 1] - this.edges[panel];
      const first = 2 * panel * STAGES;
      const startRe = panel === 0 ? re : fields[first - 2];
      const startIm = panel === 0 ? im : fields[first - 1];
      for (let stage = 0; stage < STAGES; stage++) {
        let sumRe = 0;
        let sumIm = 0;
        for (let other = 0; other < STAGES; other++) {
          sumRe += FLAT_INTEGRALS[stage * STAGES + other] * slopes[first + 2 * other];
          sumIm += FLAT_INTEGRALS[stage * STAGES + other] * slopes[first + 2 * other + 1];
        }
        fields[first + 2 * stage] = startRe + length * sumRe;
        fields[first + 2 * stage + 1] = startIm + length * sumIm;
      }
    }
  }

  /** Starts the atoms of one node in these fields, and returns dE/dz there. */
  private respond(beginning: Beginning, node: number, amplitudes: readonly Complex[]): Complex[] {
    const { velocities, weights } = this.classes;
    const [own, emitted] = [this.state, this.emitted].map((all) =>
      all.columnRange(node * weights.length, weights.length),
    );
    velocities.forEach((velocity, atom) =>
      this.atoms.begin(own.columnRange(atom, 1), beginning, velocity, amplitudes),
    );
    multiplyInto(emitted, this.emission, own);
    return amplitudes.map((_, field) =>
      weights.reduce((sum, weight, atom) => plus(sum, scaled(emitted.get(field, atom), weight)), ZERO),
    );
  }

  /** Each round takes dE/dz as proportional to E and solves for E, which is stable however opaque the panel is. */
  private settlePanel(
    beginning: Beginning,
    panel: number,
    arriving: readonly Complex[],
    accuracies: readonly number[],
  ): Complex[] {
    const length = this.edges[panel + 1] - this.edges[panel];
    let fields = arriving.map((amplitude) => NODES.map(() => amplitude));
    for (let round = 0; round < MOST_ITERATIONS; round++) {
      const old = fields;
      const slopes = NODES.map((_, stage) =>
        this.respond(
          beginning,
          panel * STAGES + stage,
          old.map((values) => values[stage]),
        ),
      );
      fields = old.map((values, field) =>
        collocate(
          arriving[field],
          values,
          slopes.map((all) => scaled(all[field], length)),
        ),
      );
      const isSettled = fields.every((values, field) =>
        values.every((value, stage) => magnitude(minus(value, old[field][stage])) <= accuracies[field]),
      );
      if (isSettled)
        return fields.map((values, field) =>
          magnitude(values[STAGES - 1]) < 1e-6 * accuracies[field] ? ZERO : values[STAGES - 1],
        );
    }
    throw new InputError(
      ['experiment', 'start'],
      'leads to no steady fields in the cell. Use "initial", with a longer time before the pulse.',
    );
  }
}

/** E = arriving + ∫ gain, where the gain at each node is scaled from that found at the `old` field, unless that is zero. */
function collocate(arriving: Complex, old: readonly Complex[], gains: readonly Complex[]): Complex[] {
  const isScaled = old.map((value) => magnitude(value) > 0);
  return withScope((scope) => {
    const matrix = matrixFrom(scope, STAGES, STAGES, (row, column) => {
      const rate = isScaled[column] ? times(gains[column], reciprocal(old[column])) : ZERO;
      return minus(complex(Number(row === column)), scaled(rate, INTEGRALS[row][column]));
    });
    const right = matrixFrom(scope, STAGES, 1, (row) =>
      gains.reduce(
        (sum, gain, column) => (isScaled[column] ? sum : plus(sum, scaled(gain, INTEGRALS[row][column]))),
        arriving,
      ),
    );
    const solution = solveLu(scope, factorLu(scope, matrix), right);
    return NODES.map((_, row) => solution.get(row, 0));
  });
}
