/**
 * Solves (L + iω) x = b by GMRES. The preconditioner takes each auxiliary operator by itself: it decays at its own rate,
 * and the tier above damps it at about the level's width. That spares the trace of an even operator, whose slow decay is
 * what makes low temperatures hard.
 */
import { InputError } from '../../data/input-error.ts';
import { addScaled, multiplyInto, norm, scaleInto, scaleRowsInto } from '../../numerics/algebra.ts';
import { type Complex, complex, minus, ONE, reciprocal, scaled } from '../../numerics/complex.ts';
import { gmresCycle } from '../../numerics/gmres.ts';
import { type Matrix, matrixFrom, uninitialized, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { type LinearOperator, sparseOperator } from '../../numerics/operator.ts';
import { SparseBuilder } from '../../numerics/sparse.ts';
import type { FermionicEquations } from './equations.ts';

export const BASIS_SIZE = 30;
const MOST_CYCLES = 200;
/** A cycle that leaves more than this share of the residual has stalled, and the next gets a larger basis. */
const STALLED = 0.7;
const LARGEST_BASIS_ELEMENTS = 6e7;

/** The equations in kernel memory. */
export class Resolvent {
  readonly equations: FermionicEquations;
  readonly size: number;
  readonly links: LinearOperator;

  constructor(scope: Scope, equations: FermionicEquations) {
    this.equations = equations;
    this.size = equations.layout.size;
    this.links = sparseOperator(scope, equations.links);
  }

  /** x → (L + iω) x. */
  operator(scope: Scope, bias: number, frequency: number): (out: Matrix, x: Matrix) => void {
    const diagonal = matrixFrom(scope, this.size, 1, (element) => this.diagonalAt(element, bias, frequency));
    return (out, x) => {
      scaleRowsInto(out, x, diagonal);
      this.links.apply(out, x, true);
    };
  }

  /** Improves x in place, until the residual is `accuracy` times b. */
  solve(x: Matrix, b: Matrix, bias: number, frequency: number, accuracy: number): void {
    withScope((scope) => {
      const [apply, precondition] = [
        this.regular(scope, bias, frequency),
        this.preconditioner(scope, bias, frequency),
      ];
      const [residual, work] = [0, 1].map(() => uninitialized(scope, this.size, 1));
      const applyBoth = (out: Matrix, input: Matrix) => {
        precondition.apply(work, input);
        apply(out, work);
      };
      const target = accuracy * norm(b);
      for (let cycle = 0, steps = BASIS_SIZE; cycle < MOST_CYCLES; cycle++) {
        apply(residual, x);
        scaleInto(residual, residual, complex(-1));
        addScaled(residual, b, ONE);
        const left = withScope((inner) => {
          const change = zeros(inner, this.size, 1);
          const reached = gmresCycle(applyBoth, change, residual, { steps, target });
          precondition.apply(x, change, true);
          return reached;
        });
        if (left <= target) return;
        if (left > STALLED * norm(residual) && 2 * steps * this.size <= LARGEST_BASIS_ELEMENTS)
          steps = Math.min(2 * steps, 16 * BASIS_SIZE);
      }
      throw new InputError(
        ['method'],
        'the hierarchy has no steady state that could be found. Change its "depth" or its "terms".',
      );
    });
  }

  /** Improves a guess at the steady state in place. Its trace is then 1. */
  relax(state: Matrix, bias: number, accuracy: number): void {
    withScope((scope) => {
      const { energies, width } = this.equations.impurity;
      const source = zeros(scope, this.size, 1);
      energies.forEach((_, element) => source.set(element, 0, -width / energies.length, 0));
      this.solve(state, source, bias, 0, accuracy);
    });
  }

  /** L conserves the trace, so for an even operator it is made regular by letting the trace of ρ decay at the level's width. */
  private regular(scope: Scope, bias: number, frequency: number): (out: Matrix, x: Matrix) => void {
    const apply = this.operator(scope, bias, frequency);
    if (this.equations.isOdd) return apply;
    const { energies, width } = this.equations.impurity;
    const loss = matrixFrom(scope, energies.length, energies.length, () => complex(-width / energies.length));
    return (out, x) => {
      apply(out, x);
      multiplyInto(out.rowRange(0, loss.rows), loss, x.rowRange(0, loss.rows), true);
    };
  }

  private diagonalAt(element: number, bias: number, frequency: number): Complex {
    const { decays, frequencies, biasShares } = this.equations;
    return complex(-decays[element], frequency - frequencies[element] + bias * biasShares[element]);
  }

  private preconditioner(scope: Scope, bias: number, frequency: number): LinearOperator {
    const { hierarchy, layout, impurity, isOdd } = this.equations;
    const builder = new SparseBuilder(this.size, this.size);
    const deepest = hierarchy.used.at(-1)!;
    for (let member = 0; member < hierarchy.size.members; member++) {
      const [first, end] = [layout.starts[member], layout.starts[member + 1]];
      const damping = impurity.width * (hierarchy.used[member] < deepest ? 1 : 0.1);
      const hasTrace =
        end - first === impurity.energies.length &&
        member > 0 &&
        hierarchy.used[member] % 2 === Number(isOdd);
      for (let element = first; element < end; element++) {
        const own = this.diagonalAt(element, bias, frequency);
        const damped = reciprocal(minus(own, complex(damping)));
        const spared = scaled(minus(reciprocal(own), damped), 1 / (end - first));
        builder.add(element, element, damped.re, damped.im);
        for (let other = first; hasTrace && other < end; other++)
          builder.add(element, other, spared.re, spared.im);
      }
    }
    return sparseOperator(scope, builder.build());
  }
}
