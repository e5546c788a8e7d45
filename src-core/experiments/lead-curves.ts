/** Each lead's Γ f and C⁺(t), beside the sum of exponentials that the method takes for them. Energies count from its μ. */
import type { Axis, Dataset } from '../data/result.ts';
import { unitOf } from '../data/units.ts';
import { evenlySpaced, type ResolvedOf } from '../data/values.ts';
import { type Complex, complex, minus, phaseFactor, scaled, ZERO } from '../numerics/complex.ts';
import { correlationAt } from '../systems/baths/exponentials.ts';
import { fermiFunction } from '../systems/junction/band.ts';
import type { Lead } from '../systems/junction/build.ts';
import { type LeadTerm, spectrumOf } from '../systems/junction/lead-terms.ts';
import { axisOf, type Context, countingAxis, type Experiment } from './experiment.ts';
import type { leadSchema } from './junction-schema.ts';
import { energiesAround, impurityIn } from './junction.ts';
import { NO_PLAN } from './plan.ts';

const TIME_POINTS = 201;
const MOST_QUADRATURE_POINTS = 200_000;

/**
 * ∫ exp(iωt) Γ f dω/2π, by the midpoint rule. For a Lorentzian band Γ f = Γ/2 + Γ (f − ½): the first part is known,
 * and the tails of the second, being odd, all but cancel.
 */
function exactCorrelation({ band }: Lead, thermalEnergy: number, times: readonly number[]): Complex[] {
  const reach = band.halfWidth * (band.isLorentzian ? 300 : 1);
  const longest = times.reduce((a, b) => Math.max(a, b));
  const step = Math.max(
    reach / MOST_QUADRATURE_POINTS,
    Math.min(band.halfWidth / 500, 0.3 / longest, thermalEnergy || Infinity),
  );
  const halves = band.isLorentzian ? 0.5 : 0;
  const energies = evenlySpaced(
    -Math.ceil(reach / step) + 0.5,
    Math.ceil(reach / step) - 0.5,
    2 * Math.ceil(reach / step),
  ).map((count) => count * step);
  const weights = energies.map(
    (energy) => (step * band.at(energy) * (fermiFunction(energy, thermalEnergy) - halves)) / (2 * Math.PI),
  );
  return times.map((time) => {
    const turn = phaseFactor(step * time);
    let [re, im] = [0, 0];
    for (let at = weights.length - 1; at >= 0; at--)
      [re, im] = [re * turn.re - im * turn.im + weights[at], re * turn.im + im * turn.re];
    const first = phaseFactor(energies[0] * time);
    const known = (halves * band.halfWidth * Math.exp(-band.halfWidth * time)) / 2;
    return complex(known + re * first.re - im * first.im, re * first.im + im * first.re);
  });
}

function curves(
  heading: Pick<Dataset, 'name' | 'label' | 'unit'>,
  axis: Axis,
  leads: Axis,
  pairs: readonly (readonly Complex[])[][],
  isReal: boolean,
): Dataset[] {
  const partsOf = (values: readonly Complex[]) => ({
    re: Float64Array.from(values, (value) => value.re),
    ...(!isReal && { im: Float64Array.from(values, (value) => value.im) }),
  });
  const errors = pairs.flatMap(([exact, expanded]) => expanded.map((value, at) => minus(value, exact[at])));
  return [
    {
      ...heading,
      axes: [leads, countingAxis('curve', 'Curve', ['exact', 'expansion']), axis],
      ...partsOf(pairs.flat(2)),
    },
    {
      ...heading,
      name: `${heading.name}Error`,
      label: `${heading.label}, error of the expansion`,
      axes: [leads, axis],
      ...partsOf(errors),
    },
  ];
}

/** Leads with fewer terms than the most are filled up with zeros. */
function ratesOf(all: readonly (readonly LeadTerm[])[], leads: Axis, { units }: Context): Dataset {
  const names = Array.from(
    { length: Math.max(...all.map((terms) => terms.length)) },
    (_, index) => `${index + 1}`,
  );
  const rates = all.flatMap((terms) =>
    names.map((_, index) => scaled(terms[index]?.rate ?? ZERO, 1 / units.angular)),
  );
  const [re, im] = (['re', 'im'] as const).map((part) => Float64Array.from(rates, (rate) => rate[part]));
  return {
    name: 'rates',
    label: 'Rates of the terms',
    unit: unitOf('energy', units),
    axes: [leads, countingAxis('term', 'Term', names)],
    re,
    im,
  };
}

export function leadCurves(definition: ResolvedOf<typeof leadSchema>, context: Context): Experiment {
  const { units, system } = context;
  const { leads, thermalEnergy, width } = impurityIn(context);
  const widest = Math.max(...leads.map(({ band }) => band.halfWidth));
  const energies = definition.energies ?? energiesAround([], [0], 1.5 * widest, units);
  const t =
    definition.t ?? evenlySpaced(0, Number(Math.min(50 / widest, 10 / width).toPrecision(2)), TIME_POINTS);
  const leadAxis = countingAxis('lead', 'Lead', system.parts.names);
  return {
    excitations: 0,
    plan: () => NO_PLAN,
    demands: () => [],
    measure(_plan, _slice, { solver }) {
      const terms = solver.junction!.expansions.map((expansion) => expansion.terms);
      const spectra = leads.map(({ band, coupling }, lead) =>
        [
          (energy: number) => band.at(energy) * fermiFunction(energy, thermalEnergy),
          (energy: number) => spectrumOf(terms[lead], 'filled', energy),
        ].map((valueAt) =>
          energies.map((energy) => complex((coupling * valueAt(energy * units.angular)) / units.angular)),
        ),
      );
      const correlations = leads.map((own, lead) => {
        const decays = terms[lead].map(({ rate, filled }) => ({ rate, amplitude: filled }));
        const both = [exactCorrelation(own, thermalEnergy, t), t.map((time) => correlationAt(decays, time))];
        return both.map((values) => values.map((value) => scaled(value, own.coupling / units.angular ** 2)));
      });
      const [energyUnit, squaredUnit] = [unitOf('energy', units), units.name === 'natural' ? '' : 'cm⁻²'];
      return [
        ...curves(
          { name: 'spectrum', label: 'Γ f', unit: energyUnit },
          axisOf('energy', 'Energy from μ', 'energy', energies, units),
          leadAxis,
          spectra,
          true,
        ),
        ...curves(
          { name: 'correlation', label: 'C⁺', unit: squaredUnit },
          axisOf('t', 'Time', 'time', t, units),
          leadAxis,
          correlations,
          false,
        ),
        ratesOf(terms, leadAxis, context),
      ];
    },
  };
}
