/** The hierarchy of pure states for one system, as a solver for the experiments. */
import { entryOf, memoized } from '../../data/collections.ts';
import { InputError } from '../../data/input-error.ts';
import { forEachEntry } from '../../numerics/sparse.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import type { Finding } from '../perturbative/convergence.ts';
import { responseOrder, signalOfResponses } from '../response/signal.ts';
import type { SignalRequest, Solver } from '../solver.ts';
import { type Model, PILOT_TRAJECTORIES } from '../theory.ts';
import { clustersOf } from './clusters.ts';
import { DepthCheck } from './depth-check.ts';
import { Details } from './details.ts';
import { Dipoles } from './dipoles.ts';
import type { Sample } from './dyadic.ts';
import { meanExpectations } from './dynamics.ts';
import { Ensemble } from './ensemble.ts';
import { excitonLines, MOST_LINES } from './lines.ts';
import { modesOfBaths } from './modes.ts';
import { Network } from './network.ts';
import { reportOf, type Used } from './report.ts';
import { type KnownRuns, responseOf } from './response.ts';
import { extentOf, firstStep, relaxationTimeOf, type Setting } from './scales.ts';
import type { HopsMethod } from './schema.ts';
import { Space } from './space.ts';
import { Lottery, mixtureIn, thermalExcitons } from './starts.ts';

export interface HopsApproach {
  readonly depth: number;
  /** The depth with which a pilot compares one that was given by hand. */
  readonly checkingDepth?: number;
  /** Of the first guess at the time step. */
  readonly halvings: number;
  /** δ_A and δ_S of an adaptive basis. */
  readonly bounds?: { readonly auxiliary: number; readonly state: number };
  readonly isNoisy: boolean;
  readonly tolerance: number;
  /** The spread of the system's energies without its disorder. */
  readonly bandwidth: number;
  /** The longest time at which a linear signal is asked for. */
  readonly horizon: number;
}

/** A pilot's trajectories have numbers of their own. With nothing to choose, a few show whether the depth is enough. */
const pilotNumbers = (count: number) => Array.from({ length: count }, (_, index) => -1 - index);
const CHECKING_TRAJECTORIES = 8;

export class HopsModel implements Model {
  readonly system: QuantumSystem;
  private readonly approach: HopsApproach;
  private readonly setting: Setting;
  private readonly spaceAt: (depth: number) => Space;
  private readonly dipolesOf = memoized(
    (isMagnetic: boolean) => new Dipoles(isMagnetic ? this.system.magnetic!() : this.system.raising),
  );
  private readonly sampleOf = memoized(
    (request: SignalRequest) => this.sampleFor(request),
    ({ from, isMagnetic }) => `${from} ${isMagnetic === true}`,
  );

  constructor(system: QuantumSystem, method: HopsMethod, approach: HopsApproach) {
    const { bandwidth, tolerance, isNoisy, halvings } = approach;
    const baths = system.baths.map(({ bath }) => bath);
    const modes = modesOfBaths(baths, { method, bandwidth, tolerance });
    const network = new Network(system, modes);
    const strength = network.couplings.reduce(
      (most, couplings) =>
        Math.max(
          most,
          couplings.reduce((sum, own) => sum + own.strength ** 2, 0),
        ),
      0,
    );
    const step = method.timeStep ?? firstStep(modes, network.reach, strength, tolerance) / 2 ** halvings;
    const bounds = approach.bounds && { ...approach.bounds, discardFraction: method.discardFraction };
    this.system = system;
    this.approach = approach;
    const isSmall = (system.manifolds[1]?.length ?? 0) <= MOST_LINES;
    const lines = isSmall ? memoized(() => excitonLines(system, network)) : undefined;
    this.setting = { method, tolerance, baths, modes, bandwidth, reach: network.reach, isNoisy, lines };
    this.spaceAt = memoized((depth: number) => new Space(network, method, { depth, step, bounds }));
  }

  solver(findings: Map<string, Finding>, trajectories?: readonly number[]): Solver {
    const { depth, checkingDepth, isNoisy, tolerance } = this.approach;
    const { singleTrajectory, depth: givenDepth } = this.setting.method;
    const solverOf = (own: number, numbers: readonly number[]) =>
      this.solverOver(new Ensemble(this.spaceAt(own), isNoisy ? numbers : undefined), findings);
    if (singleTrajectory !== undefined) return solverOf(depth, [singleTrajectory - 1]);
    if (trajectories) return solverOf(depth, trajectories);
    const numbers = pilotNumbers(givenDepth === undefined ? PILOT_TRAJECTORIES : CHECKING_TRAJECTORIES);
    if (checkingDepth === undefined) return solverOf(depth, numbers);
    const [own, other] = [depth, checkingDepth].map((at) => ({ depth: at, solver: solverOf(at, numbers) }));
    return new DepthCheck(own, other, tolerance);
  }

  release(): void {}

  private solverOver(ensemble: Ensemble, findings: Map<string, Finding>): Solver {
    const { setting, approach } = this;
    const known = new Map<Sample, KnownRuns>();
    const used: Used = { signalError: 0 };
    let details: Details | undefined;
    return {
      expectations(density, observables, times, progress) {
        details = setting.method.details ? new Details(ensemble.space, times) : undefined;
        return meanExpectations(ensemble, { density, observables, times }, progress, details?.add);
      },
      signal: (request, progress) => {
        const [sample, order] = [this.sampleOf(request), responseOrder(request)];
        const extent = extentOf(setting, order, request.broadening);
        const isTransformed = [...request.delays, request.detector].some((axis) => 'frequencies' in axis);
        if (isTransformed && extent.fixedPanels)
          used.window = { time: extent.duration(0), isCutShort: extent.isCutShort };
        used.order = order;
        used.relaxationTime = sample.relaxationTime || used.relaxationTime;
        // Trajectories report from within the part of the signal that they belong to.
        let done = 0;
        const runs = entryOf(known, sample, () => new Map());
        const report = (fraction: number) => progress(order === 1 ? (done = Math.max(done, fraction)) : done);
        const response = responseOf(ensemble, sample, { ...extent, horizon: approach.horizon }, runs, report);
        const goal = { tolerance: approach.tolerance, findings };
        const { signal, error } = signalOfResponses([response], request, goal, (part) =>
          progress((done = Math.max(done, part))),
        );
        used.signalError = Math.max(used.signalError, error);
        return signal;
      },
      averages: (units) => details?.datasets(units) ?? [],
      diagnostics: () => reportOf(ensemble, this.system, used, approach.tolerance),
    };
  }

  private sampleFor({ from, isMagnetic = false }: SignalRequest): Sample {
    const { system, setting } = this;
    const { network, bounds } = this.spaceAt(this.approach.depth);
    if (system.manifolds[0].some((state) => network.couplings[state].length > 0))
      throw new InputError(
        ['method', 'kind'],
        '"hops" gives signals only if no bath acts on the ground manifold. Use "heom".',
      );
    const strengths = system.raising.map((component) => {
      let sum = 0;
      forEachEntry(
        component,
        (row, _, re, im) => (sum += network.manifoldOf[row] === 1 ? re * re + im * im : 0),
      );
      return Math.sqrt(sum / system.manifolds[0].length);
    });
    const shared = { acting: this.dipolesOf(false), read: this.dipolesOf(isMagnetic), strengths };
    if (from === 'equilibrium') {
      const clusters = new Lottery(clustersOf(system, setting.method, bounds !== undefined));
      return {
        ...shared,
        clusters,
        starts: new Lottery(mixtureIn(system.equilibrium())),
        manifold: 0,
        relaxationTime: 0,
      };
    }
    const reorganizations = setting.baths.map(({ reorganization }) => reorganization);
    return {
      ...shared,
      clusters: new Lottery([{ weight: 1 }]),
      starts: new Lottery(thermalExcitons(network, reorganizations, system.thermalEnergy)),
      manifold: 1,
      relaxationTime: relaxationTimeOf(setting),
    };
  }
}
