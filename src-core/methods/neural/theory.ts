import { InputError } from '../../data/input-error.ts';
import type { Complex } from '../../numerics/complex.ts';
import { Random } from '../../numerics/random.ts';
import { SparseBuilder } from '../../numerics/sparse.ts';
import { largestEntry } from '../../systems/states.ts';
import { DENSE } from '../cost.ts';
import { type Engine, type Setting, theoryFrom } from '../many-body/engine.ts';
import { driftOf, inFrame, type Motion, radiusOf } from '../many-body/frame.ts';
import { padded } from '../many-body/padding.ts';
import { arrayOf, Logbook, meanReading, type Reading } from '../many-body/readings.ts';
import { bitsFor } from '../many-body/reconfiguration.ts';
import type { MethodOf } from '../schema.ts';
import type { Progress } from '../solver.ts';
import { censusOf, expectationOf, velocityOf } from './flow.ts';
import { DensityNetwork, parameterCount, type Shape } from './network.ts';
import { exactSums, metropolis } from './sampling.ts';

type NeuralMethod = MethodOf<'neural'>;

const NAGY_AND_SAVONA =
  'A. Nagy and V. Savona (2019), Variational quantum Monte Carlo method with a neural-network ansatz for open quantum systems';

const MOST_SUMMED = { automatically: 5, onRequest: 7 };
/** The phase of the fastest motion in a step, and the lifetimes of the slowest jump that a run lasts. */
const STEP_PHASE = 0.3;
const LIFETIMES = 20;
const MOST_ITERATIONS = 10_000;
const FIRST_SPREAD = 0.05;
const LONGEST_MOVE = 0.6;
/** The paper's shift tames the noise of sampling, but stalls a nearly pure state short of steady. Exact sums need less. */
const REGULARIZATION = { summed: 0.001, sampled: 0.01 };
/** Observables are averaged over the last quarter of the run, in blocks whose scatter gives the standard error. */
const BLOCKS = 8;
const SETS_PER_BLOCK = 12;
/** ‖Lρ‖/‖ρ‖, over the rate of the slowest jump, beyond which ρ is far from steady. */
const POOR_RESIDUAL = 0.25;

function shapeOf({ hiddenDensity, mixingDensity = hiddenDensity }: NeuralMethod, spins: number): Shape {
  return { spins, hidden: Math.ceil(hiddenDensity * spins), mixing: Math.ceil(mixingDensity * spins) };
}

const isSummed = ({ sampling }: NeuralMethod, spins: number) =>
  sampling === 'auto' ? spins <= MOST_SUMMED.automatically : sampling === 'exact';

/** ρ is far from linear in a parameter that changes much, and such a step would throw the network off. It is shortened. */
function moved(
  parameters: Float64Array,
  velocity: Float64Array,
  duration: number,
): Float64Array<ArrayBuffer> {
  const fastest = velocity.reduce((most, speed) => Math.max(most, Math.abs(speed)), 0);
  const allowed = Math.min(duration, LONGEST_MOVE / fastest);
  return parameters.map((value, at) => value + allowed * velocity[at]);
}

/** A network gives weight to every state, so those that only fill up to a power of two must empty into a real one. */
function drained(motion: Motion, rate: number): Motion {
  const whole = padded(motion);
  const drains = Array.from({ length: whole.size - motion.size }, (_, spare) => {
    const builder = new SparseBuilder(whole.size, whole.size);
    builder.add(0, motion.size + spare, Math.sqrt(rate), 0);
    return builder.build();
  });
  return { ...whole, jumps: [...whole.jumps, ...drains] };
}

function averaged(sets: readonly (readonly Complex[])[]): Reading[] {
  const blocks = Array.from({ length: BLOCKS }, (_, block) =>
    sets.filter((_set, at) => Math.floor((at * BLOCKS) / sets.length) === block),
  );
  return sets[0].map((_, observable) =>
    meanReading(blocks.map((block) => meanReading(block.map((set) => set[observable])))),
  );
}

function engineOf({ system, method }: Setting<NeuralMethod>): Engine {
  const logbook = new Logbook({ residual: 'Residual ‖Lρ‖/‖ρ‖', meanLiouvillian: 'Mean Liouvillian' });
  const found = { parameters: 0, iterations: 0, step: 0, sampling: 'exact', residual: 0 };

  function relax(given: Motion, progress: Progress): Reading[] {
    const slowest =
      given.jumps.length > 0 ? Math.min(...given.jumps.map((jump) => largestEntry(jump) ** 2)) : 1;
    const motion = drained(given, slowest);
    const [spins, random] = [bitsFor(motion.size), new Random(method.seed)];
    const shape = shapeOf(method, spins);
    const liouvillian = { drift: driftOf(motion), jumps: motion.jumps };
    const sampler = isSummed(method, spins)
      ? exactSums(spins)
      : metropolis(spins, motion.hamiltonian, method.configurations, random);
    const step = method.step ?? STEP_PHASE / Math.max(slowest, radiusOf(liouvillian.drift));
    const shift = method.regularization ?? REGULARIZATION[isSummed(method, spins) ? 'summed' : 'sampled'];
    const iterations =
      method.iterations ??
      Math.max(4 * BLOCKS, Math.min(MOST_ITERATIONS, Math.ceil(LIFETIMES / (slowest * step))));
    const spacing = Math.ceil(iterations / (4 * BLOCKS * SETS_PER_BLOCK));
    const censusAt = (network: DensityNetwork) =>
      censusOf(liouvillian, network, sampler.elements(network), parameters.length);

    let parameters = new Float64Array(parameterCount(shape)).map(() => FIRST_SPREAD * random.normal());
    const [sets, residuals]: [Complex[][], number[]] = [[], []];
    for (let iteration = 1; iteration <= iterations; iteration++) {
      const network = new DensityNetwork(shape, parameters);
      const census = censusAt(network);
      logbook.note(iteration, {
        residual: census.residual / slowest,
        meanLiouvillian: census.mean / slowest,
      });
      if (4 * iteration > 3 * iterations && iteration % spacing === 0) {
        const diagonal = sampler.diagonal(network);
        sets.push(motion.observables.map((observable) => expectationOf(observable, network, diagonal)));
        residuals.push(census.residual / slowest);
      }
      // Euler's rule would amplify every oscillation that is damped only weakly.
      const midway = new DensityNetwork(shape, moved(parameters, velocityOf(census, shift), step / 2));
      parameters = moved(parameters, velocityOf(censusAt(midway), shift), step);
      progress(iteration / iterations);
    }
    const residual = residuals.reduce((a, b) => a + b) / residuals.length;
    Object.assign(found, {
      parameters: parameters.length,
      iterations,
      step,
      regularization: shift,
      residual,
      sampling: isSummed(method, spins) ? 'exact' : 'metropolis',
    });
    return averaged(sets);
  }

  return {
    steadyState: (start, observables, progress) =>
      inFrame(system, start, observables, [0], (motion) => arrayOf(relax(motion, progress))),
    extras: (units) => logbook.datasets(units, { name: 'iteration', label: 'Iteration', unit: '' }),
    diagnostics() {
      const warning = `The network is far from steady: ‖Lρ‖/‖ρ‖ is ${found.residual.toPrecision(1)} of the slowest jump's rate. Raise "hiddenDensity" or "iterations".`;
      return {
        settings: found,
        errorEstimate: found.residual,
        warnings: found.residual > POOR_RESIDUAL ? [warning] : [],
        citations: [NAGY_AND_SAVONA],
      };
    },
  };
}

export const neural = theoryFrom<NeuralMethod>({
  gives: ['steady states'],
  remedy: 'Raise "hiddenDensity", or "iterations".',
  exactSeconds: 3,

  cost({ method, outline }, { states, duration, rate }) {
    const spins = bitsFor(states);
    if (outline.isClosed)
      throw new InputError(
        ['system', 'jumps'],
        'are needed: without them the system comes to no steady state.',
      );
    if (method.sampling === 'exact' && spins > MOST_SUMMED.onRequest)
      throw new InputError(
        ['method', 'sampling'],
        `can be exact for at most ${MOST_SUMMED.onRequest} spins, and there are ${spins}. Use "metropolis".`,
      );
    const shape = shapeOf(method, spins);
    const parameters = parameterCount(shape);
    const visits = isSummed(method, spins)
      ? 4 ** spins / 2
      : Math.min(4 ** spins / 2, method.configurations / 2);
    const moves = isSummed(method, spins) ? 0 : 2 * spins * method.configurations;
    const elements = moves + visits * (2 * outline.couplingsPerState + outline.jumpCount);
    const side = Math.min(parameters, 2 * visits);
    const each =
      1e-8 * (elements * (10 + shape.mixing) + 3 * visits * parameters) +
      DENSE * side * (visits * parameters + side ** 2);
    const iterations = method.iterations ?? Math.min(MOST_ITERATIONS, 1.5 * duration * rate);
    return {
      seconds: 2 * iterations * each,
      bytes:
        64 * (visits * parameters + side ** 2) +
        100 * states * (outline.couplingsPerState + 4 * outline.jumpCount),
    };
  },

  engine: engineOf,
});
