const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs `cleanUp` if the process ends before the returned function is called. */
export function onInterrupt(cleanUp: () => void): () => void {
  const onSignal = (signal: NodeJS.Signals): void => {
    release();
    cleanUp();
    // A listener cancels the signal's default action, so the last one to leave raises it again.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  const release = (): void => {
    for (const signal of SIGNALS) process.off(signal, onSignal);
    process.off('exit', cleanUp);
  };
  for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  process.on('exit', cleanUp);
  return release;
}
