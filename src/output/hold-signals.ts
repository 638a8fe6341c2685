// With no listener, Ctrl-C ends the process at once. With one, it waits for the event loop's next turn.
import { onExit } from 'signal-exit';

/** Node drops a signal that is pending when its listener is removed, so that is left until the loop is likely idle. */
const LINGER_MILLISECONDS = 250;

/** Puts off Ctrl-C until synchronous work is over. */
export function withSignalsHeld(work: () => void): void {
  const release = onExit(() => {});
  try {
    work();
  } finally {
    // Signals are delivered in the poll phase. Two immediates keep the process alive through one.
    setImmediate(() => setImmediate(() => {}));
    setTimeout(() => setImmediate(release), LINGER_MILLISECONDS).unref();
  }
}
