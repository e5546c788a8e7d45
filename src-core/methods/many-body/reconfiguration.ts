/** Stochastic reconfiguration: McLachlan's principle for an ansatz that is known by its logarithmic derivatives O_k. */

/** Configurations with their probabilities. Complex arrays are (re, im) over the configurations. */
export interface Census {
  readonly weights: Float64Array;
  /** O_k, one parameter after another. */
  readonly derivatives: Float64Array;
  /** The time derivative of each amplitude, over that amplitude. */
  readonly rates: Float64Array;
  /** Whether each configuration also stands for its mirror image, whose values are conjugate. */
  readonly isMirrored: boolean;
}

/** Replaces each complex array by √weight × (value − mean), in place. Dot products are then covariances, S and F. */
export function centre({ weights, derivatives, rates, isMirrored }: Census): void {
  const roots = weights.map(Math.sqrt);
  for (const values of [derivatives, rates]) {
    for (let first = 0; first < values.length; first += 2 * weights.length) {
      let [re, im] = [0, 0];
      for (let at = 0; at < weights.length; at++) {
        re += weights[at] * values[first + 2 * at];
        if (!isMirrored) im += weights[at] * values[first + 2 * at + 1];
      }
      for (let at = 0; at < weights.length; at++) {
        values[first + 2 * at] = roots[at] * (values[first + 2 * at] - re);
        values[first + 2 * at + 1] = roots[at] * (values[first + 2 * at + 1] - im);
      }
    }
  }
}

/** The value ±1 of a spin, counted from the most significant bit, in which 0 is up. */
export const spinOf = (state: number, spins: number, spin: number) =>
  1 - 2 * ((state >> (spins - 1 - spin)) & 1);

/** The fewest spins or qubits that have room for so many states. */
export const bitsFor = (states: number) => Math.max(1, Math.ceil(Math.log2(states)));
