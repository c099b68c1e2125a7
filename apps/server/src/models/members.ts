import type { Member, MemberRequest } from '@cohedra/protocol';
import { Injectable } from '@nestjs/common';
import { accountFrom } from '../accounts/sessions';
import { Changes } from '../changes';
import { Database } from '../database/database';
import { isUuid, toStored } from '../database/stored-text';
import type { Role } from '../generated/client';
import { ProblemError } from '../problem';

@Injectable()
export class Members {
  constructor(
    private readonly database: Database,
    private readonly changes: Changes,
  ) {}

  async list(modelId: string): Promise<Member[]> {
    const rows = await this.database.prisma.member.findMany({
      where: { modelId },
      include: { account: true },
      orderBy: [{ role: 'asc' }, { account: { name: 'asc' } }],
    });
    return rows.map(({ account, role }) => ({ ...accountFrom(account), role }));
  }

  async set(
    modelId: string,
    { email, role }: MemberRequest,
  ): Promise<{ member: Member; isNew: boolean }> {
    const { prisma } = this.database;
    const account = await prisma.account.findUnique({ where: { email: toStored(email) } });
    if (!account) {
      throw new ProblemError(404, 'account-not-found', `Nobody has signed up as ${email}.`, {
        hint: 'Send them an invitation link instead.',
      });
    }
    const key = { modelId, accountId: account.id };
    const before = await this.changeableRole(key);
    await prisma.member.upsert({
      where: { modelId_accountId: key },
      create: { ...key, role },
      update: { role },
    });
    this.changes.emit('role', modelId, account.id, role);
    return { member: { ...accountFrom(account), role }, isNew: !before };
  }

  async remove(modelId: string, accountId: string): Promise<void> {
    const key = { modelId, accountId };
    if (!isUuid(accountId) || !(await this.changeableRole(key)))
      throw new ProblemError(404, 'member-not-found', 'The model has no such member.');
    await this.database.prisma.member.deleteMany({ where: key });
    this.changes.emit('role', modelId, accountId, null);
  }

  private async changeableRole(key: { modelId: string; accountId: string }): Promise<Role | null> {
    const member = await this.database.prisma.member.findUnique({
      where: { modelId_accountId: key },
    });
    if (member?.role !== 'owner') return member?.role ?? null;
    throw new ProblemError(
      422,
      'owner-fixed',
      'The owner cannot be removed or given another role.',
    );
  }
}
