import type { Vector } from '../../data/values.ts';

export const ORIGIN: Vector = [0, 0, 0];
export const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
export const RADIANS_PER_DEGREE = Math.PI / 180;

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function lengthOf(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

/** a + factor b. */
export function moved(a: Vector, b: Vector, factor = 1): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function stretched(a: Vector, factor: number): Vector {
  return moved(ORIGIN, a, factor);
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Rodrigues' formula: anticlockwise by `angle` radians, seen from the tip of the unit vector `axis`. */
export function turned(a: Vector, axis: Vector, angle: number): Vector {
  const inPlane = moved(stretched(a, Math.cos(angle)), cross(axis, a), Math.sin(angle));
  return moved(inPlane, axis, dot(axis, a) * (1 - Math.cos(angle)));
}

/** For writing into a study: no more than `decimals` decimals, and no negative zero. */
export function tidied(a: Vector, decimals: number): [number, number, number] {
  const tidy = (value: number) => Number(value.toFixed(decimals)) + 0;
  return [tidy(a[0]), tidy(a[1]), tidy(a[2])];
}
