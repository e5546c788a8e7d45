/** The times of a CoOMBE job, and the shapes of its fields in them. */
import type { z } from 'zod';
import { type Complex, complex, magnitude, scaled } from '../../numerics/complex.ts';
import type { fieldPulseSchema } from '../../systems/driving-schema.ts';
import type { Job } from './job.ts';
import { readTable, refuseAt } from './namelist.ts';

type Pulse = z.input<typeof fieldPulseSchema>;

export interface Timing {
  readonly times: readonly number[];
  /** For each field. A table also gives the amplitude in V/m that its pulse multiplies. */
  readonly shapes: readonly { readonly pulse?: Pulse; readonly amplitude?: Complex }[];
}

const MOST_STEPS = 1e6;
/** CoOMBE's widths are of the amplitude, and ours of the intensity. */
const BELLS = {
  gs: { shape: 'gaussian', ratio: Math.SQRT1_2, at: (x: number) => Math.exp(-4 * Math.LN2 * x * x) },
  hs: {
    shape: 'sech',
    ratio: Math.acosh(Math.SQRT2) / Math.acosh(2),
    at: (x: number) => 1 / Math.cosh(2 * Math.acosh(2) * x),
  },
} as const;

/** Without the noise that arithmetic leaves in the last digits. */
export function tidy(value: number): number {
  return Number(value.toPrecision(12));
}

export function writtenComplex({ re, im }: Complex): number | Complex {
  return im === 0 ? tidy(re) : { re: tidy(re), im: tidy(im) };
}

/** As a range, if the values are evenly spaced. */
export function writtenGrid(values: readonly number[]) {
  const [start, stop, count] = [values[0], values.at(-1)!, values.length];
  const step = (stop - start) / (count - 1);
  const isEven =
    count > 2 && values.every((value, at) => Math.abs(value - start - at * step) <= 1e-9 * Math.abs(step));
  return isEven ? { start: tidy(start), stop: tidy(stop), count } : values.map(tidy);
}

function analyticPulse(job: Job, field: number, times: readonly number[], warnings: string[]): Pulse {
  const type = (
    job.text('pulse_type', field) ?? job.refuse('pulse_type', `is missing for field ${field + 1}.`)
  ).toLowerCase();
  if (type === 'cw') return undefined;
  const start = job.real('t0', field) ?? 0;
  const isSplined = job.whole('iinterp', 0, 1, 1) === 1;
  if (type === 'sq' || type === 'ft') {
    if (isSplined)
      warnings.push(
        `Field ${field + 1} has its exact edge here, where CoOMBE draws a spline through the mesh.`,
      );
    return {
      shape: 'square',
      start,
      ...(type === 'ft' && { rise: tidy(job.required('t1', field) - start) }),
    };
  }
  if (type !== 'gs' && type !== 'hs')
    return job.refuse('pulse_type', "must be 'cw', 'Gs', 'hs', 'sq' or 'ft'.", field);
  const [{ shape, ratio, at }, width] = [BELLS[type], job.required('tw', field)];
  const startsAtZero = job.real('iforce0', field) === 1;
  if (startsAtZero && isSplined)
    return {
      shape: 'sampled',
      t: writtenGrid(times),
      envelope: times.map((time, index) => (index === 0 ? 0 : tidy(at((time - start) / width)))),
    };
  if (startsAtZero)
    warnings.push(`Field ${field + 1} starts at its true value here, not at zero as iforce0 asks.`);
  return { shape, centre: start, fwhm: tidy(ratio * width) };
}

function tabulated(job: Job, steps: number): Timing {
  const file =
    job.text('filename_tdamps_in') ??
    job.refuse('filename_tdamps_in', 'is missing, and itdfieldsAorB = 2 needs it.');
  const rows = readTable(file, job.read(file)).slice(0, steps + 1);
  const parts = job.isOn('icmplxfld') ? 2 : 1;
  const columns = 1 + parts * job.fieldCount;
  if (rows.length <= steps || rows.some((row) => row.length < columns))
    refuseAt(
      file,
      `must have ${steps + 1} rows of ${columns} numbers. Check n_time_steps, nfields and icmplxfld.`,
    );
  const times = rows.map(([time]) => time);
  const shapes = Array.from({ length: job.fieldCount }, (_, field) => {
    const values = rows.map((row) => complex(row[1 + parts * field], parts === 2 ? row[2 + 2 * field] : 0));
    if (values.every(({ re, im }) => re === values[0].re && im === values[0].im))
      return { amplitude: values[0] };
    const peak = values.reduce((most, value) => Math.max(most, magnitude(value)), 0);
    const envelope = values.map((value) => writtenComplex(scaled(value, 1 / peak)));
    return {
      amplitude: complex(peak),
      pulse: { shape: 'sampled' as const, t: writtenGrid(times), envelope },
    };
  });
  return { times, shapes };
}

export function timingOf(job: Job, isPulsed: boolean, warnings: string[]): Timing {
  const steps = job.whole('n_time_steps', 1, MOST_STEPS - 1);
  if (isPulsed && job.whole('itdfieldsaorb', 1, 2) === 2) return tabulated(job, steps);
  const [first, last] = [job.required('ti'), job.required('tf')];
  const times = Array.from({ length: steps + 1 }, (_, step) => first + (step * (last - first)) / steps);
  const shapeOf = (field: number) => ({ pulse: analyticPulse(job, field, times, warnings) });
  return {
    times,
    shapes: isPulsed ? Array.from({ length: job.fieldCount }, (_, field) => shapeOf(field)) : [],
  };
}
