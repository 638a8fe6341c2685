import type { Operation } from '../solver/cell.js';
import type { Reason } from './reasons.js';
import type { Value, Values } from './values.js';

class Feed implements Operation<Value> {
  constructor(
    private readonly sink: Sink,
    readonly reason: Reason,
  ) {}

  visit(value: Value): void {
    this.sink.admit(value, this.reason);
  }

  absorb(twin: Feed): void {
    this.reason.because(twin.reason);
  }
}

/** Somewhere that values end up, such as `JSON.stringify`. Each value is handled once, however often it gets there. */
export class Sink {
  private readonly reasons = new Map<Value, Reason>();

  constructor(private readonly handle: (value: Value, reason: Reason) => void) {}

  take(values: Values, reason: Reason): void {
    if (values.constants?.length === 0) return;
    values.share(this, () => new Feed(this, reason.derive())).reason.because(reason);
  }

  admit(value: Value, reason: Reason): void {
    const known = this.reasons.get(value);
    if (known) return known.because(reason);
    const own = reason.derive();
    this.reasons.set(value, own);
    this.handle(value, own);
  }
}
