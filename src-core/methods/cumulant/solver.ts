/** Cumulant theory for one system, as a solver for the experiments. */
import { memoized } from '../../data/collections.ts';
import { Scope } from '../../numerics/memory.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import { boltzmannWeights } from '../../systems/states.ts';
import type { Finding } from '../perturbative/convergence.ts';
import type { Response } from '../response/response.ts';
import { responseOrder, signalOfResponses } from '../response/signal.ts';
import type { SignalRequest, Solver } from '../solver.ts';
import type { Model } from '../theory.ts';
import { secularExpectations } from './dynamics.ts';
import { firstOrderResponses } from './first-order.ts';
import { type Line, linesFrom } from './lines.ts';
import { type Picture, pictureOf } from './picture.ts';
import { rateMatrixOf } from './rate-matrix.ts';
import { type CumulantMethod, rateTheoryOf } from './schema.ts';
import { relaxedEnergy } from './shifts.ts';
import { Dipoles } from './states.ts';
import { ThirdOrder } from './third-order.ts';

/** States with less than this share of the tolerance are not occupied. */
const EMPTY_SHARE = 1e-3;

export class CumulantModel implements Model {
  readonly system: QuantumSystem;
  readonly picture: Picture;
  private readonly scope = new Scope();
  private readonly method: CumulantMethod;
  private readonly dipolesOf = memoized(
    (isMagnetic: boolean) =>
      new Dipoles(this.picture.states, isMagnetic ? this.system.magnetic!() : this.system.raising),
  );
  private readonly linesOf = memoized((from: SignalRequest['from']): Line[] =>
    linesFrom(this.picture, this.dipolesOf(false), this.populationsOf(from)),
  );
  private thirdOrder?: ThirdOrder;

  /** `top` is the highest manifold that is needed. */
  constructor(system: QuantumSystem, method: CumulantMethod, top: number, tolerance: number) {
    this.system = system;
    this.method = method;
    this.picture = pictureOf(this.scope, system, { ...method, theory: rateTheoryOf(method), top, tolerance });
  }

  solver(findings: Map<string, Finding>): Solver {
    const { picture } = this;
    const { tolerance } = picture;
    let [errorEstimate, hasEmitted] = [0, false];
    return {
      signal: (request, progress) => {
        const { signal, error } = signalOfResponses(
          this.responsesTo(request),
          request,
          { tolerance, findings },
          progress,
        );
        errorEstimate = Math.max(errorEstimate, error);
        hasEmitted ||= request.from === 'relaxed';
        return signal;
      },
      expectations: (density, observables, times, progress) =>
        secularExpectations(picture, density, observables, times, progress),
      rates: () => rateMatrixOf(picture),
      diagnostics: () => ({
        settings: { ...(hasEmitted && { emittingEnergies: this.emittingEnergies() }) },
        errorEstimate,
        warnings: [...this.system.warnings, ...(errorEstimate > tolerance ? [shortfall(errorEstimate)] : [])],
        citations: [],
      }),
    };
  }

  release(): void {
    this.scope.release();
  }

  private responsesTo(request: SignalRequest): Response[] {
    const lines = this.linesOf(request.from);
    const acting = this.dipolesOf(false);
    const order = responseOrder(request);
    if (order === 1) {
      const dipoles = { acting, read: this.dipolesOf(request.isMagnetic === true) };
      return firstOrderResponses(this.picture, dipoles, lines, request.broadening);
    }
    // In the rotating-wave approximation even orders vanish.
    return order === 3 && lines.length > 0
      ? [(this.thirdOrder ??= new ThirdOrder(this.picture, acting, lines))]
      : [];
  }

  /** Redfield rates lead to the Boltzmann weights of E. The others, and true equilibrium, have those of E − λ. */
  private emittingEnergies(): 'vertical' | 'relaxed' {
    const { theory, relaxation } = this.picture;
    if (this.method.emittingEnergies !== 'auto') return this.method.emittingEnergies;
    return theory === 'redfield' && relaxation.ratesIn(1).values.some((rate) => rate > 0)
      ? 'vertical'
      : 'relaxed';
  }

  private populationsOf(from: SignalRequest['from']): Map<number, number> {
    const { system, states, families, tolerance } = this.picture;
    const members = states.in(from === 'relaxed' ? 1 : 0);
    let weights: readonly number[];
    if (from === 'relaxed') {
      const isRelaxed = this.emittingEnergies() === 'relaxed';
      const energyOf = (state: number) =>
        isRelaxed ? relaxedEnergy(states, families, state) : states.energies[state];
      weights = boltzmannWeights(members.map(energyOf), system.thermalEnergy);
    } else {
      const means = states.meansOf(system.equilibrium());
      weights = members.map((state) => means[2 * state]);
    }
    const least = from === 'relaxed' ? 0 : (EMPTY_SHARE * tolerance) / members.length;
    return new Map(
      members.map((state, place) => [state, weights[place]] as const).filter(([, weight]) => weight > least),
    );
  }
}

function shortfall(error: number): string {
  return `Some line is too narrow to follow until it has decayed, which leaves an error of about ${error.toPrecision(1)}. Give the experiment a "broadening", or the system some dephasing.`;
}
