/** Any linear theory on any propagator, as a solver for the experiments. */
import { type Scope, withScope } from '../numerics/memory.ts';
import type { SparseMatrix } from '../numerics/sparse.ts';
import type { QuantumSystem } from '../systems/quantum-system.ts';
import { diagonalOf } from '../systems/states.ts';
import { excitonRates } from './cumulant/rate-matrix.ts';
import { drivenSignal } from './driven/convergence.ts';
import type { DrivenRequest, DrivenSignal } from './driven/request.ts';
import { densityExpectations, densityIntegrals } from './free-motion.ts';
import { convergedSignal, type Goal } from './perturbative/convergence.ts';
import { Decays } from './perturbative/decays.ts';
import { densityEngine } from './perturbative/density-engine.ts';
import type { DensityModel } from './perturbative/density-network.ts';
import type { Engine } from './perturbative/engine.ts';
import type { ComplexArray, Diagnostics, Progress, RateMatrix, SignalRequest, Solver } from './solver.ts';
import { steadyExpectations } from './steady/of-generator.ts';
import { wavefunctionEngine } from './wavefunction/engine.ts';
import { wavefunctionExpectations } from './wavefunction/expectations.ts';
import type { WavefunctionModel } from './wavefunction/network.ts';

export type LinearModel = DensityModel | WavefunctionModel;

const ROSE_AND_KRICH =
  'P. A. Rose and J. J. Krich (2021), Efficient numerical method for predicting nonlinear optical spectroscopies of open systems, J. Chem. Phys. 154, 034108, doi:10.1063/5.0024104';

/** The share of the tolerance that stepping in time aims for by its own error control, which no later check varies. */
const STEPPING_SHARE = 0.1;

/** An impulse has no carrier, so it may set any rotating frame. The middle of the first band makes that frame slowest. */
function withImpulsesTuned(request: SignalRequest, { hamiltonian, manifolds }: QuantumSystem): SignalRequest {
  const energies = diagonalOf(hamiltonian);
  const meanOf = (states: readonly number[]) =>
    states.reduce((sum, state) => sum + energies[state], 0) / states.length;
  const carrier = meanOf(manifolds[1]) - meanOf(manifolds[0]);
  return {
    ...request,
    pulses: request.pulses.map((pulse) => (pulse.envelope ? pulse : { ...pulse, carrier })),
  };
}

export class LinearSolver implements Solver {
  private readonly model: LinearModel;
  private readonly goal: Goal;
  private readonly decays = new Decays();
  private errorEstimate = 0;
  private pulsePoints = 0;
  private hasGivenSignal = false;
  private strongField?: Diagnostics;
  private steadyWarnings: readonly string[] = [];

  constructor(model: LinearModel, goal: Omit<Goal, 'kicks'>) {
    this.model = model;
    this.goal = { ...goal, kicks: model.propagator.kind === 'rke' };
  }

  signal(asked: SignalRequest, progress: Progress): ComplexArray {
    const request = withImpulsesTuned(asked, this.model.system);
    const { signal, error, pulsePoints } = withScope((scope) =>
      convergedSignal(this.engineFor(scope, request), request, this.goal, progress),
    );
    this.errorEstimate = Math.max(this.errorEstimate, error);
    this.pulsePoints = Math.max(this.pulsePoints, pulsePoints);
    this.hasGivenSignal = true;
    return signal;
  }

  expectations(
    density: SparseMatrix,
    observables: readonly SparseMatrix[],
    times: readonly number[],
    progress: Progress,
  ): ComplexArray {
    return 'generator' in this.model
      ? densityExpectations(this.model, density, observables, times, progress)
      : wavefunctionExpectations(this.model, density, observables, times, progress);
  }

  /** A system whose expectations die away is not closed, so its model has a generator. */
  integrals(
    densities: readonly SparseMatrix[],
    observable: SparseMatrix,
    progress: Progress,
  ): Float64Array[] {
    return densityIntegrals(this.model as DensityModel, densities, observable, this.goal.tolerance, progress);
  }

  steadyState(start: SparseMatrix, observables: readonly SparseMatrix[]): ComplexArray {
    if (!('generator' in this.model)) throw new Error('A steady state needs a generator.');
    const { values, warnings } = steadyExpectations(this.model, start, observables, this.goal.tolerance);
    this.steadyWarnings = warnings;
    return values;
  }

  driven(request: DrivenRequest, progress: Progress): DrivenSignal {
    if (!('generator' in this.model)) throw new Error('Strong fields need a generator.');
    const { signal, diagnostics } = drivenSignal(this.model, request, this.goal.tolerance, progress);
    this.strongField = diagnostics;
    this.hasGivenSignal = true;
    return signal;
  }

  rates(): RateMatrix {
    return excitonRates(this.model.system, this.goal.tolerance);
  }

  diagnostics(): Diagnostics {
    const { propagator, system } = this.model;
    const isStepped = propagator.kind !== 'uf2' || propagator.defective.length > 0;
    const defective = propagator.defective.map((sector) => `(${sector.key})`).join(', ');
    return {
      settings: {
        ...this.strongField?.settings,
        ...(this.pulsePoints > 0 && { pulsePoints: this.pulsePoints }),
        ...(defective && {
          steppedDirectly: `blocks ${defective}, whose Liouvillian has no sound eigenbasis`,
        }),
      },
      errorEstimate: Math.max(
        this.errorEstimate,
        this.strongField?.errorEstimate ?? 0,
        isStepped ? STEPPING_SHARE * this.goal.tolerance : 0,
      ),
      warnings: [
        ...system.warnings,
        ...('generator' in this.model && this.hasGivenSignal ? this.model.generator.warnings : []),
        ...this.shortfall(),
        ...this.steadyWarnings,
        ...(this.strongField?.warnings ?? []),
      ],
      citations:
        this.strongField?.citations ??
        (this.hasGivenSignal || propagator.kind !== 'direct' ? [ROSE_AND_KRICH] : []),
    };
  }

  release(): void {
    this.decays.release();
  }

  private engineFor(scope: Scope, request: SignalRequest): Engine {
    return 'generator' in this.model
      ? densityEngine(scope, this.model, request, this.decays)
      : wavefunctionEngine(scope, this.model, request, this.goal.tolerance / 100);
  }

  private shortfall(): string[] {
    if (this.errorEstimate <= this.goal.tolerance) return [];
    const cause =
      this.goal.pulsePoints === undefined
        ? 'The signal may be vanishingly small, as when it has decayed, its diagrams cancel, or the pulses miss every line.'
        : 'Raise or remove "pulsePoints".';
    return [
      `The time steps under the pulses leave an error of about ${this.errorEstimate.toPrecision(1)}, above the tolerance. ${cause}`,
    ];
  }
}
