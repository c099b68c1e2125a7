import { ApiError } from '@cohedra/sdk';
import { type ReactNode, useCallback } from 'react';
import { client } from '../app/client';
import { modelPath, navigate } from '../app/route';
import { useLoaded } from '../ui/use-async';
import { MessagePage, WaitingPage } from './message-page';

export function InvitationPage({ token }: { token: string }): ReactNode {
  const { trouble } = useLoaded(useCallback(() => accept(token), [token]));
  return trouble ? (
    <MessagePage title="This invitation cannot be used" trouble={trouble} />
  ) : (
    <WaitingPage />
  );
}

async function accept(token: string): Promise<void> {
  try {
    navigate(modelPath((await client.acceptInvitation(token)).id), { replace: true });
  } catch (error) {
    // The link for a server's first account leads to no model.
    if (!(error instanceof ApiError && error.code === 'invitation-without-model')) throw error;
    navigate('/', { replace: true });
  }
}
