/** What single diagrams give: the studies that compute it, and the reading of their results. */
import { indexNear } from '../data/analysis/axes.ts';
import { sliceAt } from '../data/analysis/stencils.ts';
import type { Dataset, Result, Settings } from '../data/result.ts';
import { type Complex, complex } from '../numerics/complex.ts';
import type { Study } from './schema.ts';
import { variantsOf } from './variants.ts';

/** The value of each axis, by its name. */
export type Coordinates = Readonly<Record<string, number>>;

export interface Contribution {
  readonly name: string;
  readonly value: Complex;
}

type Fields = Record<string, unknown>;

/** The field of an experiment that holds each axis's grid. */
const GRID_FIELDS = new Map([
  ['waitingTime', 'waitingTimes'],
  ['coherenceTime', 'coherenceTimes'],
  ['excitation', 'excitation'],
  ['detection', 'detection'],
  ['delay', 'delays'],
  ['t', 't'],
]);

/** The field of a method that counts each family of bath terms. */
const TERM_FIELDS = new Map([
  ['Padé', 'padeTerms'],
  ['Matsubara', 'matsubaraTerms'],
  ['fitted', 'rationalTerms'],
]);

/** The whole signal that a dataset such as `absorptiveByPathway` is a split of. */
export function wholeSignalOf(result: Result, name: string): Dataset | undefined {
  return result.datasets.find((dataset) => dataset.name === name.replace(/By(Pathway|Diagram)$/, ''));
}

/** The point of a dataset's grid that is nearest to this one; undefined if an axis has no coordinate. */
export function gridPointOf({ axes }: Dataset, coordinates: Coordinates): Coordinates | undefined {
  if (!axes.every(({ name }) => Object.hasOwn(coordinates, name))) return undefined;
  return Object.fromEntries(
    axes.map((axis) => [axis.name, axis.values[indexNear(axis, coordinates[axis.name])]]),
  );
}

/** `entry` is the place on a leading axis of diagrams, wherever a sweep has put that axis. */
export function valueNear({ axes, re, im }: Dataset, coordinates: Coordinates, entry = 0): Complex {
  const place = axes.reduce((outer, axis) => {
    const index = axis.name === 'diagram' && axis.entries ? entry : indexNear(axis, coordinates[axis.name]);
    return outer * axis.values.length + index;
  }, 0);
  return complex(re[place], im?.[place] ?? 0);
}

/** Wavefunctions do not tell double-sided diagrams apart. */
function methodForDiagrams({ method }: Study): Study['method'] {
  return method && 'propagator' in method && method.propagator === 'wavefunction'
    ? { ...method, propagator: 'auto' }
    : method;
}

/** The same study, with every diagram's part of the signal. */
export function splitByDiagram(study: Study): Study {
  const experiment = { ...study.experiment, split: 'diagram' };
  return { ...study, experiment, method: methodForDiagrams(study) } as Study;
}

function narrowed(experiment: Fields, axis: string, value: number): Fields {
  const delay = /^delay(\d+)$/.exec(axis);
  if (delay && Array.isArray(experiment.delays)) {
    const delays = experiment.delays.map((grid: unknown, index) =>
      index + 1 === Number(delay[1]) ? [value] : grid,
    );
    return { ...experiment, delays };
  }
  if (axis === 'detection' && experiment.detector)
    return { ...experiment, detector: { ...experiment.detector, frequencies: [value] } };
  const field = GRID_FIELDS.get(axis);
  return field ? { ...experiment, [field]: [value] } : experiment;
}

/** Of a comparison, only the method that the point lies on, and the settings of that. */
function methodAt(study: Study, { datasets, settings }: Result, coordinates: Coordinates) {
  const label = study.compare && datasets[0].axes[0].entries?.[coordinates.method - 1];
  const variant = variantsOf(study).find((candidate) => candidate.label === label);
  if (!variant) return { study, settings };
  const prefix = `${label}, `;
  const own = Object.entries(settings).filter(([name]) => name.startsWith(prefix));
  return {
    study: variant.study,
    settings: Object.fromEntries(own.map(([name, value]) => [name.slice(prefix.length), value])),
  };
}

/** The field that fixes an expansion such as "2 Padé terms". Baths with different expansions have none. */
function termsOf(expansion: unknown): Fields {
  const [, count, family] = /^(\d+) (\S+) terms?$/.exec(String(expansion)) ?? [];
  const field = TERM_FIELDS.get(family);
  return field ? { [field]: Number(count) } : {};
}

/** The fields of a method that repeat the hierarchy of a result, if it has one. */
function hierarchyOf({ method }: Study, { method: kind, depth, expansion }: Settings): Fields {
  if (kind !== 'heom') return {};
  const given: Fields = { ...method };
  const hasTerms = [...TERM_FIELDS.values()].some((field) => given[field] !== undefined);
  return {
    kind,
    ...(given.depth === undefined && { depth, weightedDepth: given.weightedDepth ?? true }),
    ...(!hasTerms && termsOf(expansion)),
  };
}

/**
 * The study that gives every diagram's part of one point of `result`. It keeps the broadening, the quanta, the
 * hierarchy and the draws that the whole run chose, since one point alone would choose others.
 */
export function studyAtPoint(whole: Study, result: Result, coordinates: Coordinates): Study {
  const { study, settings } = methodAt(whole, result, coordinates);
  const sweep = { ...study.sweep };
  let experiment: Fields = { ...study.experiment };
  for (const [axis, value] of Object.entries(coordinates)) {
    if (Object.hasOwn(sweep, axis)) sweep[axis] = [value];
    else experiment = narrowed(experiment, axis, value);
  }
  const { broadening, maxQuanta, samples } = settings;
  if (broadening !== undefined) experiment.broadening ??= Number.parseFloat(String(broadening));
  const system = { ...study.system, ...(typeof maxQuanta === 'number' && { maxQuanta }) };
  const method = {
    ...study.method,
    ...hierarchyOf(study, settings),
    ...(typeof samples === 'number' && { samples }),
  };
  return splitByDiagram({ ...study, sweep, system, method, experiment } as Study);
}

/** The study that computes one diagram alone. */
export function studyOfDiagram(study: Study, name: string): Study {
  return splitByDiagram({ ...study, experiment: { ...study.experiment, diagrams: [name] } } as Study);
}

function diagramAxisOf({ axes }: Dataset): number {
  return axes.findIndex(({ name, entries }) => name === 'diagram' && entries);
}

/** Each diagram's part of a signal at a point, which add up to it; none unless the result is split by diagram. */
export function contributionsAt(
  { datasets }: Result,
  signal: string,
  coordinates: Coordinates,
): Contribution[] {
  // The absorptive spectrum is the real part of the other two together.
  const isAbsorptive = signal === 'absorptive';
  const names = (isAbsorptive ? ['rephasing', 'nonrephasing'] : [signal]).map((name) => `${name}ByDiagram`);
  return datasets
    .filter(({ name }) => names.includes(name))
    .flatMap((parts) =>
      (parts.axes[diagramAxisOf(parts)].entries ?? []).map((name, entry) => {
        const value = valueNear(parts, coordinates, entry);
        return { name, value: isAbsorptive ? complex(value.re) : value };
      }),
    );
}

/** One diagram's own signal, from a result that is split by diagram. */
export function signalOfDiagram({ datasets }: Result, name: string): Dataset | undefined {
  for (const parts of datasets) {
    const position = diagramAxisOf(parts);
    const entry = parts.axes[position]?.entries?.indexOf(name) ?? -1;
    if (entry >= 0)
      return { ...sliceAt(parts, position, entry), label: parts.label.replace('by diagram', name) };
  }
  return undefined;
}
