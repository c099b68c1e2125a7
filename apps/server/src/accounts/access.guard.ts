import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import { type Caller, type Need, Needs } from './access';
import { bearerToken, cookieToken, requireSameOrigin } from './credentials';
import { Sessions } from './sessions';
import { isLoopback, Throttle } from './throttle';

/** Stands before every route. One that does not say what it needs is the owner's. */
@Injectable()
export class AccessGuard implements CanActivate {
  private readonly requests = new Throttle('requests', { limit: 12_000, seconds: 60 });

  constructor(
    private readonly reflector: Reflector,
    private readonly sessions: Sessions,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    // The gateway checks each socket message itself.
    if (context.getType() !== 'http') return true;
    const request = context.switchToHttp().getRequest<Request & { caller: Caller }>();
    const need = this.reflector.get<Need | undefined>(Needs, context.getHandler()) ?? 'owner';
    const bearer = bearerToken(request.headers);
    if (bearer === undefined && !['GET', 'HEAD'].includes(request.method))
      requireSameOrigin(request.headers);
    if (need === 'nothing') return true;

    const token = bearer ?? cookieToken(request.headers);
    request.caller =
      need === 'account'
        ? await this.sessions.identify(token)
        : await this.sessions.admit(token, String(request.params.modelId), need);
    if (!isLoopback(request.ip)) await this.requests.spend(request.caller.account.id);
    return true;
  }
}
