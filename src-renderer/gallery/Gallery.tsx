import { Box, Button, ButtonBase, OutlinedInput, Stack, Typography } from '@mui/material';
import { Plus, Search } from 'lucide-react';
import { useId, useState } from 'react';
import { formatStudyText } from '../../src-core/formats/study-text.ts';
import { CARD_STYLE } from '../controls/card-style.ts';
import { Section } from '../controls/Section.tsx';
import { useWorkbench } from '../workbench/context.ts';
import { EXAMPLES, FIT_EXAMPLE, NEW_STUDY } from './examples.ts';
import { type Example, groupsOf } from './groups.ts';

const FIVE_LINES = {
  display: '-webkit-box',
  WebkitBoxOrient: 'vertical',
  WebkitLineClamp: 5,
  overflow: 'hidden',
} as const;

/** Disables a button while it works: a double click must not add a study twice. */
function useOpening(open: () => Promise<void>) {
  const [disabled, setDisabled] = useState(false);
  const onClick = async () => {
    setDisabled(true);
    await open();
    setDisabled(false);
  };
  return { disabled, onClick };
}

function ExampleCard({ example }: { readonly example: Example }) {
  const workbench = useWorkbench();
  const descriptionId = useId();
  const opening = useOpening(() =>
    example.kind === 'fit'
      ? workbench.attempt(async () => (await import('../fit/example.ts')).addExampleFit(workbench, example))
      : workbench.addStudy(example.source, example.name, { run: true }),
  );
  return (
    <ButtonBase aria-label={example.name} aria-describedby={descriptionId} {...opening} sx={CARD_STYLE}>
      <Box component="span" sx={{ height: 116, p: 1, bgcolor: 'background.default' }}>
        {example.picture && (
          <Box
            component="img"
            src={example.picture}
            alt=""
            loading="lazy"
            sx={{ width: 1, height: 1, objectFit: 'contain' }}
          />
        )}
      </Box>
      <Typography component="span" sx={{ fontWeight: 600, px: 1.5, pt: 1.25, pb: 0.5, lineHeight: 1.35 }}>
        {example.name}
      </Typography>
      <Typography
        id={descriptionId}
        variant="caption"
        color="textSecondary"
        sx={{ mx: 1.5, mb: 1.5, ...FIVE_LINES }}
      >
        {example.description}
      </Typography>
    </ButtonBase>
  );
}

function Group({ title, examples }: { readonly title: string; readonly examples: readonly Example[] }) {
  return (
    <Box sx={{ mt: 2 }}>
      <Section title={title}>
        <Box sx={{ display: 'grid', gridTemplateColumns: 'repeat(auto-fill, minmax(204px, 1fr))', gap: 1.5 }}>
          {examples.map((example) => (
            <ExampleCard key={example.name} example={example} />
          ))}
        </Box>
      </Section>
    </Box>
  );
}

export function Gallery() {
  const workbench = useWorkbench();
  const opening = useOpening(() => workbench.addStudy(formatStudyText(NEW_STUDY), 'New study'));
  const [query, setQuery] = useState('');
  const groups = groupsOf([...EXAMPLES, FIT_EXAMPLE], query);
  return (
    <Box component="section" aria-label="Examples" sx={{ height: 1, overflowY: 'auto', px: 3, pb: 2.5 }}>
      <Stack
        direction="row"
        spacing={1.5}
        sx={{
          position: 'sticky',
          top: 0,
          zIndex: 1,
          alignItems: 'center',
          pt: 2,
          pb: 1,
          bgcolor: 'background.paper',
        }}
      >
        <Typography variant="h1" sx={{ flex: 1 }}>
          Start from an example
        </Typography>
        <OutlinedInput
          type="search"
          placeholder="Find an example"
          value={query}
          startAdornment={<Search />}
          inputProps={{ 'aria-label': 'Find an example' }}
          onChange={(event) => setQuery(event.target.value)}
          sx={{ width: 220, pl: 1 }}
        />
        <Button variant="contained" startIcon={<Plus />} {...opening}>
          New study
        </Button>
      </Stack>
      <Typography color="textSecondary">
        One click adds an example to your project and computes it; then change it into the system that you
        study. A new study starts from a single molecule.
      </Typography>
      {groups.map((group) => (
        <Group key={group.title} {...group} />
      ))}
      {groups.length === 0 && (
        <Typography role="status" sx={{ mt: 3 }}>
          No example mentions “{query}”. Try fewer words, or start a new study.
        </Typography>
      )}
    </Box>
  );
}
