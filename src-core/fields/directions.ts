/** Directions, and sets of them that stand for all. */
import type { ComplexVector, Vector } from '../data/values.ts';
import { complex } from '../numerics/complex.ts';

export function realVector([x, y, z]: Vector): ComplexVector {
  return [complex(x), complex(y), complex(z)];
}

export const ALONG_X = realVector([1, 0, 0]);
export const ALONG_Y = realVector([0, 1, 0]);

const LONG = Math.sqrt((5 + Math.sqrt(5)) / 10);
const SHORT = Math.sqrt((5 - Math.sqrt(5)) / 10);

/** The six axes of an icosahedron. The mean over them of an even polynomial of degree 4 is that over the sphere. */
export const ICOSAHEDRAL_AXES = [SHORT, -SHORT].flatMap((short): Vector[] => [
  [0, short, LONG],
  [short, LONG, 0],
  [LONG, 0, short],
]);
