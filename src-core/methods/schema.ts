import * as z from 'zod';
import { described } from '../data/values.ts';
import { circuitSchemasOver } from './circuits/schema.ts';
import { commonFields, linearFields } from './common-schema.ts';
import { cumulantSchemas } from './cumulant/schema.ts';
import { fermionicSchema } from './fermionic/schema.ts';
import { gqmeSchemaOver } from './gqme/schema.ts';
import { heomSchema } from './heom/schema.ts';
import { hopsSchema } from './hops/schema.ts';
import { lsciiSchema } from './lscii/schema.ts';
import { manyBodySchemas } from './many-body/schema.ts';
import { redfieldSchema } from './redfield/schema.ts';

const automaticSchema = described(
  z.strictObject({ kind: z.literal('auto').default('auto'), ...linearFields, ...commonFields }),
  'Automatic',
  'Lindblad without baths. With baths, an exact theory if that is quick, and otherwise an approximate one.',
);

const lindbladSchema = described(
  z.strictObject({ kind: z.literal('lindblad'), ...linearFields, ...commonFields }),
  'Lindblad',
  'Relaxation without memory, by the rates of the system.',
);

/** The theories that follow a density matrix in time, any of which can be the source of a memory kernel. */
const sourceSchemas = [
  lindbladSchema,
  ...cumulantSchemas,
  redfieldSchema,
  heomSchema,
  hopsSchema,
  lsciiSchema,
] as const;

export const methodSchema = z.discriminatedUnion('kind', [
  automaticSchema,
  ...sourceSchemas,
  gqmeSchemaOver(z.discriminatedUnion('kind', sourceSchemas).prefault({ kind: 'heom' })),
  fermionicSchema,
  ...manyBodySchemas,
  ...circuitSchemasOver(z.discriminatedUnion('kind', [lindbladSchema, redfieldSchema, heomSchema])),
]);

export type Method = z.output<typeof methodSchema>;

export const METHOD_KINDS = [...methodSchema._zod.propValues.kind].filter(Boolean) as Method['kind'][];

/** The heading that a specialised method is listed under. */
export function headingOf(kind: unknown): string | undefined {
  const heading = methodSchema.options
    .find((option) => option.shape.kind.safeParse(kind).success)
    ?.meta()?.heading;
  return typeof heading === 'string' ? heading : undefined;
}

export const GENERAL_KINDS = METHOD_KINDS.filter((kind) => !headingOf(kind));

/** A method that names its theory. */
export type SettledMethod = Exclude<Method, { kind: 'auto' }>;

export type MethodOf<Kind> = Extract<SettledMethod, { kind: Kind }>;
