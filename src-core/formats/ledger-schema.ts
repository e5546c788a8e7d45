/** A ledger as it is packed, with lists of entries for its maps. It may have come from anyone. */
import * as z from 'zod';
import type { Ledger } from '../study/ledger.ts';
import { REPLICATES } from '../study/sampling.ts';

const mapOf = <Key extends z.ZodType, Value extends z.ZodType>(key: Key, value: Value) =>
  z.codec(z.array(z.tuple([key, value])), z.custom<Map<z.output<Key>, z.output<Value>>>(), {
    decode: (entries) => new Map(entries as [z.output<Key>, z.output<Value>][]),
    encode: (map) => [...map] as never,
  });

const anyNumber = z.custom<number>((value) => typeof value === 'number');
const count = z.int().min(0);
const values = z.instanceof(Float64Array);
const named = z.looseObject({ name: z.string(), label: z.string(), unit: z.string() });

const dataset = named.extend({
  axes: z.array(named.extend({ values })),
  re: values,
  im: values.optional(),
  standardError: values.optional(),
});

function fillsItsAxes({ axes, re, im }: z.output<typeof dataset>, points: number): boolean {
  const size = axes.reduce((product, axis) => product * axis.values.length, points);
  return re.length === size && (im ?? re).length === size;
}

const diagnostics = z.looseObject({
  settings: z.record(z.string(), z.union([z.string(), anyNumber])),
  errorEstimate: anyNumber,
  warnings: z.array(z.string()),
  citations: z.array(z.string()),
});
const outcome = diagnostics
  .extend({
    datasets: z.array(dataset).min(1),
    extras: z.array(dataset).optional(),
    points: z.array(count).min(1).optional(),
  })
  .refine(({ datasets, extras = [], points }) =>
    [...datasets, ...extras].every((own) => fillsItsAxes(own, points?.length ?? 1)),
  );

const recipe = z.looseObject({
  cuts: z.record(z.string(), anyNumber),
  choice: z.looseObject({}),
  findings: mapOf(z.string(), z.looseObject({})),
});

const pointWork = z.object({
  outcome: outcome.optional(),
  slices: mapOf(count, outcome),
  pilot: z.object({ recipe, diagnostics, tolerance: z.number() }).optional(),
  wanted: count,
  blocks: z.array(
    z.object({ replicate: count.lt(REPLICATES), first: count, count, round: count, sum: outcome }),
  ),
});

const account = z.object({
  theory: z.string(),
  asked: count,
  seconds: z.number(),
  plan: z.looseObject({}).optional(),
  refusal: z.object({ path: z.array(z.union([z.string(), z.int()])), problem: z.string() }).optional(),
  points: mapOf(count, pointWork),
});

/** `parse` gives a ledger, and `encode` what can be packed. */
export const ledgerSchema = mapOf(z.string(), account) as unknown as z.ZodType<Ledger>;
