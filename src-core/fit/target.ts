/** One study against one measurement: what to compute for some values of the parameters, and how to compare it. */
import { positionOf, refuse, strideOf } from '../data/analysis/axes.ts';
import { isDensity } from '../data/analysis/spectral-units.ts';
import { combineAlong, type Stencil } from '../data/analysis/stencils.ts';
import { addInto } from '../data/collections.ts';
import { type Environment, noteUses, resolve } from '../data/environment.ts';
import { InputError, within } from '../data/input-error.ts';
import { AXIS_UNITS, type MeasuredDataset } from '../data/measurement.ts';
import { suggestion } from '../data/nearest.ts';
import type { Dataset } from '../data/result.ts';
import type { Quantity } from '../data/units.ts';
import { environmentOf, OpenStudy } from '../study/open.ts';
import type { ParsedStudy, Study } from '../study/schema.ts';
import { accepts, indicesIn, type Link, linkAxes, withGrid } from './grids.ts';
import { samplingOf } from './instrument-response.ts';
import type { LoadedTarget } from './load.ts';
import { type Given, type Projected, Projection, type Values } from './projection.ts';
import type { ParsedFit, ParsedTarget } from './schema.ts';

/** The values of the varied parameters. */
export type Assignment = readonly (readonly [name: string, value: number])[];

/** The study at some values, and what to do with its dataset. */
export interface Request {
  readonly study: Study;
  /** Equal for requests whose studies give the same datasets. */
  readonly key: string;
  readonly given: Given;
  readonly stencils?: readonly Stencil[];
}

function checkQuantity({ quantity }: MeasuredDataset, { dataset }: ParsedTarget): void {
  if (quantity === 'transmittance-change' || (quantity === 'transmittance' && dataset !== 'transmission'))
    refuse(
      'The data are transmittance. Add the step "absorbance", or for a vapour choose the dataset "transmission".',
    );
}

export class Target {
  readonly name: string;
  readonly data: MeasuredDataset;
  readonly settings: ParsedTarget;
  readonly projection: Projection;
  /** The parameters that it reads, with what they measure. */
  readonly uses: ReadonlyMap<string, Quantity | undefined>;
  /** With the fit's parameters and the data's grids. */
  readonly #study: Study;
  readonly #parsed: ParsedStudy;
  readonly #studyUses: ReadonlySet<string>;
  readonly #links: readonly Link[];
  /** The axis that time zero and the response act on. */
  readonly #delay?: Link & { readonly startsAtZero: boolean };
  #indices?: Int32Array;

  constructor({ settings, study, data }: LoadedTarget, index: number, parameters: ParsedFit['parameters']) {
    this.name = settings.name ?? settings.file ?? `Target ${index + 1}`;
    this.data = data;
    this.settings = settings;
    checkQuantity(data, settings);
    this.projection = new Projection(data, settings);
    const opened = within(['study'], () => {
      const own = new OpenStudy(study).parsed;
      if (own.compare)
        throw new InputError(['compare'], 'cannot be fitted. Remove it, and name one "method".');
      const merged = new OpenStudy({ ...study, parameters: { ...own.parameters, ...parameters } });
      merged.unsettledPoint(0);
      merged.sweepAxes();
      return merged;
    });
    this.#parsed = opened.parsed;
    const { links, idle } = linkAxes(opened, data.axes, settings.dataset);
    const input = opened.input as Study;
    this.#links = links;
    this.#study = links.reduce(
      (gridded, { grid, values }) => withGrid(gridded, grid, values),
      idle?.kind === 'time' ? withGrid(input, idle, [0]) : input,
    );
    const delay = links.filter(({ grid }) => grid.kind === 'time').at(-1);
    this.#delay = delay && { ...delay, startsAtZero: !accepts(input, delay.grid, -1) };
    for (const key of ['timeZero', 'responseFwhm'] as const)
      if (!delay && settings[key] !== undefined)
        throw new InputError([key], 'needs data with an axis of time. Remove it, or set that axis’s unit.');
    const environment = opened.environmentAt(0);
    noteUses([this.#parsed.system, this.#parsed.experiment, this.#parsed.sweep], environment);
    this.#studyUses = new Set(environment.uses.keys());
    this.#givenIn(environment);
    this.uses = environment.uses;
  }

  /** At the given values. */
  get study(): Study {
    return this.requestAt([], 1).study;
  }

  environmentAt(assignment: Assignment): Environment {
    return environmentOf(this.#parsed, assignment);
  }

  #givenIn(environment: Environment) {
    const { scale, offset, phase, timeZero, responseFwhm } = this.settings;
    return resolve({ scale, offset, phase, timeZero, responseFwhm }, environment, []);
  }

  requestAt(assignment: Assignment, refinement: number): Request {
    const given = this.#givenIn(this.environmentAt(assignment));
    const study = {
      ...this.#study,
      parameters: { ...this.#study.parameters, ...Object.fromEntries(assignment) },
    };
    const read = assignment.filter(([name]) => this.#studyUses.has(name));
    if (!this.#delay) return { study, given, key: JSON.stringify(read) };
    const { grid, values, startsAtZero } = this.#delay;
    const { times, stencils } = samplingOf(values, { ...given, refinement, startsAtZero });
    return { study: withGrid(study, grid, times), given, stencils, key: JSON.stringify([read, times]) };
  }

  /** The one that is compared, among those that the study has. */
  datasetAmong(names: readonly string[]): string {
    const bare = this.data.quantity === 'line-shape' && names.includes('lineshape');
    const name = this.settings.dataset ?? (bare ? 'lineshape' : names[0]);
    if (names.includes(name)) return name;
    const remedy = suggestion(name, names) ?? `It has: ${names.join(', ')}.`;
    throw new InputError(['dataset'], `the study has no dataset "${name}". ${remedy}`);
  }

  /** An absorptive spectrum is the real part of the sum of two signals, and a phase acts on that sum. */
  neededAmong(names: readonly string[]): string[] {
    const name = this.datasetAmong(names);
    const isPhased = name === 'absorptive' && this.settings.phase !== undefined;
    return isPhased ? ['rephasing', 'nonrephasing'] : [name];
  }

  #checkParts({ name, im }: Dataset): void {
    if (im || (this.settings.phase === undefined && ['real', 'absolute'].includes(this.projection.part)))
      return;
    const key = this.settings.phase === undefined ? 'part' : 'phase';
    throw new InputError(
      [key],
      `"${name}" is real. Choose a complex dataset, or the real part without a phase.`,
    );
  }

  /** Light per wavenumber becomes light per interval of the measured axis x, by |dν/dx| = ν/x. */
  #jacobianOf(model: Dataset): ((index: number) => number) | undefined {
    const link = this.#links.find(({ grid }) => grid.name === model.axes.at(-1)?.name);
    if (!link || !isDensity(model)) return undefined;
    const { values, unit } = this.data.axes[link.position];
    const known = AXIS_UNITS.get(unit);
    if (known?.dimension !== 'wavelength') return () => known?.size ?? 1;
    const stride = strideOf(this.data.axes, link.position);
    const factors = values.map((value, at) => link.values[link.places[at]] / value);
    return (index) => factors[Math.floor(index / stride) % factors.length];
  }

  /** The model at the measured points, from the datasets that `neededAmong` names. */
  modelFrom([first, second]: readonly Dataset[], { stencils }: Request): Values {
    let model = second
      ? { ...first, re: addInto(first.re.slice(), second.re), im: addInto(first.im!.slice(), second.im!) }
      : first;
    this.#checkParts(model);
    if (this.#delay && stencils && model.axes.some(({ name }) => name === this.#delay?.grid.name)) {
      const position = positionOf(model, this.#delay.grid.name);
      const axis = { ...model.axes[position], values: Float64Array.from(this.#delay.values) };
      model = combineAlong({ ...model, standardError: undefined }, position, stencils, axis);
    }
    const indices = (this.#indices ??= indicesIn(model, this.data.axes, this.#links));
    const jacobian = this.#jacobianOf(model) ?? (() => 1);
    const gathered = (values: Float64Array) =>
      this.data.re.map((_, at) => values[indices[at]] * jacobian(at));
    return { re: gathered(model.re), im: model.im && gathered(model.im) };
  }

  compare(datasets: readonly Dataset[], request: Request): Projected {
    const projected = this.projection.project(this.modelFrom(datasets, request), request.given);
    if (!projected.residuals.every(Number.isFinite))
      refuse('The model has no value at some of the measured points. Mask them, or crop the data.');
    return projected;
  }
}
