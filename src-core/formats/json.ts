import type { Exportable } from '../data/result.ts';

const NUMBERS_PER_CHUNK = 16_384;

function* encodeNumbers(values: Float64Array): Generator<string> {
  yield '[';
  for (let start = 0; start < values.length; start += NUMBERS_PER_CHUNK) {
    const chunk = JSON.stringify(Array.from(values.subarray(start, start + NUMBERS_PER_CHUNK)));
    yield (start > 0 ? ',' : '') + chunk.slice(1, -1);
  }
  yield ']';
}

function* encodeValue(value: unknown): Generator<string> {
  if (value instanceof Float64Array) return yield* encodeNumbers(value);
  if (typeof value !== 'object' || value === null) return yield JSON.stringify(value);
  const isList = Array.isArray(value);
  const entries = Object.entries(value).filter(([, member]) => member !== undefined);
  yield isList ? '[' : '{';
  for (const [position, [key, member]] of entries.entries()) {
    yield (position > 0 ? ',' : '') + (isList ? '' : `${JSON.stringify(key)}:`);
    yield* encodeValue(member);
  }
  yield isList ? ']' : '}';
}

/** The result as JSON, in pieces because it may outgrow the longest string. Missing values become null. */
export function* encodeJson(result: Exportable): Generator<string> {
  yield* encodeValue(result);
  yield '\n';
}
