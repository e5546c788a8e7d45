import { alpha, type Theme } from '@mui/material';
import { FRAME_STYLE, SELECTED_COLOUR } from '../look.ts';

/** In pixels. */
export const ROW_HEIGHT = 22;
export const HEADER_HEIGHT = 30;
export const ROW_HEADER_WIDTH = 34;

/** One rule for all cells, which are plain elements: hundreds are drawn at each scroll. */
export const GRID_STYLE = [
  FRAME_STYLE,
  ({ palette }: Theme) => ({
    flex: '0 1 auto',
    minHeight: HEADER_HEIGHT + ROW_HEIGHT + 2,
    overflow: 'auto',
    outline: 'none',
    fontSize: 11.5,
    fontVariantNumeric: 'tabular-nums',
    '& [role=row]': {
      position: 'absolute',
      width: '100%',
      height: ROW_HEIGHT,
      lineHeight: `${ROW_HEIGHT - 1}px`,
    },
    '& [aria-rowindex="1"]': {
      position: 'sticky',
      top: 0,
      zIndex: 2,
      height: HEADER_HEIGHT,
      lineHeight: '13px',
    },
    '& [role=row] > *': {
      position: 'absolute',
      top: 0,
      height: '100%',
      paddingInline: '3px',
      contain: 'strict',
      overflow: 'hidden',
      whiteSpace: 'nowrap',
      textOverflow: 'ellipsis',
      textAlign: 'right',
      borderRight: `1px solid ${palette.divider}`,
      borderBottom: `1px solid ${palette.divider}`,
    },
    '& [role=row] > :is([role=columnheader], [role=rowheader])': {
      background: palette.background.default,
      color: palette.text.secondary,
      textAlign: 'center',
    },
    '& [role=row] > [aria-colindex="1"]': {
      position: 'sticky',
      left: 0,
      zIndex: 1,
      width: ROW_HEADER_WIDTH,
      padding: 0,
    },
    '& [role=row] > [data-marked=true]': {
      color: palette.text.primary,
      fontWeight: 600,
      boxShadow: `inset 3px 0 ${SELECTED_COLOUR}`,
    },
    '& [role=columnheader]': { display: 'grid', alignContent: 'center' },
    '& small': { fontSize: 10, lineHeight: '11px' },
    '& [role=row] > [data-tone=text]': { textAlign: 'left' },
    '& [data-tone=formula]': { color: palette.primary.main, fontStyle: 'italic' },
    '& [data-tone=implied]': { color: palette.text.secondary },
    '& [data-tone=typed]': { fontWeight: 600 },
    '& [data-tone=fault]': { color: palette.error.main, background: alpha(palette.error.main, 0.15) },
    '&:focus-within [aria-selected=true]': {
      boxShadow: `inset 0 0 0 99px ${alpha(palette.primary.main, 0.14)}`,
    },
    '& [data-active=true]': { outline: `1px solid ${palette.text.disabled}`, outlineOffset: -1 },
    '&:focus-within [data-active=true]': { outline: `2px solid ${palette.primary.main}`, outlineOffset: -2 },
    '& input': {
      position: 'absolute',
      zIndex: 1,
      height: ROW_HEIGHT,
      padding: '0 3px',
      font: 'inherit',
      color: 'inherit',
      background: palette.background.paper,
      border: `2px solid ${palette.primary.main}`,
      outline: 'none',
    },
  }),
] as const;
