import { lineColour } from '../../src-core/formats/plot/palette.ts';

export const SELECTED_COLOUR = lineColour(1);

/** As in signed spectra: red for positive and blue for negative. */
export function signColour(value: number, opacity: number): string {
  return `rgba(${value > 0 ? '224,72,48' : '44,120,212'},${opacity.toFixed(2)})`;
}

/** The box around a picture or a table, which shows when the keyboard is in it. */
export const FRAME_STYLE = {
  position: 'relative',
  minWidth: 0,
  minHeight: 0,
  overflow: 'hidden',
  border: 1,
  borderColor: 'divider',
  borderRadius: 1,
  bgcolor: 'background.paper',
  userSelect: 'none',
  '&:focus-within': { borderColor: 'primary.main' },
} as const;
