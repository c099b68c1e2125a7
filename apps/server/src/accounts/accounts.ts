import type { LoginRequest, RegisterRequest, Session } from '@cohedra/protocol';
import { Inject, Injectable } from '@nestjs/common';
import { Database } from '../database/database';
import { isDuplicate } from '../database/database-errors';
import { toStored } from '../database/stored-text';
import { Lanes } from '../jobs/lanes';
import { Invitations } from '../models/invitations';
import { ProblemError, serverBusy } from '../problem';
import { SETTINGS, type Settings } from '../settings';
import { hashPassword, matchesPassword } from './passwords';
import { accountFrom, Sessions } from './sessions';
import { isLoopback, Throttle } from './throttle';

/** Hashing runs on libuv's four threads. Two are left for files and name look-ups. */
const HASHING_LANES = 2;
const MOST_WAITING = 500;
const QUARTER_HOUR = 900;

@Injectable()
export class Accounts {
  private readonly hashing = new Lanes();
  private turns = 0;
  private readonly guesses = new Throttle('failed sign-ins', { limit: 10, seconds: QUARTER_HOUR });
  private readonly failures = new Throttle('failed attempts', {
    limit: 100,
    seconds: QUARTER_HOUR,
  });
  private readonly registrations = new Throttle('registrations', { limit: 200, seconds: 3600 });

  constructor(
    private readonly database: Database,
    private readonly sessions: Sessions,
    private readonly invitations: Invitations,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async register(request: RegisterRequest, address: string): Promise<Session> {
    if (!isLoopback(address)) await this.registrations.spend(address);
    const account = await this.countingFailures(address, () => this.create(request));
    return { token: await this.sessions.open(account.id), account };
  }

  async login(request: LoginRequest, address: string): Promise<Session> {
    const account = await this.countingFailures(address, () => this.recognise(request, address));
    return { token: await this.sessions.open(account.id), account };
  }

  private async create(request: RegisterRequest): Promise<Session['account']> {
    const { invitation = '' } = request;
    const needsInvitation = this.settings.signup === 'invite';
    if (needsInvitation && !(await this.invitations.isOpen(invitation))) throw invitationRequired();
    const passwordHash = await this.inTurn(() => hashPassword(request.password));
    const data = { email: toStored(request.email), name: toStored(request.name), passwordHash };
    try {
      return await this.database.prisma.$transaction(async (prisma) => {
        const row = await prisma.account.create({ data });
        const isInvited =
          invitation !== '' && (await this.invitations.redeem(prisma, invitation, row.id));
        if (needsInvitation && !isInvited) throw invitationRequired();
        return accountFrom(row);
      });
    } catch (error) {
      if (!isDuplicate(error)) throw error;
      throw new ProblemError(409, 'email-taken', 'This email address already has an account.', {
        hint: 'Sign in instead.',
      });
    }
  }

  private async recognise(
    { email, password }: LoginRequest,
    address: string,
  ): Promise<Session['account']> {
    const row = await this.database.prisma.account.findUnique({
      where: { email: toStored(email) },
    });
    // Counted by address too, so that nobody can lock another person out.
    const key = `${address} ${email}`;
    // Checked in turn, or guesses sent all at once would all be tried.
    return this.inTurn(async () => {
      await this.guesses.check(key);
      const isRight = await matchesPassword(password, row?.passwordHash ?? undefined);
      if (isRight && row) return accountFrom(row);
      await this.guesses.count(key);
      throw new ProblemError(401, 'wrong-credentials', 'The email address or password is wrong.');
    });
  }

  private async countingFailures<Result>(
    address: string,
    attempt: () => Promise<Result>,
  ): Promise<Result> {
    if (isLoopback(address)) return attempt();
    await this.failures.check(address);
    try {
      return await attempt();
    } catch (error) {
      if (error instanceof ProblemError && error.problem.status < 429)
        await this.failures.count(address);
      throw error;
    }
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.hashing.size >= MOST_WAITING) throw serverBusy();
    return this.hashing.run(String(this.turns++ % HASHING_LANES), work);
  }
}

function invitationRequired(): ProblemError {
  const detail = 'Signing up here takes an invitation that is unused and has not expired.';
  return new ProblemError(403, 'invitation-required', detail, {
    hint: 'Ask the owner of a model for a link.',
  });
}
