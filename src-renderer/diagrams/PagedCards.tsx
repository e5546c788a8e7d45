import { Button } from '@mui/material';
import { type ReactNode, useState } from 'react';
import { Cards } from './DiagramCard.tsx';

const AT_FIRST = 24;
const AT_A_TIME = 200;

interface Props<Item> {
  readonly label: string;
  readonly items: readonly Item[];
  children(item: Item): ReactNode;
}

/** A card for each of the first items, and for more on request. */
export function PagedCards<Item>({ label, items, children }: Props<Item>) {
  const [count, setCount] = useState(AT_FIRST);
  const hidden = items.length - count;
  return (
    <>
      <Cards aria-label={label}>{items.slice(0, count).map((item) => children(item))}</Cards>
      {hidden > 0 && (
        <Button sx={{ mt: 0.5 }} onClick={() => setCount(count + AT_A_TIME)}>
          {hidden > AT_A_TIME ? `Show ${AT_A_TIME} more of ${hidden}` : `Show ${hidden} more`}
        </Button>
      )}
    </>
  );
}
