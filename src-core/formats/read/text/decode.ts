import { InputError } from '../../../data/input-error.ts';
import { type Guess, quoted } from '../contents.ts';

const INSPECTED_BYTES = 4096;

/** Numbers are ASCII, so UTF-16 without a byte-order mark shows as zeros in every other byte. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  const start = bytes.subarray(0, INSPECTED_BYTES);
  const zeros = [0, 0];
  start.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  const [many, few] = [0.35 * start.length, 0.05 * start.length];
  if (zeros[1] > many && zeros[0] < few) return 'utf-16le';
  return zeros[0] > many && zeros[1] < few ? 'utf-16be' : undefined;
}

function decodeAs(bytes: Uint8Array, encoding: string): string {
  try {
    return new TextDecoder(encoding).decode(bytes);
  } catch {
    throw new InputError(['encoding'], `${quoted(encoding)} is not known. Try utf-8 or windows-1252.`);
  }
}

function decodeByContent(bytes: Uint8Array): { text: string; guesses: Guess[] } {
  const wide = wideEncoding(bytes);
  if (wide) return { text: decodeAs(bytes, wide), guesses: [] };
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(bytes), guesses: [] };
  } catch {
    const reason = 'The text is not UTF-8. Another code page would change names and notes, but no number.';
    const value = 'windows-1252';
    return { text: decodeAs(bytes, value), guesses: [{ option: 'encoding', value, reason }] };
  }
}

function isBinary(text: string): boolean {
  const start = text.slice(0, INSPECTED_BYTES);
  const controls = [...start].filter((character) => character < ' ' && !'\t\n\r\f'.includes(character));
  return controls.length > 0.01 * start.length + 1;
}

/** The text without byte-order marks, NULs and DOS's end mark; undefined if the bytes are not text. */
export function decodeText(
  bytes: Uint8Array,
  encoding?: string,
): { text: string; guesses: Guess[] } | undefined {
  const decoded = encoding ? { text: decodeAs(bytes, encoding), guesses: [] } : decodeByContent(bytes);
  const text = ['\0', '\x1a', '\ufeff'].reduce((rest, mark) => rest.replaceAll(mark, ''), decoded.text);
  return isBinary(text) ? undefined : { ...decoded, text };
}

export function splitLines(text: string): string[] {
  return text.includes('\r') ? text.split(/\r\n|\r|\n/) : text.split('\n');
}
