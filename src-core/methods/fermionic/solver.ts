import { memoized } from '../../data/collections.ts';
import { type Matrix, uninitialized, zeros } from '../../numerics/matrix.ts';
import { Scope, withScope } from '../../numerics/memory.ts';
import { sparseOperator } from '../../numerics/operator.ts';
import { type Impurity, unfitForJunctions } from '../../systems/junction/build.ts';
import type { LeadExpansion } from '../../systems/junction/lead-expansions.ts';
import { Hierarchy } from '../hierarchy.ts';
import { type ComplexArray, type Diagnostics, partOf, type Progress, type Solver } from '../solver.ts';
import { FermionicEquations } from './equations.ts';
import { greenReader, greenSpectrum, withElectronAdded } from './green.ts';
import { indicesOf } from './indices.ts';
import type { JunctionSolver, Transient } from './request.ts';
import { Resolvent } from './resolvent.ts';
import { evolve } from './transient.ts';

export interface FermionicSettings {
  readonly depth: number;
  readonly isBiased: boolean;
  readonly isDropping: boolean;
  readonly tolerance: number;
}

const CITATIONS = [
  'X. Dan, M. Xu, J. T. Stockburger, J. Ankerhold and Q. Shi (2023), Efficient low temperature simulations for fermionic reservoirs with the hierarchical equations of motion method: Application to the Anderson impurity model',
  'L. Ye, H.-D. Zhang, Y. Wang, X. Zheng and Y. Yan (2017), Low-frequency logarithmic discretization of the reservoir spectrum for improving the efficiency of hierarchical equations of motion approach',
];

/** The shares of the tolerance for the residual of a steady state, and for the model of a Green function. */
const STEADY_SHARE = 1e-4;
const GREEN_SHARE = 0.1;
/** A fitted spectrum is warned of below this share of Γ. */
const MOST_NEGATIVE = -0.02;

export class FermionicSolver implements Solver, JunctionSolver {
  readonly junction: JunctionSolver = this;
  readonly expansions: readonly LeadExpansion[];
  private readonly scope = new Scope();
  private readonly settings: FermionicSettings;
  private readonly equationsOf: (isOdd: boolean) => FermionicEquations;
  private readonly resolventOf: (isOdd: boolean) => Resolvent;
  /** The last steady state, from which the search for the next starts. */
  private resting?: Matrix;
  private readonly found: Record<string, number> = {};
  private errorEstimate = 0;

  constructor(impurity: Impurity, expansions: readonly LeadExpansion[], settings: FermionicSettings) {
    const indices = indicesOf(impurity, expansions, settings.isBiased);
    let hierarchy: Hierarchy | undefined;
    this.expansions = expansions;
    this.settings = settings;
    this.equationsOf = memoized((isOdd: boolean) => {
      hierarchy ??= new Hierarchy(
        indices.map(() => 1),
        settings.depth,
        'fermi',
      );
      const equations = new FermionicEquations(impurity, indices, hierarchy, isOdd);
      Object.assign(this.found, {
        depth: settings.depth,
        auxiliaryOperators: hierarchy.size.members,
        elements: equations.layout.size,
      });
      return equations;
    });
    this.resolventOf = memoized((isOdd: boolean) => new Resolvent(this.scope, this.equationsOf(isOdd)));
  }

  signal(): never {
    throw unfitForJunctions();
  }

  expectations(): never {
    throw unfitForJunctions();
  }

  steady(bias: number): number[] {
    return withScope((scope) => {
      const readers = sparseOperator(scope, this.equationsOf(false).readers());
      const values = uninitialized(scope, readers.rows, 1);
      readers.apply(values, this.restingAt(bias));
      return Array.from({ length: values.rows }, (_, row) => values.get(row, 0).re);
    });
  }

  transient({ start, bias, times }: Transient, progress: Progress): number[][] {
    const equations = this.equationsOf(false);
    const readers = equations.readers();
    const state = start === 'steady' ? this.restingAt(0) : zeros(this.scope, equations.layout.size, 1);
    if (start === 'empty') state.set(0, 0, 1, 0);
    const { re, kept } = evolve(equations, state, readers, { ...this.settings, bias, times }, progress);
    if (this.settings.isDropping) this.found.elementsKept = kept;
    return times.map((_, time) => [...re.subarray(time * readers.rows, (time + 1) * readers.rows)]);
  }

  green(
    bias: number,
    energies: readonly number[],
    times: readonly number[],
    progress: Progress,
  ): ComplexArray[] {
    const [even, odd] = [false, true].map(this.equationsOf);
    const source = withElectronAdded(this.scope, even, odd, this.restingAt(bias));
    const accuracy = GREEN_SHARE * this.settings.tolerance;
    const { values, error } = greenSpectrum(
      this.resolventOf(true),
      source,
      { bias, energies, accuracy },
      partOf(progress, 0, times.length > 0 ? 2 : 1),
    );
    this.errorEstimate = error;
    const spectrum = {
      re: Float64Array.from(values, (value) => value.re),
      im: Float64Array.from(values, (value) => value.im),
    };
    if (times.length === 0) return [spectrum];
    const { re, im } = evolve(
      odd,
      source,
      greenReader(odd),
      { ...this.settings, isDropping: false, bias, times },
      partOf(progress, 1, 2),
    );
    return [spectrum, { re, im }];
  }

  diagnostics(): Diagnostics {
    const lowest = Math.min(...this.expansions.map((expansion) => expansion.lowest));
    const isLogarithmic = this.expansions.some(({ name }) => name.includes('logarithmic'));
    const dips = `The expanded spectrum of a lead dips below zero, to ${lowest.toPrecision(1)} of its peak, which can spoil a long run. Use more terms, or the "rational" expansion.`;
    const unsettled = `The spectral function was still changing by ${this.errorEstimate.toPrecision(1)} of its peak. Ask for a narrower range of energies.`;
    return {
      settings: {
        ...this.found,
        expansion: [...new Set(this.expansions.map(({ name }) => `${name} terms`))].join(', '),
      },
      errorEstimate: this.errorEstimate,
      warnings: [
        ...(isLogarithmic && lowest < MOST_NEGATIVE ? [dips] : []),
        ...(this.errorEstimate > this.settings.tolerance ? [unsettled] : []),
      ],
      citations: CITATIONS.slice(0, isLogarithmic ? 2 : 1),
    };
  }

  release(): void {
    this.scope.release();
  }

  private restingAt(bias: number): Matrix {
    const resolvent = this.resolventOf(false);
    this.resting ??= zeros(this.scope, resolvent.size, 1);
    resolvent.relax(this.resting, bias, Math.max(1e-12, STEADY_SHARE * this.settings.tolerance));
    return this.resting;
  }
}
