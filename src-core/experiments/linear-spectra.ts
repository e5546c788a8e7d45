/** Absorption and stationary fluorescence. */
import * as z from 'zod';
import { described, type ResolvedOf } from '../data/values.ts';
import { polarizationSchema } from '../fields/pulse-schema.ts';
import { partOf } from '../methods/solver.ts';
import type { Context, Experiment } from './experiment.ts';
import {
  linearDatasets,
  linearGrids,
  linearPlan,
  linearRequests,
  linearResponse,
} from './linear-response.ts';
import type { Plan } from './plan.ts';
import { averageSchema, broadeningSchema } from './signal-options.ts';

export const linearSpectrumSchema = z.strictObject({
  kind: z.enum(['absorption', 'fluorescence']),
  ...linearGrids,
  polarization: described(
    polarizationSchema.prefault('x'),
    'Polarization',
    'Matters only without an average.',
  ),
  average: averageSchema,
  broadening: broadeningSchema,
});

const KINDS = {
  absorption: { label: 'Absorption', scale: 'absorption' },
  fluorescence: { label: 'Fluorescence', scale: 'emission' },
} as const;

export function linearSpectrum(
  definition: ResolvedOf<typeof linearSpectrumSchema>,
  context: Context,
): Experiment {
  const kind = KINDS[definition.kind];
  const light = {
    process: kind.scale,
    polarization: definition.polarization,
    isotropic: definition.average === 'isotropic',
  };
  const demands = (plan: Plan) => linearRequests(light, definition, plan, context.units);
  return {
    excitations: 1,
    demands,
    plan: (survey) => linearPlan(light.process, definition, survey, context),
    measure(plan, _slice, { solver, progress }) {
      const answers = demands(plan).map((request, index) =>
        linearResponse(solver, request, partOf(progress, index, 2)),
      );
      return linearDatasets(kind, answers, definition, plan, context.units);
    },
  };
}
