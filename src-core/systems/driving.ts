/** Classical fields of any strength on a system, in a rotating frame. Frequencies are angular, and ħ = 1. */
import { InputError, type Path } from '../data/input-error.ts';
import type { Units } from '../data/units.ts';
import type { Complex } from '../numerics/complex.ts';
import type { SparseMatrix } from '../numerics/sparse.ts';
import type { FieldPulse, Modulation } from './driving-schema.ts';

/** A frequency as an atom of velocity v sees it: value + v × perSpeed. */
export interface Shifted {
  readonly value: number;
  readonly perSpeed: number;
}

/** What ties a field to the polarization of a vapour, in SI units. */
export interface Optics {
  /** The elements that excite, in C m. */
  readonly dipole: SparseMatrix;
  /** In V/m; the real field is ½ amplitude exp(ikz − iωt) + c.c. */
  readonly amplitude: Complex;
  /** In rad/m. */
  readonly wavenumber?: number;
  readonly direction: number;
}

/** Adds −½ f(t) Ω + h.c. to H, where f is the pulse × the modulation × exp(−i beat t). Source: Potvliege and Wrathmall 2025, Eq. 11. */
export interface DrivingField {
  readonly path: Path;
  readonly name: string;
  /** Ω, by (upper, lower). */
  readonly coupling: SparseMatrix;
  /** Present where the frame cannot follow this field, because others have fixed it. */
  readonly beat?: Shifted;
  readonly modulation?: Modulation;
  readonly pulse?: FieldPulse;
  readonly optics?: Optics;
}

export interface Driving {
  /** How quickly each state's frame turns. It is taken off the state's energy. */
  readonly frame: readonly Shifted[];
  readonly fields: readonly DrivingField[];
  /** The standard deviation of the velocity along the beams; 0 for atoms at rest. */
  readonly speedSpread: number;
  /** Atoms per m³. */
  readonly density?: number;
  /** Of the cell, in m. */
  readonly length?: number;
}

function checkPulse(pulse: FieldPulse, path: Path): void {
  if (pulse.shape === 'square' && pulse.stop !== undefined && pulse.stop < pulse.start + pulse.rise)
    throw new InputError([...path, 'stop'], 'comes before the pulse has risen. Make it later.');
  if (pulse.shape !== 'sampled') return;
  if (pulse.t.length !== pulse.envelope.length)
    throw new InputError(
      [...path, 'envelope'],
      `has ${pulse.envelope.length} values for ${pulse.t.length} times.`,
    );
  if (pulse.t.some((time, index) => index > 0 && time <= pulse.t[index - 1]))
    throw new InputError([...path, 't'], 'must ascend. Sort the samples by time.');
}

/** A field's pulse and modulation, checked, with the frequency made angular. */
export function timingOf(
  { pulse, modulation }: Pick<DrivingField, 'pulse' | 'modulation'>,
  units: Units,
  path: Path,
): Pick<DrivingField, 'pulse' | 'modulation'> {
  if (pulse) checkPulse(pulse, [...path, 'pulse']);
  return {
    pulse,
    modulation: modulation && { ...modulation, frequency: modulation.frequency * units.angular },
  };
}
