import { RateLimiterMemory, type RateLimiterRes } from 'rate-limiter-flexible';
import { ProblemError } from '../problem';

export class Throttled extends ProblemError {
  readonly seconds: number;

  constructor(what: string, { msBeforeNext }: RateLimiterRes) {
    const seconds = Math.max(1, Math.ceil(msBeforeNext / 1000));
    super(429, 'rate-limited', `There have been too many ${what}.`, {
      hint: `Try again in ${seconds} s.`,
    });
    this.seconds = seconds;
  }
}

/** Allows `limit` of something for each key, in a window that starts with the first. */
export class Throttle {
  private readonly limiter: RateLimiterMemory;

  /** @param what a plural, such as "failed sign-ins". */
  constructor(
    private readonly what: string,
    { limit, seconds }: { limit: number; seconds: number },
  ) {
    this.limiter = new RateLimiterMemory({ points: limit, duration: seconds });
  }

  /** Throws if the key has had its share. */
  async check(key: string): Promise<void> {
    const used = await this.limiter.get(key);
    if (used?.remainingPoints === 0) throw new Throttled(this.what, used);
  }

  async count(key: string): Promise<void> {
    await this.limiter.penalty(key);
  }

  async spend(key: string): Promise<void> {
    await this.check(key);
    await this.count(key);
  }
}

/** Scripts on the server's own machine are free of the limits on volume. */
export function isLoopback(address: string | undefined): boolean {
  return /^(::1|(::ffff:)?127\.[\d.]+)$/.test(address ?? '');
}
