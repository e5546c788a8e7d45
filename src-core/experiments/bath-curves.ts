/** The baths themselves: J(ω), C(t), and how well a hierarchy's exponentials stand for them. Nothing is propagated. */
import * as z from 'zod';
import { InputError } from '../data/input-error.ts';
import type { Axis, Dataset } from '../data/result.ts';
import { unitOf, type Units } from '../data/units.ts';
import { described, grid, type ResolvedOf } from '../data/values.ts';
import { type Complex, magnitude } from '../numerics/complex.ts';
import { siteCouplings } from '../systems/aggregate/baths.ts';
import { Bath, bathOf, type BathPart } from '../systems/baths/bath.ts';
import { type Expansion, FIRST_ERROR, ladderOf } from '../systems/baths/expansions.ts';
import { correlationAt, halfTransformAt } from '../systems/baths/exponentials.ts';
import { correlationFunction, huangRhysOf } from '../systems/baths/properties.ts';
import { axisOf, type Context, countingAxis, type Experiment } from './experiment.ts';
import { type Band, gridOver, mergeBands, NO_PLAN } from './plan.ts';

export const bathCurvesSchema = described(
  z.strictObject({
    kind: z.literal('bath'),
    frequencies: described(grid('energy').optional(), 'Frequencies', 'Automatic if absent.'),
    t: described(
      grid('time', 'positive').optional(),
      'Times',
      'Of the correlation function; automatic if absent.',
    ),
  }),
  'Bath',
  'The spectral densities and correlation functions of the baths, and the error of their expansion.',
);

/** Entries of `baths` that add up, being coupled through one operator. */
interface Sum {
  readonly name: string;
  readonly parts: readonly BathPart[];
  readonly bath: Bath;
}

/** Automatic axes reach to where J and |C| have fallen to these shares. */
const DENSITY_FLOOR = 0.15;
const CORRELATION_FLOOR = 0.01;
const DOUBLINGS = 24;

function sumsOf({ system: { definition }, units }: Context): Sum[] {
  if (definition.kind === 'atom') return [];
  const groups =
    definition.kind === 'aggregate'
      ? siteCouplings(definition, units).map(({ parts }) => parts)
      : (definition.kind === 'levels' ? definition.baths : []).map(
          ({ operator: _operator, ...shape }, index) => [{ shape, path: ['system', 'baths', index] }],
        );
  const nameOf = (parts: readonly BathPart[]) => parts.map(({ path }) => Number(path.at(-1)) + 1).join(' + ');
  const sums = [...new Map(groups.map((parts) => [nameOf(parts), parts]))]
    .map(([name, parts]) => ({ name, parts, bath: bathOf(parts, definition.temperature, units) }))
    .filter(({ bath }) => !bath.isEmpty);
  if (sums.length > 0) return sums;
  throw new InputError(['system', 'baths'], 'has no bath to show. Add one, with a strength above 0.');
}

/** Each part of a sum counts by its own height, so that a sharp peak does not hide a broad background. */
function frequencyBand(bath: Bath, { angular }: Units): Band {
  const pieces = [
    ...bath.densities.map((density) => new Bath([density], [], 0)),
    ...bath.given.map((term) => new Bath([], [term], 0)),
  ];
  const reaches = pieces.map((piece) => {
    const { nodes } = piece.quadrature;
    const heights = nodes.map((frequency) =>
      Math.abs(piece.spectralDensity(frequency) || piece.spectrum(frequency)),
    );
    const floor = DENSITY_FLOOR * heights.reduce((a, b) => Math.max(a, b));
    return 1.5 * nodes[heights.map((height) => Number(height >= floor)).lastIndexOf(1)];
  });
  const marks = [...new Set(bath.landmarks)].sort((a, b) => a - b);
  const closest = marks.reduce(
    (least, mark, at) => Math.min(least, Math.max(mark - (marks[at - 1] ?? 0), 1e-3 * mark)),
    Infinity,
  );
  return {
    low: 0,
    high: Math.max(...reaches) / angular,
    step: closest / angular / 2,
    fewest: 400,
    most: 1500,
  };
}

/** `highest` is the end of the frequency axis. */
function timeBand(bath: Bath, highest: number): Band {
  const correlation = correlationFunction(bath);
  const times = Array.from({ length: 2 * DOUBLINGS }, (_, index) => 2 ** (index / 2) / highest);
  const sizes = times.map((time) => magnitude(correlation(time)));
  const floor = CORRELATION_FLOOR * Math.max(...sizes);
  const last = sizes.map((size) => size >= floor).lastIndexOf(true);
  return { low: 0, high: 1.4 * times[last], step: 0.8 / highest, fewest: 150, most: 600, keepsStep: true };
}

function curvesOf(
  sums: readonly Sum[],
  expansions: readonly Expansion[],
  [frequency, time]: Axis[],
  units: Units,
): Dataset[] {
  const { angular } = units;
  const which = countingAxis(
    'bath',
    'Bath',
    sums.map(({ name }) => name),
  );
  const unit = unitOf('energy', units);
  const overFrequency = (valueOf: (bath: Bath, at: number, expansion: Expansion) => number) => ({
    unit,
    axes: [which, frequency],
    re: Float64Array.from(
      sums.flatMap(({ bath }, index) =>
        [...frequency.values].map((value) => valueOf(bath, value * angular, expansions[index]) / angular),
      ),
    ),
  });
  const overTime = (functions: readonly ((at: number) => Complex)[]) => {
    const values = functions.flatMap((valueAt) => [...time.values].map(valueAt));
    const [re, im] = (['re', 'im'] as const).map((key) =>
      Float64Array.from(values, (value) => value[key] / angular ** 2),
    );
    return { unit: unit && 'cm⁻²', axes: [which, time], re, im };
  };
  const missed = (bath: Bath, at: number, expansion: Expansion) =>
    halfTransformAt(expansion, at).re + halfTransformAt(expansion, -at).re - bath.symmetricSpectrum(at);
  const byBath = (valueOf: (sum: Sum, index: number) => number) => ({
    axes: [which],
    re: Float64Array.from(sums, valueOf),
  });
  const huangRhys = ({ parts }: Sum) => parts.reduce((total, part) => total + huangRhysOf(part, units), 0);
  return [
    {
      name: 'spectralDensity',
      label: 'Spectral density J',
      ...overFrequency((bath, at) => bath.spectralDensity(at)),
    },
    {
      name: 'correlation',
      label: 'Correlation C',
      ...overTime(sums.map(({ bath }) => correlationFunction(bath))),
    },
    {
      name: 'expandedCorrelation',
      label: 'C by exponentials',
      ...overTime(
        expansions.map(
          ({ terms }) =>
            (at) =>
              correlationAt(terms, at),
        ),
      ),
    },
    { name: 'expansionError', label: 'Error in J coth', ...overFrequency(missed) },
    {
      name: 'reorganization',
      label: 'Reorganization energy',
      unit,
      ...byBath(({ bath }) => bath.reorganization / angular),
    },
    {
      name: 'huangRhys',
      label: 'Huang-Rhys factor',
      unit: '',
      ...byBath((sum) => (huangRhys(sum) < Infinity ? huangRhys(sum) : NaN)),
    },
  ];
}

export function bathCurves(definition: ResolvedOf<typeof bathCurvesSchema>, context: Context): Experiment {
  const { units } = context;
  const sums = sumsOf(context);
  return {
    excitations: 1,
    demands: () => [],
    measure: () => [],
    plan() {
      const frequencies = sums.map(({ bath }) => frequencyBand(bath, units));
      const times = sums.map(({ bath }, index) => timeBand(bath, frequencies[index].high * units.angular));
      return {
        ...NO_PLAN,
        bands: { frequencies: frequencies.reduce(mergeBands), t: times.reduce(mergeBands) },
      };
    },
    inspect(plan, { outline, expansion, tolerance }) {
      const expansions = sums.map(({ bath }) =>
        ladderOf(bath, expansion, outline.bandwidth).within(FIRST_ERROR * tolerance),
      );
      const axes = [
        axisOf(
          'frequency',
          'Frequency',
          'energy',
          definition.frequencies ?? gridOver(plan.bands.frequencies),
          units,
        ),
        axisOf('t', 't', 'time', definition.t ?? gridOver(plan.bands.t).slice(1), units),
      ];
      const datasets = curvesOf(sums, expansions, axes, units);
      const settings = sums.map(({ name }, index) => {
        const { name: terms, error } = expansions[index];
        return [`bath ${name}`, `${terms}, error ${error.toExponential(1)}`];
      });
      const endless = sums
        .filter((_, index) => Number.isNaN(datasets.at(-1)!.re[index]))
        .map(({ name }) => name);
      const remark = { huangRhys: `infinite for bath ${endless.join(' and ')}, whose J starts linearly` };
      return { datasets, settings: { ...Object.fromEntries(settings), ...(endless.length > 0 && remark) } };
    },
  };
}
