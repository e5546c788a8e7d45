/**
 * Response functions from trajectories whose ket and bra share their noise. In the nonlinear equations a trajectory
 * counts with the squared norm just after each interaction over that just before the next. Diagrams share what they
 * have in common, and every delay branches from a saved wave. Source: Chen et al. 2022, Eqs. 29 to 44.
 */
import { groupedBy } from '../../data/collections.ts';
import { type Block, blockAfter, pathwayOf } from '../../fields/diagrams.ts';
import { scaled } from '../../numerics/complex.ts';
import { yieldOf } from '../cumulant/first-order.ts';
import type { Term } from '../response/response.ts';
import type { Progress } from '../solver.ts';
import type { Basis } from './basis.ts';
import type { Cluster } from './clusters.ts';
import { addReading, type Dipoles, type Direction, type Reading } from './dipoles.ts';
import type { Ensemble } from './ensemble.ts';
import type { Motion } from './motion.ts';
import { orientationsOf, readingDirection } from './orientations.ts';
import { Lottery, type Start, waveOf } from './starts.ts';
import { squaredNorm, type Wave } from './wave.ts';

/** What the light meets. */
export interface Sample {
  readonly starts: Lottery<Start>;
  /** The manifold of the starts, and how long they move before the first interaction. */
  readonly manifold: number;
  readonly relaxationTime: number;
  readonly acting: Dipoles;
  readonly read: Dipoles;
  readonly clusters: Lottery<Cluster>;
  /** The size of the dipole along each axis, from one ground state. */
  readonly strengths: readonly number[];
}

/** The times between the interactions, and how many steps follow the last. */
export interface Schedule {
  readonly delays: readonly Float64Array[];
  readonly steps: number;
}

/** What one trajectory has drawn. */
interface Draw {
  readonly motion: Motion;
  readonly directions: readonly Direction[];
  readonly readings: ReadonlyMap<Term, Direction>;
  readonly cluster: Cluster;
}

interface Branch {
  readonly wave: Wave;
  /** ρ is this times |ket⟩⟨bra|, and in the nonlinear equations over the squared norm. */
  readonly weight: number;
  readonly terms: readonly Term[];
  /** The interactions so far, and the flat index of the delays between them. */
  readonly order: number;
  readonly point: number;
}

class Walk {
  /** Flat over (channel, delays..., steps + 1), as (re, im) pairs. */
  readonly values: Float64Array;
  private readonly sample: Sample;
  private readonly schedule: Schedule;
  private readonly points: number;
  private readonly ascending: readonly (readonly number[])[];

  constructor(sample: Sample, schedule: Schedule, channels: number) {
    this.sample = sample;
    this.schedule = schedule;
    this.points = schedule.delays.reduce((count, { length }) => count * length, 1);
    this.ascending = schedule.delays.map((times) => [...times.keys()].sort((a, b) => times[a] - times[b]));
    this.values = new Float64Array(2 * channels * this.points * (schedule.steps + 1));
  }

  /**
   * Dividing the dipole by its size keeps ket and bra alike in norm, which lessens the scatter. The divisor must not
   * depend on the noise, or the weights would be wrong.
   */
  interact(draw: Draw, { wave, weight, terms, order, point }: Branch): void {
    const { acting, strengths, manifold } = this.sample;
    for (const [action, group] of groupedBy(terms, ({ actions }) => actions[order])) {
      const isFirstExcitation = order === 0 && manifold === 0;
      const whole = Math.hypot(
        ...draw.directions[order].map(({ re, im }, axis) => Math.hypot(re, im) * strengths[axis]),
      );
      const size = isFirstExcitation ? (whole * draw.cluster.weight) / Math.hypot(...strengths) : whole;
      if (size === 0) continue;
      const direction = draw.directions[order].map((part) => scaled(part, 1 / size));
      const only = isFirstExcitation && action[1] === 'u' ? draw.cluster.states : undefined;
      const after = acting.act(wave, draw.motion.space, action, direction, only);
      if (!after) continue;
      const gain = draw.motion.isNonlinear ? squaredNorm(after) / squaredNorm(wave) : 1;
      const branch = { wave: after, weight: weight * size * gain, terms: group, order: order + 1, point };
      if (order < this.schedule.delays.length) this.wait(draw, branch);
      else this.record(draw, branch);
    }
  }

  private wait(draw: Draw, branch: Branch): void {
    const times = this.schedule.delays[branch.order - 1];
    let [wave, now] = [branch.wave, 0];
    for (const index of this.ascending[branch.order - 1]) {
      [wave, now] = [draw.motion.advance(wave, times[index] - now), times[index]];
      this.interact(draw, { ...branch, wave, point: branch.point * times.length + index });
    }
  }

  private record({ motion, readings }: Draw, { wave, weight, terms, point }: Branch): void {
    const { steps } = this.schedule;
    const destinations = terms.map((term) => this.destinationOf(term));
    let known: { basis: Basis; readings: Reading[] } | undefined;
    let step = 0;
    const read = (now: Wave) => {
      const { basis } = now;
      if (known?.basis !== basis)
        known = {
          basis,
          readings: terms.map((term) =>
            this.sample.read.reading(basis, term.actions.at(-1)!, readings.get(term)!),
          ),
        };
      const factor = motion.isNonlinear ? weight / squaredNorm(now) : weight;
      for (let term = 0; term < terms.length; term++) {
        const { channel, share } = destinations[term];
        const at = 2 * ((channel * this.points + point) * (steps + 1) + step);
        addReading(this.values, at, known.readings[term], now.vector, share * factor);
      }
      step++;
    };
    read(wave);
    if (steps > 0) motion.advance(wave, motion.space.step, steps, read);
  }

  private destinationOf(term: Term): { channel: number; share: number } {
    const start: Block = { ket: this.sample.manifold, bra: this.sample.manifold };
    const probed = term.actions.slice(0, -2).reduce(blockAfter, start);
    return {
      channel: term.channel ?? pathwayOf(probed, term.actions.at(-2)!),
      share: yieldOf(term, Math.max(0, term.actions.reduce(blockAfter, start).ket)),
    };
  }
}

/** The mean response in the rotating frame, flat over (channel, delays..., steps + 1). The terms' tensors are parallel. */
export function meanResponse(
  ensemble: Ensemble,
  sample: Sample,
  { terms, channels }: { terms: readonly Term[]; channels: number },
  schedule: Schedule,
  progress: Progress,
): Float64Array {
  const walk = new Walk(sample, schedule, channels);
  const orientations = new Lottery(orientationsOf(terms[0].tensor, sample.strengths));
  const duration = schedule.delays.reduce(
    (sum, times) => sum + times.reduce((a, b) => Math.max(a, b)),
    sample.relaxationTime + schedule.steps * ensemble.space.step,
  );
  ensemble.forEach(duration, progress, ({ motion, random, share }) => {
    for (const start of sample.starts.draw(random)) {
      const wave = motion.advance(waveOf(start.item, ensemble.space, 2), sample.relaxationTime);
      for (const orientation of orientations.draw(random)) {
        const { directions } = orientation.item;
        const readings = new Map(terms.map((term) => [term, readingDirection(term.tensor, directions)]));
        for (const cluster of sample.clusters.draw(random)) {
          // The ket and the bra start with a norm of 1 each.
          const weight =
            (motion.isNonlinear ? 2 : 1) *
            share *
            start.item.weight *
            start.boost *
            orientation.boost *
            cluster.boost;
          walk.interact(
            { motion, directions, readings, cluster: cluster.item },
            { wave, weight, terms, order: 0, point: 0 },
          );
        }
      }
    }
  });
  return walk.values;
}
