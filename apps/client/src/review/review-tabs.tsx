import type { ReactNode } from 'react';

export function ReviewTabs({ history }: { history: ReactNode }): ReactNode {
  return history;
}
