/** The size and the time scales of an aggregate, found without building its states. */
import type { Term } from '../../data/operator-text.ts';
import type { Units } from '../../data/units.ts';
import { magnitude } from '../../numerics/complex.ts';
import { narrowestBathWidth } from '../baths/line-extent.ts';
import type { SystemOutline, Truncation } from '../quantum-system.ts';
import { siteCouplings } from './baths.ts';
import { siteCapacities, termsOf } from './build.ts';
import { boundQuanta } from './check.ts';
import { forEachCoupling } from './couplings.ts';
import { statesByTotal } from './occupation-basis.ts';
import { lossRates } from './relaxation.ts';
import type { Aggregate, Mode } from './schema.ts';

/** Beyond this many sites, couplings from geometry are too slow to work out for an estimate. */
const MOST_SITES_MEASURED = 1000;

const sum = (values: readonly number[]) => values.reduce((a, b) => a + b, 0);
const largest = (values: readonly number[]) => values.reduce((a, b) => Math.max(a, b), 0);

/** The ways to put at most `quanta` into `modes` modes. */
function vibrationalStates(modes: number, quanta: number): number {
  let count = 1;
  for (let k = 1; k <= quanta; k++) count = (count * (modes + k)) / k;
  return Math.round(count);
}

function excitationsAdded({ factors }: Term): number {
  return sum(factors.map(({ symbol }) => (symbol === 'ad' ? 1 : symbol === 'a' ? -1 : 0)));
}

function typedTerms({ jumps }: Aggregate): Term[] {
  return jumps.flatMap(({ operator, rate }) => (rate > 0 ? termsOf(operator) : []));
}

/** Whether some jump excites, as incoherent pumping does. */
export function isPumped(aggregate: Aggregate): boolean {
  return typedTerms(aggregate).some((term) => excitationsAdded(term) > 0);
}

function occupationOf(mode: Mode, aggregate: Aggregate, units: Units): number {
  return 1 / Math.expm1(mode.frequency / (aggregate.temperature * units.boltzmann));
}

/** The most quanta for which every mode's ladder still rises. */
export function mostQuanta({ modes }: Aggregate): number {
  return modes.reduce((most, mode) => Math.min(most, boundQuanta(mode)), 1000);
}

/**
 * Where the search for enough quanta starts. An excited wavepacket swings out to a Poisson distribution of mean 4S in
 * the ground-state basis; this takes half of that, and cuts it where a tail of `tail` is left.
 */
export function likelyQuanta(aggregate: Aggregate, units: Units, tail: number): number {
  const { modes } = aggregate;
  const onSite = (site: number) =>
    sum(modes.filter((mode) => mode.site === site).map((mode) => mode.huangRhys));
  const thermal = sum(modes.map((mode) => occupationOf(mode, aggregate, units)));
  const mean = 2 * largest(modes.map((mode) => onSite(mode.site))) + 2 * thermal;
  const most = mostQuanta(aggregate);
  let quanta = 0;
  for (let logTerm = -mean, left = 1 - Math.exp(logTerm); quanta < most - 1 && (quanta < 1 || left > tail);) {
    logTerm += Math.log(mean / ++quanta);
    left -= Math.exp(logTerm);
  }
  return quanta;
}

/** Gershgorin's bounds on the exciton band, and the couplings of a site. */
function excitonBand(aggregate: Aggregate, units: Units) {
  const count = aggregate.sites.length;
  const isMeasured = count <= MOST_SITES_MEASURED;
  const radii = new Float64Array(count);
  let entries = 0;
  forEachCoupling(
    isMeasured ? aggregate : { ...aggregate, dipoleCoupling: undefined },
    units,
    (first, second, value) => {
      radii[first] += Math.abs(value) * units.angular;
      radii[second] += Math.abs(value) * units.angular;
      if (value !== 0) entries += 2;
    },
  );
  const energies = aggregate.sites.map((site) => site.energy * units.angular);
  const geometric = aggregate.dipoleCoupling?.cutoff === undefined ? count : 30;
  return {
    low: energies.reduce((low, energy, site) => Math.min(low, energy - radii[site]), Infinity),
    high: energies.reduce((high, energy, site) => Math.max(high, energy + radii[site]), -Infinity),
    couplings: isMeasured || !aggregate.dipoleCoupling ? entries / count : geometric,
  };
}

function decayRates(aggregate: Aggregate, quanta: number) {
  const { sites, modes, relaxation, jumps } = aggregate;
  const rate = (time = Infinity) => 1 / time;
  const losses = lossRates(aggregate).map((loss) => loss / 2);
  const dephasing = rate(relaxation.opticalDephasingTime) + rate(relaxation.siteDephasingTime);
  const transfer = (rate(relaxation.transferTime) * (sites.length - 1)) / 2;
  const damping = largest(modes.map((mode) => rate(mode.dampingTime ?? relaxation.vibrationalDampingTime)));
  const strength = (terms: readonly Term[]) => sum(terms.map((term) => magnitude(term.coefficient) ** 2));
  const typed = sum(jumps.map((jump) => jump.rate * strength(termsOf(jump.operator)))) / (2 * sites.length);
  return {
    hasLifetime: largest(losses) > 0,
    slowestDecay: dephasing + losses.reduce((a, b) => Math.min(a, b)) + typed / 2 + transfer / 10,
    fastestDecay: 2 * (dephasing + largest(losses) + transfer + typed) + damping * (quanta + 1),
  };
}

/** Whether anything but couplings joins the sites. A decay does, where a second excitation feels the first or its bath. */
function areIndependent(aggregate: Aggregate, hasLifetime: boolean): boolean {
  const { sites, modes, jumps, baths, relaxation, biexcitonShifts } = aggregate;
  const feelOneAnother =
    biexcitonShifts.length > 0 ||
    sites.some((site) => site.anharmonicity !== undefined) ||
    baths.some((bath) => bath.correlation !== undefined || bath.correlationLength !== undefined);
  return (
    modes.length + jumps.length === 0 &&
    relaxation.transferTime === undefined &&
    !(hasLifetime && feelOneAnother)
  );
}

export function outlineAggregate(
  aggregate: Aggregate,
  units: Units,
  { excitations, quanta }: Truncation,
): SystemOutline {
  const { sites, modes, relaxation, jumps } = aggregate;
  const vibrations = vibrationalStates(modes.length, quanta);
  const band = excitonBand(aggregate, units);
  const { hasLifetime, ...decay } = decayRates(aggregate, quanta);
  const baths = siteCouplings(aggregate, units).map(({ bath }) => bath);
  const ladder = largest(
    modes.map((mode) => mode.frequency * (quanta + 2 * Math.sqrt(mode.huangRhys * quanta))),
  );
  const transfers = relaxation.transferTime === undefined ? 0 : sites.length ** 2;
  const thermal = modes.reduce((count, mode) => count * (1 + 10 * occupationOf(mode, aggregate, units)), 1);
  return {
    manifoldSizes: statesByTotal(siteCapacities(aggregate), excitations).map((count) => count * vibrations),
    couplingsPerState: band.couplings + (2 * modes.length) / sites.length,
    jumpEntriesPerElement:
      2 * modes.length + (transfers > 0 ? (relaxation.transferBasis === 'excitons' ? transfers : 1) : 0),
    jumpCount:
      jumps.length +
      transfers +
      2 * modes.length +
      (hasLifetime || relaxation.siteDephasingTime ? sites.length : 0),
    dipoleDirections: [0, 1, 2].filter((axis) => sites.some((site) => site.dipole[axis] !== 0)).length,
    transitionFrequency: (band.low + band.high) / 2,
    bandwidth: band.high - band.low + ladder * units.angular,
    baths,
    slowestDecay: decay.slowestDecay + narrowestBathWidth(baths),
    fastestDecay: decay.fastestDecay,
    isClosed: decay.fastestDecay === 0 && baths.length === 0,
    isUncoupled: band.couplings === 0 && areIndependent(aggregate, hasLifetime),
    hasSuperoperator: false,
    changesManifold: hasLifetime || typedTerms(aggregate).some((term) => excitationsAdded(term) !== 0),
    startsThermal: !isPumped(aggregate),
    thermalStates: Math.min(vibrations, thermal),
  };
}
