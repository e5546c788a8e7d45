/**
 * JSON with raw Float64Arrays beside it, for the project file and the browser host.
 * Layout: the JSON's length (uint32), the JSON padded with spaces, then the arrays' bytes, all little-endian.
 * In the JSON an array is {"$array": [byte offset, length]} and a non-finite number {"$number": "NaN"}.
 */

const LENGTH_BYTES = 4;
const ALIGNMENT = Float64Array.BYTES_PER_ELEMENT;
const SPACE = 0x20;

export function pack(value: unknown): Uint8Array<ArrayBuffer> {
  const arrays = new Map<number, Uint8Array>();
  let arrayBytes = 0;
  const json = JSON.stringify(value, (_key, member: unknown) => {
    if (typeof member === 'number' && !Number.isFinite(member)) return { $number: String(member) };
    if (!(member instanceof Float64Array)) return member;
    const offset = arrayBytes;
    arrays.set(offset, new Uint8Array(member.buffer, member.byteOffset, member.byteLength));
    arrayBytes += member.byteLength;
    return { $array: [offset, member.length] };
  });
  const header = new TextEncoder().encode(json);
  const arraysStart = Math.ceil((LENGTH_BYTES + header.length) / ALIGNMENT) * ALIGNMENT;
  const bytes = new Uint8Array(arraysStart + arrayBytes);
  new DataView(bytes.buffer).setUint32(0, arraysStart - LENGTH_BYTES, true);
  bytes.fill(SPACE, LENGTH_BYTES, arraysStart).set(header, LENGTH_BYTES);
  for (const [offset, array] of arrays) bytes.set(array, arraysStart + offset);
  return bytes;
}

function readArray(body: Uint8Array, [offset, length]: unknown[]): Float64Array {
  const start = Number(offset);
  const byteLength = Number(length) * Float64Array.BYTES_PER_ELEMENT;
  const source = body.subarray(start, start + byteLength);
  if (source.length !== byteLength) throw new RangeError('An array lies outside the packed data.');
  if (source.byteOffset % ALIGNMENT === 0)
    return new Float64Array(source.buffer, source.byteOffset, Number(length));
  // The copy aligns the doubles.
  return new Float64Array(new Uint8Array(source).buffer);
}

/** The arrays may share the bytes' memory. Throws if they are not packed data. The caller validates the value's shape. */
export function unpack(bytes: Uint8Array): unknown {
  const arraysStart = LENGTH_BYTES + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const body = bytes.subarray(arraysStart);
  const json = new TextDecoder().decode(bytes.subarray(LENGTH_BYTES, arraysStart));
  return JSON.parse(json, (_key, member: unknown) => {
    if (typeof member !== 'object' || member === null) return member;
    if ('$number' in member) return Number(member.$number);
    return '$array' in member && Array.isArray(member.$array) ? readArray(body, member.$array) : member;
  });
}
