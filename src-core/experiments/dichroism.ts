/** Circular dichroism of a solution, and linear dichroism of a sample that is oriented about one axis. */
import * as z from 'zod';
import { InputError } from '../data/input-error.ts';
import { type ComplexVector, described, real, type ResolvedOf, vector } from '../data/values.ts';
import { ALONG_X, realVector } from '../fields/directions.ts';
import { type ComplexArray, detectorLength, partOf } from '../methods/solver.ts';
import { cross, dot, moved } from '../systems/aggregate/vectors.ts';
import type { Site } from '../systems/aggregate/schema.ts';
import type { Context, Experiment } from './experiment.ts';
import {
  linearDatasets,
  linearGrids,
  linearPlan,
  linearRequests,
  linearResponse,
} from './linear-response.ts';
import type { Plan } from './plan.ts';
import { ratioOf, weightedSum } from './ratios.ts';
import { broadeningSchema } from './signal-options.ts';

export const circularDichroismSchema = described(
  z.strictObject({ kind: z.literal('circular-dichroism'), ...linearGrids, broadening: broadeningSchema }),
  'Circular dichroism',
  'Left less right circular absorption, from the positions and dipoles of the sites.',
);

export const linearDichroismSchema = described(
  z.strictObject({
    kind: z.literal('linear-dichroism'),
    axis: described(
      vector('number').default([0, 0, 1]),
      'Axis',
      'The direction in the molecular frame about which the sample is oriented.',
    ),
    alignment: described(
      z.enum(['rod', 'disc']).default('rod'),
      'Alignment',
      'rod: along the axis less across it. disc: within the plane whose normal it is, less along the normal.',
    ),
    orderParameter: described(
      real('number').default(1),
      'Order parameter',
      '⟨3 cos²θ − 1⟩/2 of the axis: 1 is perfect orientation.',
    ),
    ...linearGrids,
    broadening: broadeningSchema,
  }),
  'Linear dichroism',
  'Of a sample that is oriented about one molecular axis.',
);

function placedSites({ system: { definition } }: Context): readonly Site[] {
  if (definition.kind !== 'aggregate')
    throw new InputError(
      ['system', 'kind'],
      'circular dichroism needs an "aggregate" whose sites have positions.',
    );
  const unplaced = definition.sites.findIndex((site) => site.position === undefined);
  if (unplaced < 0) return definition.sites;
  throw new InputError(
    ['system', 'sites', unplaced, 'position'],
    'is missing. Circular dichroism needs the position of every site.',
  );
}

/** Whether any pair has a rotational strength (Rₙ − Rₘ)·(μₙ × μₘ) beyond rounding. */
function isTwisted(sites: readonly Site[]): boolean {
  return sites.some((first) =>
    sites.some((second) => {
      const apart = moved(first.position!, second.position!, -1);
      const most = Math.hypot(...apart) * Math.hypot(...first.dipole) * Math.hypot(...second.dipole);
      return Math.abs(dot(apart, cross(first.dipole, second.dipole))) > 1e-10 * most;
    }),
  );
}

const silence = (length: number) => ({ re: new Float64Array(length), im: new Float64Array(length) });

/** Source: Kramer et al. 2018, Eqs. 59-61. Sites have no magnetic dipoles of their own. */
export function circularDichroism(
  definition: ResolvedOf<typeof circularDichroismSchema>,
  context: Context,
): Experiment {
  const sites = placedSites(context);
  const light = { process: 'absorption', polarization: ALONG_X, isotropic: true, isMagnetic: true } as const;
  const demands = (plan: Plan) => linearRequests(light, definition, plan, context.units);
  return {
    excitations: 1,
    demands,
    plan: (survey) => linearPlan('absorption', definition, survey, context),
    measure(plan, _slice, { solver, progress }) {
      // Rounding errors never converge, so a signal that vanishes by symmetry is not computed.
      const answers = demands(plan).map((request, index) =>
        isTwisted(sites)
          ? linearResponse(solver, request, partOf(progress, index, 2))
          : silence(detectorLength(request.detector)),
      );
      const kind = { label: 'Circular dichroism Δε', scale: 'rotation' } as const;
      return linearDatasets(kind, answers, definition, plan, context.units);
    },
  };
}

function checkedAxis({ axis, orderParameter }: ResolvedOf<typeof linearDichroismSchema>): ComplexVector {
  if (orderParameter < -0.5 || orderParameter > 1) {
    const problem = `must lie between −0.5 and 1, but is ${orderParameter}.`;
    throw new InputError(['experiment', 'orderParameter'], problem);
  }
  const length = Math.hypot(...axis);
  if (length === 0) throw new InputError(['experiment', 'axis'], 'is zero; give it a direction.');
  return realVector([axis[0] / length, axis[1] / length, axis[2] / length]);
}

/** Across the axis A⊥ = (3 A_iso − A∥)/2, so that A∥ − A⊥ = (3/2)(A∥ − A_iso). */
export function linearDichroism(
  definition: ResolvedOf<typeof linearDichroismSchema>,
  context: Context,
): Experiment {
  const polarization = checkedAxis(definition);
  const weight = (definition.alignment === 'rod' ? 1.5 : -1.5) * definition.orderParameter;
  const demands = (plan: Plan) =>
    [false, true].flatMap((isotropic) =>
      linearRequests({ process: 'absorption', polarization, isotropic }, definition, plan, context.units),
    );
  return {
    excitations: 1,
    demands,
    plan: (survey) => linearPlan('absorption', definition, survey, context),
    measure(plan, _slice, { solver, progress }) {
      const answers = demands(plan).map((request, index) =>
        linearResponse(solver, request, partOf(progress, index, 4)),
      );
      const [along, isotropic] = [answers.slice(0, 2), answers.slice(2)];
      const differences = along.map(({ re, im }, index) => ({
        re: weightedSum([weight, re], [-weight, isotropic[index].re]),
        im: weightedSum([weight, im], [-weight, isotropic[index].im]),
      }));
      const datasetsOf = (label: string, values: readonly ComplexArray[]) =>
        linearDatasets({ label, scale: 'absorption' }, values, definition, plan, context.units);
      // The absorption leads until the end: it sets the scale, where the dichroism may vanish.
      return [
        { ...datasetsOf('Isotropic absorption', isotropic)[0], name: 'absorption' },
        ...datasetsOf('Linear dichroism', differences),
      ];
    },
    derive: ([absorption, spectrum, ...others]) => [
      spectrum,
      ratioOf({ name: 'reduced', label: 'Reduced linear dichroism' }, spectrum.re, absorption),
      absorption,
      ...others,
    ],
  };
}
