/** The Maxwell-Bloch equations in one dimension: all atoms of the cell are stepped together in retarded time. */
import { InputError } from '../../data/input-error.ts';
import { multiplyInto } from '../../numerics/algebra.ts';
import { complex, magnitude, times as multiplied } from '../../numerics/complex.ts';
import { type Matrix, matrixFrom, zeros } from '../../numerics/matrix.ts';
import { withScope } from '../../numerics/memory.ts';
import { integrationWeights, interpolationWeights } from '../../numerics/radau.ts';
import { EPSILON_0, RABI_PER_DIPOLE_FIELD } from '../../systems/atom/fields.ts';
import type { Driving } from '../../systems/driving.ts';
import { largestEntry } from '../../systems/states.ts';
import { type ComplexArray, type Diagnostics, partOf, type Progress } from '../solver.ts';
import type { States } from '../steady/family.ts';
import { Atoms, type Beginning } from './atoms.ts';
import { Cell, NODES } from './cell.ts';
import { waveformOf } from './envelopes.ts';
import { stepTolerance } from './evolution.ts';
import { type Master, POTVLIEGE } from './master.ts';
import { refine, type Refined, shortfallOf } from './refine.ts';
import { firstClassCount, velocityClasses } from './velocities.ts';

/** Elements of all atoms together. The integrator holds about a dozen copies. */
const MOST_ELEMENTS = 4e6;
const MOST_STEPS = 3000;
/** A field is judged against its own peak at each z, but no less than this part of its highest anywhere. */
const FAINTEST = 0.01;
/** A steady start leaves a thin layer at the entrance, for which the first panel is divided at these parts. */
const GRADING = [1 / 64, 1 / 16, 1 / 4];

export interface Propagation {
  readonly times: readonly number[];
  /** Ascending, in µm. */
  readonly places: readonly number[];
  readonly beginning: Beginning;
  /** Automatic if absent. */
  readonly steps?: number;
  readonly velocities?: number;
  readonly tolerance: number;
}

/** Flat over (place, time). */
interface Propagated {
  readonly fields: readonly ComplexArray[];
  readonly states: States;
}

/** Enough panels to start a search with: N k d² L T/(2ε₀ħ) bounds the radians by which a field can turn in the cell. */
export function firstStepCount({ fields, density }: Driving, length: number, memory: number): number {
  const rates = fields.map(
    ({ optics }) =>
      (density! * optics!.wavenumber! * largestEntry(optics!.dipole) ** 2 * RABI_PER_DIPOLE_FIELD) /
      (2e6 * EPSILON_0),
  );
  return Math.min(64, Math.max(2, Math.ceil((Math.max(...rates) * length * memory) / 8)));
}

function edgesOf({ places, beginning }: Propagation, steps: number): number[] {
  const step = places.at(-1)! / steps;
  return [
    0,
    ...(beginning === 'initial' ? [] : GRADING),
    ...Array.from({ length: steps }, (_, index) => index + 1),
  ].map((part) => part * step);
}

function propagateOn(
  atoms: Atoms,
  request: Propagation,
  steps: number,
  classCount: number,
  progress: Progress,
): Propagated {
  const { master, size, support } = atoms;
  const { times, places } = request;
  const [edges, classes] = [edgesOf(request, steps), velocityClasses(master, classCount)];
  const perPanel = NODES.length * classes.weights.length;
  if (size * perPanel * steps > 2 * MOST_ELEMENTS)
    throw new InputError(
      ['experiment'],
      `would hold ${perPanel * steps} atoms of ${size} elements, which is too many. Use fewer "steps", "velocities" or levels.`,
    );
  const waveforms = master.driving.fields.map(waveformOf);
  const optics = master.driving.fields.map((field) => field.optics!);
  const entering = (time: number) =>
    waveforms.map((waveform, field) => multiplied(optics[field].amplitude, waveform.at(time)));
  const fields = optics.map(() => ({
    re: new Float64Array(places.length * times.length),
    im: new Float64Array(places.length * times.length),
  }));
  return withScope((scope) => {
    const cell = new Cell(scope, atoms, edges, classes);
    const states = zeros(scope, places.length * times.length, size);
    const stations = places.map((place) => {
      const panel = Math.min(
        edges.findLastIndex((edge) => edge <= place),
        edges.length - 2,
      );
      const length = edges[panel + 1] - edges[panel];
      const part = (place - edges[panel]) / length;
      const shares = interpolationWeights(NODES, part).flatMap((share) =>
        classes.weights.map((weight) => share * weight),
      );
      return {
        first: 2 * panel * NODES.length,
        integrals: integrationWeights(NODES, part).map((weight) => weight * length),
        atoms: cell.state.columnRange(panel * perPanel, perPanel),
        mean: matrixFrom(scope, perPanel, 1, (atom) => complex(shares[atom])),
      };
    });
    const visit = (time: number) => {
      const input = entering(times[time]);
      cell.shine(cell.state, input);
      stations.forEach(({ first, integrals, atoms: own, mean }, place) => {
        const at = place * times.length + time;
        multiplyInto(states.rowRange(at, 1).reshaped(size, 1), own, mean);
        fields.forEach((out, field) =>
          (['re', 'im'] as const).forEach((part, offset) => {
            const start = first === 0 ? input[field][part] : cell.fields[field][first - 2 + offset];
            out[part][at] = integrals.reduce(
              (sum, weight, node) => sum + weight * cell.slopes[field][first + 2 * node + offset],
              start,
            );
          }),
        );
      });
    };
    const illuminate = (amplitudes: readonly Matrix[], state: Matrix, time: number) => {
      cell.shine(state, entering(time));
      cell.spread(amplitudes);
    };
    const peaks = optics.map((_, field) =>
      times.reduce((most, time) => Math.max(most, magnitude(entering(time)[field])), 0),
    );
    const strengths = master.driving.fields.map(
      ({ coupling }, field) => largestEntry(coupling) * peaks[field],
    );
    cell.begin(request.beginning, entering(times[0]));
    atoms.march(cell.state, cell.velocities, illuminate, {
      times,
      landmarks: waveforms.flatMap(({ landmarks }) => landmarks),
      tolerance: stepTolerance(strengths, master, times.at(-1)! - times[0], request.tolerance),
      progress,
      visit,
    });
    return {
      fields,
      states: { place: support.place, count: states.rows, stride: 2 * size, data: states.data.slice() },
    };
  });
}

function changeBetween(coarse: Propagated, fine: Propagated, timeCount: number): number {
  const changes = fine.fields.map(({ re, im }, field) => {
    const [peaks, gaps] = [0, 1].map(() => new Float64Array(re.length / timeCount));
    re.forEach((value, at) => {
      const place = Math.floor(at / timeCount);
      peaks[place] = Math.max(peaks[place], Math.hypot(value, im[at]));
      gaps[place] = Math.max(
        gaps[place],
        Math.hypot(value - coarse.fields[field].re[at], im[at] - coarse.fields[field].im[at]),
      );
    });
    const floor = FAINTEST * peaks.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE / FAINTEST);
    return gaps.reduce((most, gap, place) => Math.max(most, gap / Math.max(peaks[place], floor)), 0);
  });
  return Math.max(...changes);
}

/** The master equation's couplings are those of 1 V/m. `decay` is the fastest rate at which the atoms forget. */
export function propagate(
  master: Master,
  request: Propagation,
  decay: number,
  progress: Progress,
): Diagnostics & Propagated {
  const { times, places, tolerance } = request;
  const atoms = new Atoms(master);
  const duration = times.at(-1)! - times[0];
  const dephasing = decay + largestEntry(master.doppler) * master.driving.speedSpread;
  const firstSteps =
    request.steps ?? firstStepCount(master.driving, places.at(-1)!, Math.min(duration, 4 / dephasing));
  const firstClasses =
    master.driving.speedSpread > 0 ? (request.velocities ?? firstClassCount(master, duration)) : 1;
  const roomBeside = (other: number) => Math.floor(MOST_ELEMENTS / (atoms.size * NODES.length * other));
  const shared = {
    tolerance,
    changeBetween: (a: Propagated, b: Propagated) => changeBetween(a, b, times.length),
  };
  const classes: Refined<Propagated> =
    firstClasses === 1 || request.velocities
      ? {
          value: propagateOn(atoms, request, firstSteps, firstClasses, partOf(progress, 0, 4)),
          count: firstClasses,
          change: 0,
        }
      : refine({
          ...shared,
          first: firstClasses,
          most: Math.max(roomBeside(firstSteps), firstClasses + 1),
          progress: partOf(progress, 0, 4),
          solve: (count, report) => propagateOn(atoms, request, firstSteps, count, report),
        });
  const steps = request.steps
    ? { ...classes, count: request.steps, change: 0 }
    : refine(
        {
          ...shared,
          first: firstSteps,
          most: Math.max(Math.min(MOST_STEPS, roomBeside(classes.count)), firstSteps + 1),
          progress,
          solve: (count, report) => propagateOn(atoms, request, count, classes.count, report),
        },
        classes.value,
      );
  return {
    ...steps.value,
    settings: {
      unknowns: atoms.size,
      steps: steps.count,
      ...(firstClasses > 1 && { velocities: classes.count }),
    },
    errorEstimate: Math.hypot(steps.change, classes.change, 0.1 * tolerance),
    warnings: [...shortfallOf(steps, tolerance, 'steps'), ...shortfallOf(classes, tolerance, 'velocities')],
    citations: [POTVLIEGE],
  };
}
