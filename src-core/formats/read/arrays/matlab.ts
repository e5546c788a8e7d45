/** MATLAB's files of level 5 (versions 5 to 7). Source: MathWorks, "MAT-File Format", chapter 1. */
import { productOf } from '../../../data/series.ts';
import { checkUnpackedSize, unpack } from '../binary/archive.ts';
import { Cursor, type NumberType, sizeOf, startsWith } from '../binary/cursor.ts';
import { checkValueCount, type Contents, refuseCutOff } from '../contents.ts';
import type { ReadOptions } from '../options.ts';
import { arrangeArrays } from './arrange.ts';
import { type NamedArray, toRowMajor } from './named-array.ts';

const HEADER_BYTES = 128;
const [MATRIX, COMPRESSED] = [14, 15];
const CLASSES = { cell: 1, struct: 2, firstNumeric: 6, lastNumeric: 15 };
const COMPLEX_FLAG = 0x800;
const DEEPEST_NESTING = 16;
const NUMBER_TYPES: Readonly<Record<number, NumberType>> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
};

function nextElement(cursor: Cursor): { type: number; data: Cursor } {
  const tag = cursor.number('u4');
  // An element of up to four bytes keeps its length in the upper half of its tag.
  const isSmall = tag >>> 16 !== 0;
  const type = isSmall ? tag & 0xffff : tag;
  const length = isSmall ? tag >>> 16 : cursor.number('u4');
  const bytes = isSmall ? cursor.take(4).subarray(0, length) : cursor.take(length);
  if (!isSmall && type !== COMPRESSED) cursor.skip(Math.min(cursor.remaining, -length & 7));
  return { type, data: new Cursor(bytes, cursor.isLittleEndian) };
}

function nextNumbers(cursor: Cursor): Float64Array {
  const { type, data } = nextElement(cursor);
  const numberType =
    NUMBER_TYPES[type] ?? refuseCutOff(`it has an element of type ${type} in place of numbers`);
  const count = Math.floor(data.remaining / sizeOf(numberType));
  checkValueCount(count);
  return data.numbers(numberType, count);
}

/** The names of the arrays inside a cell array or a struct, as MATLAB addresses them. */
function memberNamer(
  cursor: Cursor,
  name: string,
  isCell: boolean,
  count: number,
): (index: number) => string {
  if (isCell) return (index) => `${name}{${index + 1}}`;
  const width = Math.max(1, nextNumbers(cursor)[0] || 0);
  const { data } = nextElement(cursor);
  const fields = Array.from({ length: Math.floor(data.remaining / width) }, () => data.text(width));
  return (index) => {
    const element = count > 1 ? `(${Math.floor(index / fields.length) + 1})` : '';
    return `${name}${element}.${fields[index % fields.length]}`;
  };
}

/** The numeric arrays in one variable. Text, sparse matrices and objects are passed over. */
function* arraysIn(cursor: Cursor, path: string | undefined, depth: number): Generator<NamedArray> {
  if (cursor.remaining === 0 || depth > DEEPEST_NESTING) return;
  const [flags] = nextNumbers(cursor);
  const kind = flags & 0xff;
  const isNumeric = kind >= CLASSES.firstNumeric && kind <= CLASSES.lastNumeric;
  if (!isNumeric && kind !== CLASSES.cell && kind !== CLASSES.struct) return;
  const shape = [...nextNumbers(cursor).subarray(0, 32)];
  const { data } = nextElement(cursor);
  const name = path ?? data.text(data.remaining);
  // MATLAB keeps the insides of its objects in a variable without a name.
  if (name === '') return;
  if (isNumeric) {
    const part = () => {
      const values = nextNumbers(cursor);
      const fits =
        values.length === productOf(shape) && shape.every((size) => Number.isInteger(size) && size >= 0);
      return fits ? toRowMajor(values, shape) : refuseCutOff(`the values of ${name} do not fit its size`);
    };
    yield { name, shape, re: part(), im: flags & COMPLEX_FLAG ? part() : undefined };
    return;
  }
  const nameOf = memberNamer(cursor, name, kind === CLASSES.cell, productOf(shape));
  for (let index = 0; cursor.remaining > 0; index++)
    yield* arraysIn(nextElement(cursor).data, nameOf(index), depth + 1);
}

export function readMatlab(bytes: Uint8Array, options: ReadOptions): Contents {
  const file = new Cursor(bytes, !startsWith(bytes, 'MI', HEADER_BYTES - 2));
  file.skip(HEADER_BYTES);
  const arrays: NamedArray[] = [];
  let [unpackedBytes, valueCount] = [0, 0];
  const withinLimit = (size: number, start: Uint8Array) => {
    const declared = start.length >= 8 ? new Cursor(start, file.isLittleEndian).at(4).number('u4') : 0;
    checkUnpackedSize(unpackedBytes + Math.max(size, declared));
  };
  while (file.remaining > 0) {
    let element = nextElement(file);
    if (element.type === COMPRESSED) {
      const unpacked = unpack(element.data.bytes, 'zlib', withinLimit);
      unpackedBytes += unpacked.length;
      element = nextElement(new Cursor(unpacked, file.isLittleEndian));
    }
    if (element.type !== MATRIX) continue;
    for (const array of arraysIn(element.data, undefined, 0)) {
      checkValueCount((valueCount += array.re.length));
      arrays.push(array);
    }
  }
  return arrangeArrays(arrays, 'MATLAB', options);
}
