/**
 * JSON with raw Float64Arrays beside it, for the project file and the browser host.
 * Layout: the JSON's length (uint32), the JSON padded with spaces, then the arrays' bytes, all little-endian.
 * In the JSON an array is {"$array": [byte offset, length]} and a non-finite number {"$number": "NaN"}.
 * Raw bytes are {"$bytes": [byte offset, length]}.
 */

const LENGTH_BYTES = 4;
const ALIGNMENT = Float64Array.BYTES_PER_ELEMENT;
const SPACE = 0x20;

/** Bytes must be a plain Uint8Array: a Node Buffer would turn itself into a list of numbers. */
export function pack(value: unknown): Uint8Array<ArrayBuffer> {
  const arrays = new Map<number, Uint8Array>();
  let arrayBytes = 0;
  const json = JSON.stringify(value, (_key, member: unknown) => {
    if (typeof member === 'number' && !Number.isFinite(member)) return { $number: String(member) };
    if (!(member instanceof Float64Array || member instanceof Uint8Array)) return member;
    const offset = arrayBytes;
    arrays.set(offset, new Uint8Array(member.buffer, member.byteOffset, member.byteLength));
    arrayBytes += member.byteLength;
    return { [member instanceof Uint8Array ? '$bytes' : '$array']: [offset, member.length] };
  });
  const header = new TextEncoder().encode(json);
  const arraysStart = Math.ceil((LENGTH_BYTES + header.length) / ALIGNMENT) * ALIGNMENT;
  const bytes = new Uint8Array(arraysStart + arrayBytes);
  new DataView(bytes.buffer).setUint32(0, arraysStart - LENGTH_BYTES, true);
  bytes.fill(SPACE, LENGTH_BYTES, arraysStart).set(header, LENGTH_BYTES);
  for (const [offset, array] of arrays) bytes.set(array, arraysStart + offset);
  return bytes;
}

function asDoubles(source: Uint8Array): Float64Array {
  if (source.byteOffset % ALIGNMENT === 0)
    return new Float64Array(source.buffer, source.byteOffset, source.length / ALIGNMENT);
  // The copy aligns the doubles.
  return new Float64Array(new Uint8Array(source).buffer);
}

/** The arrays may share the bytes' memory. Throws if they are not packed data. The caller validates the value's shape. */
export function unpack(bytes: Uint8Array): unknown {
  const arraysStart = LENGTH_BYTES + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const body = bytes.subarray(arraysStart);
  const json = new TextDecoder().decode(bytes.subarray(LENGTH_BYTES, arraysStart));
  let bytesLeft = body.length;
  /** Arrays that overlap could fill the memory from a small file, so together they must fit into the body. */
  const take = ([start, length]: unknown[], bytesEach: number) => {
    const byteLength = Number(length) * bytesEach;
    const source = body.subarray(Number(start), Number(start) + byteLength);
    bytesLeft -= byteLength;
    if (source.length !== byteLength || bytesLeft < 0)
      throw new RangeError('An array lies outside the packed data.');
    return source;
  };
  return JSON.parse(json, (_key, member: unknown) => {
    if (typeof member !== 'object' || member === null) return member;
    if ('$number' in member) return Number(member.$number);
    if ('$bytes' in member && Array.isArray(member.$bytes)) return new Uint8Array(take(member.$bytes, 1));
    return '$array' in member && Array.isArray(member.$array)
      ? asDoubles(take(member.$array, ALIGNMENT))
      : member;
  });
}
