import { expect, test } from 'vitest';
import { decodeStudyFile, locatePath, parseStudyText } from '../../src-core/formats/study-text.ts';

const TEXT = '{"name": "Müller"}';

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16LE with a mark', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['UTF-16BE with a mark', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
  ['bare UTF-16LE', Buffer.from(TEXT, 'utf16le')],
  ['bare UTF-16BE', Buffer.from(TEXT, 'utf16le').swap16()],
])('decodes %s', (_encoding, bytes) => {
  expect(decodeStudyFile(bytes)).toBe(TEXT);
});

test('refuses a code page at its first foreign letter', () => {
  expect(() => decodeStudyFile(Buffer.from(TEXT, 'latin1'))).toThrow(
    /line 1, column 12: .*Save the file as UTF-8/,
  );
});

test.each([
  ['{\n  "a": 1,\n}', /line 3, column 1: .*comma after the last entry/],
  ['{\r\n  "a": 1\r\n  "b": 2\r\n}', /line 3, column 3: .*expected ","/],
  ['{ "rate": NaN }', /line 1, column 11: .*NaN is not allowed/],
  ['{ "rate": -Infinity }', /line 1, column 11: .*write numbers like/],
  ['{ "rate": .5 }', /line 1, column 11: .*write numbers like/],
  ['{ // note\n}', /line 1, column 3: .*no comments/],
  ['{ “a”: 1 }', /line 1, column 3: .*straight double quotes/],
  ['{ "a": { "a": 1 }, "b": 1, "a": 2 }', /line 1, column 28: the key "a" appears twice/],
  ['{ "a": [1, 2', /expected "]"/],
  [' \n', /is empty/],
  ['['.repeat(100_000), /nested too deeply/],
])('explains faulty text %#', (text, message) => {
  expect(() => parseStudyText(text)).toThrow(message);
});

test('finds a path in the text, or else what should have held it', () => {
  const text = '{ "sites": [{ "energy": 1 }, { "energy": -2 }] }';
  const textAt = (...path: (string | number)[]) => {
    const { from, to } = locatePath(text, path);
    return text.slice(from, to);
  };
  expect(textAt('sites', 1, 'energy')).toBe('"energy": -2');
  expect(textAt('sites', 5, 'energy')).toBe('"sites": [');
});
