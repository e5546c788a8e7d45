import { refuseCutOff } from '../contents.ts';

/** Element types, named as NumPy names them. */
const GETTERS = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  f2: (view, at, little) => halfPrecision(view.getUint16(at, little)),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
} satisfies Record<string, (view: DataView, at: number, little: boolean) => number>;

export type NumberType = keyof typeof GETTERS;

export function isNumberType(type: string): type is NumberType {
  return Object.hasOwn(GETTERS, type);
}

export function sizeOf(type: NumberType): number {
  return Number(type[1]);
}

/** IEEE 754 binary16. */
function halfPrecision(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

/** Reads a binary file in order, and refuses it as cut off rather than read past its end. */
export class Cursor {
  position = 0;
  readonly bytes: Uint8Array;
  readonly isLittleEndian: boolean;
  private readonly view: DataView;

  constructor(bytes: Uint8Array, isLittleEndian = true) {
    this.bytes = bytes;
    this.isLittleEndian = isLittleEndian;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  at(position: number): this {
    this.position = position;
    return this;
  }

  /** Moves on by this many bytes, and returns where they start. */
  skip(length: number): number {
    const start = this.position;
    if (!(start >= 0 && length >= 0 && length <= this.remaining))
      refuseCutOff(`it calls for ${length} bytes where ${Math.max(0, this.remaining)} are left`);
    this.position += length;
    return start;
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.position);
  }

  number(type: NumberType): number {
    return GETTERS[type](this.view, this.skip(sizeOf(type)), this.isLittleEndian);
  }

  /** Infinite values become missing ones. */
  numbers(type: NumberType, count: number): Float64Array {
    const [size, get] = [sizeOf(type), GETTERS[type]];
    const start = this.skip(size * count);
    const values = new Float64Array(count);
    for (let index = 0; index < count; index++) {
      const value = get(this.view, start + size * index, this.isLittleEndian);
      values[index] = Number.isFinite(value) ? value : NaN;
    }
    return values;
  }

  /** Text in a field of this many bytes, up to its first NUL. */
  text(length: number, encoding = 'windows-1252'): string {
    return new TextDecoder(encoding).decode(this.take(length)).split('\0', 1)[0];
  }
}

export function startsWith(bytes: Uint8Array, signature: string, offset = 0): boolean {
  return [...signature].every((character, index) => bytes[offset + index] === character.charCodeAt(0));
}
