// With no listener, Ctrl-C ends the process at once. With one, it waits for the event loop's next turn.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { onExit } from 'signal-exit';

/** Node drops a signal that is pending when its listener is removed, so that is left until the loop is likely idle. */
const LINGER_MILLISECONDS = 250;

let release: (() => void) | undefined;

/** Lets a signal end the process at once again. Call it before long synchronous work. */
export async function releaseSignals(): Promise<void> {
  // Signals are delivered in the poll phase, and two turns pass through one.
  await nextTurn();
  await nextTurn();
  release?.();
  release = undefined;
}

/** Puts off Ctrl-C until synchronous work is over. */
export function withSignalsHeld(work: () => void): void {
  release ??= onExit(() => {});
  try {
    work();
  } finally {
    // Two immediates keep the process alive until a pending signal is delivered.
    setImmediate(() => setImmediate(() => {}));
    setTimeout(releaseSignals, LINGER_MILLISECONDS).unref();
  }
}
