import * as z from 'zod';
import { attemptSummarySchema } from './fits.ts';
import { idSchema, itemSummarySchema, measurementSummarySchema, runSummarySchema } from './records.ts';

export interface KindDescription {
  /** Its table in the project file, and its list in the overview. */
  readonly table: string;
  /** What the overview tells of each item. A key such as `startedAt` is the column `started_at`. */
  readonly summary: z.ZodObject;
  /** An item with an owner is deleted and copied with it. */
  readonly owner?: { readonly kind: string; readonly key: string };
  /** Its `source` is JSON whose `name` is kept the same as the item's. */
  readonly isNamedInSource?: boolean;
  /** It is left out of a duplicate, and of a copy without results. */
  readonly isResult?: boolean;
}

/** What a project holds, owners first. Listing, naming, deleting, undo and copying all follow from this table. */
export const ITEM_KINDS = {
  study: { table: 'studies', summary: itemSummarySchema, isNamedInSource: true },
  run: { table: 'runs', summary: runSummarySchema, owner: { kind: 'study', key: 'studyId' }, isResult: true },
  measurement: { table: 'measurements', summary: measurementSummarySchema },
  fit: { table: 'fits', summary: itemSummarySchema },
  attempt: {
    table: 'attempts',
    summary: attemptSummarySchema,
    owner: { kind: 'fit', key: 'fitId' },
    isResult: true,
  },
} as const satisfies Record<string, KindDescription>;

type Kinds = typeof ITEM_KINDS;
export type ItemKind = keyof Kinds;
export const KINDS = Object.keys(ITEM_KINDS) as ItemKind[];

export function describeKind(kind: ItemKind): KindDescription {
  return ITEM_KINDS[kind];
}

export const itemSchema = z.strictObject({ kind: z.enum(KINDS), id: idSchema });
export type Item = z.infer<typeof itemSchema>;

export function isSameItem(first: Item | undefined, second: Item | undefined): boolean {
  return first?.kind === second?.kind && first?.id === second?.id;
}

/** Every item's summary by table: oldest first, but results newest first. */
export type Contents = { [Kind in ItemKind as Kinds[Kind]['table']]: z.infer<Kinds[Kind]['summary']>[] };

export const contentsSchema = z.object(
  Object.fromEntries(Object.values(ITEM_KINDS).map(({ table, summary }) => [table, z.array(summary)])),
) as unknown as z.ZodType<Contents>;

export function summariesOf(
  contents: Contents,
  kind: ItemKind,
): readonly z.infer<typeof itemSummarySchema>[] {
  return contents[ITEM_KINDS[kind].table];
}

/** The kinds that stand on their own, which are those that can be duplicated and brought in. */
export const INDEPENDENT_KINDS = KINDS.filter((kind) => !describeKind(kind).owner);

export const overviewSchema = contentsSchema.and(
  z.object({
    name: z.string(),
    path: z.string(),
    /** Changes when another project is opened. */
    opening: z.string(),
    /** What Undo and Redo would act on, such as "deleting “Dimer”". */
    undo: z.string().optional(),
    redo: z.string().optional(),
  }),
);
export type Overview = z.infer<typeof overviewSchema>;
