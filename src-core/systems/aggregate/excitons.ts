/** The singly excited electronic eigenstates of an aggregate, without its modes, baths and disorder. */
import { InputError } from '../../data/input-error.ts';
import type { Units } from '../../data/units.ts';
import { hermitianEigen } from '../../numerics/hermitian-eigen.ts';
import { zeros } from '../../numerics/matrix.ts';
import { withScope } from '../../numerics/memory.ts';
import { forEachCoupling, type Frenkel } from './couplings.ts';
import { dot, moved, ORIGIN } from './vectors.ts';

const MOST_EXCITONS = 2500;

/** By ascending energy. Within a degenerate level only sums over the level are unique. */
export interface Excitons {
  readonly energies: Float64Array;
  /** |Σₙ cₙ μₙ|². */
  readonly strengths: Float64Array;
  /** 1/Σₙ cₙ⁴: the number of sites that share the exciton. */
  readonly participations: Float64Array;
  /** cₙ, one exciton after another. The largest of each exciton is positive. */
  readonly amplitudes: Float64Array;
}

export function amplitudesOf({ energies, amplitudes }: Excitons, exciton: number): Float64Array {
  return amplitudes.subarray(exciton * energies.length, (exciton + 1) * energies.length);
}

/** Whether two excitons have one energy, but for the rounding of the coordinates. */
export function areDegenerate({ energies }: Excitons, first: number, second: number): boolean {
  return Math.abs(energies[first] - energies[second]) <= 1e-5 * (energies[energies.length - 1] - energies[0]);
}

function diagonalize(model: Frenkel, units: Units): Pick<Excitons, 'energies' | 'amplitudes'> {
  const count = model.sites.length;
  return withScope((scope) => {
    const hamiltonian = zeros(scope, count, count);
    const { data } = hamiltonian;
    const put = (row: number, column: number, value: number) => {
      data[2 * (row * count + column)] = data[2 * (column * count + row)] = value;
    };
    model.sites.forEach(({ energy }, site) => put(site, site, energy));
    forEachCoupling(model, units, put);
    const { values, vectors } = hermitianEigen(scope, hamiltonian);
    const columns = vectors.data;
    const amplitudes = new Float64Array(count * count);
    for (let site = 0; site < count; site++) {
      for (let exciton = 0; exciton < count; exciton++)
        amplitudes[exciton * count + site] = columns[2 * (site * count + exciton)];
    }
    return { energies: values, amplitudes };
  });
}

/** Of equally large amplitudes the first counts, so that rounding does not flip the sign. */
function makeLargestPositive(amplitudes: Float64Array): void {
  const largest = amplitudes.reduce((a, b) => (Math.abs(b) > Math.abs(a) + 1e-9 ? b : a));
  if (largest < 0) amplitudes.set(amplitudes.map((amplitude) => -amplitude));
}

export function findExcitons(model: Frenkel, units: Units): Excitons {
  const count = model.sites.length;
  if (count > MOST_EXCITONS) {
    const problem = `has ${count} entries; excitons are listed for at most ${MOST_EXCITONS} sites.`;
    throw new InputError(['system', 'sites'], problem);
  }
  const [strengths, participations] = [new Float64Array(count), new Float64Array(count)];
  const excitons = { ...diagonalize(model, units), strengths, participations };
  for (let exciton = 0; exciton < count; exciton++) {
    const amplitudes = amplitudesOf(excitons, exciton);
    makeLargestPositive(amplitudes);
    const dipole = model.sites.reduce(
      (sum, site, index) => moved(sum, site.dipole, amplitudes[index]),
      ORIGIN,
    );
    strengths[exciton] = dot(dipole, dipole);
    participations[exciton] =
      1 / amplitudes.reduce((sum, amplitude) => sum + (amplitude * amplitude) ** 2, 0);
  }
  return excitons;
}

/** The sites that weigh most in an exciton, such as "62% site 3, 30% site 4". */
export function describeComposition(excitons: Excitons, exciton: number, names: readonly string[]): string {
  const weights = Array.from(amplitudesOf(excitons, exciton), (amplitude, site) => ({
    site,
    percent: 100 * amplitude ** 2,
  }));
  const leading = weights.filter(({ percent }) => percent >= 1).sort((a, b) => b.percent - a.percent);
  if (leading.length === 0) return 'under 1% on every site';
  const parts = leading.slice(0, 3).map(({ site, percent }) => `${Math.round(percent)}% ${names[site]}`);
  return parts.join(', ') + (leading.length > 3 ? ', …' : '');
}
