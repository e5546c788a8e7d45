/** Makes a `ButtonBase` a card that is picked from a grid. */
export const CARD_STYLE = {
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
