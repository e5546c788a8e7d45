/** Recognises a file's format by its content. To add a format, write its reader and list it here. */
import { readMatlab } from './arrays/matlab.ts';
import { readNpy, readNpz } from './arrays/numpy.ts';
import { gunzip, openZip } from './binary/archive.ts';
import { startsWith } from './binary/cursor.ts';
import { isGalactic, readGalactic } from './binary/galactic.ts';
import { readShimadzu } from './binary/shimadzu.ts';
import { isSurfaceXplorer, readSurfaceXplorer } from './binary/surface-xplorer.ts';
import { readWorkbook } from './binary/workbook.ts';
import { checkFileSize, type Contents, refuse } from './contents.ts';
import type { ReadOptions } from './options.ts';
import { parseJson, resultContents } from './result-file.ts';
import { decodeText, splitLines } from './text/decode.ts';
import { readDelimited } from './text/delimited.ts';
import { isGlotaran, readGlotaran } from './text/glotaran.ts';
import { isJcamp, readJcamp } from './text/jcamp.ts';

interface BinaryFormat {
  readonly matches: (bytes: Uint8Array) => boolean;
  readonly read: (bytes: Uint8Array, options: ReadOptions) => Contents | Promise<Contents>;
}

const signed = (signature: string) => (bytes: Uint8Array) => startsWith(bytes, signature);
const isZip = (bytes: Uint8Array) => startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, 'PK\x05\x06');
const isGzip = signed('\x1f\x8b');

/** Files that people bring by mistake, or that only their own program can open. */
const OTHER_FILES: readonly (readonly [signature: string, advice: string])[] = [
  ['SQLite format 3', 'This is a database or a project, not a measurement. Open a project with File > Open.'],
  ['%PDF', 'This is a PDF document. Export the numbers as text.'],
  ['\x89PNG', 'This is a picture. Export the numbers as text.'],
  ['\xff\xd8\xff', 'This is a picture. Export the numbers as text.'],
  ['CPYA', 'This is an Origin project. Export the worksheet as text.'],
  ['CPYUA', 'This is an Origin project. Export the worksheet as text.'],
  ['\x0a\x0a\xfe\xfe', 'This is a Bruker OPUS file. Export it as a data point table or as JCAMP-DX.'],
];

/** An archive inside an archive is not opened, or there would be no end to it. */
function readUnpacked(bytes: Uint8Array, options: ReadOptions): Promise<Contents> {
  if (isZip(bytes) || isGzip(bytes)) refuse('This archive holds another archive. Unpack it first.');
  return recognise(bytes, options);
}

function readZip(bytes: Uint8Array, options: ReadOptions): Contents | Promise<Contents> {
  const files = openZip(bytes);
  if (files.has('xl/workbook.xml')) return readWorkbook(files, options);
  const paths = [...files.keys()].filter((path) => !/\/$|^__MACOSX\//.test(path));
  if (paths.some((path) => path.endsWith('.npy'))) return readNpz(files, options);
  if (paths.length === 1) return readUnpacked(files.get(paths[0])!(), options);
  return refuse(
    files.has('content.xml')
      ? 'This is an OpenDocument file. Save it as .xlsx or as CSV.'
      : `This archive holds ${paths.length} files. Unpack it and import them one by one.`,
  );
}

const BINARY_FORMATS: readonly BinaryFormat[] = [
  {
    // The signature may follow a block of the user's, as it does in MATLAB 7.3.
    matches: (bytes) => [0, 512, 1024, 2048].some((offset) => startsWith(bytes, '\x89HDF\r\n', offset)),
    // Its library is 4 MB, so it loads only when it is needed.
    read: async (bytes, options) => (await import('./arrays/hdf5.ts')).readHdf5(bytes, options),
  },
  {
    matches: (bytes) => /^MATLAB \d\.\d MAT-file/.test(String.fromCharCode(...bytes.subarray(0, 19))),
    read: readMatlab,
  },
  { matches: signed('\x93NUMPY'), read: readNpy },
  { matches: isZip, read: readZip },
  { matches: isGzip, read: (bytes, options) => readUnpacked(gunzip(bytes), options) },
  { matches: signed('\xd0\xcf\x11\xe0'), read: readShimadzu },
  { matches: isSurfaceXplorer, read: readSurfaceXplorer },
  { matches: isGalactic, read: readGalactic },
];

function readText(text: string, options: ReadOptions): Contents {
  const start = text.trimStart().slice(0, 2000);
  if (start === '') refuse('The file is empty.');
  if (/^\{\s*("|$)/.test(start)) {
    const value = parseJson(text);
    if (typeof value === 'object' && value !== null && 'system' in value)
      refuse('This is a study, not a measurement. Run it, or open it as a study.');
    return resultContents(value, 'Rephase result (JSON)');
  }
  if (/^<(\?xml|svg|!doctype|html)/i.test(start))
    refuse('This is a figure or a page, not data. Export the numbers as text.');
  const lines = splitLines(text);
  if (lines.slice(0, 5000).some((line) => /^(ATOM {2}|HETATM)[ \d]{5} /.test(line)))
    refuse(
      'This is a molecular structure, not a measurement. Drop it as a .pdb file, or use "rephase build".',
    );
  if (isJcamp(lines)) return readJcamp(lines);
  return isGlotaran(lines) ? readGlotaran(lines, options) : readDelimited(lines, options);
}

export async function recognise(bytes: Uint8Array, options: ReadOptions): Promise<Contents> {
  checkFileSize(bytes.length);
  const format = BINARY_FORMATS.find(({ matches }) => matches(bytes));
  if (format) return format.read(bytes, options);
  const other = OTHER_FILES.find(([signature]) => startsWith(bytes, signature));
  if (other) refuse(other[1]);
  const decoded = decodeText(bytes, options.encoding);
  if (!decoded) {
    refuse(
      'This is a binary file of a format that Rephase does not know, such as that of older Shimadzu programs. ' +
        'Export it as text from the instrument’s own program.',
    );
  }
  const contents = readText(decoded.text, options);
  return { ...contents, guesses: [...decoded.guesses, ...(contents.guesses ?? [])] };
}
