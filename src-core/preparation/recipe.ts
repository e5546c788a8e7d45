import * as z from 'zod';
import { readOptionsSchema } from '../formats/read/options.ts';
import { parseWith } from '../study/parse.ts';
import { stepsSchema } from './schema.ts';

/** All that turns a file's bytes into one prepared dataset. A project keeps it as JSON beside the bytes. */
const recipeSchema = z.strictObject({
  read: readOptionsSchema.default({}),
  steps: stepsSchema.default([]),
});

export type Recipe = z.output<typeof recipeSchema>;

export function parseRecipe(value: unknown): Recipe {
  return parseWith(recipeSchema, value, 'The preparation');
}
