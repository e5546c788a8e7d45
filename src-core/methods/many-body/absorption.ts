/**
 * Linear absorption from a method that only follows density matrices. The state (|g⟩ + μ₊|g⟩/m)/√2, with m = ‖μ₊g‖, holds the
 * coherence μ₊|g⟩⟨g|/2m, and μ₋ reads nothing else of it. So C(t) = 2m⟨μ₋⟩(t), summed over the thermal states g.
 */
import { InputError } from '../../data/input-error.ts';
import { complex, phaseFactor, times as multiplied } from '../../numerics/complex.ts';
import { addKet, applied, dot, normalised } from '../../numerics/ket.ts';
import { matrixFrom } from '../../numerics/matrix.ts';
import { withScope } from '../../numerics/memory.ts';
import { sparseAdjoint, type SparseMatrix } from '../../numerics/sparse.ts';
import { PureDensity } from '../../systems/pure-density.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import { responseOf } from '../gqme/response.ts';
import { STENCIL } from '../gqme/stencil.ts';
import { signalOfResponses } from '../response/signal.ts';
import { type ComplexArray, partOf, type Progress, type SignalRequest, type Solver } from '../solver.ts';
import type { Problem } from '../theory.ts';
import { carrierOf, hasRotatingFrame } from './frame.ts';
import { mixtureOf } from './mixture.ts';
import { latestOf } from './readings.ts';

/** The times at which the dipole correlation is found. */
export interface Window {
  readonly step: number;
  readonly count: number;
}

const STEP_PHASE = 0.7;
const LIFETIMES = 8;
const MOST_POINTS = 20_000;
const PAIRS = 9;

export function windowOf({ outline, demands }: Problem): Window | undefined {
  const requests = demands.filter((demand) => 'pulses' in demand);
  if (requests.length === 0) return undefined;
  const widths = outline.baths.map((bath) => 3 * bath.lineWidth());
  const rate = outline.bandwidth + outline.fastestDecay + Math.max(0, ...widths) + requests[0].broadening;
  const durations = requests.map(({ detector, broadening }) =>
    detector.kind === 'polarization'
      ? latestOf(detector.times)
      : LIFETIMES / (outline.slowestDecay + broadening),
  );
  const step = STEP_PHASE / rate;
  const count = Math.ceil(latestOf(durations) / step) + STENCIL;
  if (count <= MOST_POINTS) return { step, count };
  const problem = `the lines are too narrow for this method: they would take over ${MOST_POINTS} times to resolve. Add broadening.`;
  throw new InputError(['experiment', 'broadening'], problem);
}

export class Absorption {
  /** What is left of the correlation where it is cut off, with the error of its transform. */
  error = 0;
  private readonly system: QuantumSystem;
  private readonly window: Window;
  private readonly expectations: Solver['expectations'];
  private readonly tolerance: number;
  /** By whether the magnetic dipole is read. Flat over (time, the axis that is read, the axis that excites). */
  private readonly tables = new Map<boolean, Float64Array>();

  constructor(
    system: QuantumSystem,
    window: Window,
    expectations: Solver['expectations'],
    tolerance: number,
  ) {
    if (!hasRotatingFrame(system)) {
      const problem =
        'gives absorption only if each jump adds or removes a fixed number of excitations. Use "lindblad".';
      throw new InputError(['method', 'kind'], problem);
    }
    this.system = system;
    this.window = window;
    this.expectations = expectations;
    this.tolerance = tolerance;
  }

  signal(request: SignalRequest, progress: Progress): ComplexArray {
    const { system, tolerance } = this;
    const { step, count } = this.window;
    const isMagnetic = request.isMagnetic === true;
    const table =
      this.tables.get(isMagnetic) ??
      this.correlations(isMagnetic ? system.magnetic!() : system.raising, progress);
    this.tables.set(isMagnetic, table);
    return withScope((scope) => {
      const rows = matrixFrom(scope, count, PAIRS, (row, pair) =>
        complex(table[2 * (PAIRS * row + pair)], table[2 * (PAIRS * row + pair) + 1]),
      );
      const response = responseOf(rows, step, carrierOf(system));
      const { signal, error } = signalOfResponses(
        [response],
        request,
        { tolerance, findings: new Map() },
        () => {},
      );
      const end = table.subarray(-2 * PAIRS * STENCIL);
      const left = Math.sqrt(dot(end, end) / STENCIL) * Math.exp(-request.broadening * step * count);
      const isCut = request.detector.kind === 'spectrum' && response.size > 0;
      this.error = Math.max(this.error, error, isCut ? left / response.size : 0);
      return signal;
    });
  }

  private correlations(read: readonly SparseMatrix[], progress: Progress): Float64Array {
    const { system, window } = this;
    const times = Array.from({ length: window.count }, (_, index) => index * window.step);
    const runs = mixtureOf(system.equilibrium())
      .filter(({ weight }) => weight > 0.1 * this.tolerance)
      .flatMap(({ weight, ket }) =>
        system.raising.map((dipole, axis) => ({ weight, ket, axis, excited: applied(dipole, ket) })),
      )
      .filter(({ excited }) => dot(excited, excited) > 0);
    const [readers, carrier] = [read.map(sparseAdjoint), carrierOf(system)];
    const table = new Float64Array(2 * PAIRS * times.length);
    runs.forEach(({ weight, ket, axis, excited }, run) => {
      const start = new PureDensity(normalised(addKet(normalised(excited), ket, complex(1))));
      const { re, im } = this.expectations(start, readers, times, partOf(progress, run, runs.length));
      const scale = 2 * weight * Math.sqrt(dot(excited, excited));
      for (let at = 0; at < re.length; at++) {
        const value = multiplied(complex(re[at], im[at]), phaseFactor(carrier * times[Math.floor(at / 3)]));
        table[2 * (3 * at + axis)] += scale * value.re;
        table[2 * (3 * at + axis) + 1] += scale * value.im;
      }
    });
    return table;
  }
}
