import { InputError } from '../../data/input-error.ts';
import type { Units } from '../../data/units.ts';
import type { Vector } from '../../data/values.ts';
import { SparseBuilder, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Aggregate } from './schema.ts';

function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** a + factor b. */
function moved(a: Vector, b: Vector, factor: number): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

/** (μ₁·μ₂ − 3 (μ₁·R̂)(μ₂·R̂)) / R³. */
function pointDipoles(first: Vector, second: Vector, separation: Vector): number {
  const squared = dot(separation, separation);
  return (
    (dot(first, second) - (3 * dot(first, separation) * dot(second, separation)) / squared) / squared ** 1.5
  );
}

/** The Coulomb sum over charges ±|μ|/l at the ends of two rods of length l. */
function extendedDipoles(first: Vector, second: Vector, separation: Vector, length: number): number {
  const [firstSize, secondSize] = [Math.hypot(...first), Math.hypot(...second)];
  if (firstSize === 0 || secondSize === 0) return 0;
  let sum = 0;
  for (const firstEnd of [1, -1]) {
    for (const secondEnd of [1, -1]) {
      const toSecondEnd = moved(separation, second, (secondEnd * length) / (2 * secondSize));
      sum +=
        (firstEnd * secondEnd) /
        Math.hypot(...moved(toSecondEnd, first, (-firstEnd * length) / (2 * firstSize)));
    }
  }
  return (sum * firstSize * secondSize) / length ** 2;
}

function geometricCoupling(aggregate: Aggregate, first: number, second: number, units: Units): number {
  const { permittivity, chargeSeparation, cutoff = Infinity } = aggregate.dipoleCoupling!;
  const [a, b] = [aggregate.sites[first], aggregate.sites[second]];
  const separation = moved(b.position!, a.position!, -1);
  if (dot(separation, separation) > cutoff ** 2) return 0;
  const bare =
    chargeSeparation === undefined
      ? pointDipoles(a.dipole, b.dipole, separation)
      : extendedDipoles(a.dipole, b.dipole, separation, chargeSeparation);
  if (Number.isFinite(bare)) return (units.coulomb * bare) / permittivity;
  const problem = `touches site ${first + 1}, so their coupling is infinite. Move one, or type their coupling.`;
  throw new InputError(['system', 'sites', second, 'position'], problem);
}

/** Site energies and couplings as a matrix over the sites, in angular frequency. */
export function siteHamiltonian(aggregate: Aggregate, units: Units): SparseMatrix {
  const count = aggregate.sites.length;
  const builder = new SparseBuilder(count, count);
  const typed = new Set<number>();
  const couple = (first: number, second: number, value: number) => {
    builder.add(first, second, value * units.angular, 0);
    builder.add(second, first, value * units.angular, 0);
  };
  aggregate.sites.forEach((site, index) => builder.add(index, index, site.energy * units.angular, 0));
  for (const { sites, value } of aggregate.couplings) {
    const [first, second] = [Math.min(...sites) - 1, Math.max(...sites) - 1];
    couple(first, second, value);
    typed.add(first * count + second);
  }
  for (let first = 0; aggregate.dipoleCoupling !== undefined && first < count; first++) {
    for (let second = first + 1; second < count; second++) {
      const value = typed.has(first * count + second)
        ? 0
        : geometricCoupling(aggregate, first, second, units);
      if (value !== 0) couple(first, second, value);
    }
  }
  return builder.build();
}
