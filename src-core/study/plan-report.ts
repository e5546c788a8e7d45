import type { Dataset } from '../data/result.ts';
import { unitOf } from '../data/units.ts';
import type { Plan } from '../experiments/plan.ts';
import type { Diagnostics } from '../methods/solver.ts';
import type { Point } from './open.ts';

const FREQUENCY_AXES = ['frequency', 'excitation', 'detection'];
/** Fewer frequencies than this are chosen points, not a spectrum. */
const FEWEST_IN_A_SPECTRUM = 16;

/** Says what the plan did that a user might not expect. `dataset` is the leading one, without any sweep. */
export function planDiagnostics(
  plan: Plan,
  { units, broadeningIsAutomatic, chosenDiagrams }: Point,
  dataset: Dataset,
): Diagnostics {
  const energy = (value: number) => `${Number(value.toPrecision(3))} ${unitOf('energy', units)}`.trim();
  const broadening = plan.broadening / units.angular;
  const warnings = dataset.axes
    .filter(
      ({ name, values }) =>
        FREQUENCY_AXES.includes(name) && values.length >= FEWEST_IN_A_SPECTRUM && plan.finestWidth > 0,
    )
    .map(({ name, values }) => ({ name, step: Math.abs(values.at(-1)! - values[0]) / (values.length - 1) }))
    .filter(({ step }) => step > 2 * plan.finestWidth)
    .map(
      ({ name, step }) =>
        `The ${name} axis steps by ${energy(step)}, but lines are as narrow as ${energy(2 * plan.finestWidth)}: peaks can fall between its points. Use a finer grid, or "broadening".`,
    );
  if (broadeningIsAutomatic && broadening > 0) {
    warnings.unshift(
      `Some lines are undamped, or too narrow for any grid, so all were broadened by ${energy(broadening)} (half width). Add dephasing, or set "broadening".`,
    );
  }
  return {
    settings: {
      ...(broadening > 0 && { broadening: energy(broadening) }),
      ...(chosenDiagrams !== undefined && { chosenDiagrams }),
    },
    errorEstimate: 0,
    warnings,
    citations: [],
  };
}
