/**
 * dρ_J/dt = −(iL + Σ ν) ρ_J − i Σ_m (−1)^(Ω−m) C_m ρ_(J−m) − i Σ_j A_j ρ_(J+j), with C ρ = d a^σ ρ − (−1)^Ω′ d̄* ρ a^σ and
 * A ρ = a^σ̄ ρ + (−1)^Ω′ ρ a^σ̄, where Ω′ is the tier of the operator acted on. Operators are rescaled by √|d| for each index.
 * For an odd operator, as in a Green function, the terms on the left change sign. Source: Dan et al. 2023, Eqs. 7-9 and 13.
 */
import { type Complex, magnitude, ONE } from '../../numerics/complex.ts';
import { SparseBuilder, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Impurity } from '../../systems/junction/build.ts';
import type { Hierarchy } from '../hierarchy.ts';
import type { Index } from './indices.ts';
import { electronsIn, ElementLayout, orderingSign } from './layout.ts';

export const scaleOf = ({ ket, bra }: Index): number =>
  Math.sqrt(Math.max(magnitude(ket), magnitude(bra))) || 1;

/** ρ → −i factor (left a^σ ρ + right ρ a^σ), from one member to another. */
interface Link {
  readonly source: number;
  readonly target: number;
  readonly spin: number;
  readonly sign: number;
  readonly left: Complex;
  readonly leftFactor: number;
  readonly right: Complex;
  readonly rightFactor: number;
}

export class FermionicEquations {
  readonly impurity: Impurity;
  readonly indices: readonly Index[];
  readonly hierarchy: Hierarchy;
  readonly layout: ElementLayout;
  /** Everything off the diagonal. */
  readonly links: SparseMatrix;
  /** For each element: the rate at which it decays, its frequency without bias, and what unit bias takes from that. */
  readonly decays: Float64Array;
  readonly frequencies: Float64Array;
  readonly biasShares: Float64Array;
  readonly isOdd: boolean;

  constructor(impurity: Impurity, indices: readonly Index[], hierarchy: Hierarchy, isOdd: boolean) {
    this.impurity = impurity;
    this.indices = indices;
    this.hierarchy = hierarchy;
    this.isOdd = isOdd;
    this.layout = new ElementLayout(hierarchy, indices, impurity.spins, Number(isOdd));
    this.decays = this.summed(({ rate }) => rate.re);
    this.biasShares = this.summed(({ biasShare }) => biasShare);
    const { kets, bras } = this.layout;
    this.frequencies = this.summed(({ rate }) => rate.im).map(
      (own, at) => own + impurity.energies[kets[at]] - impurity.energies[bras[at]],
    );
    this.links = this.linkMatrix();
  }

  /** A row for the occupation, and one for each lead's current i Σ Tr[ρ⁺ a − a† ρ⁻]. Alike leads share theirs by coupling. */
  readers(): SparseMatrix {
    const { layout, hierarchy, indices, impurity } = this;
    const builder = new SparseBuilder(1 + impurity.leads.length, layout.size);
    for (let element = 0; element < layout.starts[1]; element++)
      builder.add(0, element, electronsIn(layout.kets[element], 0) + electronsIn(layout.kets[element], 1), 0);
    for (let member = 1; member <= indices.length; member++) {
      const index = indices[hierarchy.modes[hierarchy.starts[member]]];
      const total = index.leads.reduce((sum, lead) => sum + impurity.leads[lead].coupling, 0);
      for (let element = layout.starts[member]; element < layout.starts[member + 1]; element++) {
        const value = index.sign * orderingSign(layout.kets[element], index.spin) * scaleOf(index);
        for (const lead of index.leads)
          builder.add(1 + lead, element, 0, (value * impurity.leads[lead].coupling) / total);
      }
    }
    return builder.build();
  }

  /** For each element, the sum over the indices of its member. */
  private summed(valueOf: (index: Index) => number): Float64Array {
    const { hierarchy, layout } = this;
    const values = this.indices.map(valueOf);
    const sums = new Float64Array(layout.size);
    for (let member = 1; member < hierarchy.size.members; member++) {
      let sum = 0;
      for (let step = hierarchy.starts[member]; step < hierarchy.starts[member + 1]; step++)
        sum += values[hierarchy.modes[step]];
      sums.fill(sum, layout.starts[member], layout.starts[member + 1]);
    }
    return sums;
  }

  private linkMatrix(): SparseMatrix {
    const { hierarchy, layout } = this;
    const builder = new SparseBuilder(layout.size, layout.size);
    const scales = this.indices.map(scaleOf);
    const parity = this.isOdd ? -1 : 1;
    for (let upper = 1; upper < hierarchy.size.members; upper++) {
      const end = layout.starts[upper + 1] > layout.starts[upper] ? hierarchy.starts[upper + 1] : 0;
      const tierSign = hierarchy.used[upper] % 2 === 0 ? 1 : -1;
      for (let step = hierarchy.starts[upper]; step < end; step++) {
        const { spin, sign, ket, bra } = this.indices[hierarchy.modes[step]];
        const [lower, place] = [hierarchy.below[step], (end - step) % 2 === 0 ? -1 : 1];
        const [down, up] = [place / scales[hierarchy.modes[step]], place * scales[hierarchy.modes[step]]];
        this.addLink(builder, {
          source: lower,
          target: upper,
          spin,
          sign,
          left: ket,
          leftFactor: parity * down,
          right: bra,
          rightFactor: tierSign * down,
        });
        this.addLink(builder, {
          source: upper,
          target: lower,
          spin,
          sign: -sign,
          left: ONE,
          leftFactor: parity * up,
          right: ONE,
          rightFactor: tierSign * up,
        });
      }
    }
    return builder.build();
  }

  private addLink(
    builder: SparseBuilder,
    { source, target, spin, sign, left, leftFactor, right, rightFactor }: Link,
  ): void {
    const { layout } = this;
    for (let element = layout.starts[source]; element < layout.starts[source + 1]; element++) {
      const [ket, bra] = [layout.kets[element], layout.bras[element]];
      if (electronsIn(ket, spin) === (sign > 0 ? 0 : 1)) {
        const factor = leftFactor * orderingSign(ket, spin);
        builder.add(layout.find(target, ket ^ (1 << spin)), element, factor * left.im, -factor * left.re);
      }
      if (electronsIn(bra, spin) === (sign > 0 ? 1 : 0)) {
        const factor = rightFactor * orderingSign(bra, spin);
        builder.add(layout.find(target, ket), element, factor * right.im, -factor * right.re);
      }
    }
  }
}
