/** What is measured on a junction. A current counts the electrons that enter the level, so the leads' currents add up to dn/dt. */
import { InputError } from '../data/input-error.ts';
import type { Axis, Dataset } from '../data/result.ts';
import { type Units, WAVENUMBERS_PER_EV } from '../data/units.ts';
import { evenlySpaced, type ResolvedOf } from '../data/values.ts';
import type { Transient } from '../methods/fermionic/request.ts';
import type { JunctionDemand } from '../methods/workload.ts';
import type { Impurity } from '../systems/junction/build.ts';
import { axisOf, type Context, countingAxis, type Experiment } from './experiment.ts';
import type { currentVoltageSchema, spectralFunctionSchema, transportSchema } from './junction-schema.ts';
import { NO_PLAN } from './plan.ts';

/** One electron per femtosecond. */
const MICROAMPERES = 160.2176634;

export function impurityIn({ system }: Context): Impurity {
  if (system.definition.kind === 'junction') return system.build({ excitations: 0, quanta: 0 }).impurity!;
  throw new InputError(['experiment', 'kind'], 'needs a system whose "kind" is "junction".');
}

const demandOf = (times: readonly number[], junction: JunctionDemand) => [
  { times, observables: 3, excitations: 0, junction },
];

/** The values in ascending order, and the place that each has there. */
function ascending(values: readonly number[]): { sorted: number[]; places: number[] } {
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const places = order.map(() => 0);
  order.forEach((index, place) => (places[index] = place));
  return { places, sorted: order.map((index) => values[index]) };
}

function readings(
  rows: readonly (readonly number[])[],
  axis: Axis,
  { system, units }: Context,
  currentMatters: boolean,
): Dataset[] {
  const [unit, scale] = units.name === 'natural' ? ['', 1] : ['µA', MICROAMPERES];
  const current = {
    name: 'current',
    label: 'Current into the level',
    unit,
    axes: [axis, countingAxis('lead', 'Lead', system.parts.names)],
    re: Float64Array.from(
      rows.flatMap((row) => row.slice(1)),
      (value) => scale * value,
    ),
  };
  const occupation = {
    name: 'occupation',
    label: 'Occupation',
    unit: '',
    axes: [axis],
    re: Float64Array.from(rows, (row) => row[0]),
  };
  // In equilibrium there is no current, and what an expansion leaves of one must not steer the search.
  return currentMatters ? [current, occupation] : [occupation, { ...current, re: current.re.fill(0) }];
}

function biasAxis(name: string, values: readonly number[], units: Units): Axis {
  const isNatural = units.name === 'natural';
  return {
    name,
    label: 'Bias',
    unit: isNatural ? '' : 'V',
    values: Float64Array.from(values, (value) => (isNatural ? value : value / WAVENUMBERS_PER_EV)),
  };
}

const isLevel = ({ leads }: Impurity) =>
  leads.every((lead) => lead.chemicalPotential === leads[0].chemicalPotential);

export function transport(definition: ResolvedOf<typeof transportSchema>, context: Context): Experiment {
  const { t, start, riseTime, alternating } = definition;
  const { units } = context;
  const isBiased = definition.bias !== 0 || alternating !== undefined;
  const isVarying = riseTime !== undefined || alternating !== undefined;
  const isAtRest = isLevel(impurityIn(context)) && start === 'steady' && !isBiased;
  const biasAt = (time: number) =>
    definition.bias * (riseTime ? -Math.expm1(-time / riseTime) : 1) +
    (alternating ? alternating.amplitude * Math.sin((2 * Math.PI * time) / alternating.period) : 0);
  const bias: Transient['bias'] = isVarying
    ? (time) => biasAt(time) * units.angular
    : definition.bias * units.angular;
  return {
    excitations: 0,
    plan: () => NO_PLAN,
    demands: () => demandOf(t, { steadyStates: Number(start === 'steady'), isBiased, isVarying }),
    measure(_plan, _slice, { solver, progress }) {
      const { sorted, places } = ascending(t);
      const rows = solver.junction!.transient({ start, bias, times: sorted }, progress);
      const time = axisOf('t', 'Time', 'time', t, units);
      const { unit, values } = biasAxis('bias', t.map(biasAt), units);
      const applied = isVarying ? [{ name: 'bias', label: 'Bias', unit, axes: [time], re: values }] : [];
      return [
        ...readings(
          places.map((place) => rows[place]),
          time,
          context,
          !isAtRest,
        ),
        ...applied,
      ];
    },
  };
}

export function currentVoltage(
  { biases }: ResolvedOf<typeof currentVoltageSchema>,
  context: Context,
): Experiment {
  const isBiased = biases.some((bias) => bias !== 0);
  const impurity = impurityIn(context);
  const flows = impurity.leads.length > 1 && (isBiased || !isLevel(impurity));
  return {
    excitations: 0,
    plan: () => NO_PLAN,
    demands: () => demandOf([], { steadyStates: biases.length, isBiased }),
    measure(_plan, _slice, { solver, progress }) {
      const rows = biases.map((bias, index) => {
        progress(index / biases.length);
        return solver.junction!.steady(bias * context.units.angular);
      });
      return readings(rows, biasAxis('bias', biases, context.units), context, flows);
    },
  };
}

const AXIS_POINTS = 200;
/** Points close in on a Fermi level by halves, this often. */
const CLOSER_POINTS = 8;

/** Over the level's transitions and the leads' Fermi levels, with finer steps round those. In the study's units. */
export function energiesAround(
  levels: readonly number[],
  fermiLevels: readonly number[],
  margin: number,
  { angular }: Units,
): number[] {
  const [low, high] = [
    Math.min(...levels, ...fermiLevels) - margin,
    Math.max(...levels, ...fermiLevels) + margin,
  ];
  const offsets = Array.from(
    { length: CLOSER_POINTS },
    (_, index) => (1.3 * (high - low)) / AXIS_POINTS / 1.6 ** index,
  );
  const close = fermiLevels.flatMap((level) =>
    [0, ...offsets, ...offsets.map((offset) => -offset)].map((offset) => level + offset),
  );
  const rounded = [...evenlySpaced(low, high, AXIS_POINTS + 1), ...close].map((energy) =>
    Number((energy / angular).toPrecision(6)),
  );
  return [...new Set(rounded)].sort((a, b) => a - b);
}

export function spectralFunction(
  definition: ResolvedOf<typeof spectralFunctionSchema>,
  context: Context,
): Experiment {
  const { units } = context;
  const { energies: states, leads, width } = impurityIn(context);
  const bias = definition.bias * units.angular;
  const transitions = [states[1], states.at(-1)! - (states[2] ?? 0)];
  const energies =
    definition.energies ??
    energiesAround(
      transitions,
      leads.map((lead) => lead.chemicalPotential + lead.biasShare * bias),
      3 * width,
      units,
    );
  const t = definition.t ?? [];
  const perEnergy = units.name === 'natural' ? '' : '1/cm⁻¹';
  return {
    excitations: 0,
    plan: () => NO_PLAN,
    demands: () => demandOf(t, { steadyStates: 1, isBiased: bias !== 0, hasSpectrum: true }),
    measure(_plan, _slice, { solver, progress }) {
      const { sorted, places } = ascending(t);
      const [spectrum, decay] = solver.junction!.green(
        bias,
        energies.map((energy) => energy * units.angular),
        sorted,
        progress,
      );
      const [re, im] = [spectrum.re, spectrum.im].map((part) => part.map((value) => value * units.angular));
      const overEnergy = { unit: perEnergy, axes: [axisOf('energy', 'Energy', 'energy', energies, units)] };
      const datasets: Dataset[] = [
        {
          name: 'spectralFunction',
          label: 'Spectral function',
          ...overEnergy,
          re: im.map((value) => -value / Math.PI),
        },
        { name: 'green', label: 'Green function', ...overEnergy, re, im },
      ];
      if (!decay) return datasets;
      const inOrder = (part: Float64Array) => Float64Array.from(places, (place) => part[place]);
      const axes = [axisOf('t', 'Time', 'time', t, units)];
      return [
        ...datasets,
        {
          name: 'greenInTime',
          label: 'Green function in time',
          unit: '',
          axes,
          re: inOrder(decay.re),
          im: inOrder(decay.im),
        },
      ];
    },
  };
}
