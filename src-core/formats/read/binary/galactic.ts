/** Galactic (Thermo GRAMS) SPC, in the layouts of version bytes 0x4B, 0x4C (big-endian) and 0x4D (old). */
import { evenlySpaced } from '../../../data/values.ts';
import { checkValueCount, type Contents, type Draft, refuseCutOff } from '../contents.ts';
import { Cursor } from './cursor.ts';

const FLAGS = { shortValues: 0x01, several: 0x04, unevenZ: 0x18, ownAxes: 0x40, explicitX: 0x80 };
const FLOAT_EXPONENT = -128;
const OLD_VERSION = 0x4d;
const SUBHEADER_BYTES = 32;

const X_TYPES: Readonly<Record<number, string>> = {
  1: 'Wavenumber (1/cm)',
  2: 'Wavelength (µm)',
  3: 'Wavelength (nm)',
  4: 'Time (s)',
  5: 'Time (min)',
  6: 'Frequency (Hz)',
  9: 'Mass (m/z)',
  10: 'Shift (ppm)',
  13: 'Raman shift (1/cm)',
  14: 'Energy (eV)',
  16: 'Diode',
  17: 'Channel',
  23: 'Time (ms)',
  24: 'Time (µs)',
  25: 'Time (ns)',
};
const Y_TYPES: Readonly<Record<number, string>> = {
  2: 'Absorbance',
  4: 'Counts',
  11: 'Percent',
  12: 'Intensity',
  13: 'Intensity',
  128: 'Transmittance',
  129: 'Reflectance',
  131: 'Emission',
};

export function isGalactic(bytes: Uint8Array): boolean {
  const start = bytes.subarray(0, 64);
  const isWide = start.every((byte, index) => index < 2 || index % 2 === 0 || byte === 0) && bytes[0] > 31;
  return bytes[1] >= 0x4b && bytes[1] <= OLD_VERSION && start.includes(0) && !isWide;
}

function readHeader(cursor: Cursor) {
  const [flags, version] = cursor.take(2);
  if (version === OLD_VERSION) {
    const exponent = cursor.number('i2');
    const [count, first, last] = cursor.numbers('f4', 3);
    const [xType, yType] = cursor.take(2);
    const notes = cursor.at(64).text(130);
    const subfiles = Math.floor((cursor.at(224).remaining || 0) / (SUBHEADER_BYTES + 4 * count));
    return { flags, exponent, count, first, last, subfiles, xType, yType, zType: 0, notes, zStep: 0 };
  }
  const exponent = cursor.at(3).number('i1');
  const count = cursor.number('u4');
  const [first, last] = cursor.numbers('f8', 2);
  const subfiles = cursor.number('u4');
  const [xType, yType, zType] = cursor.take(3);
  const notes = cursor.at(88).text(130);
  const zStep = cursor.at(312).number('f4');
  cursor.at(0).skip(512);
  return { flags, exponent, count, first, last, subfiles, xType, yType, zType, notes, zStep };
}

function readValues(cursor: Cursor, count: number, exponent: number, flags: number): Float64Array {
  if (exponent === FLOAT_EXPONENT) return cursor.numbers('f4', count);
  if (flags & FLAGS.shortValues)
    return cursor.numbers('i2', count).map((value) => value * 2 ** (exponent - 16));
  if (cursor.bytes[1] !== OLD_VERSION)
    return cursor.numbers('i4', count).map((value) => value * 2 ** (exponent - 32));
  // The old layout puts the high half of each number first.
  const halves = cursor.numbers('u2', 2 * count);
  return Float64Array.from(
    { length: count },
    (_, k) => ((halves[2 * k] << 16) | halves[2 * k + 1]) * 2 ** (exponent - 32),
  );
}

export function readGalactic(bytes: Uint8Array): Contents {
  const cursor = new Cursor(bytes, bytes[1] !== 0x4c);
  const header = readHeader(cursor);
  const { flags, count, notes } = header;
  const subfiles = flags & FLAGS.several ? header.subfiles : 1;
  const hasOwnAxes = Boolean(flags & FLAGS.ownAxes);
  if (
    !hasOwnAxes &&
    !(Number.isInteger(count) && count > 0 && 2 * count * subfiles <= bytes.length && subfiles > 0)
  )
    refuseCutOff(
      `its header announces ${subfiles} × ${count} points, which its ${bytes.length} bytes cannot hold`,
    );
  checkValueCount(hasOwnAxes ? 0 : count * subfiles);
  const evenAxis = () => Float64Array.from(evenlySpaced(header.first, header.last, count));
  const sharedAxis = hasOwnAxes
    ? undefined
    : flags & FLAGS.explicitX
      ? cursor.numbers('f4', count)
      : evenAxis();

  const scans: { x: Float64Array; y: Float64Array; z: number; nextZ: number }[] = [];
  while (scans.length < subfiles) {
    const subheader = new Cursor(cursor.take(SUBHEADER_BYTES), cursor.isLittleEndian);
    const isOwnExponent = flags & FLAGS.several && header.exponent !== FLOAT_EXPONENT;
    const exponent = isOwnExponent ? subheader.at(1).number('i1') : header.exponent;
    const [z, nextZ] = subheader.at(4).numbers('f4', 2);
    const x = sharedAxis ?? cursor.numbers('f4', subheader.at(16).number('u4'));
    scans.push({ x, y: readValues(cursor, x.length, exponent, flags), z, nextZ });
  }

  const heading = Y_TYPES[header.yType];
  const axisOf = (values: Float64Array) => ({ values, heading: X_TYPES[header.xType] });
  if (!sharedAxis || subfiles === 1) {
    const nameOf = (index: number) => (subfiles > 1 ? `spectrum ${index + 1}` : 'spectrum');
    const drafts = scans.map(({ x, y }, k): Draft => ({
      name: nameOf(k),
      heading,
      axes: [axisOf(x)],
      re: y,
    }));
    return { format: 'Galactic SPC', drafts, notes };
  }
  const step = header.zStep || scans[0].nextZ - scans[0].z || 1;
  const z = Float64Array.from(scans, (scan, k) => (flags & FLAGS.unevenZ ? scan.z : scans[0].z + k * step));
  const re = new Float64Array(count * subfiles);
  scans.forEach(({ y }, index) => re.set(y, index * count));
  const axes = [{ values: z, heading: X_TYPES[header.zType] ?? 'scan' }, axisOf(sharedAxis)];
  return { format: 'Galactic SPC', drafts: [{ name: 'matrix', heading, axes, re }], notes };
}
