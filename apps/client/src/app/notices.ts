import { createStore } from 'zustand';
import { troubleOf } from './trouble';

export interface Notice {
  readonly id: number;
  readonly tone: 'done' | 'info' | 'error';
  readonly title: string;
  readonly details: readonly string[];
}

const BRIEF_MS = 5000;
const MOST_SHOWN = 4;

export const notices = createStore<readonly Notice[]>(() => []);
let lastId = 0;

/** A notice goes by itself, unless it is an error or has details to read. */
export function notify(tone: Notice['tone'], title: string, details: readonly string[] = []): void {
  const id = ++lastId;
  notices.setState((shown) => [...shown, { id, tone, title, details }].slice(-MOST_SHOWN), true);
  if (tone !== 'error' && details.length === 0) setTimeout(() => dismiss(id), BRIEF_MS);
}

export function notifyFailure(title: string, error: unknown): void {
  const { message, hint } = troubleOf(error);
  notify('error', title, hint ? [message, hint] : [message]);
}

export function dismiss(id: number): void {
  notices.setState((shown) => shown.filter((notice) => notice.id !== id), true);
}

/** Clears what earlier commands reported. Errors stay until they are dismissed. */
export function dismissReports(): void {
  notices.setState((shown) => shown.filter(({ tone }) => tone === 'error'), true);
}
