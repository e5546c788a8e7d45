import { InputError } from '../../data/input-error.ts';
import type { Units } from '../../data/units.ts';
import type { Vector } from '../../data/values.ts';
import { SparseBuilder, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Aggregate, Site } from './schema.ts';
import { dot, lengthOf, moved } from './vectors.ts';

/** The part of an aggregate that fixes its electronic excitons. */
export interface Frenkel extends Pick<Aggregate, 'couplings' | 'dipoleCoupling'> {
  readonly sites: readonly Pick<Site, 'energy' | 'dipole' | 'position'>[];
}

/** (μ₁·μ₂ − 3 (μ₁·R̂)(μ₂·R̂)) / R³. */
function pointDipoles(first: Vector, second: Vector, separation: Vector): number {
  const squared = dot(separation, separation);
  const orientation = dot(first, second) - (3 * dot(first, separation) * dot(second, separation)) / squared;
  return orientation / (squared * Math.sqrt(squared));
}

/** The Coulomb sum over charges ±|μ|/l at the ends of two rods of length l. */
function extendedDipoles(first: Vector, second: Vector, separation: Vector, length: number): number {
  const [firstSize, secondSize] = [lengthOf(first), lengthOf(second)];
  if (firstSize === 0 || secondSize === 0) return 0;
  let sum = 0;
  for (const firstEnd of [1, -1]) {
    for (const secondEnd of [1, -1]) {
      const toSecondEnd = moved(separation, second, (secondEnd * length) / (2 * secondSize));
      const distance = lengthOf(moved(toSecondEnd, first, (-firstEnd * length) / (2 * firstSize)));
      // Charges that meet but for rounding would give an enormous finite number.
      sum += (firstEnd * secondEnd) / (distance < 1e-5 * length ? 0 : distance);
    }
  }
  return (sum * firstSize * secondSize) / length ** 2;
}

/** The energy by which two sites, counted from 0, couple through their dipoles. Not finite if they touch. */
export function geometricCoupling(model: Frenkel, first: number, second: number, units: Units): number {
  const { permittivity, screening, chargeSeparation, cutoff = Infinity } = model.dipoleCoupling!;
  const [a, b] = [model.sites[first], model.sites[second]];
  const separation = moved(b.position!, a.position!, -1);
  const distance = lengthOf(separation);
  if (distance > cutoff) return 0;
  const bare =
    chargeSeparation === undefined
      ? pointDipoles(a.dipole, b.dipole, separation)
      : extendedDipoles(a.dipole, b.dipole, separation, chargeSeparation);
  // s(R) = 1/ε + A exp(−R/ℓ): little of the medium lies between close neighbours.
  const nearby = screening ? screening.amplitude * Math.exp(-distance / screening.length) : 0;
  return units.coulomb * bare * (1 / permittivity + nearby);
}

/** Visits each coupled pair once, with first < second counted from 0, and its coupling as an energy. */
export function forEachCoupling(
  model: Frenkel,
  units: Units,
  visit: (first: number, second: number, value: number) => void,
): void {
  const count = model.sites.length;
  const typed = new Set<number>();
  for (const { sites, value } of model.couplings) {
    const [first, second] = [Math.min(...sites) - 1, Math.max(...sites) - 1];
    visit(first, second, value);
    typed.add(first * count + second);
  }
  for (let first = 0; model.dipoleCoupling !== undefined && first < count; first++) {
    for (let second = first + 1; second < count; second++) {
      const value = typed.has(first * count + second) ? 0 : geometricCoupling(model, first, second, units);
      if (!Number.isFinite(value)) {
        const problem = `touches site ${first + 1}, so their coupling is infinite. Move one, or type their coupling.`;
        throw new InputError(['system', 'sites', second, 'position'], problem);
      }
      if (value !== 0) visit(first, second, value);
    }
  }
}

/** Site energies and couplings as a matrix over the sites, in angular frequency. */
export function siteHamiltonian(model: Frenkel, units: Units): SparseMatrix {
  const builder = new SparseBuilder(model.sites.length, model.sites.length);
  model.sites.forEach((site, index) => builder.add(index, index, site.energy * units.angular, 0));
  forEachCoupling(model, units, (first, second, value) => {
    builder.add(first, second, value * units.angular, 0);
    builder.add(second, first, value * units.angular, 0);
  });
  return builder.build();
}
