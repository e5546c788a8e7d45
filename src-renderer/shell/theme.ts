import { alpha, createTheme } from '@mui/material';

export const MONOSPACE = 'ui-monospace, "Cascadia Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace';

/** Dense and calm: small controls, flat surfaces, and colour left to the data. */
export const theme = createTheme({
  motion: { reducedMotion: 'system' },
  colorSchemes: {
    light: {
      palette: {
        primary: { main: '#1f62b5' },
        info: { main: '#1f62b5' },
        warning: { main: '#b55a00' },
        background: { default: '#f4f5f7', paper: '#ffffff' },
        text: { primary: '#1c2128', secondary: '#59636e' },
        divider: '#dde1e6',
      },
    },
    dark: {
      palette: {
        primary: { main: '#7db4f5' },
        info: { main: '#7db4f5' },
        error: { main: '#f48a82' },
        background: { default: '#121418', paper: '#181b21' },
        text: { primary: '#e2e6eb', secondary: '#9aa4b0' },
        divider: '#2d323b',
      },
    },
  },
  shape: { borderRadius: 5 },
  typography: {
    fontFamily: '"Inter Variable", system-ui, sans-serif',
    h1: { fontSize: 20, fontWeight: 600, lineHeight: 1.4 },
    h2: { fontSize: 14, fontWeight: 600, lineHeight: 1.4 },
    h3: {
      fontSize: 11,
      fontWeight: 600,
      lineHeight: 1.4,
      letterSpacing: '0.05em',
      textTransform: 'uppercase',
    },
    body1: { fontSize: 13 },
    body2: { fontSize: 12.5 },
    caption: { fontSize: 11.5, lineHeight: 1.4 },
    button: { fontSize: 12.5, fontWeight: 500, textTransform: 'none' },
  },
  components: {
    MuiCssBaseline: {
      styleOverrides: { '*': { scrollbarWidth: 'thin' }, '.lucide': { width: 15, height: 15, flex: 'none' } },
    },
    MuiButtonBase: {
      defaultProps: { disableRipple: true },
      styleOverrides: { root: { '&.Mui-focusVisible': { outline: '2px solid #4c92e4', outlineOffset: -2 } } },
    },
    MuiButton: {
      defaultProps: { size: 'small', disableElevation: true },
      styleOverrides: { root: { fontSize: 12.5, height: 28, flex: 'none', whiteSpace: 'nowrap' } },
    },
    MuiIconButton: { defaultProps: { size: 'small' }, styleOverrides: { root: { borderRadius: 5 } } },
    MuiToggleButton: {
      styleOverrides: {
        root: ({ theme: { palette } }) => ({
          fontSize: 12,
          height: 28,
          padding: '0 9px',
          '&:not(.Mui-selected, .Mui-disabled)': { color: palette.text.secondary },
        }),
      },
    },
    MuiOutlinedInput: {
      styleOverrides: {
        root: { fontSize: 12.5, height: 28, '&.MuiInputBase-multiline': { height: 'auto', padding: 0 } },
        input: { padding: '4px 8px' },
      },
    },
    MuiPaper: {
      styleOverrides: {
        rounded: ({ theme: { palette } }) => ({
          backgroundImage: 'none',
          border: `1px solid ${palette.divider}`,
        }),
      },
    },
    MuiTabs: {
      styleOverrides: {
        root: ({ theme: { palette } }) => ({
          flex: 'none',
          minHeight: 32,
          paddingInline: 4,
          boxShadow: `inset 0 -1px ${palette.divider}`,
        }),
      },
    },
    MuiTab: { styleOverrides: { root: { minHeight: 32, minWidth: 0, padding: '0 12px' } } },
    // A gliding thumb costs a dozen frames, just when the result is being computed.
    MuiSlider: {
      defaultProps: { size: 'small' },
      styleOverrides: {
        // The thumb's usual reach of 42 px sticks out of a row, and gives its panel a scrollbar.
        thumb: { transition: 'none', '&::after': { width: 26, height: 26 } },
        track: { transition: 'none' },
      },
    },
    MuiMenuItem: { defaultProps: { dense: true }, styleOverrides: { root: { fontSize: 12.5 } } },
    MuiAlert: {
      styleOverrides: {
        root: ({ theme: { palette }, ownerState: { severity = 'info' } }) => {
          const tint = alpha(palette[severity].main, 0.12);
          const background = `linear-gradient(${tint}, ${tint}) ${palette.background.paper}`;
          return {
            background,
            color: palette.text.primary,
            padding: '0 12px',
            alignItems: 'center',
            overflowWrap: 'anywhere',
          };
        },
        icon: { fontSize: 17, marginRight: 8 },
        action: { paddingTop: 0 },
      },
    },
    MuiDialogTitle: { styleOverrides: { root: { fontSize: 15, fontWeight: 600, overflowWrap: 'anywhere' } } },
    MuiTooltip: { defaultProps: { disableInteractive: true, enterDelay: 400 } },
  },
});
