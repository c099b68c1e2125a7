import type { Account, Role } from '@cohedra/protocol';
import { Injectable } from '@nestjs/common';
import { Changes } from '../changes';
import { Database } from '../database/database';
import { rowsOf } from '../database/sql';
import { authorFrom, fromStored, isUuid } from '../database/stored-text';
import { type Access, type Caller, notSignedIn, requireRole } from './access';
import { hashToken, newToken } from './credentials';

export const SESSION_MS = 30 * 86_400_000;

/** Only a placeholder has no email, and that is never signed in or a member. */
export function accountFrom(row: Omit<Account, 'email'> & { email: string | null }): Account {
  return { ...authorFrom(row), email: fromStored(row.email ?? '') };
}

/** Nothing is cached: a sign-out or a change of role holds at once, in every process. */
@Injectable()
export class Sessions {
  constructor(
    private readonly database: Database,
    private readonly changes: Changes,
  ) {}

  /** @returns the token. */
  async open(accountId: string): Promise<string> {
    const token = newToken();
    const expiresAt = new Date(Date.now() + SESSION_MS);
    await this.database.prisma.session.create({
      data: { tokenHash: hashToken(token), accountId, expiresAt },
    });
    return token;
  }

  async close(tokenHash: string): Promise<void> {
    await this.database.prisma.session.deleteMany({ where: { tokenHash } });
    this.changes.emit('signedOut', tokenHash);
  }

  identify(token: string | undefined): Promise<Caller> {
    return this.find(token, null);
  }

  async admit(token: string | undefined, modelId: string, needed: Role): Promise<Access> {
    const { role, ...caller } = await this.find(token, isUuid(modelId) ? modelId : null);
    return { ...caller, modelId, role: requireRole(role, needed) };
  }

  private async find(
    token: string | undefined,
    modelId: string | null,
  ): Promise<Caller & { role: Role | null }> {
    if (!token) throw notSignedIn();
    const tokenHash = hashToken(token);
    const rows = await rowsOf<Account & { role: Role | null }>(
      this.database.pool,
      `SELECT account.id, account.name, account.email, member.role
       FROM session JOIN account ON account.id = session.account_id
       LEFT JOIN member ON member.model_id = $2 AND member.account_id = account.id
       WHERE token_hash = $1 AND expires_at > now()`,
      [tokenHash, modelId],
    );
    if (rows.length === 0) throw notSignedIn();
    return { account: accountFrom(rows[0]), tokenHash, role: rows[0].role };
  }
}
