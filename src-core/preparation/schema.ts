/** Preparation is a list of these steps over the raw data. Positions are in the unit that their axis has at that step. */
import * as z from 'zod';
import { described } from '../data/values.ts';

const axis = z.string().max(400);
/** Both ends belong to it, in either order; null leaves that side open. */
const range = z.tuple([z.number().nullable(), z.number().nullable()]);
const ranges = described(z.record(axis, range), 'Ranges', 'For each axis named, the range that is meant.');
const degree = z.int().min(0).max(6);

function step<Kind extends string, Shape extends z.ZodRawShape>(
  kind: Kind,
  title: string,
  description: string,
  shape: Shape,
) {
  return described(z.strictObject({ kind: z.literal(kind), ...shape }), title, description);
}

export const stepSchema = z.discriminatedUnion('kind', [
  step('crop', 'Crop', 'Keeps only the points within the ranges.', { ranges }),
  step('mask', 'Mask', 'Leaves points out of fits and analyses.', {
    ranges: ranges.default({}),
    above: described(
      z.number().optional(),
      'At or above',
      'Masks only values this large, such as saturated ones.',
    ),
    below: described(z.number().optional(), 'At or below', 'Masks only values this small.'),
  }),
  step('weight', 'Weight', 'Sets the factor on the residuals there. Where ranges overlap, the last holds.', {
    ranges,
    weight: described(z.number().min(0), 'Weight', 'Other points have 1.'),
  }),
  step('scatter', 'Mask scatter', 'Masks where the detected wavelength is the excitation’s, or twice it.', {
    width: described(z.number().positive(), 'Width', 'Of each masked stripe, along the detection axis.'),
  }),
  step('baseline', 'Baseline', 'Subtracts a polynomial fitted to the ranges without signal.', {
    axis: described(axis.optional(), 'Axis', 'By default the spectral one.'),
    ranges: described(z.array(range).min(1).max(50), 'Ranges', 'Where there is no signal.'),
    degree: described(degree.default(0), 'Degree', '0 is a constant, 1 a straight line.'),
  }),
  step('absorbance', 'To absorbance', 'A = −log₁₀ T, or ΔA = −log₁₀(1 + ΔT/T).', {}),
  step(
    'wavenumber',
    'To wavenumber',
    'Converts spectral axes to cm⁻¹, with the Jacobian for emitted light.',
    {},
  ),
  step(
    'line-shape',
    'To line shape',
    'Divides absorption by ν, and emitted photons per wavenumber by ν³.',
    {},
  ),
  step('background', 'Background', 'Subtracts the mean of the signal before time zero.', {
    before: described(z.number(), 'Before', 'Delays up to this one hold only background.'),
  }),
  step('chirp', 'Chirp correction', 'Moves time zero to 0 at every wavelength.', {
    points: described(
      z
        .array(z.tuple([z.number(), z.number()]))
        .min(1)
        .max(10_000)
        .optional(),
      'Points',
      'Pairs of a spectral position and its time zero. Found from the signal’s rise if absent.',
    ),
    degree: described(
      z.union([degree, z.literal('interpolate')]).default(3),
      'Degree',
      'Of the polynomial through the points; "interpolate" joins them with straight lines.',
    ),
    before: described(z.number().optional(), 'Rise before', 'The rise is sought at delays up to this one.'),
  }),
  step('bin', 'Bin', 'Averages neighbouring points.', {
    axis: described(axis.optional(), 'Axis', 'By default the spectral one.'),
    size: described(z.int().min(1).max(1e6), 'Points per bin', 'The last bin may hold fewer.'),
  }),
  step('cut', 'Cut', 'Keeps the nearest point of an axis, and drops that axis.', {
    axis: described(axis, 'Axis', 'The one to drop.'),
    at: described(z.number(), 'At', 'The position on it.'),
  }),
  step('scale', 'Scale', 'Multiplies the signal.', {
    factor: described(z.number().optional(), 'Factor', 'If absent, the largest magnitude becomes 1.'),
  }),
  step('svd', 'SVD', 'Singular values and vectors of a matrix, which show how many components it has.', {
    components: described(z.int().min(1).max(50).default(4), 'Components', 'How many vectors to keep.'),
    filter: described(
      z.boolean().default(false),
      'Filter',
      'Replaces the data by the sum of these components.',
    ),
  }),
  step(
    'global-analysis',
    'Global analysis',
    'Fits shared exponentials under a Gaussian instrument response.',
    {
      lifetimes: described(
        z.union([z.int().min(1).max(6), z.array(z.number().positive()).min(1).max(6)]).default(2),
        'Lifetimes',
        'How many, or a list of starting values.',
      ),
      longLived: described(z.boolean().default(false), 'Long-lived part', 'Adds a part that does not decay.'),
      artefact: described(
        z.boolean().default(false),
        'Coherent artefact',
        'Adds the response and its first two derivatives.',
      ),
      timeZero: described(z.number().optional(), 'Time zero', 'Fitted if absent.'),
      responseFwhm: described(z.number().positive().optional(), 'Response FWHM', 'Fitted if absent.'),
    },
  ),
]);

export const stepsSchema = z.array(stepSchema).max(200);

export type PreparationStep = z.input<typeof stepSchema>;
export type ParsedStep = z.output<typeof stepSchema>;
export type StepOf<Kind extends ParsedStep['kind']> = Extract<ParsedStep, { kind: Kind }>;
export type StepRange = z.output<typeof range>;
