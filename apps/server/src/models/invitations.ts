import type { Invitation, InvitationRequest } from '@cohedra/protocol';
import { Injectable } from '@nestjs/common';
import { covers } from '../accounts/access';
import { hashToken, newToken } from '../accounts/credentials';
import { Changes } from '../changes';
import { Database } from '../database/database';
import type { Prisma } from '../generated/client';
import { ProblemError } from '../problem';

const INVITATION_MS = 7 * 86_400_000;

/** An invitation serves one person. Where sign-up is by invitation, it also lets them register. */
@Injectable()
export class Invitations {
  constructor(
    private readonly database: Database,
    private readonly changes: Changes,
  ) {}

  async create(modelId: string | null, { role }: InvitationRequest): Promise<Invitation> {
    const token = newToken();
    const expiresAt = new Date(Date.now() + INVITATION_MS);
    await this.database.prisma.invitation.create({
      data: { tokenHash: hashToken(token), modelId, role, expiresAt },
    });
    return { token, role, expiresAt: expiresAt.toISOString() };
  }

  /** The token for the first account, if there is none yet. It replaces any earlier one. */
  async createFirst(): Promise<string | undefined> {
    const { prisma } = this.database;
    await prisma.invitation.deleteMany({ where: { modelId: null, usedById: null } });
    if (await prisma.account.findFirst({ where: { email: { not: null } }, select: { id: true } }))
      return undefined;
    return (await this.create(null, { role: 'editor' })).token;
  }

  async isOpen(token: string): Promise<boolean> {
    return (await this.database.prisma.invitation.count({ where: stillOpen(token) })) > 0;
  }

  /** Uses it up and grants its role. False if it is not open. */
  async redeem(
    prisma: Prisma.TransactionClient,
    token: string,
    accountId: string,
  ): Promise<boolean> {
    const used = await prisma.invitation.updateManyAndReturn({
      where: stillOpen(token),
      data: { usedById: accountId },
    });
    if (used.length === 0) return false;
    const [{ modelId, role }] = used;
    if (modelId) {
      await prisma.member.upsert({
        where: { modelId_accountId: { modelId, accountId } },
        create: { modelId, accountId, role },
        update: { role },
      });
    }
    return true;
  }

  /** Accepting twice, or after registering with it, changes nothing. @returns the model's id. */
  async accept(token: string, accountId: string): Promise<string> {
    const { prisma } = this.database;
    const where = { tokenHash: hashToken(token) };
    const invitation = await prisma.invitation.findUnique({ where });
    if (!invitation) throw invitationNotFound();
    const { modelId, role } = invitation;
    if (!modelId) {
      const detail = 'This invitation is for signing up, and leads to no model.';
      throw new ProblemError(404, 'invitation-without-model', detail);
    }
    const roleNow = async (): Promise<typeof role | undefined> =>
      (await prisma.member.findFirst({ where: { modelId, accountId } }))?.role;
    const held = await roleNow();
    // A member who tries the link, as its sender may, neither uses it up nor loses rights.
    if (held && covers(held, role)) return modelId;
    if (await prisma.$transaction((inner) => this.redeem(inner, token, accountId)))
      this.changes.emit('role', modelId, accountId, role);
    else if (!(await roleNow())) throw invitationNotFound();
    return modelId;
  }
}

function stillOpen(token: string): Prisma.InvitationWhereInput {
  return { tokenHash: hashToken(token), usedById: null, expiresAt: { gt: new Date() } };
}

function invitationNotFound(): ProblemError {
  return new ProblemError(404, 'invitation-not-found', 'This invitation is used up or expired.', {
    hint: 'Ask the owner of the model for a new link.',
  });
}
