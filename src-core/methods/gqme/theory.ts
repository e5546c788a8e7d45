import { InputError } from '../../data/input-error.ts';
import { evenlySpaced } from '../../data/values.ts';
import { COMPLEX_BYTES } from '../../numerics/matrix.ts';
import type { Bath } from '../../systems/baths/bath.ts';
import type { SystemOutline } from '../../systems/quantum-system.ts';
import { DENSE } from '../cost.ts';
import { responseOrder } from '../response/signal.ts';
import type { MethodOf, SettledMethod } from '../schema.ts';
import type { Problem, Theory } from '../theory.ts';
import type { Demand } from '../workload.ts';
import { GqmeSolver } from './solver.ts';
import { STENCIL } from './stencil.ts';
import { MOST_ELEMENTS } from './subset.ts';

type GqmeMethod = MethodOf<'gqme'>;

interface GqmeApproach {
  readonly source: unknown;
  readonly step: number;
  readonly memory: number;
  readonly coherenceTime: number;
  /** Of a sampled source. */
  readonly trajectories?: number;
}

/** The phase of the fastest motion over a step, at the default tolerance. Interpolation between steps sets it. */
const STEP_PHASE = 0.5;
/** The first guess at a memory, in correlation times of the baths; and how much more a search typically costs. */
const CORRELATION_TIMES = 4;
const SEARCH_FACTOR = 3;
const COHERENCE_LIFETIMES = 10;
const DEFAULT_TRAJECTORIES = 20_000;
const STEP_SECONDS = 2e-6;

function refuse(reason: string): never {
  throw new InputError(['method', 'kind'], `"gqme" ${reason}. Use its source by itself.`);
}

/** Of its thermal fluctuations; for a mode, its period. */
function correlationTimeOf(bath: Bath): number {
  const weightAt = (frequency: number) => Math.abs(bath.spectralDensity(frequency)) / frequency;
  const logarithm =
    bath.integral((frequency) => weightAt(frequency) * Math.log(frequency)) / bath.integral(weightAt);
  return Number.isFinite(logarithm) ? Math.exp(-logarithm) : 1 / Math.min(...bath.landmarks);
}

function checkDemands(demands: readonly Demand[], outline: SystemOutline, isLinear: boolean): void {
  for (const demand of demands) {
    if (!('pulses' in demand)) {
      if (!('times' in demand) || demand.isIntegrated) refuse('gives dynamics and linear absorption');
    } else if (
      responseOrder(demand) !== 1 ||
      demand.from !== 'equilibrium' ||
      demand.detector.kind === 'action'
    )
      refuse('gives dynamics and linear absorption');
    else if (!isLinear || !outline.startsThermal)
      refuse(
        'gives absorption only from the ground state, with "heom", "redfield" or "lindblad" as its source',
      );
  }
}

/** The sizes of the problem, in steps and elements. */
function scalesOf({ method, outline, demands, tolerance }: Problem<GqmeMethod>) {
  const baths = [...new Set(outline.baths)];
  const isOptical = demands.some((demand) => 'pulses' in demand);
  const widths = baths.map((bath) => 3 * bath.lineWidth() + (isOptical ? 1 : 0.3) / correlationTimeOf(bath));
  const rate = outline.bandwidth + outline.fastestDecay + Math.max(0, ...widths) || 1;
  const step =
    method.step ??
    Number(((STEP_PHASE * Math.min(1, (tolerance / 1e-3) ** (1 / STENCIL))) / rate).toPrecision(2));
  const [ground, first = ground ** 2] = outline.manifoldSizes;
  const states = first / ground;
  const elements = isOptical
    ? first * ground
    : method.subset === 'all'
      ? states ** 2
      : method.subset === 'populations'
        ? states
        : method.subset.length;
  const guess =
    CORRELATION_TIMES *
    Math.max(STENCIL * step, ...baths.map(correlationTimeOf)) *
    (isOptical || method.subset === 'all' ? 1 : 2);
  const coherenceTime = COHERENCE_LIFETIMES / Math.max(outline.slowestDecay, 1e-3 * rate);
  const duration = isOptical
    ? coherenceTime
    : demands
        .flatMap((demand) => ('times' in demand ? demand.times : []))
        .reduce((a, b) => Math.max(a, b), 0);
  const count = Math.ceil(duration / step) + STENCIL;
  const memory = Math.min(count, Math.max(STENCIL, Math.round((method.memoryTime ?? guess) / step)));
  return { step, memory, count, elements, coherenceTime, isOptical };
}

/** One short run. */
function sourceProblem(problem: Problem<GqmeMethod>): Problem {
  const { step, memory, elements, isOptical } = scalesOf(problem);
  const demand = {
    times: evenlySpaced(0, memory * step, Math.min(memory + 1, 1000)),
    observables: elements,
    excitations: 1,
  };
  const optical = problem.demands.flatMap((own) =>
    'pulses' in own
      ? [
          {
            ...own,
            detector: {
              kind: 'polarization',
              analyzer: own.pulses[0].polarization,
              times: demand.times,
            } as const,
          },
        ]
      : [],
  );
  return { ...problem, method: problem.method.source, demands: isOptical ? optical.slice(0, 1) : [demand] };
}

/** `theoryOf` is the table of theories, in which this one stands too. */
export function gqmeOver(theoryOf: (method: SettledMethod) => Theory): Theory<GqmeMethod, GqmeApproach> {
  const isLinear = (source: SettledMethod) =>
    theoryOf(source).hasGenerator === true || source.kind === 'lscii';
  return {
    dials(problem) {
      checkDemands(problem.demands, problem.outline, theoryOf(problem.method.source).hasGenerator === true);
      const theory = theoryOf(problem.method.source);
      return theory.dials?.(sourceProblem(problem)) ?? [];
    },

    choose(problem, cuts) {
      const { source, memoryTime } = problem.method;
      const { step, memory, count, elements, coherenceTime, isOptical } = scalesOf(problem);
      if (elements > MOST_ELEMENTS)
        throw new InputError(
          ['method', 'subset'],
          `has ${elements} elements, and the most is ${MOST_ELEMENTS}. Use "populations", or a list.`,
        );
      const [theory, own] = [theoryOf(source), sourceProblem(problem)];
      const choice = theory.choose(own, cuts);
      const sampled = theory.trajectories?.(own);
      const trajectories = sampled && (sampled.count ?? DEFAULT_TRAJECTORIES);
      const runs = isOptical ? elements / 3 : (elements + 1) / (isLinear(source) ? 2 : 1);
      const algebra =
        2 * count * STEP_SECONDS + DENSE * memory * elements ** 2 * (4 * count + memory * elements);
      return {
        ...choice,
        seconds:
          (memoryTime || sampled ? 1 : SEARCH_FACTOR) *
          (runs * (trajectories ?? 1) * choice.seconds + algebra),
        bytes: choice.bytes + COMPLEX_BYTES * elements * (12 * memory * elements + 4 * count),
        settings: { source: source.kind, ...choice.settings, ...(trajectories && { trajectories }) },
        approach: { source: choice.approach, step, memory, coherenceTime, trajectories },
      };
    },

    model(system, method, { source, trajectories, coherenceTime, step, memory }, tolerance) {
      const model = theoryOf(method.source).model(
        system,
        method.source,
        source,
        Math.min(tolerance, method.source.tolerance ?? 1),
      );
      const half = Math.ceil((trajectories ?? 0) / 2);
      const halves = trajectories
        ? [0, half].map((first) => Array.from({ length: half }, (_, index) => first + index))
        : [undefined];
      const plan = { step, memory, tolerance, isGiven: method.memoryTime !== undefined };
      return {
        system: model.system,
        release: () => model.release(),
        solver(findings) {
          const sources = halves.map((numbers) => ({
            solver: model.solver(findings, numbers),
            isLinear: isLinear(method.source),
          }));
          return new GqmeSolver({ system, sources, subset: method, plan, coherenceTime, findings });
        },
      };
    },
  };
}
