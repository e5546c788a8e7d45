/**
 * Takes states through pulses by the classical Runge-Kutta rule. Each column is one shot, with fields of its own. All
 * shots take the same steps, so what they share cancels to rounding when they are subtracted.
 */
import { bandwidthOf } from '../../fields/envelope.ts';
import type { ComplexVector } from '../../data/values.ts';
import type { StrongPulse } from '../../fields/pulse-strength.ts';
import { addScaled, copyInto, fillZero, scaleInto } from '../../numerics/algebra.ts';
import { type Complex, complex, conjugate, phaseFactor, times } from '../../numerics/complex.ts';
import { type Matrix, matrixFrom, zeros } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import type { Batch, DrivenEquation } from './equation.ts';

/** A pulse as each shot gets it. */
export interface Beam {
  readonly pulse: StrongPulse;
  readonly centre: number;
  /** Counted from the centre. */
  readonly window: readonly [number, number];
  /** The polarization and its conjugate, with a row for each axis and a column for each shot. */
  readonly directions: readonly Matrix[];
}

export interface Stepping {
  /** Multiplies the number of steps. */
  readonly refinement: number;
  /** The share of a pulse's area that may lie outside its window. */
  readonly windowFraction: number;
  /** Turns a pulse's strength into a Rabi angle or frequency. */
  readonly dipole: number;
  /** The farthest that anything recorded is from the rotating frame. */
  readonly detuning: number;
}

/**
 * Gets the state at the nodes of Simpson's rule. The part of order q lacks the factor `phase`^q, which takes it from
 * the rotating frame to the laboratory.
 */
export type Recorder = (time: number, weight: number, phase: Complex) => void;

/** The rule is stable while a step turns or damps nothing by more than about 2.6. */
export const STABLE_PHASE = 2.2;
/** How far the fields turn in one step, before any refinement. */
const FIELD_PHASE = 1;
const RABI_PHASE = 0.4;
/** When each stage is taken, and its weight. */
const STAGES = [
  [0, 1 / 6],
  [1 / 2, 1 / 3],
  [1 / 2, 1 / 3],
  [1, 1 / 6],
];

export function windowOf({ envelope }: StrongPulse, fraction: number): readonly [number, number] {
  return envelope?.window(fraction) ?? [0, 0];
}

/** Steps per unit of time that a finite pulse calls for. */
export function stepRate(pulse: StrongPulse, frame: number, dipole: number): number {
  const turning = bandwidthOf(pulse.envelope!) + Math.abs(pulse.carrier - frame);
  return turning / FIELD_PHASE + (dipole * pulse.peak) / RABI_PHASE;
}

export function stepsOfImpulse({ integral }: StrongPulse, dipole: number): number {
  return 2 + (dipole * integral) / RABI_PHASE;
}

export class Stepper {
  private readonly scope: Scope;
  private readonly equation: DrivenEquation;
  private readonly stepping: Stepping;
  private readonly fields: readonly Matrix[];
  private readonly work: Record<'slope' | 'trial' | 'sum' | 'scratch', Batch>;

  constructor(scope: Scope, equation: DrivenEquation, shots: number, stepping: Stepping) {
    const batch = () => equation.batch(scope, shots);
    this.scope = scope;
    this.equation = equation;
    this.stepping = stepping;
    this.fields = [0, 1].map(() => zeros(scope, equation.axes.length, shots));
    this.work = { slope: batch(), trial: batch(), sum: batch(), scratch: batch() };
  }

  /** The pulse at time 0, with a polarization in the molecular frame for each shot. */
  beamOf(pulse: StrongPulse, polarizations: readonly ComplexVector[]): Beam {
    const { axes } = this.equation;
    const directions = [(value: Complex) => value, conjugate].map((part) =>
      matrixFrom(this.scope, axes.length, polarizations.length, (axis, shot) =>
        part(polarizations[shot][axes[axis]]),
      ),
    );
    return { pulse, centre: 0, window: windowOf(pulse, this.stepping.windowFraction), directions };
  }

  /** An impulse acts all at once, when its window opens. A finite pulse is left to `advance`. */
  open(state: Batch, beam: Beam): void {
    if (beam.pulse.envelope) return;
    const count = Math.ceil(this.stepping.refinement * stepsOfImpulse(beam.pulse, this.stepping.dipole));
    this.setFields([beam], () => beam.pulse.amplitude);
    for (let index = 0; index < count; index++) {
      this.step(state, 1 / count, (out, input) => {
        fillZero(out.whole);
        this.equation.addField(out, input, this.fields, this.work.scratch);
      });
    }
  }

  /** Advances a state in the laboratory frame. Only times under a pulse are recorded. */
  advance(state: Batch, beams: readonly Beam[], from: number, to: number, record?: Recorder): void {
    const breaks = beams.flatMap(({ pulse, centre, window }) =>
      [...window, ...(pulse.envelope?.edges ?? [])].map((time) => centre + time),
    );
    const ends = [...new Set([...breaks.filter((time) => time > from && time < to), to])].sort(
      (a, b) => a - b,
    );
    ends.forEach((end, index) => {
      const start = ends[index - 1] ?? from;
      if (end <= start) return;
      const middle = (start + end) / 2;
      const on = beams.filter(
        ({ centre, window }) => middle > centre + window[0] && middle < centre + window[1],
      );
      if (on.length > 0) this.drive(state, on, start, end, record);
      else this.equation.wait(state, end - start);
    });
  }

  private drive(state: Batch, beams: readonly Beam[], start: number, end: number, record?: Recorder): void {
    const { equation } = this;
    const { frame, reach } = equation;
    const { refinement, dipole, detuning } = this.stepping;
    const fieldRate = beams.reduce((sum, { pulse }) => Math.hypot(sum, stepRate(pulse, frame, dipole)), 0);
    const rate = Math.max(reach / STABLE_PHASE, fieldRate, record ? detuning / FIELD_PHASE : 0);
    const count = 2 * refinement * Math.ceil(((end - start) * rate) / 2);
    const length = (end - start) / count;
    // An envelope may jump at either end, so it is read just inside them.
    const inside = (elapsed: number) =>
      start + Math.min(Math.max(elapsed, 1e-9 * length), (count - 1e-9) * length);
    const fieldOf = ({ pulse, centre }: Beam, elapsed: number) => {
      const phase = phaseFactor(frame * elapsed - pulse.carrier * (start + elapsed - centre));
      return times(times(pulse.amplitude, pulse.envelope!.at(inside(elapsed) - centre)), phase);
    };
    for (let index = 0; index <= count; index++) {
      const weight = index === 0 || index === count ? 1 : index % 2 === 1 ? 4 : 2;
      record?.(start + index * length, (weight * length) / 3, phaseFactor(-frame * index * length));
      if (index === count) break;
      this.step(state, length, (out, input, fraction) => {
        this.setFields(beams, (beam) => fieldOf(beam, (index + fraction) * length));
        equation.setMotion(out, input);
        equation.addField(out, input, this.fields, this.work.scratch);
      });
    }
    equation.parts.forEach(({ order }, index) =>
      scaleInto(state.parts[index], state.parts[index], phaseFactor(-order * frame * (end - start))),
    );
  }

  private setFields(beams: readonly Beam[], fieldOf: (beam: Beam) => Complex): void {
    this.fields.forEach(fillZero);
    for (const beam of beams) {
      const field = fieldOf(beam);
      addScaled(this.fields[0], beam.directions[0], field);
      addScaled(this.fields[1], beam.directions[1], conjugate(field));
    }
  }

  /** `derivative` is told what fraction of the step has passed. */
  private step(
    state: Batch,
    length: number,
    derivative: (out: Batch, input: Batch, fraction: number) => void,
  ): void {
    const { slope, trial, sum } = this.work;
    copyInto(sum.whole, state.whole);
    for (const [fraction, weight] of STAGES) {
      if (fraction > 0) {
        copyInto(trial.whole, state.whole);
        addScaled(trial.whole, slope.whole, complex(fraction * length));
      }
      derivative(slope, fraction > 0 ? trial : state, fraction);
      addScaled(sum.whole, slope.whole, complex(weight * length));
    }
    copyInto(state.whole, sum.whole);
  }
}
