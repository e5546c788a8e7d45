/** NumPy's .npy, and .npz archives of them, our own among them. Source: numpy.lib.format. */
import * as z from 'zod';
import { productOf } from '../../../data/series.ts';
import { escapeName } from '../../npz.ts';
import { Cursor, isNumberType, type NumberType, sizeOf, startsWith } from '../binary/cursor.ts';
import { checkValueCount, type Contents, quoted, refuse, refuseCutOff } from '../contents.ts';
import type { ReadOptions } from '../options.ts';
import { parseJson, resultContents } from '../result-file.ts';
import { arrangeArrays } from './arrange.ts';
import { deinterleave, type NamedArray, toRowMajor } from './named-array.ts';

const COMPLEX_PARTS: Readonly<Record<string, NumberType>> = { c8: 'f4', c16: 'f8' };
const PICKLE = 'holds Python objects, which are code and are never loaded. Save it as an array of numbers';

function readHeader(bytes: Uint8Array) {
  if (!startsWith(bytes, '\x93NUMPY')) refuseCutOff('an array lacks NumPy’s signature');
  const cursor = new Cursor(bytes).at(8);
  const text = cursor.text(cursor.number(bytes[6] === 1 ? 'u2' : 'u4'), 'utf-8').slice(0, 20_000);
  const shape = /'shape':\s*\(([\d,\sL]*)\)/.exec(text)?.[1] ?? refuseCutOff('an array has no shape');
  const fields = [...text.matchAll(/\('([^']*)',\s*'([^']*)'\)/g)].map(([, name, type]) => ({ name, type }));
  const isSimple = !/,\s*[([]\d|,\s*\[\(/.test(text);
  return {
    type: /'descr':\s*'([^']*)'/.exec(text)?.[1] ?? '',
    fields: isSimple ? fields : [],
    isFortran: /'fortran_order':\s*True/.test(text),
    shape: (shape.match(/\d+/g) ?? []).map(Number),
    data: bytes.subarray(cursor.position),
  };
}

/** The numeric fields of a record array, as genfromtxt and pandas make them. */
function readRecords({ fields, shape, data }: ReturnType<typeof readHeader>, prefix: string): NamedArray[] {
  const sizes = fields.map(({ type }) => Number(type.match(/\d+/)?.[0]) * (type[1] === 'U' ? 4 : 1));
  const [recordSize, count] = [sizes.reduce((sum, size) => sum + size, 0), productOf(shape)];
  new Cursor(data).skip(recordSize * count);
  let offset = 0;
  return fields.flatMap(({ name, type }, index) => {
    const [start, code, cursor] = [offset, type.slice(1), new Cursor(data, type[0] !== '>')];
    offset += sizes[index];
    if (!isNumberType(code)) return [];
    const re = Float64Array.from({ length: count }, (_, row) =>
      cursor.at(start + row * recordSize).number(code),
    );
    return [{ name: prefix + name, shape, re }];
  });
}

/** No arrays if it holds text or other things that are not numbers. */
function readArrays(bytes: Uint8Array, name: string): NamedArray[] | 'pickle' {
  const header = readHeader(bytes);
  const { type, shape, isFortran, data } = header;
  if (type[1] === 'O' || header.fields.some((field) => field.type[1] === 'O')) return 'pickle';
  checkValueCount(productOf(shape));
  if (header.fields.length > 0) return readRecords(header, name && `${name}.`);
  const code = type.slice(1) === 'b1' ? 'u1' : type.slice(1);
  const cursor = new Cursor(data, type[0] !== '>');
  const ordered = (values: Float64Array) => (isFortran ? toRowMajor(values, shape) : values);
  if (isNumberType(code)) return [{ name, shape, re: ordered(cursor.numbers(code, productOf(shape))) }];
  if (!Object.hasOwn(COMPLEX_PARTS, code)) return [];
  const { re, im } = deinterleave(cursor.numbers(COMPLEX_PARTS[code], 2 * productOf(shape)));
  return [{ name, shape, re: ordered(re), im: ordered(im) }];
}

export function readNpy(bytes: Uint8Array, options: ReadOptions): Contents {
  const arrays = readArrays(bytes, '');
  return arrays === 'pickle' ? refuse(`The array ${PICKLE}.`) : arrangeArrays(arrays, 'NumPy array', options);
}

const named = z.looseObject({ name: z.string() });
const descriptionSchema = z.object({ datasets: z.array(named.extend({ axes: z.array(named) })) });

/** Our own archive: its description, with the arrays put back where they were taken from. */
function ownResult(description: Uint8Array, arrays: readonly NamedArray[]): Contents {
  const { data } = readHeader(description);
  const codes = new Cursor(data).numbers('u4', Math.floor(data.length / sizeOf('u4')));
  const text = Array.from(codes, (code) => String.fromCodePoint(Math.min(code, 0x10ffff))).join('');
  const parsed = descriptionSchema.safeParse(parseJson(text));
  const byName = new Map(arrays.map((array) => [array.name, array]));
  const datasets = parsed.data?.datasets.map((dataset) => {
    const key = escapeName(dataset.name);
    return {
      ...dataset,
      re: byName.get(key)?.re,
      im: byName.get(key)?.im,
      standardError: byName.get(`${key}.standardError`)?.re,
      axes: dataset.axes.map((axis) => ({
        ...axis,
        values: byName.get(`${key}.${escapeName(axis.name)}`)?.re,
      })),
    };
  });
  return resultContents({ datasets }, 'Rephase result (NPZ)');
}

export function readNpz(files: ReadonlyMap<string, () => Uint8Array>, options: ReadOptions): Contents {
  const pickles: string[] = [];
  let valueCount = 0;
  const arrays = [...files].flatMap(([path, content]) => {
    const name = path.slice(0, -'.npy'.length);
    const own = path.endsWith('.npy') ? readArrays(content(), name) : [];
    if (own === 'pickle') pickles.push(`${quoted(name)} ${PICKLE}.`);
    else checkValueCount((valueCount += own.length * (own[0]?.re.length ?? 0)));
    return own === 'pickle' ? [] : own;
  });
  const description = files.get('.metadata.npy');
  if (description) return ownResult(description(), arrays);
  const contents = arrangeArrays(arrays, 'NumPy archive', options);
  if (contents.drafts.length === 0 && pickles.length > 0) refuse(pickles[0]);
  return { ...contents, warnings: [...pickles, ...(contents.warnings ?? [])] };
}
