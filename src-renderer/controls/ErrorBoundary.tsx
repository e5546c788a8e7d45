import { Alert } from '@mui/material';
import { Component, type PropsWithChildren } from 'react';
import { toFailure } from '../../src-main/api/failure.ts';

interface State {
  readonly message?: string;
}

/** Keeps a fault in one panel from blanking the window. A new `key` tries again. */
export class ErrorBoundary extends Component<PropsWithChildren, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { message: toFailure(error).message };
  }

  override render() {
    if (this.state.message === undefined) return this.props.children;
    return (
      <Alert severity="error" sx={{ m: 2, alignSelf: 'start' }}>
        This could not be shown: {this.state.message}
      </Alert>
    );
  }
}
