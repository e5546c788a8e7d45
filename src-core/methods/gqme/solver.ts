import { InputError } from '../../data/input-error.ts';
import type { Dataset } from '../../data/result.ts';
import { signalUnit, unitOf, type Units } from '../../data/units.ts';
import { norm } from '../../numerics/algebra.ts';
import type { Matrix } from '../../numerics/matrix.ts';
import { Scope, withScope } from '../../numerics/memory.ts';
import type { SparseMatrix } from '../../numerics/sparse.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import { MULVIHILL_AND_GEVA } from '../citations.ts';
import { DEFAULT_SAMPLING_TOLERANCE } from '../common-schema.ts';
import type { Finding } from '../perturbative/convergence.ts';
import { neverDecays } from '../propagators/marching-transform.ts';
import { signalOfResponses } from '../response/signal.ts';
import type { ComplexArray, Diagnostics, Progress, SignalRequest, Solver } from '../solver.ts';
import { memoryOf } from './kernel.ts';
import { type LongRun, longRun, type MemoryPlan } from './long-run.ts';
import { responseOf } from './response.ts';
import type { Source } from './short-runs.ts';
import { interpolated, STENCIL } from './stencil.ts';
import { dynamicsProjection, opticalProjection, type Projection, type SubsetSettings } from './subset.ts';

export interface GqmeSetting {
  readonly system: QuantumSystem;
  readonly sources: readonly Source[];
  readonly subset: SubsetSettings;
  readonly plan: MemoryPlan;
  /** A guess at how long an optical coherence lasts. */
  readonly coherenceTime: number;
  readonly findings: Map<string, Finding>;
}

const MOST_STEPS = 2e6;

interface Found extends LongRun {
  readonly projection: Projection;
}

export class GqmeSolver implements Solver {
  private readonly scope = new Scope();
  private readonly setting: GqmeSetting;
  private found?: Found;
  private signalError = 0;

  constructor(setting: GqmeSetting) {
    this.setting = setting;
  }

  expectations(
    density: SparseMatrix,
    observables: readonly SparseMatrix[],
    times: readonly number[],
    progress: Progress,
  ): ComplexArray {
    const { system, subset, plan } = this.setting;
    const duration = times.reduce((a, b) => Math.max(a, b));
    const { values } = this.run(dynamicsProjection(system, subset, density, observables), duration, progress);
    return withScope((scope) => partsOf([interpolated(scope, values, plan.step, times)]));
  }

  /** The signals of one experiment share their dipoles, and so one run. */
  signal(request: SignalRequest, progress: Progress): ComplexArray {
    const { system, plan, coherenceTime, findings } = this.setting;
    const dipoles = request.isMagnetic ? system.magnetic!() : system.raising;
    const found = this.found ?? this.run(opticalProjection(system, dipoles), coherenceTime, progress);
    return withScope((scope) => {
      const response = responseOf(
        this.untilGone(scope, found, request),
        plan.step,
        found.projection.frequency,
      );
      const { signal, error } = signalOfResponses(
        [response],
        request,
        { tolerance: plan.tolerance, findings },
        () => {},
      );
      this.signalError = Math.max(this.signalError, error);
      return signal;
    });
  }

  extras(units: Units): Dataset[] {
    if (!this.found || this.found.memory < STENCIL) return [];
    const { tensors, memory, projection } = this.found;
    const { step } = this.setting.plan;
    const { names } = projection;
    const elements = (name: string, label: string) => ({
      name,
      label,
      unit: '',
      entries: names,
      values: Float64Array.from(names, (_, index) => index + 1),
    });
    const time = {
      name: 't',
      label: 'Time',
      unit: unitOf('time', units),
      values: Float64Array.from({ length: memory }, (_, index) => index * step),
    };
    const axes = [elements('row', 'Element'), elements('column', 'From element'), time];
    return withScope((scope) => {
      const inputs = tensors.inputs.map((input) => input.block(0, tensors.size, 0, tensors.size + 1));
      const { kernel, inhomogeneous } = memoryOf(scope, inputs, step);
      const propagator = inputs.map((input) => input.columnRange(0, tensors.size));
      const overTime = (matrices: readonly Matrix[]) => partsOf(matrices.slice(0, memory));
      return [
        { name: 'kernel', label: 'Memory kernel', unit: signalUnit(units, 0, -2), axes, ...overTime(kernel) },
        {
          name: 'inhomogeneous',
          label: 'Inhomogeneous term',
          unit: signalUnit(units, 0, -1),
          axes: [axes[0], time],
          ...overTime(inhomogeneous),
        },
        { name: 'propagator', label: 'Short run of the source', unit: '', axes, ...overTime(propagator) },
      ];
    });
  }

  diagnostics(): Diagnostics {
    const { sources, plan } = this.setting;
    const own = sources[0].solver.diagnostics();
    const { memory = 0, error = 0, samplingError } = this.found ?? {};
    const allowed =
      samplingError === undefined ? plan.tolerance : Math.max(plan.tolerance, DEFAULT_SAMPLING_TOLERANCE);
    const warnings = [
      ...(error > allowed
        ? [
            `The last quarter of the memory still changes the result by ${error.toPrecision(1)}. Try a longer "memoryTime", or a larger "subset".`,
          ]
        : []),
      ...(samplingError! > allowed
        ? [
            `The source's noise leaves an error of about ${samplingError!.toPrecision(1)}. Give it more "trajectories".`,
          ]
        : []),
    ];
    const rounded = (value: number) => Number(value.toPrecision(3));
    return {
      settings: {
        ...own.settings,
        memoryTime: rounded(memory * plan.step),
        step: plan.step,
        ...(samplingError && { samplingError: rounded(samplingError) }),
      },
      errorEstimate: Math.hypot(own.errorEstimate, error, this.signalError),
      warnings: [...own.warnings, ...warnings],
      citations: [MULVIHILL_AND_GEVA, ...own.citations],
    };
  }

  release(): void {
    this.scope.release();
    for (const { solver } of this.setting.sources) solver.release?.();
  }

  /** A later run of the same search starts from the memory that this one needed. */
  private run(projection: Projection, duration: number, progress: Progress): Found {
    const { sources, plan, findings } = this.setting;
    if (duration / plan.step > MOST_STEPS)
      throw new InputError(
        ['experiment', 't'],
        `is ${Math.round(duration / plan.step)} steps of the GQME, and the most is ${MOST_STEPS}. Shorten it, or raise "step".`,
      );
    const memory = findings.get('memory')?.accuracy ?? plan.memory;
    this.found = {
      ...longRun(this.scope, sources, projection, duration, { ...plan, memory }, progress),
      projection,
    };
    if (sources.length === 1)
      findings.set('memory', { accuracy: this.found.memory, error: this.found.error });
    return this.found;
  }

  /** The dipole correlations for as long as the request reads them. */
  private untilGone(
    scope: Scope,
    { tensors, memory, values }: Found,
    { detector, broadening }: SignalRequest,
  ): Matrix {
    const { step, tolerance } = this.setting.plan;
    const latest =
      detector.kind === 'polarization' ? detector.times.reduce((a, b) => Math.max(a, b)) : undefined;
    if (latest !== undefined)
      return tensors.propagate(scope, Math.ceil(Math.max(0, latest) / step) + STENCIL, memory);
    for (let all = values; all.rows < MOST_STEPS; all = tensors.propagate(scope, 2 * all.rows, memory)) {
      const end = all.rowRange(Math.floor(0.9 * all.rows), Math.floor(0.1 * all.rows));
      const left = (norm(end) / Math.sqrt(end.rows)) * Math.exp(-0.9 * broadening * step * all.rows);
      if (left <= 0.003 * tolerance * norm(all.rowRange(0, 1))) return all;
    }
    throw neverDecays();
  }
}

/** Each element of the matrices along a last axis, or a single matrix as it stands. */
function partsOf(matrices: readonly Matrix[]): ComplexArray {
  const { rows, columns } = matrices[0];
  const [re, im] = [0, 1].map(() => new Float64Array(rows * columns * matrices.length));
  matrices.forEach((matrix, last) => {
    for (let element = 0, at = last; element < rows * columns; element++, at += matrices.length)
      ({ re: re[at], im: im[at] } = matrix.get(Math.floor(element / columns), element % columns));
  });
  return { re, im };
}
