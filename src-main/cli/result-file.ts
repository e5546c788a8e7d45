import type { Result } from '../../src-core/data/result.ts';
import { Refusal } from '../api/failure.ts';
import { resultSchema } from '../api/records.ts';
import { readBytes } from './arguments.ts';

const ARRAY_KEYS = new Set(['re', 'im', 'standardError', 'values']);

function revive(key: string, member: unknown): unknown {
  if (key === 'errorEstimate') return member ?? NaN;
  if (!ARRAY_KEYS.has(key) || !Array.isArray(member)) return member;
  const isNumeric = member.every((value) => typeof value === 'number' || value === null);
  return isNumeric ? Float64Array.from(member, (value: number | null) => value ?? NaN) : member;
}

/** Reads what `--out FILE.json` wrote. */
export function readResultFile(path: string): Result {
  const bytes = readBytes(path);
  try {
    return resultSchema.parse(JSON.parse(new TextDecoder().decode(bytes), revive));
  } catch {
    const remedy = 'Make one with "rephase run STUDY --out RESULT.json", or with Export in the window.';
    throw new Refusal('invalid-input', `${path} is not a result in JSON of at most 500 MB. ${remedy}`);
  }
}
