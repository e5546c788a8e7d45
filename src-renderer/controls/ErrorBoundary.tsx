import { Alert } from '@mui/material';
import { Component, type PropsWithChildren } from 'react';
import { toFailure } from '../../src-main/api/failure.ts';

interface Props {
  /** A change of this tries again. */
  readonly retryOn?: unknown;
}

interface State {
  readonly message?: string;
  readonly tried?: unknown;
}

/** Keeps a fault in one panel from blanking the window. A new `key` tries again. */
export class ErrorBoundary extends Component<PropsWithChildren<Props>, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { message: toFailure(error).message };
  }

  static getDerivedStateFromProps({ retryOn }: Props, { tried }: State): State | null {
    return retryOn === tried ? null : { tried: retryOn, message: undefined };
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
