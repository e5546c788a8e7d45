import {
  Box,
  Button,
  ButtonBase,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  Typography,
} from '@mui/material';
import { useId, useMemo } from 'react';
import { CARD_STYLE } from '../controls/card-style.ts';
import { Hint } from '../forms/FormRow.tsx';
import { useEditedStudy, useStudyEditor } from '../study/editing.ts';
import { type Preset, PRESETS, withPreset } from './presets.ts';
import { Sketch } from './Sketch.tsx';
import { Legend } from './Timing.tsx';
import { trainOf } from './train.ts';

function PresetCard({ preset, onChosen }: { readonly preset: Preset; onChosen(): void }) {
  const { study } = useEditedStudy();
  const editor = useStudyEditor();
  const summary = useId();
  const train = useMemo(() => trainOf(withPreset(study, preset)), [study, preset]);
  const choose = () => {
    editor.update((current) => withPreset(current, preset));
    onChosen();
  };
  return (
    <ButtonBase
      aria-label={preset.name}
      aria-describedby={summary}
      onClick={choose}
      sx={{ ...CARD_STYLE, p: 1.5, gap: 0.75 }}
    >
      <Typography component="span" sx={{ fontWeight: 600 }}>
        {preset.name}
      </Typography>
      <Sketch kind={preset.kind} train={train} />
      <Typography id={summary} component="span" variant="body2">
        {preset.summary}
      </Typography>
      {train && <Legend train={train} />}
    </ButtonBase>
  );
}

export function PresetDialog({ onClose, onChosen }: { onClose(): void; onChosen(): void }) {
  return (
    <Dialog open fullWidth maxWidth="lg" transitionDuration={0} onClose={onClose}>
      <DialogTitle sx={{ pb: 1 }}>Usual experiments</DialogTitle>
      <DialogContent>
        <Box sx={{ display: 'grid', gridTemplateColumns: 'repeat(auto-fill, minmax(300px, 1fr))', gap: 1.5 }}>
          {PRESETS.map((preset) => (
            <PresetCard key={preset.name} preset={preset} onChosen={onChosen} />
          ))}
        </Box>
      </DialogContent>
      <DialogActions sx={{ justifyContent: 'space-between', px: 3 }}>
        <Hint>
          A preset replaces the experiment. It keeps the shape of the first pulse, or picks one that suits the
          system.
        </Hint>
        <Button onClick={onClose}>Cancel</Button>
      </DialogActions>
    </Dialog>
  );
}
