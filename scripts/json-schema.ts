import * as z from 'zod';
import { studySchema } from '../src-core/study/schema.ts';

/** A study's shape, for editors and validators. Expressions, units and ranges are checked only when it runs. */
export function studyJsonSchema(): object {
  const schema = z.toJSONSchema(studySchema, {
    io: 'input',
    target: 'draft-7',
    reused: 'ref',
    override({ jsonSchema }) {
      // These serve the window's forms, and strict validators refuse keywords that they do not know.
      delete jsonSchema.quantity;
      delete jsonSchema.isAdvanced;
      delete jsonSchema.heading;
    },
  });
  return { ...schema, title: 'Rephase study' };
}
