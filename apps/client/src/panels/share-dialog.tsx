import type { InvitationRequest, Member } from '@cohedra/protocol';
import type { ModelApi } from '@cohedra/sdk';
import { Check, Copy, Link, X } from 'lucide-react';
import { type ComponentProps, type ReactNode, useCallback, useRef, useState } from 'react';
import { inWords } from '../forms/fields';
import { Avatar, Form, IconButton, TroubleNote } from '../ui/controls';
import { Dialog } from '../ui/dialog';
import { formatMoment } from '../ui/format';
import { useAction, useLoaded } from '../ui/use-async';
import { useWatched, useWorkspace } from '../workspace/context';

type GrantedRole = InvitationRequest['role'];

export function ShareDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { api } = useWorkspace().live;
  const isOwner = useWatched(({ live }) => live.role === 'owner');
  const members = useLoaded(useCallback(() => api.members(), [api]));
  const { isBusy, trouble, attempt } = useAction();
  const change = (work: () => Promise<unknown>): void => attempt(() => work().then(members.reload));
  return (
    <Dialog title="Share" className="wide" onClose={onClose}>
      <div className="stack">
        {isOwner && <InvitationLink api={api} />}
        {isOwner && (
          <Form
            key={members.value?.length}
            className="stack tight"
            onValues={(text) =>
              change(() =>
                api.setMember({ email: text('email'), role: text('role') as GrantedRole }),
              )
            }
          >
            <h3>Add someone who has an account</h3>
            <div className="row">
              <input
                className="grow"
                name="email"
                inputMode="email"
                aria-label="Email"
                placeholder="Email"
                autoComplete="off"
                required
              />
              <RoleSelect name="role" aria-label="Role of the new member" />
              <button className="button" disabled={isBusy}>
                Add
              </button>
            </div>
          </Form>
        )}
        <TroubleNote trouble={trouble ?? members.trouble} />
        <div className="stack tight">
          <h3>Members</h3>
          <ul className="members" aria-label="Members">
            {members.value?.map((member) => (
              <MemberRow key={member.id} member={member} change={isOwner ? change : undefined} />
            ))}
          </ul>
        </div>
        {!isOwner && <p className="muted">Only the owner can invite people and change roles.</p>}
      </div>
    </Dialog>
  );
}

function InvitationLink({ api }: { api: ModelApi }): ReactNode {
  const [made, setMade] = useState<{
    link: string;
    role: string;
    expiresAt: string;
    isCopied?: boolean;
  }>();
  const { isBusy, trouble, attempt } = useAction();
  const input = useRef<HTMLInputElement>(null);
  const invite = async (role: GrantedRole): Promise<void> => {
    const { token, expiresAt } = await api.invite({ role });
    setMade({ link: `${location.origin}/invite#${token}`, role, expiresAt });
  };
  const copy = async (): Promise<void> => {
    input.current?.select();
    if (!isSecureContext) throw new Error('The link is selected. Copy it with the keyboard.');
    await navigator.clipboard.writeText(made?.link ?? '');
    setMade(made && { ...made, isCopied: true });
  };
  return (
    <Form
      className="stack tight"
      onValues={(text) => attempt(() => invite(text('role') as GrantedRole))}
    >
      <h3>Invite with a link</h3>
      <div className="row">
        <span className="muted grow">Each link admits one person.</span>
        <RoleSelect name="role" aria-label="Role of the invited person" />
        <button className="button primary" disabled={isBusy} data-autofocus>
          <Link /> Create link
        </button>
      </div>
      {made && (
        <>
          <div className="row">
            <input
              ref={input}
              className="grow"
              aria-label="Invitation link"
              readOnly
              value={made.link}
              onFocus={({ target }) => target.select()}
            />
            <button type="button" className="button" onClick={() => attempt(copy)}>
              {made.isCopied ? <Check /> : <Copy />} {made.isCopied ? 'Copied' : 'Copy'}
            </button>
          </div>
          <p className="faint">
            For one {made.role}, until {formatMoment(made.expiresAt)}.
          </p>
        </>
      )}
      <TroubleNote trouble={trouble} />
    </Form>
  );
}

interface MemberRowProps {
  readonly member: Member;
  readonly change?: (work: () => Promise<unknown>) => void;
}

function MemberRow({ member: { id, name, email, role }, change }: MemberRowProps): ReactNode {
  const { live, colors } = useWorkspace();
  return (
    <li className="row">
      <Avatar name={name} color={colors.get(id)} />
      <span className="grow person">
        <span className="clip">{name}</span>
        <span className="clip faint">{email}</span>
      </span>
      {change && role !== 'owner' ? (
        <>
          <RoleSelect
            aria-label={`Role of ${name}`}
            value={role}
            onChange={({ target }) =>
              change(() => live.api.setMember({ email, role: target.value as GrantedRole }))
            }
          />
          <IconButton
            icon={X}
            label={`Remove ${name}`}
            onClick={() => change(() => live.api.removeMember(id))}
          />
        </>
      ) : (
        <span className="muted">{inWords(role)}</span>
      )}
    </li>
  );
}

function RoleSelect(props: ComponentProps<'select'>): ReactNode {
  return (
    <select {...props}>
      <option value="editor">Editor</option>
      <option value="viewer">Viewer</option>
    </select>
  );
}
