import { Component, type ReactNode } from 'react';
import { MessagePage } from '../pages/message-page';
import { type Trouble, troubleOf } from './trouble';

interface State {
  readonly trouble?: Trouble;
}

/** Shows what went wrong in place of an empty page. */
export class CrashGuard extends Component<{ children: ReactNode }, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return {
      trouble: { ...troubleOf(error), hint: 'Every applied operation is safe on the server.' },
    };
  }

  override render(): ReactNode {
    const { trouble } = this.state;
    if (!trouble) return this.props.children;
    return (
      <MessagePage
        title="This page stopped working"
        trouble={trouble}
        onRetry={() => location.reload()}
      />
    );
  }
}
