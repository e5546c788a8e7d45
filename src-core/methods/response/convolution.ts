/**
 * Finite pulses, and impulses in any order: P(t) = ∫∫∫ R(t₁, t₂, t₃) f₃(t − t₃) f₂(t − t₃ − t₂) f₁(t − t₃ − t₂ − t₁), for
 * one order of the fields. The sum over all orders includes their overlap. Source: Mukamel 1995, chapter 5.
 */
import { ONE } from '../../numerics/complex.ts';
import { type Matrix, uninitialized } from '../../numerics/matrix.ts';
import { Scope, withScope } from '../../numerics/memory.ts';
import { evenEdges, nodesOf } from '../../numerics/panels.ts';
import { detectorLength } from '../solver.ts';
import { actsFirst, type Drive, phaseLimits } from './drive.ts';
import type { Contribution, Job } from './job.ts';
import { edgesAfter, Prepared } from './prepared.ts';
import { drivesOf, probeOf, rateOf } from './probe.ts';
import { delayRanges, type Range, rangeOf } from './reach.ts';
import { type Emission, FieldReader, spectraOf, weightedField } from './readout.ts';
import { fixedAxis, panelAxis, type Samples, type TimeAxis } from './sampling.ts';
import { Transform, transformed, transformWeights } from './transforms.ts';

class Convolution {
  readonly probe: Samples;
  /** The delays at which the signal is worked out. */
  readonly delays: readonly TimeAxis[];
  private readonly job: Job;
  private readonly drives: readonly Drive[];
  /** The interactions before the reading. */
  private readonly acting: readonly Drive[];
  private readonly rate: number;
  private readonly limits: ReturnType<typeof phaseLimits>;
  private readonly instant: number;
  private readonly prepared?: Prepared;
  private readonly spectrum?: Parameters<typeof spectraOf>[3];
  private readonly reader?: FieldReader;

  constructor(scope: Scope, job: Job) {
    const { request, ordering, axes, goal } = job;
    const ranges = delayRanges(request, ordering.fields, goal.accuracy)!;
    this.job = job;
    this.drives = drivesOf(job);
    this.probe = probeOf(job, this.drives, ranges);
    this.acting = this.drives.slice(0, this.probe.axes.length);
    this.rate = rateOf(job, this.probe);
    this.limits = phaseLimits(goal.accuracy);
    this.delays = ranges.map((range, index) => this.delayAxis(index, range));
    const given = axes.flatMap((axis) => ('times' in axis ? rangeOf(axis.times) : []));
    this.instant = 1e-12 * Math.max(0, ...given.map(Math.abs));
    if (this.acting.length > 1) this.prepared = new Prepared(scope, job, this.acting, this.probe, this.rate);
    const [detector, last] = [axes[ranges.length], this.probe.axes.at(-1)!];
    if (detector && 'frequencies' in detector) {
      const transform = transformWeights(scope, last, detector.frequencies);
      this.spectrum = { frequencies: detector.frequencies, damping: request.broadening, transform };
    } else {
      const panels = { edges: last.edges!, rate: this.rate, phaseLimit: this.limits.quadrature };
      this.reader = new FieldReader(this.acting.at(-1)!, this.drives.at(-1)!, panels, this.instant);
    }
  }

  /** Flat over (channel, sampled delays..., detector). */
  values(): Float64Array {
    const { request, ordering, progress } = this.job;
    const count = this.delays.reduce((product, axis) => product * axis.times.length, 1);
    const width = 2 * detectorLength(request.detector);
    const values = new Float64Array(ordering.channels.length * count * width);
    const scope = new Scope();
    try {
      let [key, emission]: [string?, Emission?] = [];
      for (let point = 0; point < count; point++) {
        progress(point / count);
        const centres = this.centresAt(point);
        const origin = centres[this.acting.length - 1];
        const leads = centres.map((centre) => centre - origin);
        // With action detection the last delay, which runs fastest, changes only the reading.
        const leadsKey = leads
          .slice(0, this.acting.length)
          .map((lead) => lead.toPrecision(12))
          .join();
        if (leadsKey !== key) {
          scope.release();
          [key, emission] = [leadsKey, this.emissionAt(scope, leads)];
        }
        if (!emission) continue;
        this.read(emission, origin, leads.at(-1)!).forEach((row, channel) =>
          values.set(row, (channel * count + point) * width),
        );
      }
    } finally {
      scope.release();
    }
    return values;
  }

  private delayAxis(index: number, [, longest]: Range): TimeAxis {
    const { axes, request, ordering } = this.job;
    const axis = axes[index];
    if ('times' in axis) return fixedAxis(axis.times);
    const acting = this.drives.slice(0, ordering.fields.length);
    const [before, after] = [
      acting.filter(({ pulse }) => pulse <= index),
      acting.filter(({ pulse }) => pulse > index),
    ];
    const reach = Math.max(...before.map(({ end }) => end)) - Math.min(...after.map(({ start }) => start));
    const rate = this.rate + Math.min(...[before, after].map((side) => this.rateOfAll(side) || Infinity));
    const widest = this.limits.interpolation / (rate < Infinity ? rate : this.rate);
    if (longest < Infinity) return panelAxis(evenEdges(0, longest, widest), request.broadening);
    const { edges, isCut } = this.probe.axes[before.length - 1];
    return { ...panelAxis(edgesAfter(0, Math.max(0, reach), widest, edges!), request.broadening), isCut };
  }

  /** How fast the product of some fields varies. */
  private rateOfAll(drives: readonly Drive[]): number {
    return drives.reduce(
      (rate, { detuning }) => rate + Math.abs(detuning),
      Math.hypot(...drives.map(({ band }) => band)),
    );
  }

  /** Of each drive, from the centre of the last-listed pulse. */
  private centresAt(point: number): number[] {
    const centres = [0];
    for (let index = this.delays.length - 1, rest = point; index >= 0; index--) {
      const { times } = this.delays[index];
      centres.unshift(centres[0] - times[rest % times.length]);
      rest = Math.floor(rest / times.length);
    }
    return this.drives.map(({ pulse }) => centres[pulse]);
  }

  /** The earliest time at which all fields can have acted in their order; nothing if there is none. */
  private earliest(centres: readonly number[]): number | undefined {
    let earliest = -Infinity;
    for (const [place, drive] of this.acting.entries()) {
      const previous = this.acting[place - 1];
      const canFollow =
        previous && !previous.envelope && !drive.envelope
          ? actsFirst(previous, drive, centres[place] - centres[place - 1], this.instant)
          : centres[place] + drive.end > earliest;
      if (!canFollow) return undefined;
      earliest = Math.max(earliest, centres[place] + drive.start);
    }
    return earliest;
  }

  /** The panels of the last interaction's time. They meet where an earlier field jumps. */
  private edgesFrom(start: number, centres: readonly number[]): number[] {
    const { end } = this.acting.at(-1)!;
    const fields = this.rateOfAll(this.drives.filter((drive, place) => centres[place] + drive.end > start));
    const detuning = this.spectrum
      ? Math.max(...rangeOf(this.spectrum.frequencies).map(Math.abs))
      : this.rate;
    const earlier = this.acting.slice(0, -1).filter((drive, place) => centres[place] + drive.end > start);
    const isInterpolated = this.reader && !this.drives.at(-1)!.envelope;
    const widest = Math.min(
      this.limits.quadrature / (fields + this.rate + detuning),
      isInterpolated ? this.limits.interpolation / (this.rateOfAll(earlier) + this.rate) : Infinity,
    );
    const jumps = this.drives.flatMap(
      ({ envelope }, place) => envelope?.edges.map((edge) => centres[place] + edge) ?? [],
    );
    const stops = [
      start,
      ...new Set(jumps.filter((time) => time > start && time < end).sort((a, b) => a - b)),
      end,
    ];
    return [
      start,
      ...stops.slice(1).flatMap((stop, index) => evenEdges(stops[index], stop, widest).slice(1)),
    ];
  }

  private emissionAt(scope: Scope, centres: readonly number[]): Emission | undefined {
    const start = this.earliest(centres);
    if (start === undefined) return undefined;
    const last = this.acting.at(-1)!;
    const edges = last.envelope && this.edgesFrom(start, centres);
    const times = edges ? nodesOf(edges) : Float64Array.of(0);
    const states = this.prepared?.at(scope, times, centres) ?? this.firstOrderStates(scope, times.length);
    return {
      edges,
      key: `${edges?.map((edge) => edge.toPrecision(12))}`,
      times,
      states,
      weights: edges ? weightedField(last, edges) : [ONE],
    };
  }

  /** A first interaction finds the same whenever it comes. */
  private firstOrderStates(scope: Scope, rows: number): Matrix[] {
    const { values, axes } = this.probe;
    const size = 2 * axes[0].times.length;
    return this.job.ordering.channels.map((_, channel) => {
      const state = uninitialized(scope, rows, size / 2);
      for (let row = 0; row < rows; row++)
        state.data.set(values.subarray(channel * size, (channel + 1) * size), row * size);
      return state;
    });
  }

  private read(emission: Emission, origin: number, lead: number): Float64Array[] {
    const { spectrum, reader } = this;
    if (spectrum) return withScope((scope) => spectraOf(scope, emission, origin, spectrum));
    const { detector } = this.job.request;
    return reader!.read(
      emission,
      detector.kind === 'polarization' ? detector.times.map((time) => lead + time) : [lead],
    );
  }
}

export function convolvedContribution(job: Job): Contribution {
  return withScope((scope) => {
    const convolution = new Convolution(scope, job);
    const transforms = convolution.delays.map((_, index) => {
      const axis = job.axes[index];
      return 'times' in axis ? undefined : new Transform(scope, axis.frequencies);
    });
    const values = transformed(
      convolution.values(),
      convolution.delays,
      transforms,
      detectorLength(job.request.detector),
    );
    // The integrals over the pulses, and the panels of the middle time, aim at the same accuracy as the probe.
    return { values, error: Math.hypot(convolution.probe.error, job.goal.accuracy) };
  });
}
