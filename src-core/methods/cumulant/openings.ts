/** The elements that two interactions make from the ground state, which are the same at every time. */
import type { Term } from '../response/response.ts';
import type { Elements } from './elements.ts';
import type { Line } from './lines.ts';
import { contractInto, type Dipoles } from './states.ts';

export interface Opening {
  /** The first interaction. */
  readonly line: Line;
  /** The element after the second. */
  readonly ket: number;
  readonly bra: number;
  /** The weight of each pair of axes of the two dipoles still to come, and its norm. */
  readonly tensor: Float64Array;
  readonly size: number;
}

/** `lines` are those of absorption. */
export function openingsOf(
  term: Term,
  lines: readonly Line[],
  elements: Elements,
  dipoles: Dipoles,
): Opening[] {
  const [first, second] = term.actions;
  if (first[1] === 'd') return [];
  const dipole = new Float64Array(6);
  return lines.flatMap((line) => {
    const [ket, bra] = first[0] === 'K' ? [line.end, line.start] : [line.start, line.end];
    dipoles.write(dipole, ket, bra);
    const afterFirst = contractInto(new Float64Array(54), term.tensor, dipole).map(
      (part) => part * line.population,
    );
    return elements.reachedFrom(ket, bra, second).flatMap((state) => {
      const isOnKet = second[0] === 'K';
      if (dipoles.write(dipole, isOnKet ? state : bra, isOnKet ? ket : state) === 0) return [];
      const tensor = contractInto(new Float64Array(18), afterFirst, dipole);
      let squares = 0;
      for (const part of tensor) squares += part * part;
      return {
        line,
        ket: isOnKet ? state : ket,
        bra: isOnKet ? bra : state,
        tensor,
        size: Math.sqrt(squares),
      };
    });
  });
}
