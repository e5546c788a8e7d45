/** The propagator of another theory, run as one circuit for each time (Dan, Geva and Batista 2025). */
import { entryOf } from '../../data/collections.ts';
import { type Circuit, circuitOf, sizeOf } from '../../data/circuit.ts';
import { InputError } from '../../data/input-error.ts';
import { type Complex, complex, magnitude, plus, times as multiplied, ZERO } from '../../numerics/complex.ts';
import { forEachEntry, SparseBuilder, type SparseMatrix } from '../../numerics/sparse.ts';
import { manifoldIndices, type QuantumSystem } from '../../systems/quantum-system.ts';
import { heomSchema } from '../heom/schema.ts';
import { windowOf, type Window } from '../many-body/absorption.ts';
import { checkProblem, type Engine, solverOf } from '../many-body/engine.ts';
import { hasRotatingFrame } from '../many-body/frame.ts';
import { arrayOf, type Reading } from '../many-body/readings.ts';
import type { MethodOf, SettledMethod } from '../schema.ts';
import { type ComplexArray, partOf, type Progress, type Solver } from '../solver.ts';
import type { Problem, Theory } from '../theory.ts';
import { compiled, hadamardTest, measuring } from './compile.ts';
import { Device } from './device.ts';
import { type Dilation, dilationOf, measuredElements } from './dilation.ts';
import { MOST_DENSE_QUBITS } from './register.ts';

type Method = MethodOf<'svd-dilation'>;

interface DilationApproach {
  readonly source: unknown;
  readonly method: SettledMethod;
  readonly window?: Window;
}

const DAN =
  'X. Dan, E. Geva and V. S. Batista (2025), Simulating non-Markovian quantum dynamics on NISQ computers using the hierarchical equations of motion, J. Chem. Theory Comput. 21, 1530';
const MOST_ELEMENTS = 2 ** MOST_DENSE_QUBITS;
const MOST_CANDIDATES = 4096;
/** An element that never grows beyond this is not kept. */
const EMPTY = 1e-10;
/** A result keeps circuits at evenly spaced times, within these limits. */
const KEPT = { circuits: 128, gates: 100_000 };
const REMEDY = 'More "shots" bring it nearer, and so do fewer faults; "pairs" has the shortest circuits.';

/** Elements are numbered row × size + column. */
function entriesOf(matrix: SparseMatrix, isTransposed: boolean): Map<number, Complex> {
  const entries = new Map<number, Complex>();
  forEachEntry(matrix, (row, column, re, im) =>
    entries.set(isTransposed ? column * matrix.rows + row : row * matrix.rows + column, complex(re, im)),
  );
  return entries;
}

function unitMatrix(size: number, element: number, isTransposed: boolean): SparseMatrix {
  const [row, column] = [Math.floor(element / size), element % size];
  const builder = new SparseBuilder(size, size);
  builder.add(isTransposed ? column : row, isTransposed ? row : column, 1, 0);
  return builder.build();
}

function checkCount(count: number, most: number): void {
  if (count <= most) return;
  const remedy = 'Ask for fewer observables, start from one state, or set "elements" to "pairs".';
  throw new InputError(
    ['method', 'kind'],
    `"svd-dilation" would follow ${count} elements of the density matrix, and the most is ${most}. ${remedy}`,
  );
}

class DilationEngine implements Engine {
  private readonly system: QuantumSystem;
  private readonly method: Method;
  private readonly source: Solver;
  private readonly device: Device;
  private elements = 0;
  private circuits: Circuit[] = [];

  constructor(system: QuantumSystem, method: Method, source: Solver) {
    this.system = system;
    this.method = method;
    this.source = source;
    this.device = new Device(method);
  }

  expectations(
    density: SparseMatrix,
    observables: readonly SparseMatrix[],
    times: readonly number[],
    progress: Progress,
  ): ComplexArray {
    const readers = observables.map((observable) => entriesOf(observable, true));
    const { start, read } = this.elementsFor(density, readers, times, partOf(progress, 0, 4));
    const all = [...new Set([...start.keys(), ...read])].sort((a, b) => a - b);
    const others = read.filter((element) => !start.has(element));
    const sets =
      this.method.elements === 'pairs' && others.length > 0
        ? others.map((other) => all.filter((own) => own === other || start.has(own)))
        : [all];
    checkCount(sets[0].length, MOST_ELEMENTS);
    checkCount(all.length, MOST_ELEMENTS ** 2);
    const [size, rows] = [density.rows, all.map((element) => unitMatrix(density.rows, element, true))];
    const columns = all.map((element, at) =>
      this.source.expectations(
        unitMatrix(size, element, false),
        rows,
        times,
        partOf(partOf(progress, 1, 2), at, 2 * all.length),
      ),
    );
    this.elements = sets[0].length;
    this.circuits = [];
    const readings = times.flatMap((time, row) => {
      progress(0.75 + (0.25 * row) / times.length);
      const found = new Map<number, Reading>();
      for (const set of start.size > 0 ? sets : []) {
        const places = set.map((element) => all.indexOf(element));
        const propagator = places.map((column) =>
          Float64Array.from(
            places.flatMap((own) =>
              [columns[column].re, columns[column].im].map((part) => part[row * all.length + own]),
            ),
          ),
        );
        const dilation = dilationOf(
          propagator,
          Float64Array.from(set.flatMap((element) => Object.values(start.get(element) ?? ZERO))),
        );
        this.measured(dilation, set, time, { row, count: times.length * sets.length }).forEach((value, at) =>
          entryOf(found, set[at], () => value),
        );
      }
      return readers.map((reader) => this.combined(reader, found));
    });
    return arrayOf(readings);
  }

  diagnostics() {
    const own = this.source.diagnostics();
    const warnings = own.warnings.filter((warning) => !this.system.warnings.includes(warning));
    return this.device.diagnostics(this.circuits, DAN, {
      ...own,
      warnings,
      settings: { ...own.settings, elements: this.elements },
    });
  }

  release(): void {
    this.source.release?.();
  }

  /** Those that are read and ever filled, and those of the start that can feed them. */
  private elementsFor(
    density: SparseMatrix,
    readers: readonly Map<number, Complex>[],
    times: readonly number[],
    progress: Progress,
  ) {
    const [size, manifoldOf] = [density.rows, manifoldIndices(this.system.manifolds)];
    const candidates = [...new Set(readers.flatMap((reader) => [...reader.keys()]))];
    checkCount(candidates.length, MOST_CANDIDATES);
    const { re, im } = this.source.expectations(
      density,
      candidates.map((element) => unitMatrix(size, element, true)),
      times,
      progress,
    );
    const read = candidates.filter((_, at) =>
      times.some(
        (_time, row) =>
          Math.hypot(re[row * candidates.length + at], im[row * candidates.length + at]) > EMPTY,
      ),
    );
    const keepsOrder = hasRotatingFrame(this.system);
    const orderOf = (element: number) =>
      keepsOrder ? manifoldOf[Math.floor(element / size)] - manifoldOf[element % size] : 0;
    const orders = new Set(read.map(orderOf));
    const feeding = [...entriesOf(density, false)].filter(
      ([element, value]) => orders.has(orderOf(element)) && magnitude(value) > EMPTY,
    );
    return { start: new Map(feeding), read };
  }

  private measured(
    dilation: Dilation,
    set: readonly number[],
    time: number,
    { row, count }: { row: number; count: number },
  ): Reading[] {
    const { qubits, rotations, scale } = dilation;
    const size = this.system.hamiltonian.rows;
    const arePopulations = set.every((element) => element % (size + 1) === 0);
    const gates = compiled(qubits, rotations);
    this.device.load(
      arePopulations
        ? sizeOf(qubits, gates)
        : sizeOf(qubits + 1, compiled(qubits + 1, hadamardTest(qubits, [], rotations, 're'))),
    );
    const spacing = Math.ceil(count / Math.min(KEPT.circuits, KEPT.gates / (2 * 4 ** qubits)));
    if (row % spacing === 0) {
      const names = set.map((element) => `(${Math.floor(element / size) + 1}, ${(element % size) + 1})`);
      const label = `t = ${Number(time.toPrecision(6))}${this.method.elements === 'pairs' ? `, elements ${names.slice(0, 2).join(' ')}` : ''}`;
      const description = `Where q0 is 0, the amplitudes of the other qubits, times ${scale.toPrecision(6)}, are the elements ${names.join(' ')} of the density matrix.`;
      this.circuits.push(circuitOf(label, description, qubits, [...gates, ...measuring(qubits)]));
    }
    return measuredElements(this.device, dilation, set.length, arePopulations);
  }

  private combined(reader: Map<number, Complex>, found: Map<number, Reading>): Reading {
    let [sum, variance] = [ZERO, 0];
    for (const [element, factor] of reader) {
      const value: Reading = found.get(element) ?? ZERO;
      sum = plus(sum, multiplied(factor, value));
      variance += magnitude(factor) ** 2 * (value.variance ?? 0);
    }
    return { ...sum, ...(this.device.isRandom && { variance }) };
  }
}

/** A start that is not Hermitian cannot be made of wavefunctions. */
function sourceProblem(problem: Problem<Method>): Problem {
  const { method, outline } = problem;
  const source =
    method.source ??
    (outline.baths.length > 0
      ? heomSchema.parse({ kind: 'heom' })
      : ({ kind: 'lindblad', propagator: 'auto', seed: 1 } as const));
  const needsDensities = outline.isClosed && ['auto', 'wavefunction'].includes(source.propagator);
  return { ...problem, method: needsDensities ? { ...source, propagator: 'direct' } : source };
}

/** `theoryOf` is the table of theories, in which this one stands too. */
export function dilationOver(theoryOf: (method: SettledMethod) => Theory): Theory<Method, DilationApproach> {
  return {
    dials(problem) {
      checkProblem(problem, { gives: ['dynamics', 'absorption'], takesBaths: true });
      const own = sourceProblem(problem);
      return theoryOf(own.method).dials?.(own) ?? [];
    },

    choose(problem, cuts) {
      const [own, window, [demand]] = [sourceProblem(problem), windowOf(problem), problem.demands];
      const choice = theoryOf(own.method).choose(own, cuts);
      const isOptical = 'pulses' in demand;
      const elements = Math.min(
        MOST_ELEMENTS,
        isOptical ? problem.outline.manifoldSizes[1] : demand.observables,
      );
      const [points, runs] = isOptical
        ? [window!.count, problem.outline.dipoleDirections]
        : [demand.times.length, 1];
      return {
        ...choice,
        seconds: runs * ((elements + 2) * choice.seconds + points * 1e-4 * elements ** 2),
        settings: { source: own.method.kind, ...choice.settings },
        approach: { source: choice.approach, method: own.method, window },
      };
    },

    model(system, method, approach, tolerance) {
      const model = theoryOf(approach.method).model(system, approach.method, approach.source, tolerance);
      return {
        system,
        solver: (findings) => ({
          ...solverOf(
            new DilationEngine(system, method, model.solver(findings)),
            system,
            approach.window,
            tolerance,
          ),
          exact: { solver: model.solver(findings), remedy: REMEDY },
        }),
        release: () => model.release(),
      };
    },
  };
}
