import type { Account, Role } from '@cohedra/protocol';
import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { modelNotFound, ProblemError } from '../problem';

/** A role is the least one, in the model that the route's `:modelId` names. */
export type Need = 'nothing' | 'account' | Role;

export const Needs = Reflector.createDecorator<Need>();

export interface Caller {
  readonly account: Account;
  readonly tokenHash: string;
}

/** A caller who has been let in to a model. */
export interface Access extends Caller {
  readonly modelId: string;
  readonly role: Role;
}

/** The `Caller` that the guard let in, who on a model's routes is an `Access`. */
export const Granted = createParamDecorator(
  (_data: unknown, context: ExecutionContext) =>
    context.switchToHttp().getRequest<{ caller: Caller }>().caller,
);

const RANKS: Readonly<Record<Role, number>> = { viewer: 0, editor: 1, owner: 2 };

export function covers(role: Role, needed: Role): boolean {
  return RANKS[role] >= RANKS[needed];
}

export function requireRole(role: Role | null, needed: Role): Role {
  if (!role) throw modelNotFound();
  if (covers(role, needed)) return role;
  const who = needed === 'owner' ? 'the owner' : 'editors and the owner';
  throw new ProblemError(403, 'forbidden', `Only ${who} may do this; your role is ${role}.`);
}

export function notSignedIn(): ProblemError {
  return new ProblemError(401, 'unauthenticated', 'You are not signed in, or no longer.', {
    hint: 'Sign in, and send the token as "Authorization: Bearer TOKEN".',
  });
}
