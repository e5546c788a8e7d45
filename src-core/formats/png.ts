import { crc32 } from './crc.ts';

const MILLIMETRES_PER_INCH = 25.4;
/** The signature and the header chunk, which every PNG begins with. */
const HEADER_BYTES = 33;

const PRINT_DOTS_PER_INCH = 600;

export function printPixels(millimetres: number): number {
  return Math.round((millimetres / MILLIMETRES_PER_INCH) * PRINT_DOTS_PER_INCH);
}

/** The pieces of a canvas's PNG with a pHYs chunk added, from which a layout program knows its size on paper. */
export function withPrintResolution(png: Uint8Array): Uint8Array[] {
  const chunk = new Uint8Array(21);
  const fields = new DataView(chunk.buffer);
  fields.setUint32(0, 9);
  chunk.set(new TextEncoder().encode('pHYs'), 4);
  for (const offset of [8, 12]) fields.setUint32(offset, printPixels(1000));
  // The unit is the metre.
  fields.setUint8(16, 1);
  fields.setUint32(17, crc32(chunk.subarray(4, 17)));
  return [png.subarray(0, HEADER_BYTES), chunk, png.subarray(HEADER_BYTES)];
}
