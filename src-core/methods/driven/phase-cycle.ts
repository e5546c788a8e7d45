/**
 * Pump-probe without perturbation theory. The polarization is averaged over the phase of the pump, which leaves what
 * travels with the probe, and that of the probe alone is subtracted. Source: Kramer et al. 2018, Eqs. 62-64.
 */
import type { ComplexVector } from '../../data/values.ts';
import type { Orientation } from '../../fields/orientation-grid.ts';
import { pulseSpectrum } from '../../fields/pulse.ts';
import { copyInto, fillZero, product } from '../../numerics/algebra.ts';
import {
  type Complex,
  complex,
  conjugate,
  phaseFactor,
  plus,
  scaled,
  times,
  ZERO,
} from '../../numerics/complex.ts';
import { type Matrix, matrixFrom, transposeOf, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { sparseAdjoint, type SparseMatrix } from '../../numerics/sparse.ts';
import { manifoldIndices } from '../../systems/quantum-system.ts';
import { diagonalMatrix } from '../../systems/states.ts';
import type { DensityModel } from '../perturbative/density-network.ts';
import { covectorIn, type Space, stateIn } from '../propagators/space.ts';
import { partOf, type Progress } from '../solver.ts';
import { type Batch, DrivenEquation } from './equation.ts';
import type { DrivenRequest, DrivenSignal } from './request.ts';
import { type Beam, Stepper, type Stepping } from './stepper.ts';

/** Shots are taken together while their states have no more elements than this. */
const ELEMENTS_TOGETHER = 2 ** 14;

/** One run of the experiment, on one molecule. */
type Shot = Orientation;

/** Some orientations, at the given delays. */
interface Scan {
  readonly orientations: readonly Orientation[];
  readonly delays: readonly number[];
  readonly stepping: Stepping;
  readonly signal: DrivenSignal;
}

/** The shots at one delay, from where the later pulse begins. */
interface Branch {
  readonly stepper: Stepper;
  readonly branch: Batch;
  /** Each shot's weight times its analyzer, with a column for each axis. */
  readonly analyzers: Matrix;
  /** The earlier first. */
  readonly beams: readonly Beam[];
  /** The centre of the probe. */
  readonly origin: number;
}

function timesVector([x, y, z]: ComplexVector, factor: Complex): ComplexVector {
  return [times(x, factor), times(y, factor), times(z, factor)];
}

/** One with each phase of the pump, and one without it, which counts against them. */
function shotsOf({ weight, pump, probe }: Orientation, phases: number): Shot[] {
  const cycled = Array.from({ length: phases }, (_, index) => ({
    weight: weight / phases,
    pump: timesVector(pump, phaseFactor((2 * Math.PI * index) / phases)),
    probe,
  }));
  return [...cycled, { weight: -weight, pump: timesVector(pump, ZERO), probe }];
}

/** Σ over axes of covectors[:, slice × axes + axis] · states[:, axis], for each slice. */
function contracted(covectors: Matrix, states: Matrix): Complex[] {
  const axes = states.columns;
  return withScope((scope) => {
    const table = product(scope, transposeOf(scope, states), covectors);
    return Array.from({ length: covectors.columns / axes }, (_, slice) => {
      let sum = ZERO;
      for (let axis = 0; axis < axes; axis++) sum = plus(sum, table.get(axis, slice * axes + axis));
      return sum;
    });
  });
}

const ascending = (values: readonly number[]) => [...values.keys()].sort((a, b) => values[a] - values[b]);

export class PhaseCycle {
  private readonly equation: DrivenEquation;
  private readonly request: DrivenRequest;
  /** The space of the coherences that emit. */
  private readonly space: Space;
  /** Covectors: of the dipole along each axis; of its free decay at each frequency; and of the number of excitations. */
  private readonly dipoles: Matrix;
  private readonly decays: Matrix;
  private readonly counter: Matrix;
  /** −i conj(ε(ω)). */
  private readonly oscillator: readonly Complex[];

  constructor(scope: Scope, model: DensityModel, request: DrivenRequest) {
    const { system, propagator } = model;
    const equation = new DrivenEquation(scope, model);
    this.equation = equation;
    this.request = request;
    this.space = propagator.spaceOf(equation.parts[equation.indexOf(1)].sector);
    this.dipoles = this.covectorsOf(
      scope,
      1,
      equation.axes.map((axis) => sparseAdjoint(system.raising[axis])),
    );
    this.counter = this.covectorsOf(scope, 0, [diagonalMatrix([...manifoldIndices(system.manifolds)])]);
    this.decays = zeros(scope, this.space.size, request.frequencies.length * equation.axes.length);
    withScope((work) => {
      const transform = this.space.transposed().transform(work, request.frequencies, request.broadening);
      transform(this.decays, covectorIn(work, this.space, this.dipoles));
    });
    this.oscillator = request.frequencies.map((frequency) =>
      times(complex(0, -1), conjugate(pulseSpectrum(request.probe, frequency))),
    );
  }

  signal(
    orientations: readonly Orientation[],
    delays: readonly number[],
    accuracy: Pick<Stepping, 'refinement' | 'windowFraction'>,
    progress: Progress,
  ): DrivenSignal {
    const { frequencies, phases, dipole } = this.request;
    const detuning = frequencies.reduce(
      (most, value) => Math.max(most, Math.abs(value - this.equation.frame)),
      0,
    );
    const signal = {
      absorbed: new Float64Array(delays.length * frequencies.length),
      excitations: new Float64Array(delays.length),
    };
    const together = Math.ceil(ELEMENTS_TOGETHER / (this.equation.size * (phases + 1)));
    const groups = Math.ceil(orientations.length / together);
    for (let group = 0; group < groups; group++) {
      const some = orientations.slice(group * together, (group + 1) * together);
      const scan = { orientations: some, delays, stepping: { ...accuracy, dipole, detuning }, signal };
      withScope((scope) => this.addExcitations(scope, scan));
      withScope((scope) => this.addAbsorption(scope, scan, partOf(progress, group, groups)));
    }
    return signal;
  }

  private covectorsOf(scope: Scope, order: number, observables: readonly SparseMatrix[]): Matrix {
    const { parts, model } = this.equation;
    const { sector } = parts[this.equation.indexOf(order)];
    const covectors = zeros(scope, sector.size, observables.length);
    observables.forEach((observable, column) => {
      const covector = model.generator.trace(scope, sector, observable);
      if (covector) copyInto(covectors.columnRange(column, 1), covector);
    });
    return covectors;
  }

  private addExcitations(scope: Scope, { orientations, delays, stepping, signal }: Scan): void {
    const stepper = new Stepper(scope, this.equation, orientations.length, stepping);
    const pump = stepper.beamOf(
      this.request.pump,
      orientations.map((orientation) => orientation.pump),
    );
    const weights = matrixFrom(scope, orientations.length, 1, (row) => complex(orientations[row].weight));
    const state = this.equation.batch(scope, orientations.length);
    stepper.open(state, pump);
    let now = pump.window[0];
    for (const index of ascending(delays).filter((at) => delays[at] >= pump.window[0])) {
      stepper.advance(state, [pump], now, delays[index]);
      now = delays[index];
      withScope((work) => {
        const mean = product(work, state.parts[this.equation.indexOf(0)], weights);
        signal.excitations[index] += contracted(this.counter, mean)[0].re;
      });
    }
  }

  /**
   * Until both pulses have begun there is no signal, and the delay does not matter. So one state follows the earlier
   * pulse alone, and a copy of it branches off wherever the later one begins.
   */
  private addAbsorption(
    scope: Scope,
    { orientations, delays, stepping, signal }: Scan,
    progress: Progress,
  ): void {
    const { request, equation } = this;
    const shots = orientations.flatMap((orientation) => shotsOf(orientation, request.phases));
    const stepper = new Stepper(scope, equation, shots.length, stepping);
    const [pump, probe] = (['pump', 'probe'] as const).map((key) =>
      stepper.beamOf(
        request[key],
        shots.map((shot) => shot[key]),
      ),
    );
    const analyzers = matrixFrom(scope, shots.length, equation.axes.length, (shot, axis) =>
      scaled(conjugate(shots[shot].probe[equation.axes[axis]]), shots[shot].weight),
    );
    const [trunk, branch] = [0, 1].map(() => equation.batch(scope, shots.length));
    let done = 0;
    for (const [first, second, sign] of [
      [pump, probe, 1],
      [probe, pump, -1],
    ] as const) {
      const isPumpFirst = (delay: number) => delay + probe.window[0] >= pump.window[0];
      const indices = ascending(delays.map((delay) => sign * delay));
      fillZero(trunk.whole);
      stepper.open(trunk, first);
      let now = first.window[0];
      for (const index of indices.filter((at) => isPumpFirst(delays[at]) === sign > 0)) {
        progress(done++ / delays.length);
        const later = { ...second, centre: sign * delays[index] };
        const start = later.centre + later.window[0];
        stepper.advance(trunk, [first], now, start);
        now = start;
        copyInto(branch.whole, trunk.whole);
        const shot = {
          stepper,
          branch,
          analyzers,
          beams: [first, later],
          origin: sign > 0 ? later.centre : 0,
        };
        this.polarizationOf(shot, start).forEach((value, at) => {
          signal.absorbed[index * request.frequencies.length + at] += times(this.oscillator[at], value).re;
        });
      }
    }
  }

  /** ∫ exp(iωt − ηt) ΔP(t) dt, with t counted from `origin`: sampled under the pulses, and exact after them. */
  private polarizationOf({ stepper, branch, analyzers, beams, origin }: Branch, start: number): Complex[] {
    const { frequencies, broadening } = this.request;
    const coherences = branch.parts[this.equation.indexOf(1)];
    const spectrum = frequencies.map(() => ZERO);
    const add = (time: number, valueAt: (index: number) => Complex) => {
      const damping = Math.exp(-broadening * (time - origin));
      frequencies.forEach((frequency, at) => {
        const wave = scaled(phaseFactor(frequency * (time - origin)), damping);
        spectrum[at] = plus(spectrum[at], times(wave, valueAt(at)));
      });
    };
    const end = Math.max(...beams.map(({ centre, window }) => centre + window[1]));
    stepper.open(branch, beams[1]);
    stepper.advance(branch, beams, start, end, (time, weight, phase) => {
      const [value] = withScope((scope) => contracted(this.dipoles, product(scope, coherences, analyzers)));
      const term = times(value, scaled(phase, weight));
      add(time, () => term);
    });
    const tail = withScope((scope) =>
      contracted(this.decays, stateIn(scope, this.space, product(scope, coherences, analyzers))),
    );
    add(end, (at) => tail[at]);
    return spectrum;
  }
}
