import { Box, Stack, Typography } from '@mui/material';
import { memo, useState } from 'react';
import { create } from 'zustand';
import { unitOf, wavenumberOf } from '../../src-core/data/units.ts';
import { areDegenerate, describeComposition } from '../../src-core/systems/aggregate/excitons.ts';
import { Segments } from '../controls/Choice.tsx';
import { formatAmount } from '../forms/readings.ts';
import { LevelDiagram } from './excitons/LevelDiagram.tsx';
import { counted } from './model.ts';
import { FaultNotice, HindranceNotice } from './Notices.tsx';
import { PANE_NAMES, type PaneName, PANES } from './panes.tsx';
import { SceneView } from './scene/SceneView.tsx';
import type { Tool } from './scene/use-view.ts';
import { type Session, SessionContext, useNewSession } from './session.ts';
import { Toolbar } from './Toolbar.tsx';

/** The pane stays as one moves among tabs and studies. */
const usePane = create<PaneName>(() => 'Sites');
const showPane = (pane: PaneName) => usePane.setState(pane, true);

function captionOf({ model, selection, exciton, analysis: { excitons } }: Session): string {
  if (!excitons || exciton === undefined) {
    const [only] = selection;
    const chosen = selection.size === 1 ? model.names[only] : selection.size;
    const hint = excitons ? ' · Click a level to see its exciton' : '';
    return `${counted(model.sites.length, 'site')}${selection.size > 0 ? `, ${chosen} selected` : ''}${hint}`;
  }
  const unit = unitOf('energy', model.units);
  const energy = excitons.energies[exciton];
  // The conversion is its own inverse, and gives Å.
  const wavelength = unit && energy > 0 ? ` (${formatAmount(wavenumberOf(energy) / 10, 'nm', 4)})` : '';
  const composition = describeComposition(excitons, exciton, model.names);
  const isShared = [exciton - 1, exciton + 1].some((other) => areDegenerate(excitons, exciton, other));
  return `Exciton ${exciton + 1}${isShared ? ', degenerate,' : ''} at ${formatAmount(energy, unit, 5)}${wavelength}: ${composition}`;
}

const PaneChoice = memo(function PaneChoice({ pane }: { readonly pane: PaneName }) {
  return (
    <Box
      sx={{
        flex: 'none',
        mb: 0.75,
        '& [role=group]': { display: 'flex' },
        '& [role=group] > button': { flex: 'auto', px: 0.5, height: 26 },
      }}
    >
      <Segments
        label="Part of the aggregate"
        value={pane}
        options={PANE_NAMES.map((name) => [name, name] as const)}
        onChange={showPane}
      />
    </Box>
  );
});

export function AggregateEditor() {
  const session = useNewSession();
  const [tool, setTool] = useState<Tool>('view');
  const pane = usePane();
  const { Content, Picture } = PANES[pane];
  const caption = captionOf(session);
  return (
    <SessionContext value={session}>
      <Stack sx={{ height: 'calc(100% + 14px)', minHeight: 370, mt: '-4px', mb: '-10px' }}>
        {Picture ? (
          <Box sx={{ flex: '0 0 clamp(208px, 48% + 8px, 438px)', minHeight: 0, pb: 0.75 }}>
            <Picture />
          </Box>
        ) : (
          <>
            <Toolbar tool={tool} isReadOnly={session.isReadOnly} onTool={setTool} />
            <Box
              sx={{
                flex: '0 0 clamp(150px, 48% - 50px, 380px)',
                display: 'grid',
                gridTemplateColumns: '1fr max(190px, 38%)',
                gap: 0.75,
                mt: 0.75,
              }}
            >
              <SceneView key={session.generation} tool={tool} onTool={setTool} />
              <LevelDiagram />
            </Box>
            <Typography
              role="status"
              variant="caption"
              color="textSecondary"
              noWrap
              title={caption}
              sx={{ flex: 'none', py: '3px' }}
            >
              {caption}
            </Typography>
          </>
        )}
        <PaneChoice pane={pane} />
        <HindranceNotice />
        <FaultNotice pane={pane} onPane={showPane} />
        <Stack key={pane} sx={{ flex: 1, minHeight: 80, overflowY: 'auto', overflowX: 'hidden' }}>
          <Content />
        </Stack>
      </Stack>
    </SessionContext>
  );
}
