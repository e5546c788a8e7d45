import { Alert, Stack, Typography } from '@mui/material';
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Result } from '../../src-core/data/result.ts';
import { IconAction } from '../controls/IconAction.tsx';
import { ExportMenu } from './ExportMenu.tsx';
import { setPickedPoints } from './picked-point.ts';
import type { Scene } from './scene.ts';
import type { Setting } from './subject.ts';
import { ToolSettings } from './ToolSettings.tsx';
import type { Choose } from './view-choices.ts';
import { ZoomablePlot } from './ZoomablePlot.tsx';

interface Props {
  readonly result: Result;
  readonly setting: Setting;
  readonly scene: Scene;
  readonly tool: string | undefined;
  /** Whether the pane stands beside the map, not below it. */
  readonly isBeside: boolean;
  readonly onChoose: Choose;
  /** Shown in place of plots. */
  readonly children?: ReactNode;
}

/** What an analysis finds at the picked points. */
export function AnalysisPane({ result, setting, scene, tool, isBeside, onChoose, children }: Props) {
  const close = () => {
    setPickedPoints([]);
    onChoose({ tool: undefined });
  };
  const edge = isBeside ? { borderLeft: 1, mt: 1 } : { borderTop: 1 };
  return (
    <Stack
      role="region"
      aria-label="Analysis"
      sx={{ flex: '0 0 40%', minWidth: 0, minHeight: 0, ...edge, borderColor: 'divider' }}
    >
      <Stack direction="row" sx={{ alignItems: 'start', pt: 0.75, pl: 2, pr: 1 }}>
        <Stack
          direction="row"
          sx={{
            flex: 1,
            flexWrap: 'wrap',
            alignItems: 'center',
            gap: '4px 8px',
            '& .MuiInputBase-root': { height: 24 },
          }}
        >
          <ToolSettings tool={tool} setting={setting} scene={scene} onChoose={onChoose} />
        </Stack>
        <IconAction label="Close analysis" onClick={close} sx={{ p: '4px' }}>
          <X />
        </IconAction>
      </Stack>
      {scene.toolProblem && (
        <Alert severity="info" sx={{ m: 'auto', mx: 2 }}>
          {scene.toolProblem}
        </Alert>
      )}
      {scene.panels.length > 0 && (
        <Stack direction={isBeside ? 'column' : 'row'} sx={{ flex: 1, minHeight: 0, mt: 0.5 }}>
          {scene.panels.map(({ title, figure }) => (
            <ZoomablePlot
              key={title}
              title={title}
              figure={figure}
              zooms={setting.choices.zooms}
              onChoose={onChoose}
            >
              <ExportMenu result={result} figure={figure} title={title} />
            </ZoomablePlot>
          ))}
        </Stack>
      )}
      {scene.findings?.summary && (
        <Typography variant="caption" color="textSecondary" sx={{ px: 2, pb: 0.5 }}>
          {scene.findings.summary}
        </Typography>
      )}
      {children}
    </Stack>
  );
}
