import { TokenBucket } from './token-bucket.js';

export class RateLimiter {
  private bucketsByUser = new Map<string, TokenBucket>();

  constructor(private callsPerSecond: number) {}

  check(user: string, now: number): { allowed: boolean } {
    return { allowed: this.bucketFor(user).tryTake(now) };
  }

  private bucketFor(user: string): TokenBucket {
    if (!this.bucketsByUser.has(user)) this.bucketsByUser.set(user, new TokenBucket(this.callsPerSecond));
    return this.bucketsByUser.get(user)!;
  }
}
