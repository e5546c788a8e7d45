import { strToU8, zipSync } from 'fflate';
import type { Dataset, Exportable } from '../data/result.ts';

const NPY_MAGIC_AND_VERSION = [0x93, ...strToU8('NUMPY'), 1, 0];
const NPY_PREAMBLE_BYTES = 10;
const NPY_ALIGNMENT = 64;

/** One array in NumPy's .npy format, version 1.0, C order. */
function npy(type: string, shape: readonly number[], data: ArrayBufferView): Uint8Array {
  const tuple = shape.map((length) => `${length},`).join(' ');
  const dictionary = `{'descr': '${type}', 'fortran_order': False, 'shape': (${tuple})}`;
  const dataOffset = Math.ceil((NPY_PREAMBLE_BYTES + dictionary.length + 1) / NPY_ALIGNMENT) * NPY_ALIGNMENT;
  const headerLength = dataOffset - NPY_PREAMBLE_BYTES;
  const bytes = new Uint8Array(dataOffset + data.byteLength);
  bytes.set([...NPY_MAGIC_AND_VERSION, headerLength & 0xff, headerLength >> 8]);
  bytes.set(strToU8(`${dictionary.padEnd(headerLength - 1)}\n`), NPY_PREAMBLE_BYTES);
  bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), dataOffset);
  return bytes;
}

/** Fixed-width Unicode, which numpy.load reads without pickle. */
function textArray(texts: readonly string[], shape: readonly number[]): Uint8Array {
  const rows = texts.map((text) => Array.from(text, (character) => character.codePointAt(0) ?? 0));
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 1);
  const codePoints = new Uint32Array(width * rows.length);
  rows.forEach((row, index) => codePoints.set(row, index * width));
  return npy(`<U${width}`, shape, codePoints);
}

function interleave(re: Float64Array, im: Float64Array): Float64Array {
  const pairs = new Float64Array(2 * re.length);
  for (let index = 0; index < re.length; index++) {
    pairs[2 * index] = re[index];
    pairs[2 * index + 1] = im[index];
  }
  return pairs;
}

/** Users name observables and parameters; no name may become a path or collide with a dotted key. */
export function escapeName(name: string): string {
  return name.replace(/[%./\\:]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}

function* arraysOf({ name, axes, re, im, standardError }: Dataset): Generator<[string, Uint8Array]> {
  const key = escapeName(name);
  const shape = axes.map((axis) => axis.values.length);
  yield [key, im ? npy('<c16', shape, interleave(re, im)) : npy('<f8', shape, re)];
  if (standardError) yield [`${key}.standardError`, npy('<f8', shape, standardError)];
  for (const { name: axisName, values, entries } of axes) {
    const axisKey = `${key}.${escapeName(axisName)}`;
    yield [axisKey, npy('<f8', [values.length], values)];
    if (entries) yield [`${axisKey}.entries`, textArray(entries, [entries.length])];
  }
}

/** Everything but the numbers: names, units, axis order, settings and warnings. */
function describe(result: Exportable): string {
  return JSON.stringify(result, (_key, value: unknown) =>
    value instanceof Float64Array ? undefined : value,
  );
}

/** A NumPy archive with `NAME`, `NAME.AXIS` and `NAME.standardError` for each dataset, and `.metadata`. */
export function encodeNpz(result: Exportable): Uint8Array[] {
  const arrays = result.datasets.flatMap((dataset) => [...arraysOf(dataset)]);
  arrays.push(['.metadata', textArray([describe(result)], [])]);
  const files = Object.fromEntries(arrays.map(([key, bytes]) => [`${key}.npy`, bytes]));
  // Doubles hardly compress, so they are stored as numpy.savez stores them.
  return [zipSync(files, { level: 0 })];
}
