import { InputError } from '../../data/input-error.ts';
import { magnitude, minus } from '../../numerics/complex.ts';
import { COMPLEX_BYTES } from '../../numerics/matrix.ts';
import { DENSE, ENTRY } from '../cost.ts';
import { type Engine, type Setting, theoryFrom } from '../many-body/engine.ts';
import { inFrame, type Motion } from '../many-body/frame.ts';
import { arrayOf, clockOf, inOrder, latestOf, Logbook, type Reading } from '../many-body/readings.ts';
import type { MethodOf } from '../schema.ts';
import type { Progress } from '../solver.ts';
import { LowRankEvolution } from './evolution.ts';

type LowRankMethod = MethodOf<'low-rank'>;

const GRAVINA_AND_SAVONA =
  'L. Gravina and V. Savona (2023), Adaptive variational low-rank dynamics for open quantum systems';

/** Copies of the factor that a checked step holds, and the memory that they may take unless a rank is given. */
const COPIES = 20;
const DEFAULT_BYTES = 1.4e9;
/** A steady state is awaited for this many times the slowest jump's lifetime. */
const MOST_LIFETIMES = 2000;
/** Of the states, beyond which a low rank gains nothing, and the fewest states for which that matters. */
const FULL_SHARE = 0.5;
const FEWEST_TO_WARN = 128;

const highestRankOf = ({ rank, maxRank }: LowRankMethod, states: number) =>
  Math.min(states, rank ?? maxRank ?? Math.floor(DEFAULT_BYTES / (COPIES * COMPLEX_BYTES * states)));

/** Runs until the observables, the purity and the entropy stop changing between times that grow geometrically. */
function settle(
  evolution: LowRankEvolution,
  tolerance: number,
  note: () => void,
  progress: Progress,
): Reading[] {
  const lifetime = 1 / evolution.relaxation;
  const features = () => [...evolution.expectations(), { re: evolution.state.weights[0], im: 0 }];
  for (let [before, calm] = [features(), 0]; evolution.time < MOST_LIFETIMES * lifetime;) {
    const stop = Math.max(evolution.time + 2 * lifetime, 1.3 * evolution.time);
    evolution.advanceTo(stop, (time) => progress(time / (time + 10 * lifetime)));
    note();
    const now = features();
    const isCalm = now.every(
      (value, at) => magnitude(minus(value, before[at])) <= 0.5 * tolerance * Math.max(1, magnitude(value)),
    );
    [before, calm] = [now, isCalm ? calm + 1 : 0];
    if (calm === 2) return now.slice(0, -1);
  }
  const problem = `"low-rank" found no steady state within ${MOST_LIFETIMES} lifetimes. Use "dynamics" to see what still moves.`;
  throw new InputError(['method', 'kind'], problem);
}

function engineOf({ system, method, tolerance }: Setting<LowRankMethod>): Engine {
  const logbook = new Logbook({
    rank: 'Rank',
    lostWeight: 'Weight lost to the rank',
    entropy: 'Entropy',
    purity: 'Purity',
  });
  const found = { rank: 0, steps: 0, lost: 0, states: 0 };

  function follow(
    motion: Motion,
    duration: number,
    read: (evolution: LowRankEvolution, note: () => void) => Reading[],
  ) {
    const maxRank = highestRankOf(method, motion.size);
    const evolution = new LowRankEvolution(motion, {
      tolerance,
      duration,
      maxRank,
      isFixed: method.rank !== undefined,
      seed: method.seed,
    });
    const note = () => {
      const { weights } = evolution.state;
      const entropy = weights.reduce((sum, weight) => sum - weight * Math.log(weight), 0);
      const purity = weights.reduce((sum, weight) => sum + weight ** 2, 0);
      logbook.note(evolution.time, {
        rank: weights.length,
        lostWeight: evolution.lostWeight,
        entropy,
        purity,
      });
    };
    try {
      return arrayOf(read(evolution, note));
    } finally {
      found.rank = Math.max(found.rank, evolution.highestRank);
      found.lost = Math.max(found.lost, evolution.mostLost);
      found.steps += evolution.steps;
      found.states = motion.size;
      evolution.release();
    }
  }

  return {
    expectations: (density, observables, times, progress) =>
      inFrame(system, density, observables, times, (motion) =>
        follow(motion, latestOf(times), (evolution, note) => {
          const clock = clockOf(times, progress);
          return inOrder(times, (time) => {
            evolution.advanceTo(time, clock);
            note();
            return evolution.expectations();
          }).flat();
        }),
      ),
    steadyState: (start, observables, progress) =>
      inFrame(system, start, observables, [0], (motion) =>
        follow(motion, Infinity, (evolution, note) =>
          motion.jumps.length > 0 ? settle(evolution, tolerance, note, progress) : evolution.expectations(),
        ),
      ),
    extras: (units) => logbook.datasets(units),
    diagnostics() {
      const { rank, steps, lost, states } = found;
      const warnings = [];
      if (lost > tolerance)
        warnings.push(
          `At rank ${rank} a weight of ${lost.toPrecision(1)} is lost, above the tolerance. Raise "${method.rank ? 'rank' : 'maxRank'}".`,
        );
      if (states >= FEWEST_TO_WARN && rank > FULL_SHARE * states)
        warnings.push(
          `The rank reached ${rank} of ${states} states: this system is too mixed to gain from a low rank. "lindblad" may be quicker.`,
        );
      const settings = { highestRank: rank, steps };
      return {
        settings,
        errorEstimate: Math.hypot(lost, tolerance / 2),
        warnings,
        citations: [GRAVINA_AND_SAVONA],
      };
    },
  };
}

export const lowRank = theoryFrom<LowRankMethod>({
  gives: ['dynamics', 'steady states', 'absorption'],
  remedy: 'Leave "rank" automatic, or lower the "tolerance".',
  exactSeconds: 0.5,

  cost({ method, outline, demands, tolerance }, { states, duration, points, rate }) {
    if (outline.isClosed && demands.some((demand) => 'isSteady' in demand))
      throw new InputError(
        ['system', 'jumps'],
        'are needed: without them the system comes to no steady state.',
      );
    const { jumpCount, couplingsPerState } = outline;
    // The ground state and what one or two jumps make of it.
    const rank = Math.min(
      highestRankOf(method, states),
      method.rank ?? 1 + (jumpCount * (jumpCount + 1)) / 2,
    );
    const steps = points + 0.25 * duration * rate * Math.sqrt(1e-3 / tolerance);
    const products = (2 * jumpCount + 10) * rank + 30 * couplingsPerState;
    const entries = states * (couplingsPerState + 4 * jumpCount);
    return {
      seconds: 10 * ENTRY * entries + steps * (2e-4 + DENSE * states * rank * products),
      bytes: COPIES * COMPLEX_BYTES * states * rank + 100 * entries,
    };
  },

  engine: engineOf,
});
