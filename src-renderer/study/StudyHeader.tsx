import { Stack, Typography } from '@mui/material';
import { Download, Info } from 'lucide-react';
import { download } from '../controls/download.ts';
import { DraftInput } from '../controls/DraftInput.tsx';
import { IconAction } from '../controls/IconAction.tsx';
import { PopoverButton } from '../controls/PopoverButton.tsx';
import { FormRow, Note } from '../forms/FormRow.tsx';
import { SchemaForm } from '../forms/SchemaForm.tsx';
import { writeValue } from '../forms/typed-text.ts';
import { useField } from '../forms/use-field.ts';

function About() {
  const { value, error, isReadOnly, set } = useField(['description']);
  return (
    <>
      <SchemaForm path={[]} only={['name']} />
      <FormRow label="Description" error={error}>
        <DraftInput
          fullWidth
          multiline
          minRows={3}
          maxRows={12}
          label="Description"
          value={writeValue(value)}
          disabled={isReadOnly}
          onCommit={(text) => set(text.trim() || undefined)}
        />
      </FormRow>
      <SchemaForm path={[]} only={['units']} />
      <Note>Changing the units converts no numbers.</Note>
    </>
  );
}

export function StudyHeader({ name, source }: { readonly name: string; readonly source: string }) {
  const description = writeValue(useField(['description']).value);
  return (
    <Stack direction="row" sx={{ flex: 'none', alignItems: 'center', height: 38, pl: 2, pr: 1, pt: '6px' }}>
      <Typography variant="h2" noWrap title={name}>
        {name}
      </Typography>
      <Typography
        variant="caption"
        color="textSecondary"
        noWrap
        title={description}
        sx={{ flex: '1 1 0', mx: 1.25, pt: '2px' }}
      >
        {description}
      </Typography>
      <PopoverButton label="Name, description and units" icon={<Info />}>
        {() => <About />}
      </PopoverButton>
      <IconAction
        label="Export study file"
        onClick={() => download(`${name}.json`, 'application/json', [source])}
      >
        <Download />
      </IconAction>
    </Stack>
  );
}
