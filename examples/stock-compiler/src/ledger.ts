export interface Entry {
  account: string;
  amountInCents: number;
}

/** Keeps a balance for each account. */
export class Ledger {
  private readonly balancesByAccount = new Map<string, number>();

  postEntry({ account, amountInCents }: Entry): this {
    this.balancesByAccount.set(account, this.balanceOf(account) + amountInCents);
    return this;
  }

  /** @returns the balance in cents */
  balanceOf(account: string): number {
    return this.balancesByAccount.get(account) ?? 0;
  }
}
