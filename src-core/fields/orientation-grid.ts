/** Quadrature over the orientations of a molecule, for signals that are not polynomials of the field. */
import type { ComplexVector, Vector } from '../data/values.ts';
import { complex, conjugate, magnitude, phaseOf, plus, scaled, times } from '../numerics/complex.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import { AXES, cross, dot, lengthOf, moved, stretched, turned } from '../systems/aggregate/vectors.ts';
import { ICOSAHEDRAL_AXES } from './directions.ts';

/** The polarizations of two beams in the frame of one molecule. */
export interface Orientation {
  readonly weight: number;
  readonly pump: ComplexVector;
  readonly probe: ComplexVector;
}

export interface Beams extends Omit<Orientation, 'weight'> {
  /** Whether the signal is linear in the probe's intensity, so that three turns about the pump are exact. */
  readonly isProbeWeak: boolean;
}

/** The degrees of the grids, from the first that is exact at the third order. */
export const GRID_DEGREES = [5, 7, 11, 15, 23, 31, 47, 63, 95];

const ROUNDING = 1e-12;

/** Points on half of the sphere, whose weights add to 1. They are exact for even polynomials up to this odd degree. */
function hemisphere(degree: number): { weight: number; direction: Vector }[] {
  if (degree === GRID_DEGREES[0]) return ICOSAHEDRAL_AXES.map((direction) => ({ weight: 1 / 6, direction }));
  const { nodes, weights } = gaussLegendre((degree + 1) / 2);
  return [...nodes].flatMap((node, ring) => {
    const height = 2 * node - 1;
    const start: Vector = [Math.sqrt(1 - height ** 2), 0, height];
    return Array.from({ length: height > 0 ? degree : 0 }, (_, index) => ({
      weight: (2 * weights[ring]) / degree,
      direction: turned(start, AXES[2], (2 * Math.PI * index) / degree),
    }));
  });
}

/** Nothing unless the polarization is linear. */
function directionOf(polarization: ComplexVector): Vector | undefined {
  const largest = polarization.reduce((a, b) => (magnitude(b) > magnitude(a) ? b : a));
  const [x, y, z] = polarization.map((value) => times(value, conjugate(phaseOf(largest))));
  const real: Vector = [x.re, y.re, z.re];
  return Math.hypot(x.im, y.im, z.im) <= ROUNDING * lengthOf(real)
    ? stretched(real, 1 / lengthOf(real))
    : undefined;
}

/** Right-handed axes that end with `pole`, turned about it by `angle`. */
function frameAbout(pole: Vector, angle: number): Vector[] {
  const other = Math.abs(pole[0]) < 0.7 ? AXES[0] : AXES[1];
  const across = moved(other, pole, -dot(other, pole));
  const first = turned(stretched(across, 1 / lengthOf(across)), pole, angle);
  return [first, cross(pole, first), pole];
}

/** The vector that has, in the frame `to`, the components that this one has in the frame `from`. */
function carried(vector: ComplexVector, from: readonly Vector[], to: readonly Vector[]): ComplexVector {
  const component = (axis: number) =>
    vector.reduce((sum, value, source) => {
      const cosine = from.reduce((total, unit, index) => total + unit[source] * to[index][axis], 0);
      return plus(sum, scaled(value, cosine));
    }, complex(0));
  return [component(0), component(1), component(2)];
}

/** A linearly polarized pump needs only half of the sphere, and with a parallel probe no turns about itself. */
export function orientationGrid({ pump, probe, isProbeWeak }: Beams, degree: number): Orientation[] {
  const [pumpAxis, probeAxis] = [directionOf(pump), directionOf(probe)];
  const isParallel = pumpAxis && probeAxis && lengthOf(cross(pumpAxis, probeAxis)) <= ROUNDING;
  const turns = isParallel ? 1 : pumpAxis && isProbeWeak ? 3 : degree;
  const signs = pumpAxis ? [1] : [1, -1];
  const laboratory = frameAbout(pumpAxis ?? AXES[2], 0);
  return hemisphere(degree).flatMap(({ weight, direction }) =>
    signs.flatMap((sign) =>
      Array.from({ length: turns }, (_, turn) => {
        const molecular = frameAbout(stretched(direction, sign), (2 * Math.PI * turn) / turns);
        return {
          weight: weight / (signs.length * turns),
          pump: carried(pump, laboratory, molecular),
          probe: carried(probe, laboratory, molecular),
        };
      }),
    ),
  );
}
