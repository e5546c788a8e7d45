import { Box, Checkbox, FormControlLabel, Stack, Typography } from '@mui/material';
import { type PropsWithChildren, useMemo } from 'react';
import { groupDiagrams } from '../../src-core/study/diagram-groups.ts';
import type { ListedDiagram } from '../../src-core/study/diagram-list.ts';
import { SwitchCard } from './DiagramCard.tsx';
import { PagedCards } from './PagedCards.tsx';

interface SwitchProps {
  readonly diagrams: readonly ListedDiagram[];
  /** Absent where diagrams cannot be switched. */
  onSwitch?(diagrams: readonly ListedDiagram[], isOn: boolean): void;
}

/** Switches several diagrams at once. */
export function GroupSwitch({ diagrams, onSwitch, children }: PropsWithChildren<SwitchProps>) {
  const on = diagrams.filter(({ isOn }) => isOn).length;
  const box = (
    <Checkbox
      checked={on === diagrams.length}
      indeterminate={on > 0 && on < diagrams.length}
      onChange={(_event, isOn) => onSwitch?.(diagrams, isOn)}
      sx={{ p: '3px', mr: '2px', '& svg': { fontSize: 16 } }}
    />
  );
  return (
    <FormControlLabel
      control={box}
      label={children}
      disabled={!onSwitch}
      disableTypography
      sx={{ m: 0, ml: '-5px', fontSize: 12, display: 'flex', width: 'fit-content' }}
    />
  );
}

interface Props extends SwitchProps {
  onOpen(diagram: ListedDiagram): void;
}

/** The diagrams by signal, and within a signal by kind. Small kinds stand side by side. */
export function DiagramGroups({ diagrams, onSwitch, onOpen }: Props) {
  const groups = useMemo(() => groupDiagrams(diagrams), [diagrams]);
  return groups.map((signal) => (
    <Box key={signal.title} component="section" aria-label={signal.title} sx={{ mt: 1 }}>
      <Stack direction="row" sx={{ alignItems: 'center', gap: 1, borderBottom: 1, borderColor: 'divider' }}>
        <GroupSwitch diagrams={signal.diagrams} onSwitch={onSwitch}>
          <Typography component="span" sx={{ fontWeight: 600 }}>
            {signal.title}
          </Typography>
        </GroupSwitch>
        <Typography variant="body2" color="textSecondary">
          {signal.direction}
        </Typography>
      </Stack>
      <Box sx={{ display: 'flex', flexWrap: 'wrap', columnGap: 1.5 }}>
        {signal.kinds.map((kind) => (
          <Box key={kind.title} sx={{ mt: 0.5 }}>
            <GroupSwitch diagrams={kind.diagrams} onSwitch={onSwitch}>
              {kind.diagrams.length > 1 ? `${kind.title} (${kind.diagrams.length})` : kind.title}
            </GroupSwitch>
            <PagedCards label={kind.title} items={kind.diagrams}>
              {(diagram) => (
                <SwitchCard key={diagram.name} diagram={diagram} onOpen={onOpen} onSwitch={onSwitch} />
              )}
            </PagedCards>
          </Box>
        ))}
      </Box>
    </Box>
  ));
}
