/** Lists and named entries, whose items are forms themselves. */
import { Box, Button, Stack, Typography } from '@mui/material';
import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { DraftInput } from '../controls/DraftInput.tsx';
import { Section } from '../controls/Section.tsx';
import type { FieldOf } from './field.ts';
import { FieldError } from './FormRow.tsx';
import { RemoveButton } from './inputs.tsx';
import { isRecord } from './places.ts';
import { type FieldProps, useField } from './use-field.ts';
import { itemNameOf } from './wording.ts';

const PAGE_LENGTH = 20;

interface Props<Type extends 'list' | 'record'> extends FieldProps {
  readonly form: FieldOf<Type>;
  renderItem(item: FieldProps): ReactNode;
}

interface CardProps extends FieldProps {
  readonly heading: ReactNode;
  readonly canRemove: boolean;
  readonly children: ReactNode;
}

export function Card({ path, label, heading, canRemove, children }: CardProps) {
  return (
    <Box
      role="group"
      aria-label={label}
      sx={{ border: 1, borderColor: 'divider', borderRadius: 1, px: 1, pb: 0.5, mb: 0.75 }}
    >
      <Stack
        direction="row"
        sx={{ alignItems: 'center', justifyContent: 'space-between', minHeight: 28, mr: -0.75 }}
      >
        {heading}
        {canRemove && <RemoveButton path={path} label={label} />}
      </Stack>
      {children}
    </Box>
  );
}

function AddButton({ name, onClick }: { readonly name: string; onClick(): void }) {
  return (
    <Button startIcon={<Plus />} aria-label={`Add ${name}`} onClick={onClick}>
      Add
    </Button>
  );
}

export function ItemList({ path, label, form, renderItem }: Props<'list'>) {
  const { field, value, ownError, isReadOnly, set, start } = useField(path);
  const [shownCount, setShownCount] = useState(PAGE_LENGTH);
  const items: unknown[] = Array.isArray(value) ? value : [];
  const name = itemNameOf(label);
  const add = () => {
    set([...items, start(form.item)]);
    if (items.length === shownCount) setShownCount(shownCount + 1);
  };
  const canAdd = !isReadOnly && items.length < form.most;
  return (
    <Section title={label} help={field?.help} actions={canAdd && <AddButton name={name} onClick={add} />}>
      <FieldError error={ownError} />
      {items.slice(0, shownCount).map((_item, index) => {
        const item = { path: [...path, index], label: `${name} ${index + 1}` };
        const heading = (
          <Typography variant="caption" sx={{ fontWeight: 600 }}>
            {item.label}
          </Typography>
        );
        return (
          <Card key={index} {...item} heading={heading} canRemove={items.length > form.fewest}>
            {renderItem(item)}
          </Card>
        );
      })}
      {items.length > shownCount && (
        <Button onClick={() => setShownCount(shownCount + PAGE_LENGTH)}>
          Show more of the {items.length}
        </Button>
      )}
    </Section>
  );
}

export function NamedItems({ path, label, form, renderItem }: Props<'record'>) {
  const { field, value, ownError, isReadOnly, set, start } = useField(path);
  const [refusal, setRefusal] = useState<string>();
  const entries = Object.entries(isRecord(value) ? value : {});
  const isTaken = (key: string) => entries.some(([other]) => other === key);
  const name = itemNameOf(label);
  const add = () => {
    let number = entries.length + 1;
    while (isTaken(`${name} ${number}`)) number++;
    set(Object.fromEntries([...entries, [`${name} ${number}`, start(form.item)]]));
  };
  const rename = (old: string, key: string) => {
    setRefusal(isTaken(key) && key !== old ? `"${key}" is taken; choose another name.` : undefined);
    if (key === '' || isTaken(key)) return;
    set(Object.fromEntries(entries.map(([other, item]) => [other === old ? key : other, item])));
  };
  return (
    <Section
      title={label}
      help={field?.help}
      actions={!isReadOnly && <AddButton name={name} onClick={add} />}
    >
      <FieldError error={refusal ?? ownError} />
      {entries.map(([key], index) => (
        <Card
          key={index}
          path={[...path, key]}
          label={key}
          canRemove
          heading={
            <DraftInput
              label="Name"
              value={key}
              disabled={isReadOnly}
              onCommit={(text) => rename(key, text.trim())}
              sx={{ mt: 0.75, mb: 0.25 }}
            />
          }
        >
          {renderItem({ path: [...path, key], label: name })}
        </Card>
      ))}
    </Section>
  );
}
