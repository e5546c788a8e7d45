import { parseWith } from '../../study/parse.ts';
import type { Reading } from './contents.ts';
import { type ReadOptions, readOptionsSchema } from './options.ts';

/**
 * Reads an instrument's file, or one of our own exports. The format is recognised by content; the name only
 * helps to guess what was measured. Rejects with an `InputError` if the file or the options are at fault.
 */
export async function readMeasurement(
  bytes: Uint8Array,
  name = '',
  options: ReadOptions = {},
): Promise<Reading> {
  const chosen = parseWith(readOptionsSchema, options, 'The options');
  const [{ recognise }, { interpret }] = await Promise.all([
    import('./recognise.ts'),
    import('./interpret.ts'),
  ]);
  return interpret(await recognise(bytes, chosen), name, chosen);
}
