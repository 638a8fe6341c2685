export class TokenBucket {
  tokensLeft = 0;
  lastRefill = -Infinity;

  constructor(readonly capacity: number) {}

  tryTake(now: number): boolean {
    const earned = ((now - this.lastRefill) / 1000) * this.capacity;
    this.tokensLeft = Math.min(this.capacity, this.tokensLeft + earned);
    this.lastRefill = now;
    if (this.tokensLeft < 1) return false;
    this.tokensLeft--;
    return true;
  }

  describe(): string {
    return `${this.tokensLeft} of ${this.capacity} tokens left`;
  }
}
