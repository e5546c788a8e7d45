import './zod-settings.ts';
import '@fontsource-variable/inter/wght.css';
import { CssBaseline, ThemeProvider } from '@mui/material';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { connect } from './connection/transport.ts';
import { App } from './shell/App.tsx';
import { theme } from './shell/theme.ts';
import { WorkbenchContext } from './workbench/context.ts';
import { Workbench } from './workbench/workbench.ts';

const workbench = new Workbench(connect());

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <ThemeProvider theme={theme} noSsr>
      <CssBaseline enableColorScheme />
      <WorkbenchContext value={workbench}>
        <App />
      </WorkbenchContext>
    </ThemeProvider>
  </StrictMode>,
);
