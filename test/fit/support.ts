import type { MeasuredDataset } from '../../src-core/data/measurement.ts';
import type { Dataset } from '../../src-core/data/result.ts';
import { evenlySpaced } from '../../src-core/data/values.ts';
import type { FitResult } from '../../src-core/fit/result.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { runStudy } from '../../src-core/study/run.ts';

export const DIMER_TRUTH = { E1: 12400, E2: 12650, J: -80, angle: 0.9, T2: 120 };

export const DIMER_START = {
  E1: { value: 12370, min: 12200, max: 12550 },
  E2: { value: 12690, min: 12550, max: 12900 },
  J: { value: -55, min: -200, max: 0 },
  angle: { value: 0.7, min: 0, max: 1.5 },
  T2: { value: 90, min: 30, max: 400 },
};

export function dimer(experiment: object) {
  return {
    parameters: DIMER_TRUTH,
    system: {
      kind: 'aggregate',
      sites: [{ energy: 'E1' }, { energy: 'E2', dipole: ['cos(angle)', 'sin(angle)', 0] }],
      couplings: [{ sites: [1, 2], value: 'J' }],
      temperature: 295,
      relaxation: { opticalDephasingTime: 'T2', transferTime: 400, transferBasis: 'excitons' },
    },
    experiment,
  };
}

/** Absorption and 2D spectra of the dimer, the latter on `count` by `count` frequencies. */
export function dimerStudies(count: number, waitingTimes: number[], pulses?: object) {
  const grid = evenlySpaced(12150, 12900, count);
  return [
    dimer({ kind: 'absorption', frequencies: evenlySpaced(12000, 13100, 111) }),
    dimer({ kind: '2d', waitingTimes, excitation: grid, detection: grid, pulses }),
  ];
}

/** One Lorentzian line, whose half width is ħ/T2. */
export function line(experiment: object = { kind: 'absorption' }, extra: object = {}) {
  return {
    parameters: { E: 15000, T2: 50 },
    system: {
      kind: 'aggregate',
      sites: [{ energy: 'E' }],
      relaxation: { opticalDephasingTime: 'T2' },
      ...extra,
    },
    experiment,
  };
}

export async function simulated(study: object, name?: string): Promise<Dataset> {
  const { datasets } = await runStudy(study);
  return datasets.find((dataset) => dataset.name === name) ?? datasets[0];
}

export function peakOf({ re }: Pick<Dataset, 're'>): number {
  return re.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** Adds Gaussian noise of this share of the peak. */
export function noisy(dataset: Dataset, share: number, ...seed: [number, ...number[]]): MeasuredDataset {
  const [random, sigma] = [new Random(...seed), share * peakOf(dataset)];
  const shaken = (values: Float64Array) => values.map((value) => value + sigma * random.normal());
  const { standardError: _sampling, ...rest } = dataset;
  return { ...rest, quantity: 'signal', re: shaken(dataset.re), im: dataset.im && shaken(dataset.im) };
}

export function curve(
  name: string,
  unit: string,
  xs: readonly number[],
  valueAt: (x: number) => number,
): MeasuredDataset {
  const axes = [{ name, label: name, unit, values: Float64Array.from(xs) }];
  return {
    name: 'curve',
    label: 'Signal',
    unit: '',
    quantity: 'signal',
    axes,
    re: Float64Array.from(xs, valueAt),
  };
}

/** A molecule with one undamped mode, and a bath so slow that its lines are Gaussians of standard deviation sigma. */
export const VIBRONIC = {
  system: {
    kind: 'aggregate',
    sites: [{ energy: 'origin + S * omega' }],
    modes: [{ site: 1, frequency: 'omega', huangRhys: 'S' }],
    baths: [{ kind: 'exponentials', terms: [{ g: 'sigma^2', w: 0.001 }] }],
  },
  experiment: { kind: 'absorption' },
  method: { kind: 'cumulant' },
};

/** How many standard errors each parameter is from the truth. */
export function pullsOf({ parameters }: FitResult, truth: Readonly<Record<string, number>>): number[] {
  return Object.entries(truth).map(
    ([name, value]) => (parameters[name].value - value) / parameters[name].standardError!,
  );
}
