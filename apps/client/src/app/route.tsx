import type { ComponentProps, ReactNode } from 'react';
import { createStore, useStore } from 'zustand';

interface Place {
  readonly path: string;
  readonly fragment: string;
  /** Files that the user dropped on the page before, for this one to import. */
  readonly files?: File[];
}

const here = (): Place => ({ path: location.pathname, fragment: location.hash.slice(1) });
const place = createStore(here);
addEventListener('popstate', () => place.setState(here(), true));

export function usePlace(): Place {
  return useStore(place);
}

export function navigate(path: string, options: { replace?: boolean; files?: File[] } = {}): void {
  history[options.replace ? 'replaceState' : 'pushState'](null, '', path);
  place.setState({ ...here(), files: options.files }, true);
}

export function modelPath(id: string): string {
  return `/models/${encodeURIComponent(id)}`;
}

export function Link({ href, ...rest }: ComponentProps<'a'> & { href: string }): ReactNode {
  return (
    <a
      {...rest}
      href={href}
      onClick={(event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey) return;
        event.preventDefault();
        navigate(href);
      }}
    />
  );
}
