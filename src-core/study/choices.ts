/** The truncations of one system, and what its theory would do and cost with them. */
import { InputError } from '../data/input-error.ts';
import { WHOLE } from '../experiments/experiment.ts';
import type { Plan } from '../experiments/plan.ts';
import { fitsInMemory, gigabytes } from '../methods/linear-theory.ts';
import { theoryOf } from '../methods/theories.ts';
import {
  type Choice,
  type Cuts,
  type Dial,
  MEMORY_BUDGET_BYTES,
  type Problem,
  type Theory,
} from '../methods/theory.ts';
import type { Truncation } from '../systems/quantum-system.ts';
import type { Point, UnsettledPoint } from './open.ts';
import { sketchPlan, truncationOf } from './planning.ts';

/** The search for enough quanta typically goes this far beyond its start. */
const TYPICAL_QUANTA_STEPS = 3;

function problemOf(
  { system, experiment, method, tolerance }: Point,
  plan: Plan,
  truncation: Truncation,
): Problem {
  if (experiment.isDriven && !theoryOf(method).hasGenerator)
    throw new InputError(
      ['method', 'kind'],
      `"${method.kind}" has no equation of motion for a strong field to act on. Use "heom", "redfield" or "lindblad", or the perturbative "pump-probe".`,
    );
  const problem = {
    method,
    tolerance,
    outline: system.outline(truncation),
    demands: experiment.demands(plan, WHOLE),
  };
  if (Boolean(problem.outline.impurity) !== Boolean(theoryOf(method).hasLeads))
    throw new InputError(
      ['method', 'kind'],
      problem.outline.impurity
        ? 'a junction needs "fermionic-heom". Use that, or "auto".'
        : 'this theory is only for junctions. Choose another.',
    );
  if (problem.outline.impurity) return problem;
  if (problem.outline.hasLadderBaths && !theoryOf(method).takesLadderBaths)
    throw new InputError(
      ['system', 'baths'],
      'a coupling is not Hermitian, which only "diffusion-circuit" takes. Add its conjugate, or use that method.',
    );
  if (problem.outline.dipoleDirections === 0 && problem.demands.some((demand) => 'pulses' in demand))
    throw new InputError(
      ['system'],
      'has no dipole that could excite it, so there is no signal. Give it one.',
    );
  return problem;
}

/** Under a sampled theory, truncations need only stay below the sampling error: the target, or about 1/√N if that is less. */
export function settledPoint(unsettled: UnsettledPoint, method: Point['method']): Point {
  const point = { ...unsettled, method };
  const theory = theoryOf(method);
  if (!theory.trajectories || point.experiment.inspect) return point;
  const trajectories = theory.trajectories(problemOf(point, sketchPlan(point), truncationOf(point)));
  if (!trajectories) return point;
  const tolerance = Math.min(point.samplingTolerance, 1 / Math.sqrt(trajectories.count ?? 1));
  return { ...point, trajectories, tolerance };
}

function quantaDials({ system, tolerance }: Point): Dial[] {
  const quanta = system.quanta(tolerance);
  if (typeof quanta === 'number') return [];
  const { first, most } = quanta;
  const next = (value: number) =>
    value < most ? Math.min(most, Math.max(value + 1, Math.round(1.15 * value))) : undefined;
  const likely = Math.min(most, first + TYPICAL_QUANTA_STEPS);
  return [{ key: 'quanta', noun: 'vibrational quanta', field: 'maxQuanta', first, likely, next }];
}

/** A strong pump can make any number of excitations. */
function excitationDials({ system, experiment }: Point): Dial[] {
  const first = system.excitations(experiment.excitations);
  const manifoldsWith = (excitations: number) =>
    system.outline({ excitations: system.excitations(excitations), quanta: 0 }).manifoldSizes.length;
  const next = (value: number) => (manifoldsWith(value + 1) > manifoldsWith(value) ? value + 1 : undefined);
  if (!experiment.isDriven || next(first) === undefined) return [];
  return [
    { key: 'excitations', noun: 'excitations', field: 'maxExcitations', first, likely: first + 1, next },
  ];
}

/** The truncations that are left automatic. */
export function dialsOf(point: Point, plan: Plan): Dial[] {
  const own = theoryOf(point.method).dials?.(problemOf(point, plan, truncationOf(point))) ?? [];
  return [...quantaDials(point), ...excitationDials(point), ...own];
}

export function cutsOf(point: Point, dials: readonly Dial[], valueOf: (dial: Dial) => number): Cuts {
  return { ...truncationOf(point), ...Object.fromEntries(dials.map((dial) => [dial.key, valueOf(dial)])) };
}

function checkRates({ givesRates }: Theory, { method, outline }: Problem): void {
  if (outline.hasSuperoperator)
    throw new InputError(
      ['experiment', 'kind'],
      'needs relaxation that is given as jumps or baths, not as a superoperator.',
    );
  if (!givesRates)
    throw new InputError(
      ['method', 'kind'],
      `"${method.kind}" has no rates. Use "redfield", "modified-redfield" or "foerster".`,
    );
}

export function choiceFor(point: Point, plan: Plan, cuts: Cuts): Choice {
  const [theory, problem] = [theoryOf(point.method), problemOf(point, plan, cuts)];
  if (problem.demands.some((demand) => 'isRates' in demand)) checkRates(theory, problem);
  return theory.choose(problem, cuts);
}

/** Whether a theory that is approximate in general is exact here. */
export function isExactAt(point: Point, plan: Plan): boolean {
  return theoryOf(point.method).isExact?.(problemOf(point, plan, truncationOf(point))) ?? false;
}

function tooLarge(point: Point, cuts: Cuts, choice: Choice): InputError {
  const sizes = point.system
    .outline(cuts)
    .manifoldSizes.map((size) => (size < 1e9 ? size : size.toExponential(1)));
  const smallerModel = [
    ...(cuts.quanta > 0 ? [`fewer modes, or "maxQuanta" below ${cuts.quanta}`] : []),
    ...(cuts.excitations > 1 ? ['a lower "maxExcitations"'] : []),
    'fewer sites or coarser grids',
  ];
  const remedies = choice.remedies.length > 0 ? choice.remedies : smallerModel;
  const need = `needs about ${gigabytes(choice.bytes)} of memory, and a run can have ${gigabytes(MEMORY_BUDGET_BYTES)}`;
  const problem = `is too large: with manifolds of ${sizes.slice(0, 8).join(', ')} states it ${need}.`;
  return new InputError(['system'], `${problem} Use ${remedies.join('; or ')}.`);
}

/** Refuses what cannot fit in memory. */
export function affordableChoice(point: Point, plan: Plan, cuts: Cuts): Choice {
  const choice = choiceFor(point, plan, cuts);
  if (fitsInMemory(choice)) return choice;
  throw tooLarge(point, cuts, choice);
}

/** The choice with which a search is likely to end. It refuses one that could not even check its start. */
export function likelyChoice(point: Point, plan: Plan): Choice & { readonly dials: number } {
  const dials = dialsOf(point, plan);
  if (dials.length === 0)
    return {
      ...affordableChoice(
        point,
        plan,
        cutsOf(point, [], () => 0),
      ),
      dials: 0,
    };
  for (const raised of dials)
    affordableChoice(
      point,
      plan,
      cutsOf(point, dials, (dial) => (dial === raised && dial.next(dial.first)) || dial.first),
    );
  return {
    ...choiceFor(
      point,
      plan,
      cutsOf(point, dials, (dial) => dial.likely),
    ),
    dials: dials.length,
  };
}
