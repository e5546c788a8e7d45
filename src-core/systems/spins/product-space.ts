/** Spins and truncated modes as one tensor product: spin 1 is the most significant digit, and the modes follow the spins. */
import { InputError, type Path } from '../../data/input-error.ts';
import type { Factor, OperatorDefinition, Term } from '../../data/operator-text.ts';
import { type Complex, complex, I, magnitude, ONE, ZERO } from '../../numerics/complex.ts';
import { SparseBuilder, type SparseMatrix, sparseSum } from '../../numerics/sparse.ts';
import { sparseOf } from '../states.ts';

/** What a symbol makes of one level of its spin or mode. Level 0 of a spin is up. */
type Action = (level: number, levels: number) => readonly [level: number, amplitude: Complex];

const ON_SPINS: Readonly<Record<string, Action>> = {
  X: (level) => [1 - level, ONE],
  Y: (level) => [1 - level, level === 0 ? I : complex(0, -1)],
  Z: (level) => [level, complex(1 - 2 * level)],
  sp: (level) => [0, complex(level)],
  sm: (level) => [1, complex(1 - level)],
  n: (level) => [level, complex(1 - level)],
};

const ON_MODES: Readonly<Record<string, Action>> = {
  b: (level) => [level - 1, complex(Math.sqrt(level))],
  bd: (level, levels) => [level + 1, level + 1 < levels ? complex(Math.sqrt(level + 1)) : ZERO],
};

/** Terms are summed in groups of about this many entries, which bounds the memory that building takes. */
const ENTRIES_TOGETHER = 2 ** 21;

export class ProductSpace {
  readonly spins: number;
  /** Of each spin, and then of each mode. */
  readonly levels: readonly number[];
  readonly size: number;

  constructor(spins: number, modeLevels: readonly number[]) {
    this.spins = spins;
    this.levels = [...Array.from({ length: spins }, () => 2), ...modeLevels];
    this.size = this.levels.reduce((size, levels) => size * levels, 1);
  }

  /** Refuses symbols and numbers that this space lacks. */
  checked(definition: OperatorDefinition, path: Path): OperatorDefinition {
    if ('size' in definition) {
      if (definition.size === this.size) return definition;
      throw new InputError(path, `has ${definition.size} rows, but the system has ${this.size} states.`);
    }
    for (const { symbol, index } of definition.terms.flatMap((term) => term.factors)) {
      if (!(symbol in ON_SPINS || symbol in ON_MODES))
        throw new InputError(
          path,
          'spins have X1, Y1, Z1, sp1, sm1 and n1, and modes b1 and bd1. Use those.',
        );
      const [noun, count] =
        symbol in ON_SPINS ? ['spin', this.spins] : ['mode', this.levels.length - this.spins];
      if (index >= 0 && index < count) continue;
      const range = count > 0 ? `the ${noun}s are numbered 1 to ${count}` : `the system has no ${noun}s`;
      throw new InputError(path, `${noun} ${index + 1} does not exist: ${range}.`);
    }
    return definition;
  }

  /** A bound on the size of its eigenvalues. */
  boundOf(definition: OperatorDefinition): number {
    if ('size' in definition)
      return Math.sqrt(definition.re.reduce((sum, re, at) => sum + re ** 2 + definition.im[at] ** 2, 0));
    const boundOfTerm = ({ coefficient, factors }: Term) =>
      factors.reduce(
        (bound, factor) => bound * Math.sqrt(this.levels[this.placeOf(factor)] - 1),
        magnitude(coefficient),
      );
    return definition.terms.reduce((sum, term) => sum + boundOfTerm(term), 0);
  }

  matrixOf(definition: OperatorDefinition): SparseMatrix {
    if ('size' in definition) return sparseOf(definition);
    const together = Math.ceil(ENTRIES_TOGETHER / this.size);
    const parts = [];
    for (let first = 0; first < definition.terms.length; first += together) {
      const builder = new SparseBuilder(this.size, this.size);
      for (const term of definition.terms.slice(first, first + together)) this.addTerm(builder, term);
      parts.push({ factor: ONE, matrix: builder.build() });
    }
    return parts.length === 1 ? parts[0].matrix : sparseSum(this.size, this.size, parts);
  }

  private placeOf({ symbol, index }: Factor): number {
    return symbol in ON_SPINS ? index : this.spins + index;
  }

  private addTerm(builder: SparseBuilder, { coefficient, factors }: Term): void {
    const steps = [...factors].reverse().map((factor) => {
      const place = this.placeOf(factor);
      const levels = this.levels[place];
      const action = ON_SPINS[factor.symbol] ?? ON_MODES[factor.symbol];
      const stride = this.levels.slice(place + 1).reduce((size, count) => size * count, 1);
      return {
        stride,
        levels,
        outcomes: Array.from({ length: levels }, (_, level) => action(level, levels)),
      };
    });
    for (let column = 0; column < this.size; column++) {
      let row = column;
      let { re, im } = coefficient;
      for (const { stride, levels, outcomes } of steps) {
        const level = Math.floor(row / stride) % levels;
        const [next, amplitude] = outcomes[level];
        [re, im] = [re * amplitude.re - im * amplitude.im, re * amplitude.im + im * amplitude.re];
        if (re === 0 && im === 0) break;
        row += (next - level) * stride;
      }
      builder.add(row, column, re, im);
    }
  }
}
