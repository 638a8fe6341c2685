// With no listener, Ctrl-C ends the process at once. With one, it waits for the event loop's next turn.
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Node drops a signal that is pending when its listener is removed, so that is left until the loop is likely idle. */
const LINGER_MILLISECONDS = 250;

let linger: NodeJS.Timeout | undefined;

function release(): void {
  for (const signal of SIGNALS) process.off(signal, raiseAgain);
}

function raiseAgain(signal: NodeJS.Signals): void {
  release();
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

/** Puts off Ctrl-C until synchronous work is over. */
export function withSignalsHeld(work: () => void): void {
  clearTimeout(linger);
  for (const signal of SIGNALS) if (!process.listeners(signal).includes(raiseAgain)) process.on(signal, raiseAgain);
  try {
    work();
  } finally {
    // Signals are delivered in the poll phase. Two immediates keep the process alive through one.
    setImmediate(() => setImmediate(() => {}));
    linger = setTimeout(() => setImmediate(release), LINGER_MILLISECONDS).unref();
  }
}
