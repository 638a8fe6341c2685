import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export const BIN = fileURLToPath(new URL('../../dist/bin/closurize.js', import.meta.url));

/** Whether a build prints these depends on the machine's speed. */
const PROGRESS_LINES = /^\[\d+ s\] .*\n/gm;

/** Starts the command line. `ended` gives its exit code or signal, and what it printed but for progress. */
export function startCli(args, cwd, { env, nodeFlags = [] } = {}) {
  const child = spawn(process.execPath, [...nodeFlags, BIN, ...args], { cwd, env: { ...process.env, ...env } });
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (printed[name] += text));
  const ended = once(child, 'close').then(([status, signal]) => ({
    status,
    signal,
    ...printed,
    stderr: printed.stderr.replace(PROGRESS_LINES, ''),
  }));
  return { child, printed, ended };
}

export const runCli = (...args) => startCli(...args).ended;

/** Waits until a condition holds. The test's own timeout ends the wait if it never does. */
export async function until(condition) {
  for (;;) {
    const result = condition();
    if (result) return result;
    await new Promise((resolve) => setTimeout(resolve, 5).unref());
  }
}
