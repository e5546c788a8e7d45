import type { Beams } from '../../fields/orientation-grid.ts';
import type { StrongPulse } from '../../fields/pulse-strength.ts';

/** A pump and a probe of any strength. Frequencies are angular. */
export interface DrivenRequest {
  readonly pump: StrongPulse;
  readonly probe: StrongPulse;
  /** From the centre of the pump to that of the probe. */
  readonly delays: readonly number[];
  readonly frequencies: readonly number[];
  readonly broadening: number;
  readonly isotropic: boolean;
  /** How many evenly spaced phases of the pump are averaged. */
  readonly phases: number;
  /** Roughly the strongest transition dipole of the whole system. */
  readonly dipole: number;
}

export interface DrivenSignal {
  /** Re[−i conj(ε(ω)) ΔP(ω)] over (delay, frequency), with ε the probe and ΔP what the pump adds to its polarization. */
  readonly absorbed: Float64Array;
  /** The mean number of excitations that the pump alone has added, at each delay. */
  readonly excitations: Float64Array;
}

/** A probe's own nonlinearity is about the square of its Rabi angle. */
export function beamsOf({ pump, probe, dipole }: DrivenRequest, tolerance: number): Beams {
  const isProbeWeak = (probe.integral * dipole) ** 2 <= 3 * tolerance;
  return { pump: pump.polarization, probe: probe.polarization, isProbeWeak };
}

/** The share of a pulse's area that may lie outside its window. */
export function windowFractionFor(tolerance: number): number {
  return tolerance / 200;
}

/** The first and last delays, and the one at which the pulses overlap most: those on which convergence is judged. */
export function tellingDelays(delays: readonly number[]): number[] {
  const best = (score: (delay: number) => number) => delays.reduce((a, b) => (score(b) > score(a) ? b : a));
  return [...new Set([best((delay) => -delay), best((delay) => -Math.abs(delay)), best((delay) => delay)])];
}
