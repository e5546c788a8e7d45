/** Zip, gzip and zlib, unpacked only up to a limit, whatever sizes they declare. */
import { Gunzip, Inflate, Unzlib } from 'fflate';
import { crc32 } from '../../crc.ts';
import { InputError } from '../../../data/input-error.ts';
import { MAX_UNPACKED_BYTES, quoted, refuse, refuseCutOff } from '../contents.ts';
import { Cursor, startsWith } from './cursor.ts';

/** Deflate expands at most about a thousand times, so one such piece cannot overshoot a limit by much. */
const PIECE_BYTES = 16_384;
const STREAMS = { deflate: Inflate, zlib: Unzlib, gzip: Gunzip };

export function checkUnpackedSize(bytes: number): void {
  if (bytes > MAX_UNPACKED_BYTES)
    refuse(`The file unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 1e6} MB. Export a part of it.`);
}

/** `check` sees the size so far and the first piece, and throws to stop. */
export function unpack(
  packed: Uint8Array,
  kind: keyof typeof STREAMS,
  check: (size: number, start: Uint8Array) => void,
): Uint8Array {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const stream = new STREAMS[kind]((piece: Uint8Array) => {
    if (piece.length === 0) return;
    pieces.push(piece);
    check((size += piece.length), pieces[0]);
  });
  try {
    for (let start = 0; start < packed.length; start += PIECE_BYTES)
      stream.push(packed.subarray(start, start + PIECE_BYTES), start + PIECE_BYTES >= packed.length);
  } catch (error) {
    if (error instanceof InputError) throw error;
    refuseCutOff('its compressed data cannot be unpacked');
  }
  const whole = new Uint8Array(size);
  pieces.reduce((offset, piece) => (whole.set(piece, offset), offset + piece.length), 0);
  return whole;
}

function checked(bytes: Uint8Array, expectedCrc: number, what: string): Uint8Array {
  return crc32(bytes) === expectedCrc ? bytes : refuseCutOff(`the checksum of ${what} is wrong`);
}

export function gunzip(bytes: Uint8Array): Uint8Array {
  const trailer = new Cursor(bytes).at(bytes.length - 8);
  const [crc, size] = [trailer.number('u4'), trailer.number('u4')];
  const whole = unpack(bytes, 'gzip', (sizeSoFar) => {
    // The trailer of a cut-off file is noise, so its size is believed only once much has come out.
    if (sizeSoFar > MAX_UNPACKED_BYTES / 50) checkUnpackedSize(Math.max(size, sizeSoFar));
  });
  return checked(whole, crc, 'its content');
}

const END_RECORD_BYTES = 22;
const IN_ZIP64_FIELD = 0xffffffff;

function readEntry(directory: Cursor) {
  const start = directory.position;
  if (!startsWith(directory.bytes, 'PK\x01\x02', start)) refuseCutOff('its list of contents is broken');
  const [flags, method] = directory.at(start + 8).numbers('u2', 2);
  const [crc, ...sizes] = directory.at(start + 16).numbers('u4', 3);
  const [nameLength, extraLength, commentLength] = directory.numbers('u2', 3);
  const fields = [sizes[1], sizes[0], directory.at(start + 42).number('u4')];
  const name = directory.text(nameLength, 'utf-8');
  const extra = new Cursor(directory.take(extraLength));
  directory.skip(commentLength);
  while (extra.remaining >= 4) {
    const [id, length] = extra.numbers('u2', 2);
    const data = new Cursor(extra.take(length));
    if (id === 1) fields.forEach((field, k) => field === IN_ZIP64_FIELD && (fields[k] = data.number('u8')));
  }
  if (flags & 1) refuse('The archive is encrypted. Save it without a password.');
  const [size, packedSize, offset] = fields;
  return { name, method, crc, size, packedSize, offset };
}

/** The files of a zip archive, each unpacked when it is called for. Source: PKWARE's APPNOTE, section 4.3. */
export function openZip(bytes: Uint8Array): Map<string, () => Uint8Array> {
  let end = bytes.length - END_RECORD_BYTES;
  const earliest = Math.max(0, end - 0xffff);
  while (end >= earliest && !(bytes[end] === 0x50 && startsWith(bytes, 'PK\x05\x06', end))) end--;
  if (end < earliest) refuseCutOff('the list of contents that ends a zip archive is missing');
  const cursor = new Cursor(bytes);
  const count = cursor.at(end + 10).number('u2');
  cursor.at(cursor.at(end + 16).number('u4'));
  const entries = Array.from({ length: count }, () => readEntry(cursor));
  checkUnpackedSize(entries.reduce((total, { size }) => total + size, 0));

  const contentOf = ({ name, method, crc, size, packedSize, offset }: (typeof entries)[number]) => {
    const [nameLength, extraLength] = cursor.at(offset + 26).numbers('u2', 2);
    cursor.skip(nameLength + extraLength);
    const packed = cursor.take(packedSize);
    if (method !== 0 && method !== 8)
      refuse(`${quoted(name)} is compressed by an unusual method. Unpack it first.`);
    const withinSize = (sizeSoFar: number) =>
      sizeSoFar > size && refuseCutOff(`${quoted(name)} unpacks to more than the ${size} bytes it declares`);
    if (method === 0) withinSize(packedSize);
    return checked(method === 0 ? packed : unpack(packed, 'deflate', withinSize), crc, quoted(name));
  };
  return new Map(entries.map((entry) => [entry.name, () => contentOf(entry)]));
}
