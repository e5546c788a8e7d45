/** Shimadzu UVProbe spectra: a compound file with a stream of x and a stream of y for each data set. */
import { type Contents, type Draft, MAX_DATASETS, refuse, refuseCutOff } from '../contents.ts';
import { openCompoundFile } from './compound-file.ts';
import { Cursor } from './cursor.ts';

const X_STREAM = /DataSpectrumStorage\/Data\/X Data\.\d+$/;

/** The readable words of a stream, in which each text follows its length. */
function wordsOf(bytes: Uint8Array): string {
  const text = new TextDecoder('windows-1252').decode(bytes.subarray(0, 4096));
  return (text.match(/[ -~]{2,}/g) ?? []).join(' ');
}

export function readShimadzu(bytes: Uint8Array): Contents {
  const streams = openCompoundFile(bytes);
  const paths = [...streams.keys()].filter((path) => X_STREAM.test(path)).sort();
  if (paths.length === 0 || paths.length > MAX_DATASETS) {
    refuse(
      streams.has('Workbook') || streams.has('Book')
        ? 'This is an Excel 97–2003 workbook. Save it as .xlsx or as CSV.'
        : 'This compound file holds no Shimadzu UVProbe spectrum. Export it as text from its own program.',
    );
  }
  const doubles = (path: string) => {
    const stream = streams.get(path)?.() ?? refuseCutOff('a spectrum has an axis but no values');
    return new Cursor(stream).numbers('f8', stream.length >> 3);
  };
  const notesOf = (folder: string) =>
    [...streams]
      .filter(([path]) => path.startsWith(`${folder}MethodStorage/PageTexts`))
      .slice(0, 10)
      .map(([, content]) => wordsOf(content()))
      .join('\n');
  const notes = paths.map((path) => notesOf(path.replace(X_STREAM, '')));
  const drafts = paths.map((path, index): Draft => ({
    name: paths.length > 1 ? `spectrum ${index + 1}` : 'spectrum',
    heading: /Measuring Mode: (\w+)/.exec(notes[index])?.[1],
    axes: [{ values: doubles(path), heading: 'Wavelength (nm)' }],
    re: doubles(path.replace('X Data', 'Y Data')),
  }));
  return { format: 'Shimadzu UVProbe SPC', drafts, notes: notes[0] };
}
