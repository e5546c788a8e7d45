import { readFileSync } from 'node:fs';
import { InvalidArgumentError } from 'commander';
import { InputError } from '../../src-core/data/input-error.ts';
import { decodeStudyFile, parseStudyText } from '../../src-core/formats/study-text.ts';
import { describeFileError, Refusal } from '../api/failure.ts';

/** A parser for an option's value. */
export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new Refusal('invalid-input', `Cannot read ${path}: ${describeFileError(error)}.`);
  }
}

/** Does some work, and names `origin` (such as a file) in any complaint about the input. */
export async function blaming<Value>(origin: string, work: () => Value | Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new Refusal('invalid-input', `${origin}: ${error.message}`) : error;
  }
}

/** A study file's JSON, not yet checked against the schema. */
export function readStudyFile(path: string): Promise<unknown> {
  return blaming(path, () => parseStudyText(decodeStudyFile(readBytes(path))));
}
