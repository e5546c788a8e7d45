/** Too small a depth gives a smooth and biased mean. One that is given by hand is compared with another on identical noise. */
import type { Units } from '../../data/units.ts';
import { DivergenceError } from '../divergence.ts';
import {
  type ComplexArray,
  type Diagnostics,
  partOf,
  type Progress,
  type SignalRequest,
  type Solver,
} from '../solver.ts';

interface Rung {
  readonly depth: number;
  readonly solver: Solver;
}

export class DepthCheck implements Solver {
  private readonly own: Rung;
  private readonly other: Rung;
  private readonly tolerance: number;
  private change = 0;

  constructor(own: Rung, other: Rung, tolerance: number) {
    this.own = own;
    this.other = other;
    this.tolerance = tolerance;
  }

  signal(request: SignalRequest, progress: Progress): ComplexArray {
    return this.compared((solver, part) => solver.signal(request, part), progress);
  }

  expectations(...[density, observables, times, progress]: Parameters<Solver['expectations']>): ComplexArray {
    return this.compared((solver, part) => solver.expectations(density, observables, times, part), progress);
  }

  averages(units: Units) {
    return this.own.solver.averages!(units);
  }

  diagnostics(): Diagnostics {
    const { own, other, change } = this;
    const diagnostics = own.solver.diagnostics();
    const warning = `Depth ${other.depth} in place of ${own.depth} changes the result by ${change.toPrecision(1)} on identical noise, so it may be biased by as much. Raise "depth", or leave it automatic.`;
    return {
      ...diagnostics,
      settings: {
        ...diagnostics.settings,
        depthCheck: `depth ${other.depth} differs by ${change.toExponential(1)}`,
      },
      errorEstimate: Math.hypot(diagnostics.errorEstimate, change),
      warnings: [...diagnostics.warnings, ...(change > this.tolerance ? [warning] : [])],
    };
  }

  private compared(
    ask: (solver: Solver, progress: Progress) => ComplexArray,
    progress: Progress,
  ): ComplexArray {
    const answer = ask(this.own.solver, partOf(progress, 0, 2));
    try {
      const { re, im } = ask(this.other.solver, partOf(progress, 1, 2));
      let [difference, size] = [0, 0];
      for (let at = 0; at < re.length; at++) {
        difference += (re[at] - answer.re[at]) ** 2 + (im[at] - answer.im[at]) ** 2;
        size += re[at] ** 2 + im[at] ** 2;
      }
      this.change = Math.max(this.change, Math.sqrt(difference / size) || 0);
    } catch (error) {
      if (!(error instanceof DivergenceError)) throw error;
      this.change = 1;
    }
    return answer;
  }
}
