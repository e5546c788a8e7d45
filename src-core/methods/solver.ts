/** What experiments ask of a theory. Frequencies are angular, and times are in their inverse unit. */
import type { Circuit } from '../data/circuit.ts';
import type { Dataset, Settings } from '../data/result.ts';
import type { Units } from '../data/units.ts';
import type { ComplexVector } from '../data/values.ts';
import type { Diagram, Interactions } from '../fields/diagrams.ts';
import type { Pulse } from '../fields/pulse.ts';
import type { SparseMatrix } from '../numerics/sparse.ts';
import type { DrivenRequest, DrivenSignal } from './driven/request.ts';
import type { JunctionSolver } from './fermionic/request.ts';

export interface ActingPulse extends Pulse {
  readonly interactions: Interactions;
}

/**
 * A delay, at given times or transformed: ∫₀^∞ exp(iωτ − ητ) S(τ) dτ, with η the request's broadening. A rephasing
 * axis asks for negative ω. Beside a transformed delay no other may be negative.
 */
export type DelayAxis = { readonly times: readonly number[] } | { readonly frequencies: readonly number[] };

/**
 * What is measured, with t counted from the centre of the last-listed pulse and P(t) = Tr[(analyzer·μ) ρ(t)]:
 * - `polarization`: P at the given times;
 * - `spectrum`: ∫ exp(iωt − ηt) P(t) dt;
 * - `integrated`: ∫ conj(ε(t)) P(t) dt, with ε the last-listed pulse;
 * - `action`: the populations that the pulses create, weighted by the yield of each excited manifold.
 */
export type Detector =
  | { readonly kind: 'polarization'; readonly analyzer: ComplexVector; readonly times: readonly number[] }
  | { readonly kind: 'spectrum'; readonly analyzer: ComplexVector; readonly frequencies: readonly number[] }
  | { readonly kind: 'integrated'; readonly analyzer: ComplexVector }
  | { readonly kind: 'action'; readonly yields: readonly number[] };

export type Split = 'none' | 'pathway' | 'diagram';

export interface SignalRequest {
  readonly from: 'equilibrium' | 'relaxed';
  readonly pulses: readonly ActingPulse[];
  /** Centre to centre; one fewer than the pulses. */
  readonly delays: readonly DelayAxis[];
  readonly detector: Detector;
  readonly broadening: number;
  readonly isotropic: boolean;
  /** Whether the analyzer reads the system's `magnetic` dipole in place of μ, as circular dichroism does. */
  readonly isMagnetic?: boolean;
  /** Only these diagrams; all of them if absent. */
  readonly diagrams?: readonly Diagram[];
  /** One channel; or one for each of PATHWAYS; or one for each of `diagrams`. */
  readonly split: Split;
}

export interface ComplexArray {
  readonly re: Float64Array;
  readonly im: Float64Array;
  /** Of expectation values that a solver has sampled by itself. */
  readonly standardError?: Float64Array;
}

/** Called with the fraction of some work that is done. It may throw to abandon the work. */
export type Progress = (fraction: number) => void;

/** How far the answers given so far can be trusted. */
export interface Diagnostics {
  readonly settings: Settings;
  readonly errorEstimate: number;
  readonly warnings: readonly string[];
  readonly citations: readonly string[];
  /** Of a method that simulates a quantum computer. They are lost wherever outcomes are joined. */
  readonly circuits?: readonly Circuit[];
}

/** Among the states of the first excited manifold. */
export interface RateMatrix {
  readonly basis: 'excitons' | 'sites';
  /** Above the ground state. */
  readonly energies: readonly number[];
  /** K in dP/dt = K P, by (to, from). Its diagonal counts decay out of the manifold too. */
  readonly rates: Float64Array;
}

export interface Solver {
  /** Flat over (channel, delays..., detector), last fastest. */
  signal(request: SignalRequest, progress: Progress): ComplexArray;
  /** Tr[O ρ(t)] without any field, flat over (time, observable). */
  expectations(
    density: SparseMatrix,
    observables: readonly SparseMatrix[],
    times: readonly number[],
    progress: Progress,
  ): ComplexArray;
  /** ∫₀^∞ Tr[O ρ(t)] dt and ∫₀^∞ t Tr[O ρ(t)] dt from each start, for a Hermitian O whose expectation dies away. */
  integrals?(
    densities: readonly SparseMatrix[],
    observable: SparseMatrix,
    progress: Progress,
  ): Float64Array[];
  /** Tr[O ρ] in the steady state. Where there are several, it is the one that `start` leads to. */
  steadyState?(start: SparseMatrix, observables: readonly SparseMatrix[], progress: Progress): ComplexArray;
  /** Pump-probe to all orders. Only theories with an equation of motion have it. */
  driven?(request: DrivenRequest, progress: Progress): DrivenSignal;
  /** Only theories that say `givesRates` have it. */
  rates?(): RateMatrix;
  /** Only theories that say `hasLeads` have it. */
  readonly junction?: JunctionSolver;
  /** Datasets about the theory itself, such as a memory kernel. A result has them unless it is a sweep or an average. */
  extras?(units: Units): Dataset[];
  /** What an approximate theory is shown beside, where that is affordable; and a sentence on how to come nearer to it. */
  readonly exact?: { readonly solver: Solver; readonly remedy: string };
  /** Datasets about a sampled theory's trajectories. They follow the experiment's datasets, and are averaged like them. */
  averages?(units: Units): Dataset[];
  diagnostics(): Diagnostics;
  /** Frees what it has kept from one answer for the next. */
  release?(): void;
}

export function axisLength(axis: DelayAxis): number {
  return 'times' in axis ? axis.times.length : axis.frequencies.length;
}

export function detectorLength(detector: Detector): number {
  return detector.kind === 'polarization' || detector.kind === 'spectrum' ? axisLength(detector) : 1;
}

/** Reports part `index` of `count` equal parts of some work. */
export function partOf(progress: Progress, index: number, count: number): Progress {
  return (fraction) => progress((index + fraction) / count);
}
