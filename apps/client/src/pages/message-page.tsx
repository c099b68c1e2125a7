import type { ReactNode } from 'react';
import type { Trouble } from '../app/trouble';
import { Brand, Spinner, TroubleNote } from '../ui/controls';

interface MessagePageProps {
  readonly title: string;
  readonly trouble?: Trouble;
  readonly onRetry?: () => void;
}

export function MessagePage({ title, trouble, onRetry }: MessagePageProps): ReactNode {
  return (
    <main className="centred">
      <Brand />
      <div className="card stack">
        <h1>{title}</h1>
        <TroubleNote trouble={trouble} />
        <div className="actions">
          <a className="button" href="/">
            Go to your models
          </a>
          {onRetry && (
            <button className="button primary" onClick={onRetry}>
              Try again
            </button>
          )}
        </div>
      </div>
    </main>
  );
}

export function WaitingPage({ reason }: { reason?: string }): ReactNode {
  return (
    <main className="centred muted" aria-busy aria-label="Loading">
      <Spinner />
      {reason && <p role="status">{reason}</p>}
    </main>
  );
}
