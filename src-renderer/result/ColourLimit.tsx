import { Button, Stack } from '@mui/material';
import { SlidersVertical } from 'lucide-react';
import type { MapFigure } from '../../src-core/formats/plot/figure.ts';
import { formatNumber } from '../../src-core/formats/plot/labels.ts';
import { PopoverButton } from '../controls/PopoverButton.tsx';
import { Hint } from '../forms/FormRow.tsx';
import { NumberEntry } from './NumberEntry.tsx';
import { type Choose, colourKeyOf, type ViewChoices } from './view-choices.ts';

interface Props {
  readonly figure: MapFigure;
  readonly limits: ViewChoices['colourLimits'];
  readonly onChoose: Choose;
}

/** Sets by hand where a map's colours end. While it is set the button is coloured, since strong peaks then look flat. */
export function ColourLimit({ figure, limits, onChoose }: Props) {
  const key = colourKeyOf(figure);
  const limit = limits?.[key];
  const [low, high] = figure.range;
  const choose = (value?: number) =>
    onChoose({ colourLimits: { ...limits, [key]: value ? Math.abs(value) : undefined } });
  return (
    <PopoverButton
      label="Colour scale"
      icon={<SlidersVertical />}
      color={limit ? 'warning' : 'default'}
      width={400}
    >
      {() => (
        <Stack spacing={1}>
          <Stack direction="row" sx={{ alignItems: 'center', justifyContent: 'space-between' }}>
            <NumberEntry
              label="Colours end at"
              prefix={low < 0 ? 'Colours end at ±' : undefined}
              unit={figure.unit}
              value={limit}
              placeholder={formatNumber(high, 3)}
              width={100}
              onChange={choose}
            />
            <Button disabled={!limit} onClick={() => choose()}>
              Automatic
            </Button>
          </Stack>
          <Hint>Lower it to bring out weak peaks; strong ones then saturate.</Hint>
        </Stack>
      )}
    </PopoverButton>
  );
}
