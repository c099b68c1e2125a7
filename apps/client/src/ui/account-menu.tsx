import type { Account } from '@cohedra/protocol';
import { BookOpen, LogOut } from 'lucide-react';
import type { ReactNode } from 'react';
import { client } from '../app/client';
import { notifyFailure } from '../app/notices';
import { Avatar } from './controls';
import { Menu } from './menu';

export function AccountMenu({ account, color }: { account: Account; color?: string }): ReactNode {
  return (
    <Menu
      label="Account"
      className="avatar-button"
      heading={
        <>
          <strong>{account.name}</strong>
          <span className="muted">{account.email}</span>
        </>
      }
      items={[
        { title: 'API reference', icon: BookOpen, onChosen: () => open('/api/docs') },
        { title: 'Sign out', icon: LogOut, onChosen: signOut },
      ]}
    >
      <Avatar name={account.name} color={color} />
    </Menu>
  );
}

async function signOut(): Promise<void> {
  try {
    await client.logout();
    location.assign('/');
  } catch (error) {
    notifyFailure('Could not sign out', error);
  }
}
