import { Box, Button, Typography } from '@mui/material';
import { type ComponentType, useState } from 'react';
import { type Item, type ItemKind, type Overview, summariesOf } from '../../src-main/api/items.ts';
import { useWorkbenchState } from '../workbench/context.ts';
import { ItemRow } from './ItemRow.tsx';

/** Older items are listed on request, so that a large project opens as quickly as a small one. */
const ITEMS_PER_REQUEST = 40;

export interface EntryProps {
  readonly item: Item;
  readonly name: string;
}

interface KindView {
  /** Of its section in the project's list. A kind without one is listed by its owner's entry. */
  readonly heading?: string;
  /** Stands in the section while it is empty. Without one, an empty section is left out. */
  readonly hint?: string;
  /** By default an `ItemRow`. */
  readonly Entry?: ComponentType<EntryProps>;
  /** Fills the window beside the list while the item is selected. A kind without one shows on its owner's page. */
  readonly Page?: ComponentType<{ readonly id: number }>;
}

export type KindViews = Readonly<Record<ItemKind, KindView>>;

interface Props {
  readonly kind: ItemKind;
  readonly view: KindView;
  readonly overview: Overview;
  /** Only names that hold this are listed. */
  readonly filter: string;
}

export function ItemSection({ kind, view: { heading, hint, Entry = ItemRow }, overview, filter }: Props) {
  const selectedId = useWorkbenchState(({ selected }) => (selected?.kind === kind ? selected.id : undefined));
  const [listedCount, setListedCount] = useState(ITEMS_PER_REQUEST);
  const all = summariesOf(overview, kind);
  if (!heading || (all.length === 0 && !hint)) return null;
  const found = all.filter(({ name }) => name.toLowerCase().includes(filter.trim().toLowerCase()));
  const listed = found.filter(({ id }, index) => index >= found.length - listedCount || id === selectedId);
  return (
    <>
      <Typography variant="h3" color="textSecondary" sx={{ px: 1, pt: 2, pb: 0.75 }}>
        {heading}
      </Typography>
      {found.length === 0 && (
        <Typography variant="caption" component="p" color="textSecondary" sx={{ px: 1 }}>
          {all.length === 0 ? hint : 'None has this name.'}
        </Typography>
      )}
      {found.length > listed.length && (
        <Button onClick={() => setListedCount(listedCount + ITEMS_PER_REQUEST)}>
          {found.length - listed.length} older
        </Button>
      )}
      <Box component="ul" aria-label={heading} sx={{ listStyle: 'none', p: 0, m: 0 }}>
        {listed.map(({ id, name }) => (
          <li key={id}>
            <Entry item={{ kind, id }} name={name} />
          </li>
        ))}
      </Box>
    </>
  );
}
