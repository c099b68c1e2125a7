import { CircleAlert, CircleCheck, Info, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { dismiss, notices } from '../app/notices';
import { IconButton } from './controls';

const ICONS = { done: <CircleCheck />, info: <Info />, error: <CircleAlert /> };

export function NoticeStack(): ReactNode {
  return (
    <section className="notices" aria-label="Notices" aria-live="polite">
      {useStore(notices).map(({ id, tone, title, details }) => (
        <div
          key={id}
          className={`note floating ${tone}`}
          role={tone === 'error' ? 'alert' : undefined}
        >
          {ICONS[tone]}
          <div className="grow">
            <p>{title}</p>
            {details.map((detail, index) => (
              <p key={index} className="muted">
                {detail}
              </p>
            ))}
          </div>
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(id)} />
        </div>
      ))}
    </section>
  );
}
