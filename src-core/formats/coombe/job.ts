/** The variables of a CoOMBE job (Potvliege and Wrathmall 2025), gathered from its files. */
import { suggestion } from '../../data/nearest.ts';
import { type Complex, complex } from '../../numerics/complex.ts';
import { type Assignment, readNamelist, refuseAt, type Subscript, type Value } from './namelist.ts';

/** The text of a file that the job names; nothing if there is none. */
export type JobFiles = (name: string) => string | undefined;

/** Names by their indices: s counts states, and f fields. */
type Names = Readonly<Record<string, string>>;

const KEY: Names = { '': 'nstates nmin nfields icmplxfld filename_controlparams filename_defaultdata' };
const DATA: Names = {
  '': 'urms density',
  s: 'energ_f popinit',
  f: 'detuning amplitude camplitude wavelength idir',
  sf: 'detuning_fact',
  ss: 'gamma_decay_f add_dephas',
  ssf: 'rabif crabif dip_mom cdip_mom',
};
const CONTROL: Names = {
  '': `icalc irabi iweakprb idoppler ioption iladder_wkprb isuscept ivarydetuning index_field detuning_min detuning_max
    detuning_step idoppler_numer_st irule n_v_values vmax iaorb ti tf n_time_steps imethod atol rtol irate inoncw
    itdfieldsaorb iinterp nsubsteps istart zmax n_z_steps izrule nz_writeout nt_writeout iunformatted iprintrho iappend
    filename_dopplerquad filename_tdamps_in filename_rhoall_out filename_chi_out filename_tdamps_out`,
  f: 'pulse_type t0 t1 tw iforce0',
  ss: 'filename_rho_out',
};
const MOST_STATES = 200;
const MOST_FIELDS = 20;

/** The least and the greatest index. */
type Bounds = readonly [number, number];

export interface Entry<Content> {
  /** From 0. */
  readonly indices: readonly number[];
  readonly value: Content;
  readonly place: string;
}

function indicesOf(subscript: Subscript, [least, most]: Bounds, { name, place }: Assignment): number[] {
  const {
    first = least,
    last = most,
    step,
  } = typeof subscript === 'number' ? { first: subscript, last: subscript, step: 1 } : subscript;
  const outside = [first, last].find((index) => index < least || index > most);
  if (outside !== undefined)
    refuseAt(place, `${name} has no index ${outside}: it runs from ${least} to ${most}.`);
  return Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, at) => first + at * step - least);
}

/** The elements that the values go to in turn, the first index fastest. From a single element they run on through the array. */
function elementsOf(assignment: Assignment, bounds: readonly Bounds[]) {
  const { name, place, subscripts = bounds.map((): Subscript => ({ step: 1 })) } = assignment;
  if (subscripts.length !== bounds.length)
    refuseAt(place, `${name} takes ${bounds.length} indices, not ${subscripts.length}.`);
  const chosen = subscripts.map((subscript, axis) => indicesOf(subscript, bounds[axis], assignment));
  const isElement = subscripts.every((subscript) => typeof subscript === 'number');
  const axes = isElement ? bounds.map((own) => indicesOf({ step: 1 }, own, assignment)) : chosen;
  const strides = axes.map((_, axis) =>
    axes.slice(0, axis).reduce((product, { length }) => product * length, 1),
  );
  const first = isElement ? chosen.reduce((sum, [index], axis) => sum + index * strides[axis], 0) : 0;
  return {
    count: axes.reduce((product, { length }) => product * length, 1) - first,
    at: (turn: number) =>
      axes.map((indices, axis) => indices[Math.floor((first + turn) / strides[axis]) % indices.length]),
  };
}

export class Job {
  readonly stateCount: number;
  readonly fieldCount: number;
  /** The number that the job gives its first state. */
  readonly firstState: number;
  private readonly files: JobFiles;
  private readonly variables = new Map<string, Map<string, Entry<Value>>>();
  private lastFile: string;

  constructor(keyFile: string, files: JobFiles) {
    this.files = files;
    this.lastFile = keyFile;
    this.load(keyFile, 'keyparams', [KEY]);
    this.stateCount = this.whole('nstates', 1, MOST_STATES);
    this.fieldCount = this.whole('nfields', 1, MOST_FIELDS);
    this.firstState = this.whole('nmin', -1000, 1000);
    const [defaults, control] = [this.text('filename_defaultdata'), this.text('filename_controlparams')];
    if (!control) this.refuse('filename_controlparams', 'is missing.');
    if (defaults) this.load(defaults, 'defaultdata', [DATA]);
    this.load(control, 'controlparams', [DATA, CONTROL]);
  }

  read(file: string): string {
    return this.files(file) ?? refuseAt(file, 'the job needs this file. Give it together with the others.');
  }

  refuse(name: string, problem: string, ...indices: number[]): never {
    return refuseAt(this.entry(name, indices)?.place ?? this.lastFile, `${name} ${problem}`);
  }

  /** Nothing if the job does not set it. Indices count from 0. */
  real(name: string, ...indices: number[]): number | undefined {
    const value = this.entry(name, indices)?.value;
    return value === undefined || typeof value === 'number'
      ? value
      : this.refuse(name, 'must be a real number.', ...indices);
  }

  required(name: string, ...indices: number[]): number {
    return this.real(name, ...indices) ?? this.refuse(name, 'is missing, and this calculation needs it.');
  }

  /** Required unless it has a `usual` value. */
  whole(name: string, least: number, most: number, usual?: number): number {
    const value = usual === undefined ? this.required(name) : (this.real(name) ?? usual);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    return this.refuse(name, `must be a whole number from ${least} to ${most}.`);
  }

  /** A switch that is off unless set. */
  isOn(name: string): boolean {
    return this.whole(name, 0, 1, 0) === 1;
  }

  text(name: string, ...indices: number[]): string | undefined {
    const value = this.entry(name, indices)?.value;
    return value === undefined || typeof value === 'string'
      ? value
      : this.refuse(name, 'must be text in quotes.', ...indices);
  }

  entries(name: string): Entry<Value>[] {
    return [...(this.variables.get(name)?.values() ?? [])];
  }

  reals(name: string): Entry<number>[] {
    return this.entries(name).map((entry) => ({ ...entry, value: this.real(name, ...entry.indices)! }));
  }

  /** The elements of a strength, which go by its name with a "c" in a job of complex fields. */
  strengths(name: string): Entry<Complex>[] {
    if (!this.isOn('icmplxfld'))
      return this.reals(name).map((entry) => ({ ...entry, value: complex(entry.value) }));
    return this.entries(`c${name}`).map(({ value, ...entry }) => ({
      ...entry,
      value: typeof value === 'object' ? value : complex(this.real(`c${name}`, ...entry.indices)!),
    }));
  }

  private entry(name: string, indices: readonly number[]): Entry<Value> | undefined {
    return this.variables.get(name)?.get(indices.join());
  }

  private load(file: string, group: string, tables: readonly Names[]): void {
    const shapes = new Map(
      tables.flatMap((table) =>
        Object.entries(table).flatMap(([shape, names]) =>
          names.split(/\s+/).map((name) => [name, shape] as const),
        ),
      ),
    );
    this.lastFile = file;
    for (const assignment of readNamelist(file, this.read(file), group)) {
      const { name, place } = assignment;
      const shape = shapes.get(name);
      if (shape === undefined)
        refuseAt(
          place,
          `"${name}" is no variable of &${group}. ${suggestion(name, [...shapes.keys()]) ?? 'Remove it.'}`,
        );
      const boundsOf = (index: string): Bounds =>
        index === 's' ? [this.firstState, this.firstState + this.stateCount - 1] : [1, this.fieldCount];
      this.assign(assignment, Array.from(shape, boundsOf));
    }
  }

  private assign(assignment: Assignment, bounds: readonly Bounds[]): void {
    const { name, runs, place } = assignment;
    const elements = elementsOf(assignment, bounds);
    const known = this.variables.get(name) ?? new Map<string, Entry<Value>>();
    this.variables.set(name, known);
    let turn = 0;
    for (const { count, value } of runs) {
      if (value !== undefined && turn + count > elements.count)
        refuseAt(place, `${name} is given more than its ${elements.count} value(s).`);
      for (let repeat = 0; value !== undefined && repeat < count; repeat++) {
        const indices = elements.at(turn + repeat);
        known.set(indices.join(), { indices, value, place });
      }
      turn += count;
    }
  }
}
