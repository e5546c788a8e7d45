import stringifyCompactly from 'json-stringify-pretty-compact';
import { findNodeAtLocation, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { InputError, type Path } from '../data/input-error.ts';

/** A stretch of text, in UTF-16 code units from its start. */
export interface TextRange {
  readonly from: number;
  readonly to: number;
}

/** A fault in the JSON itself, which has a line and column instead of a path. */
export class JsonError extends InputError {
  readonly range: TextRange;

  constructor(text: string, range: TextRange, problem: string) {
    const lines = text.slice(0, range.from).split(/\r\n|\r|\n/);
    super([], `line ${lines.length}, column ${lines[lines.length - 1].length + 1}: ${problem}`);
    this.range = range;
  }
}

const SYNTAX_ADVICE: Readonly<Record<string, string>> = {
  InvalidNumberFormat: 'write numbers like 12400, 0.5 or 1e-3',
  UnexpectedEndOfNumber: 'write numbers like 12400, 0.5 or 1e-3',
  PropertyNameExpected: 'expected a key in double quotes; remove any comma after the last entry',
  ValueExpected: 'expected a value; remove any comma after the last entry',
  ColonExpected: 'expected ":" after the key',
  CommaExpected: 'expected "," before this',
  CloseBraceExpected: 'expected "}"',
  CloseBracketExpected: 'expected "]"',
  EndOfFileExpected: 'the study has ended; remove what follows, or look for an extra "}"',
  InvalidCommentToken: 'JSON has no comments; put notes in "description"',
  UnexpectedEndOfString: 'the text lacks its closing double quote',
  InvalidEscapeCharacter: 'write a backslash as \\\\',
};

function adviceFor(code: string, token: string): string {
  if (code !== 'InvalidSymbol') return SYNTAX_ADVICE[code] ?? 'this character is not allowed here';
  if (/^(NaN|Infinity|inf)$/i.test(token)) return `${token} is not allowed; write a finite number`;
  if (/^[-+.]/.test(token)) return SYNTAX_ADVICE.InvalidNumberFormat;
  return `unexpected ${JSON.stringify(token.slice(0, 20))}; keys and text need straight double quotes`;
}

/** Throws for the first syntax error, or for a repeated key, whose first value JSON.parse would drop silently. */
function checkSyntax(text: string): void {
  const keysOfOpenObjects: Set<string>[] = [];
  const refuse = (from: number, length: number, problem: string): never => {
    throw new JsonError(text, { from, to: from + length }, problem);
  };
  visit(
    text,
    {
      onObjectBegin: () => void keysOfOpenObjects.push(new Set()),
      onObjectEnd: () => void keysOfOpenObjects.pop(),
      onObjectProperty(key, offset, length) {
        const keys = keysOfOpenObjects[keysOfOpenObjects.length - 1];
        if (keys.has(key)) refuse(offset, length, `the key ${JSON.stringify(key)} appears twice; keep one`);
        keys.add(key);
      },
      onError(code, offset, length) {
        const advice = adviceFor(printParseErrorCode(code), text.slice(offset, offset + length));
        refuse(offset, length, `not valid JSON: ${advice}.`);
      },
    },
    { disallowComments: true },
  );
}

/** Parses strict JSON, with errors that say where and what to change. The study is not yet validated. */
export function parseStudyText(text: string): unknown {
  if (text.trim() === '') throw new InputError([], 'The study is empty. Start from an example.');
  try {
    checkSyntax(text);
    return JSON.parse(text);
  } catch (error) {
    if (error instanceof RangeError) throw new InputError([], 'The JSON is nested too deeply to be a study.');
    if (error instanceof SyntaxError) throw new InputError([], `Not valid JSON: ${error.message}`);
    throw error;
  }
}

export function formatStudyText(study: unknown): string {
  return `${stringifyCompactly(study, { maxLength: 110 })}\n`;
}

/** Where `path` lies in the text. For a missing key, the start of the nearest value that exists. */
export function locatePath(text: string, path: Path): TextRange {
  const root = parseTree(text);
  for (let depth = path.length; root && depth > 0; depth--) {
    const node = findNodeAtLocation(root, path.slice(0, depth));
    if (!node) continue;
    const from = node.parent?.type === 'property' ? node.parent.offset : node.offset;
    const isContainer = node.type === 'object' || node.type === 'array';
    return { from, to: node.offset + (isContainer ? 1 : node.length) };
  }
  return { from: 0, to: Math.min(1, text.length) };
}

/** JSON starts with ASCII, so a zero among the first two bytes marks UTF-16 even without a byte-order mark. */
function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark. A code page is refused, not guessed. */
export function decodeStudyFile(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    const from = text.indexOf('\uFFFD');
    throw new JsonError(text, { from, to: from + 1 }, 'this is not UTF-8 text. Save the file as UTF-8.');
  }
}
