/**
 * Linearized semiclassical dynamics with the second mapping of populations (LSCII): Tr[O ρ(t)] = 4 ⟨M_ρ(0) M_O(t)⟩, with
 * M_O = z†O z − ½ Tr O. Source: as Mulvihill and Geva 2022 use it.
 */
import { InputError } from '../../data/input-error.ts';
import { type Complex, complex } from '../../numerics/complex.ts';
import { Random } from '../../numerics/random.ts';
import { entryCount, forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Bath } from '../../systems/baths/bath.ts';
import { manifoldIndices, type QuantumSystem, type SystemOutline } from '../../systems/quantum-system.ts';
import { diagonalOf, submatrix } from '../../systems/states.ts';
import { MULVIHILL_AND_GEVA } from '../citations.ts';
import type { ComplexArray, Progress, Solver } from '../solver.ts';
import { PILOT_TRAJECTORIES, type Theory } from '../theory.ts';
import { frequenciesHolding, Oscillators } from './oscillators.ts';
import type { LsciiMethod } from './schema.ts';
import { MappingTrajectory } from './trajectory.ts';

interface LsciiApproach {
  readonly modes: number;
  readonly step: number;
}

/** The phase of the fastest motion over a step, and of the fastest oscillator that is kept. */
const STEP_PHASE = 0.25;
const HIGHEST_PHASE = 1.5;
const MODES = { fewest: 50, most: 2000, perRadian: 3 };
const MOST_STATES = 100;
/** Seconds for an oscillator and for a state in one step, and to draw an oscillator. */
const SECONDS = { oscillator: 2e-9, state: 5e-8, drawing: 8e-8 };

function refuse(reason: string): never {
  throw new InputError(['method', 'kind'], `"lscii" ${reason}. Use "heom" or "auto".`);
}

/** Four fifths of λ lie below it. */
const typicalFrequency = (bath: Bath) => frequenciesHolding(bath, [0.8])[0];

function approachFor({ baths, bandwidth }: SystemOutline, duration: number, modes?: number): LsciiApproach {
  const distinct = [...new Set(baths)];
  const fastest = Math.max(0, ...distinct.map(typicalFrequency));
  const enough = Math.min(
    MODES.most,
    Math.max(MODES.fewest, Math.ceil(MODES.perRadian * fastest * duration)),
  );
  const rate = bandwidth + fastest + 2 * Math.max(0, ...distinct.map((bath) => bath.lineWidth()));
  return { modes: modes ?? enough, step: rate > 0 ? STEP_PHASE / rate : duration || 1 };
}

function mapped(operator: SparseMatrix, z: Float64Array): Complex {
  let [re, im] = [0, 0];
  forEachEntry(operator, (row, column, entryRe, entryIm) => {
    const pairRe =
      z[2 * row] * z[2 * column] + z[2 * row + 1] * z[2 * column + 1] - (row === column ? 0.5 : 0);
    const pairIm = z[2 * row] * z[2 * column + 1] - z[2 * row + 1] * z[2 * column];
    re += entryRe * pairRe - entryIm * pairIm;
    im += entryRe * pairIm + entryIm * pairRe;
  });
  return complex(re, im);
}

class LsciiSolver implements Solver {
  private readonly system: QuantumSystem;
  private readonly approach: LsciiApproach;
  private readonly seed: number;
  private readonly trajectories: readonly number[];

  constructor(system: QuantumSystem, approach: LsciiApproach, seed: number, trajectories: readonly number[]) {
    this.system = system;
    this.approach = approach;
    this.seed = seed;
    this.trajectories = trajectories;
  }

  signal(): never {
    return refuse('gives only dynamics');
  }

  expectations(
    density: SparseMatrix,
    observables: readonly SparseMatrix[],
    times: readonly number[],
    progress: Progress,
  ): ComplexArray {
    const states = this.statesOf(density);
    const [start, ...read] = [density, ...observables].map((operator) => submatrix(operator, states, states));
    const trajectory = this.trajectoryAmong(states);
    const order = [...times.keys()].sort((a, b) => times[a] - times[b]);
    const [re, im] = [0, 1].map(() => new Float64Array(times.length * read.length));
    const count = this.trajectories.length;
    for (const [done, number] of this.trajectories.entries()) {
      progress(done / count);
      trajectory.start(new Random(this.seed, number));
      const weight = mapped(start, trajectory.z);
      order.forEach((time, place) => {
        trajectory.advance(times[time] - (place > 0 ? times[order[place - 1]] : 0));
        read.forEach((observable, index) => {
          const value = mapped(observable, trajectory.z);
          re[time * read.length + index] += (4 * (weight.re * value.re - weight.im * value.im)) / count;
          im[time * read.length + index] += (4 * (weight.re * value.im + weight.im * value.re)) / count;
        });
      });
    }
    return { re, im };
  }

  diagnostics() {
    return {
      settings: { modes: this.approach.modes },
      errorEstimate: 0,
      warnings: [],
      citations: [MULVIHILL_AND_GEVA],
    };
  }

  private statesOf(density: SparseMatrix): readonly number[] {
    const states = this.system.manifolds[manifoldIndices(this.system.manifolds)[density.columnIndex[0]]];
    return entryCount(submatrix(density, states, states)) === entryCount(density)
      ? states
      : refuse('needs a start within one manifold');
  }

  private trajectoryAmong(states: readonly number[]): MappingTrajectory {
    const { modes, step } = this.approach;
    const baths = this.system.baths.map(({ operator, bath }) => {
      forEachEntry(
        operator,
        (row, column) => row === column || refuse('needs baths that are coupled through diagonal operators'),
      );
      return {
        couplings: diagonalOf(submatrix(operator, states, states)),
        oscillators: new Oscillators(bath, modes, HIGHEST_PHASE / step),
      };
    });
    return new MappingTrajectory(submatrix(this.system.hamiltonian, states, states), baths, step);
  }
}

export const lscii: Theory<LsciiMethod, LsciiApproach> = {
  trajectories: ({ method }) => ({ count: method.trajectories }),

  choose({ method, outline, demands }) {
    const times = demands.flatMap((demand) =>
      'pulses' in demand || demand.isIntegrated || !('times' in demand)
        ? refuse('gives only dynamics')
        : demand.times,
    );
    const states = Math.max(...outline.manifoldSizes);
    if (outline.fastestDecay > 0) refuse('has no Lindblad terms');
    if (outline.baths.some((bath) => bath.given.length > 0))
      refuse('needs the spectral density of each bath, and not exponentials');
    if (states > MOST_STATES) refuse(`takes at most ${MOST_STATES} states`);
    const duration = times.reduce((a, b) => Math.max(a, b), 0);
    const approach = approachFor(outline, duration, method.modes);
    const oscillators = approach.modes * outline.baths.length;
    const perStep = SECONDS.oscillator * (oscillators + states ** 2) + SECONDS.state * states;
    const seconds = SECONDS.drawing * oscillators + (duration / approach.step + 2 * times.length) * perStep;
    return { approach, seconds, bytes: 64 * oscillators, settings: {}, remedies: [] };
  },

  model(system, { seed }, approach) {
    const pilot = Array.from({ length: PILOT_TRAJECTORIES }, (_, number) => number);
    return {
      system,
      solver: (_findings, trajectories = pilot) => new LsciiSolver(system, approach, seed, trajectories),
      release() {},
    };
  },
};
