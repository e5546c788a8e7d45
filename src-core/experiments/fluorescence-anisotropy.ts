/**
 * The anisotropy of stationary fluorescence. A system that has relaxed remembers of its excitation only how it lies, so
 * I∥ = ⟨A(e, ω₁) F(e, ω₂)⟩ over directions e, and I∥ + 2 I⊥ = 3 ⟨A⟩⟨F⟩. It does not rotate before it emits.
 */
import * as z from 'zod';
import type { Dataset } from '../data/result.ts';
import { described, grid, type ResolvedOf } from '../data/values.ts';
import { ICOSAHEDRAL_AXES, realVector } from '../fields/directions.ts';
import { partOf } from '../methods/solver.ts';
import { anisotropyOf } from './anisotropy.ts';
import { axisOf, type Context, type Experiment } from './experiment.ts';
import { linearResponse, lineshapeRequest, recorded } from './linear-response.ts';
import { gridOver, type Plan } from './plan.ts';
import { overLastAxis, weightedSum } from './ratios.ts';
import { broadeningSchema } from './signal-options.ts';
import { MAP, spectralPlan } from './spectral-plan.ts';

export const fluorescenceAnisotropySchema = described(
  z.strictObject({
    kind: z.literal('fluorescence-anisotropy'),
    excitation: described(grid('transition').optional(), 'Excitation frequencies', 'Automatic if absent.'),
    detection: described(
      grid('transition').optional(),
      'Detection frequencies',
      'The emission that is collected; automatic if absent.',
    ),
    broadening: broadeningSchema,
  }),
  'Fluorescence anisotropy',
  'The polarization of the stationary emission, for each frequency of excitation.',
);

const STAGES = [
  { name: 'excitation', label: 'Excitation', process: 'absorption' },
  { name: 'detection', label: 'Detection', process: 'emission' },
] as const;

function outerProduct(rows: Float64Array, columns: Float64Array): Float64Array {
  const { length } = columns;
  return new Float64Array(rows.length * length).map(
    (_, at) => rows[Math.floor(at / length)] * columns[at % length],
  );
}

function meanOf(arrays: readonly Float64Array[]): Float64Array {
  return weightedSum(...arrays.map((values) => [1 / arrays.length, values] as const));
}

function withRatios([parallel, perpendicular]: readonly Dataset[]): Dataset[] {
  const collected = [overLastAxis(parallel), overLastAxis(perpendicular)] as const;
  return [
    anisotropyOf({ name: 'anisotropy', label: 'Anisotropy' }, ...collected),
    anisotropyOf({ name: 'anisotropyMap', label: 'Anisotropy, by emission' }, parallel, perpendicular),
    parallel,
    perpendicular,
  ];
}

export function fluorescenceAnisotropy(
  definition: ResolvedOf<typeof fluorescenceAnisotropySchema>,
  context: Context,
): Experiment {
  const { units } = context;
  const gridsOf = (plan: Plan) => STAGES.map(({ name }) => definition[name] ?? gridOver(plan.bands[name]));
  const requestsOf = (plan: Plan) =>
    gridsOf(plan).map((frequencies, stage) =>
      ICOSAHEDRAL_AXES.map((axis) => {
        const light = { process: STAGES[stage].process, polarization: realVector(axis), isotropic: false };
        return lineshapeRequest(light, frequencies, plan, units);
      }),
    );
  return {
    excitations: 1,
    plan(survey) {
      const lines = survey.lines();
      const needs = STAGES.map(({ name, process }) => [
        name,
        { lines: lines[process], pulses: [], isAutomatic: definition[name] === undefined },
      ]);
      return spectralPlan(Object.fromEntries(needs), definition.broadening, MAP, context);
    },
    demands: (plan) => requestsOf(plan).flat(),
    measure(plan, _slice, { solver, progress }) {
      const grids = gridsOf(plan);
      const [absorbed, emitted] = requestsOf(plan).map((requests, stage) =>
        requests.map((request, index) => {
          const part = partOf(partOf(progress, stage, STAGES.length), index, requests.length);
          return recorded(
            STAGES[stage].process,
            grids[stage],
            linearResponse(solver, request, part).re,
            units,
          ).re;
        }),
      );
      const parallel = meanOf(absorbed.map((spectrum, index) => outerProduct(spectrum, emitted[index])));
      const magic = outerProduct(meanOf(absorbed), meanOf(emitted));
      const perpendicular = weightedSum([1.5, magic], [-0.5, parallel]);
      const heading = {
        unit: units.name === 'natural' ? '' : 'M⁻¹ ns⁻¹',
        axes: STAGES.map(({ name, label }, stage) => axisOf(name, label, 'energy', grids[stage], units)),
      };
      return [
        { name: 'parallel', label: 'Fluorescence, parallel', ...heading, re: parallel },
        { name: 'perpendicular', label: 'Fluorescence, perpendicular', ...heading, re: perpendicular },
      ];
    },
    derive: withRatios,
  };
}
