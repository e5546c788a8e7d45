/** Surface Xplorer's .ufs: big-endian, with each text and each axis after its length. */
import { type Contents, type DraftAxis, refuseCutOff } from '../contents.ts';
import { Cursor, startsWith } from './cursor.ts';

export function isSurfaceXplorer(bytes: Uint8Array): boolean {
  return startsWith(bytes, '\0\0\0') && startsWith(bytes, 'Version', 4);
}

export function readSurfaceXplorer(bytes: Uint8Array): Contents {
  const cursor = new Cursor(bytes, false);
  const text = () => cursor.text(cursor.number('u4'));
  const axis = (): DraftAxis => ({
    heading: `${text()} (${text()})`,
    values: cursor.numbers('f8', cursor.number('u4')),
  });
  text();
  const axes = [axis(), axis()];
  const heading = text();
  const [, rows, columns] = cursor.numbers('u4', 3);
  if (rows !== axes[0].values.length || columns !== axes[1].values.length)
    refuseCutOff(`its matrix of ${rows} × ${columns} values does not fit its axes`);
  const re = cursor.numbers('f8', rows * columns);
  const notes = cursor.remaining > 0 ? text() : '';
  const isChirpCorrected = /chirp corrected/i.test(notes);
  return {
    format: 'Surface Xplorer UFS',
    drafts: [{ name: 'matrix', heading, axes, re, isChirpCorrected }],
    notes,
  };
}
