/** The equations of a steady-state experiment at one point of a study. */
import { InputError } from '../../data/input-error.ts';
import { fundamentalOf, harmonicEquations } from '../../methods/bloch/harmonics.ts';
import { type Master, requireRest } from '../../methods/bloch/master.ts';
import { cancels, type Family, slopeBetween } from '../../methods/steady/family.ts';
import type { SparseMatrix } from '../../numerics/sparse.ts';
import type { Driving } from '../../systems/driving.ts';
import type { QuantumSystem, Truncation } from '../../systems/quantum-system.ts';
import { drivingFor, masterFor, probeOf } from '../bloch/fields.ts';
import { type Group, observableGroups } from '../bloch/readout.ts';
import type { Context } from '../experiment.ts';
import { absorptionRateGroup, susceptibilityGroup } from './probe.ts';
import type { SteadyDefinition } from './schema.ts';

/** A parameter is raised by these parts of its size, or of 1, to find and to check its slope. */
const STEPS = [0.5, 0.19];

export const textOf = (value: unknown) =>
  JSON.stringify(value, (_key, part: unknown) =>
    ArrayBuffer.isView(part) ? Array.from(part as Float64Array) : part,
  );

export class SteadyCase {
  readonly definition: SteadyDefinition;
  readonly context: Context;
  readonly built: QuantumSystem;
  readonly driving: Driving;
  private readonly truncation: Truncation;
  private ownMaster?: Master;
  private readonly neighbours = new Map<string, { step: number; other: SteadyCase }[]>();

  constructor(
    definition: SteadyDefinition,
    context: Context,
    truncation: Truncation,
    built = context.system.build(truncation),
  ) {
    this.definition = definition;
    this.context = context;
    this.truncation = truncation;
    this.built = built;
    this.driving = drivingFor(definition, built, context);
  }

  get master(): Master {
    return (this.ownMaster ??= masterFor(this.definition, this.built, this.driving));
  }

  get isPeriodic(): boolean {
    return fundamentalOf(this.driving) !== undefined;
  }

  /** Nothing without fields, or where the probe is modulated and so has no one frequency. */
  get probe() {
    const field = this.driving.fields.at(probeOf(this.definition, this.driving));
    return field?.modulation ? undefined : field;
  }

  get observables(): Group[] {
    return observableGroups(this.definition, this.built);
  }

  get susceptibility(): Group | undefined {
    return this.probe && susceptibilityGroup(this.probe, this.driving);
  }

  get absorptionRate(): Group | undefined {
    return this.probe && absorptionRateGroup(this.probe, this.context.units);
  }

  /** Equal for cases whose states are read alike. */
  get reading(): string {
    const { observables, susceptibility, absorptionRate, probe, driving } = this;
    return textOf([observables, susceptibility, absorptionRate, probe?.optics?.wavenumber, driving.length]);
  }

  /** With harmonics up to `order`. */
  family(order: number): Family {
    requireRest(this.master);
    const { average, derivative } = this.definition;
    const { equations, doppler } = harmonicEquations(this.master, order);
    const width = this.driving.speedSpread;
    return {
      equations,
      spread: average
        ? {
            shape: average.shape,
            width: average.width,
            slope: this.slopeIn('average', equations.matrix, order),
          }
        : width > 0
          ? { shape: 'gaussian', width, slope: doppler }
          : undefined,
      expansion: derivative && {
        order: derivative.order,
        slope: this.slopeIn('derivative', equations.matrix, order),
      },
    };
  }

  /** The same case at higher values of the parameter of the average or the derivative. */
  raised(key: 'average' | 'derivative'): { step: number; other: SteadyCase }[] {
    const known = this.neighbours.get(key);
    if (known) return known;
    const found = STEPS.map((part) => {
      const { step, experiment, context } = this.context.varied!(this.definition[key]!.parameter, part, [
        'experiment',
        key,
        'parameter',
      ]);
      return { step, other: new SteadyCase(experiment as SteadyDefinition, context, this.truncation) };
    });
    this.neighbours.set(key, found);
    return found;
  }

  private slopeIn(key: 'average' | 'derivative', matrix: SparseMatrix, order: number): SparseMatrix {
    const refuse = (problem: string) => {
      throw new InputError(
        ['experiment', key, 'parameter'],
        `"${this.definition[key]!.parameter}" ${problem}`,
      );
    };
    const [far, near] = this.raised(key).map((raised) => ({
      ...raised,
      matrix: harmonicEquations(raised.other.master, order).equations.matrix,
    }));
    const differs = (part: (of: SteadyCase) => unknown) => textOf(part(far.other)) !== textOf(part(this));
    const share = near.step / far.step;
    if (
      !cancels([
        [1, near.matrix],
        [share - 1, matrix],
        [-share, far.matrix],
      ]) ||
      differs(({ driving, master }) => [driving.speedSpread, master.doppler])
    )
      refuse('does not enter the equations linearly. Sweep it instead.');
    if (differs(({ observables, definition }) => [observables, definition.average?.width]))
      refuse('also changes an observable or a width. Use another there.');
    if (key === 'average' && differs(({ built }) => [built.jumps, built.dissipator]))
      refuse('changes a rate, which the wings of the distribution would make negative. Sweep it instead.');
    if (
      key === 'average' &&
      differs(({ absorptionRate, susceptibility }) => [absorptionRate, susceptibility])
    )
      refuse('changes the strength of the probe. Name another field as "probe", or sweep it.');
    const slope = slopeBetween(matrix, far.matrix, far.step);
    if (slope.values.length === 0) refuse('does not enter the equations of motion. Name one that does.');
    return slope;
  }
}
