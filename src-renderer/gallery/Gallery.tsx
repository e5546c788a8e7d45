import { Box, Button, ButtonBase, Stack, Typography } from '@mui/material';
import { Plus } from 'lucide-react';
import { useId, useState } from 'react';
import { formatStudyText } from '../../src-core/formats/study-text.ts';
import { useWorkbench } from '../workbench/context.ts';
import { type Example, EXAMPLES, NEW_STUDY } from './examples.ts';

const CARD_STYLE = {
  display: 'flex',
  flexDirection: 'column',
  alignItems: 'stretch',
  justifyContent: 'start',
  textAlign: 'left',
  overflow: 'hidden',
  border: 1,
  borderColor: 'divider',
  borderRadius: 1.5,
  '&:hover': { borderColor: 'primary.main' },
} as const;

const THREE_LINES = {
  display: '-webkit-box',
  WebkitBoxOrient: 'vertical',
  WebkitLineClamp: 3,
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
  const opening = useOpening(() => workbench.addStudy(example.source, example.name, { run: true }));
  return (
    <ButtonBase aria-label={example.name} aria-describedby={descriptionId} {...opening} sx={CARD_STYLE}>
      <Box component="span" sx={{ height: 132, p: 1, bgcolor: 'background.default' }}>
        {example.picture && (
          <Box
            component="img"
            src={example.picture}
            alt=""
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
        sx={{ mx: 1.5, mb: 1.5, ...THREE_LINES }}
      >
        {example.description}
      </Typography>
    </ButtonBase>
  );
}

export function Gallery() {
  const workbench = useWorkbench();
  const opening = useOpening(() => workbench.addStudy(formatStudyText(NEW_STUDY), 'New study'));
  return (
    <Box component="section" aria-label="Examples" sx={{ height: 1, overflowY: 'auto', px: 3, py: 2.5 }}>
      <Stack direction="row" sx={{ alignItems: 'center', justifyContent: 'space-between' }}>
        <Typography variant="h1">Start from an example</Typography>
        <Button variant="contained" startIcon={<Plus />} {...opening}>
          New study
        </Button>
      </Stack>
      <Typography color="textSecondary" sx={{ mb: 2 }}>
        One click adds it to your project and computes it. Then change it into the system that you study.
      </Typography>
      <Box sx={{ display: 'grid', gridTemplateColumns: 'repeat(auto-fill, minmax(240px, 1fr))', gap: 2 }}>
        {EXAMPLES.map((example) => (
          <ExampleCard key={example.name} example={example} />
        ))}
      </Box>
    </Box>
  );
}
