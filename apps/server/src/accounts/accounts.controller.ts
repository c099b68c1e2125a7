import {
  type Account,
  accountSchema,
  type LoginRequest,
  loginRequestSchema,
  type RegisterRequest,
  registerRequestSchema,
  type Session,
  sessionSchema,
} from '@cohedra/protocol';
import { Body, Controller, Get, Ip, Post, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { CookieOptions, Response } from 'express';
import { Route } from '../http/route';
import { type Caller, Granted } from './access';
import { Accounts } from './accounts';
import { SESSION_COOKIE } from './credentials';
import { SESSION_MS, Sessions } from './sessions';

@ApiTags('accounts')
@Controller('auth')
export class AccountsController {
  constructor(
    private readonly accounts: Accounts,
    private readonly sessions: Sessions,
  ) {}

  @Post('register')
  @Route('Make an account and sign in', { needs: 'nothing', status: 201, json: sessionSchema })
  async register(
    @Body({ schema: registerRequestSchema }) request: RegisterRequest,
    @Ip() address: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Session> {
    return withCookie(response, await this.accounts.register(request, address));
  }

  @Post('login')
  @Route('Sign in', { needs: 'nothing', json: sessionSchema })
  async login(
    @Body({ schema: loginRequestSchema }) request: LoginRequest,
    @Ip() address: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Session> {
    return withCookie(response, await this.accounts.login(request, address));
  }

  @Post('logout')
  @Route('End this session and its sockets', { needs: 'account' })
  async logout(
    @Granted() { tokenHash }: Caller,
    @Res({ passthrough: true }) response: Response,
  ): Promise<void> {
    await this.sessions.close(tokenHash);
    response.clearCookie(SESSION_COOKIE, cookieOptions(response));
  }

  @Get('me')
  @Route('The account that is signed in', { needs: 'account', json: accountSchema })
  me(@Granted() { account }: Caller): Account {
    return account;
  }
}

function withCookie(response: Response, session: Session): Session {
  const options = { ...cookieOptions(response), maxAge: SESSION_MS };
  response.cookie(SESSION_COOKIE, session.token, options);
  return session;
}

function cookieOptions({ req }: Response): CookieOptions {
  return { httpOnly: true, sameSite: 'lax', secure: req.secure };
}
