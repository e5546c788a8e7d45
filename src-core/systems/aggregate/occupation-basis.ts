import type { Factor } from '../../data/operator-text.ts';

/** A state, as the sorted list of the oscillators that hold its quanta: [0, 2, 2] has one in the first and two in the third. */
type Occupation = readonly number[];

/** How many states hold 0, 1, ... `maxTotal` quanta, when oscillator k holds at most `capacities[k]`. */
export function statesByTotal(capacities: readonly number[], maxTotal: number): number[] {
  let counts = [1];
  for (const capacity of capacities) {
    const previous = counts;
    const length = Math.min(previous.length + capacity, maxTotal + 1);
    counts = Array.from({ length }, (_, total) =>
      previous.slice(Math.max(0, total - capacity), total + 1).reduce((a, b) => a + b, 0),
    );
  }
  return counts;
}

/** Number states of a set of oscillators, ordered by total quanta. It serves both sites and vibrational modes. */
export class OccupationBasis {
  readonly states: Occupation[] = [[]];
  private readonly capacities: readonly number[];
  private readonly indices = new Map<string, number>();
  /** For each oscillator, the states in which it is excited. */
  private readonly holders: number[][];

  constructor(capacities: readonly number[], maxTotal: number) {
    this.capacities = capacities;
    this.holders = capacities.map(() => []);
    for (let index = 0; index < this.states.length; index++) {
      const state = this.states[index];
      this.indices.set(state.join(), index);
      for (const oscillator of new Set(state)) this.holders[oscillator].push(index);
      for (let next = state.at(-1) ?? 0; state.length < maxTotal && next < capacities.length; next++) {
        if (quantaIn(state, next) < capacities[next]) this.states.push([...state, next]);
      }
    }
  }

  get size(): number {
    return this.states.length;
  }

  indexOf(state: Occupation): number | undefined {
    return this.indices.get(state.join());
  }

  /**
   * Visits the matrix elements of a product of ladder operators. The product is formed exactly and then cut to the
   * basis. Symbols ending in `d` raise, `n` counts, and the others lower.
   */
  forEachElement(
    factors: readonly Factor[],
    visit: (row: number, column: number, value: number) => void,
  ): void {
    const first = factors.at(-1);
    if (factors.length === 1 && first!.symbol.endsWith('d')) {
      // Few states hold the quantum, and all could take it.
      const lowering = { ...first!, symbol: first!.symbol.slice(0, -1) };
      return this.forEachElement([lowering], (row, column, value) => visit(column, row, value));
    }
    const needsQuantum = first !== undefined && !first.symbol.endsWith('d');
    for (const column of needsQuantum ? this.holders[first.index] : this.states.keys()) {
      const state = [...this.states[column]];
      let value = 1;
      for (let k = factors.length - 1; k >= 0 && value !== 0; k--) value *= this.act(factors[k], state);
      const row = value === 0 ? undefined : this.indexOf(state);
      if (row !== undefined) visit(row, column, value);
    }
  }

  /** Changes `state` in place, and returns the matrix element. */
  private act({ symbol, index }: Factor, state: number[]): number {
    const quanta = quantaIn(state, index);
    if (symbol === 'n') return quanta;
    if (symbol.endsWith('d')) {
      const after = state.findIndex((oscillator) => oscillator > index);
      state.splice(after < 0 ? state.length : after, 0, index);
      return quanta < this.capacities[index] ? Math.sqrt(quanta + 1) : 0;
    }
    if (quanta > 0) state.splice(state.indexOf(index), 1);
    return Math.sqrt(quanta);
  }
}

function quantaIn(state: Occupation, oscillator: number): number {
  let quanta = 0;
  for (const holder of state) if (holder === oscillator) quanta++;
  return quanta;
}
