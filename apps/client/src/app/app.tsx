import type { Account } from '@cohedra/protocol';
import { ApiError } from '@cohedra/sdk';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import { InvitationPage } from '../pages/invitation-page';
import { MessagePage, WaitingPage } from '../pages/message-page';
import { ModelsPage } from '../pages/models-page';
import { SignInPage } from '../pages/sign-in-page';
import { NoticeStack } from '../ui/notice-stack';
import { useLoadedPatiently } from '../ui/use-async';
import { client } from './client';
import { CrashGuard } from './crash-guard';
import { usePlace } from './route';

const ModelPage = lazy(async () => ({ default: (await import('../pages/model-page')).ModelPage }));

export function App(): ReactNode {
  return (
    <CrashGuard>
      <Suspense fallback={<WaitingPage />}>
        <Session />
      </Suspense>
      <NoticeStack />
    </CrashGuard>
  );
}

function Session(): ReactNode {
  const start = useLoadedPatiently(loadSession);
  const [signedIn, setSignedIn] = useState<Account>();
  const { path, fragment, files } = usePlace();
  if (start.trouble?.mayPass)
    return <WaitingPage reason="The server does not answer. This page opens as soon as it does." />;
  if (start.trouble)
    return (
      <MessagePage
        title="The server cannot be reached"
        trouble={start.trouble}
        onRetry={start.reload}
      />
    );
  if (!start.value) return <WaitingPage />;

  const account = signedIn ?? start.value.account;
  const invitation = path === '/invite' ? fragment : undefined;
  if (!account) {
    return (
      <SignInPage isOpen={start.value.isOpen} invitation={invitation} onSignedIn={setSignedIn} />
    );
  }
  if (invitation !== undefined) return <InvitationPage token={invitation} />;
  if (path === '/') return <ModelsPage account={account} />;
  const modelId = /^\/models\/([\w-]+)\/?$/.exec(path)?.[1];
  if (modelId) return <ModelPage key={modelId} id={modelId} account={account} files={files} />;
  return <MessagePage title="There is no such page" />;
}

async function loadSession(): Promise<{ account?: Account; isOpen: boolean }> {
  const [{ signup }, account] = await Promise.all([
    client.health(),
    client.me().catch((error: unknown) => {
      if (error instanceof ApiError && error.status === 401) return undefined;
      throw error;
    }),
  ]);
  return { account, isOpen: signup === 'open' };
}
