/** Any number of pulses, at any order, in any phase-matched direction or phase-cycled component. */
import * as z from 'zod';
import { InputError } from '../data/input-error.ts';
import { described, grid, real, type ResolvedOf } from '../data/values.ts';
import { coherenceOrderOf, orderOf } from '../fields/diagrams.ts';
import { pulseSchema, pulseWith } from '../fields/pulse-schema.ts';
import { buildPulse, conjugateVector } from '../fields/pulse.ts';
import type { ActingPulse } from '../methods/solver.ts';
import type { Context, Experiment } from './experiment.ts';
import { type Detection, sequenceExperiment } from './pulse-sequence.ts';
import { signalDatasets } from './signal-datasets.ts';
import { analyzerSchema, signalOptions } from './signal-options.ts';

const MAX_PULSES = 16;

const count = z.int().min(0);
const interactions = described(
  z.tuple([count, count]),
  'Interactions',
  "Factors of the pulse's field, and of its conjugate.",
);

export const yieldsSchema = described(
  z.array(real('number')).min(1).default([1]),
  'Yields',
  'The signal from one, two, ... excitations; the last holds for all higher. [1] is full annihilation, [1, 2] none.',
);

const detectorSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('heterodyne'),
    frequencies: described(grid('transition').optional(), 'Frequencies', 'Automatic if absent.'),
    localOscillator: described(
      pulseSchema.optional(),
      'Local oscillator',
      'At t = 0; the last pulse if absent.',
    ),
  }),
  z.strictObject({ kind: z.literal('integrated') }),
  z.strictObject({ kind: z.literal('action'), yields: yieldsSchema }),
]);

const fields = z.strictObject({
  kind: z.literal('polarization'),
  pulses: described(
    z.array(pulseWith({ interactions })).min(1).max(MAX_PULSES),
    'Pulses',
    'Listed in the order of the delays.',
  ),
  delays: described(
    z.array(grid('time')).default([]),
    'Delays',
    'Centre to centre: a grid for each pulse after the first.',
  ),
  t: described(grid('time').optional(), 'Times t', 'Counted from the centre of the last pulse.'),
  detector: described(detectorSchema.optional(), 'Detector', 'Records a signal in place of P(t).'),
  analyzer: analyzerSchema,
  ...signalOptions,
});

export const polarizationExperimentSchema = described(
  fields,
  'Any pulse sequence',
  'Any number of pulses at any order, in any phase-matched direction or phase-cycled component.',
);

type Definition = ResolvedOf<typeof polarizationExperimentSchema>;

function checkInteractions({ pulses, delays, detector }: Definition): void {
  if (delays.length !== pulses.length - 1) {
    throw new InputError(
      ['experiment', 'delays'],
      `has ${delays.length} grids, but ${pulses.length} pulses need ${pulses.length - 1}.`,
    );
  }
  const counts = pulses.map((pulse) => pulse.interactions);
  const net = coherenceOrderOf(counts);
  const allowed = detector === undefined ? [1, -1] : detector.kind === 'action' ? [0] : [1];
  if (orderOf(counts) === 0 || !allowed.includes(net)) {
    const problem = `the fields less their conjugates add up to ${net} at order ${orderOf(counts)}, which gives no signal. They must add up to ${allowed.join(' or ')}.`;
    throw new InputError(['experiment', 'pulses'], problem);
  }
  if (detector?.kind === 'integrated' && orderOf(counts.slice(-1)) === 0) {
    throw new InputError(
      ['experiment', 'pulses', pulses.length - 1],
      'must interact, since the detector integrates over it.',
    );
  }
}

function detectionOf(definition: Definition, pulses: readonly ActingPulse[], { units }: Context): Detection {
  const { detector, t } = definition;
  if ((detector === undefined) === (t === undefined)) {
    throw new InputError(
      ['experiment', 't'],
      t ? 'is not used with a "detector"; remove one of them.' : 'is missing. Give times, or a "detector".',
    );
  }
  if (detector?.kind === 'action') return detector;
  const own = detector?.kind === 'heterodyne' ? detector.localOscillator : undefined;
  const oscillator = own
    ? buildPulse(own, units, ['experiment', 'detector', 'localOscillator'])
    : pulses.at(-1)!;
  const analyzer = definition.analyzer ?? conjugateVector(oscillator.polarization);
  if (detector === undefined) return { kind: 'polarization', analyzer, times: t! };
  return detector.kind === 'integrated'
    ? { ...detector, analyzer }
    : { kind: 'heterodyne', analyzer, oscillator, frequencies: detector.frequencies };
}

export function polarizationExperiment(definition: Definition, context: Context): Experiment {
  checkInteractions(definition);
  const pulses = definition.pulses.map((pulse, index) => ({
    ...buildPulse(pulse, context.units, ['experiment', 'pulses', index]),
    interactions: pulse.interactions,
  }));
  const title = definition.detector
    ? { name: 'signal', label: 'Signal' }
    : { name: 'P', label: 'Polarization' };
  return sequenceExperiment(
    {
      pulses,
      delays: definition.delays.map((times, index) => ({
        name: `delay${index + 1}`,
        label: `Delay ${index + 1}`,
        times,
      })),
      detection: detectionOf(definition, pulses, context),
      options: definition,
      present: (heading, request, signal) => signalDatasets({ ...title, ...heading }, request, signal),
    },
    context,
  );
}
