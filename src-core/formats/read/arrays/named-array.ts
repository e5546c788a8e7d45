import { productOf } from '../../../data/series.ts';

/** One numeric array of an NPZ, MATLAB or HDF5 file. */
export interface NamedArray {
  /** With the structs or groups that hold it: `data.R`, `scan/signal`. */
  readonly name: string;
  readonly shape: readonly number[];
  /** Flat, last index fastest. */
  readonly re: Float64Array;
  readonly im?: Float64Array;
  readonly unit?: string;
  /** What the file calls it, beyond its name. */
  readonly label?: string;
  /** For each dimension, the array that the file names as its axis. */
  readonly axisNames?: readonly (string | undefined)[];
}

/** Reorders values stored with the first index fastest, as Fortran and MATLAB store them. */
export function toRowMajor(values: Float64Array, shape: readonly number[]): Float64Array {
  if (shape.filter((size) => size > 1).length < 2) return values;
  const strides = shape.map((_, dimension) => productOf(shape.slice(0, dimension)));
  const counters = shape.map(() => 0);
  const reordered = new Float64Array(values.length);
  for (let index = 0, source = 0; index < values.length; index++) {
    reordered[index] = values[source];
    for (let dimension = shape.length - 1; dimension >= 0; dimension--) {
      source += strides[dimension];
      if (++counters[dimension] < shape[dimension]) break;
      source -= strides[dimension] * shape[dimension];
      counters[dimension] = 0;
    }
  }
  return reordered;
}

/** Splits (re, im) pairs. */
export function deinterleave(pairs: Float64Array): { re: Float64Array; im: Float64Array } {
  const [re, im] = [new Float64Array(pairs.length / 2), new Float64Array(pairs.length / 2)];
  for (let index = 0; index < re.length; index++) {
    re[index] = pairs[2 * index];
    im[index] = pairs[2 * index + 1];
  }
  return { re, im };
}
