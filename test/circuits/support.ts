import { gatesOf } from '../../src-core/data/circuit.ts';
import { normalised, overlap } from '../../src-core/numerics/ket.ts';

export const IDEAL = { gateError: 0, readoutError: 0, readoutCorrection: true, seed: 1 };

export const randomKet = (size, random) => normalised(new Float64Array(2 * size).map(() => random.normal()));

export const fidelityOf = (a, b) => overlap(a, b).re ** 2 + overlap(a, b).im ** 2;

/** The textbook matrices, row by row, as (re, im). */
function matrixOf({ name, angle = 0 }) {
  const [c, s, r] = [Math.cos(angle / 2), Math.sin(angle / 2), Math.SQRT1_2];
  return {
    h: [r, 0, r, 0, r, 0, -r, 0],
    rx: [c, 0, 0, -s, 0, -s, c, 0],
    ry: [c, 0, -s, 0, s, 0, c, 0],
    rz: [c, -s, 0, 0, 0, 0, c, s],
    cx: [0, 0, 1, 0, 1, 0, 0, 0],
    // Keeps the runs in which the qubit was 0.
    reset: [1, 0, 0, 0, 0, 0, 0, 0],
    measure: [1, 0, 0, 0, 0, 0, 1, 0],
  }[name];
}

/** Runs the text of a circuit gate by gate, sharing nothing with the product's simulator. */
export function stateOfText(circuit) {
  let ket = new Float64Array(2 << circuit.qubits).with(0, 1);
  for (const gate of gatesOf(circuit)) {
    const [target, control = 0] = gate.qubits.map((qubit) => 1 << (circuit.qubits - 1 - qubit)).reverse();
    const matrix = matrixOf(gate);
    ket = ket.map((value, at, old) => {
      const state = at >> 1;
      if ((state & control) !== control) return value;
      return [state & ~target, state | target].reduce((sum, from, column) => {
        const [re, im] = matrix.slice((state & target ? 4 : 0) + 2 * column);
        return (
          sum +
          (at & 1 ? re * old[2 * from + 1] + im * old[2 * from] : re * old[2 * from] - im * old[2 * from + 1])
        );
      }, 0);
    });
  }
  return ket;
}
