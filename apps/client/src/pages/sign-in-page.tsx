import { LONGEST_NAME } from '@cohedra/geometry';
import type { Account } from '@cohedra/protocol';
import { type ReactNode, useState } from 'react';
import { client } from '../app/client';
import { Brand, Form, Labelled, TroubleNote } from '../ui/controls';
import { useAction } from '../ui/use-async';

interface SignInProps {
  /** Anyone may make an account. */
  readonly isOpen: boolean;
  readonly invitation?: string;
  readonly onSignedIn: (account: Account) => void;
}

const SHORTEST_PASSWORD = 8;

export function SignInPage({ isOpen, invitation, onSignedIn }: SignInProps): ReactNode {
  const [isNew, setIsNew] = useState(Boolean(invitation));
  const { isBusy, trouble, attempt } = useAction();
  const submit = async (text: (name: string) => string): Promise<void> => {
    const credentials = { email: text('email'), password: text('password') };
    const { account } = await (isNew
      ? client.register({ ...credentials, name: text('name'), invitation })
      : client.login(credentials));
    onSignedIn(account);
  };
  const action = isNew ? 'Create account' : 'Sign in';
  return (
    <main className="centred">
      <title>{`${action} · Cohedra`}</title>
      <Brand />
      <Form className="card stack" onValues={(text) => attempt(() => submit(text))}>
        <div>
          <h1>{isNew ? 'Create your account' : 'Sign in'}</h1>
          <p className="muted">
            {invitation
              ? 'You have been invited. The invitation is accepted once you are signed in.'
              : 'Edit meshes and building models together.'}
          </p>
        </div>
        {isNew && (
          <Labelled label="Name">
            <input name="name" autoComplete="name" required maxLength={LONGEST_NAME} autoFocus />
          </Labelled>
        )}
        <Labelled label="Email">
          <input
            name="email"
            inputMode="email"
            autoComplete="username"
            required
            autoFocus={!isNew}
          />
        </Labelled>
        <Labelled label="Password">
          <input
            name="password"
            type="password"
            autoComplete={isNew ? 'new-password' : 'current-password'}
            placeholder={isNew ? `At least ${SHORTEST_PASSWORD} characters` : undefined}
            minLength={isNew ? SHORTEST_PASSWORD : undefined}
            required
          />
        </Labelled>
        <TroubleNote trouble={trouble} />
        <button className="button primary large" disabled={isBusy}>
          {action}
        </button>
      </Form>
      {isOpen || invitation ? (
        <p className="muted">
          {isNew ? 'Already have an account? ' : 'New here? '}
          <button className="link" onClick={() => setIsNew(!isNew)}>
            {isNew ? 'Sign in instead' : 'Create an account'}
          </button>
        </p>
      ) : (
        <p className="muted">New accounts need an invitation link from the owner of a model.</p>
      )}
    </main>
  );
}
