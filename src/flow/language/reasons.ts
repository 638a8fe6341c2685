import type { Span } from '../../diagnostics/diagnostic.js';
import type { Node } from '../../syntax/tree.js';

export type Rule = 'public' | 'foreign' | 'data' | 'boundary' | 'requested';

/** A place that keeps names. */
export interface Cause {
  rule: Rule;
  text: string;
  /** Where it is in the analysed JavaScript, or else in another file. */
  node?: Node;
  span?: () => Span;
}

/** Why something is kept: the first cause that reached it, and whether any other did too. */
export class Reason {
  isShared = false;
  private dependents: Reason[] | undefined = undefined;

  constructor(readonly cause: Cause) {}

  /** A reason that follows from this one, and may come to follow from others. */
  derive(): Reason {
    const derived = new Reason(this.cause);
    derived.because(this);
    return derived;
  }

  because(other: Reason): void {
    if (this.isShared || other === this) return;
    if (other.isShared || other.cause !== this.cause) this.share();
    else if (other.dependents?.at(-1) !== this) (other.dependents ??= []).push(this);
  }

  private share(): void {
    const waiting: Reason[] = [this];
    for (const reason of waiting) {
      reason.isShared = true;
      for (const dependent of reason.dependents ?? []) if (!dependent.isShared) waiting.push(dependent);
      reason.dependents = undefined;
    }
  }
}

/** Adds a further reason to one that may not exist yet. */
export function withReason(known: Reason | undefined, further: Reason): Reason {
  known?.because(further);
  return known ?? further.derive();
}
