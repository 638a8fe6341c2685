// V8 ends a process whose heap is full with a dump that no handler can prevent. So a command runs in a second process,
// and the first, which stays small, says what happened.
import { fork, spawn, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import v8 from 'node:v8';
import { inputError } from '../diagnostics/diagnostic.js';
import { isSupervised, printFailure, SUPERVISOR } from './print.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** How V8, and the native code of Rollup and oxc, begin their last words. */
const NO_MEMORY =
  /<--- Last few GCs|FATAL ERROR:.*out of memory|Fatal \w+ (OOM|out of memory)|memory allocation of \d+ bytes/i;

function start(script: string, args: string[]): ChildProcess | undefined {
  try {
    const stdio = ['inherit', 'inherit', 'pipe'] as const;
    return fork(script, args, {
      stdio: [...stdio, 2, 'ipc'],
      env: { ...process.env, [SUPERVISOR]: String(process.pid) },
    });
  } catch {
    // As under Node's permission model.
    return undefined;
  }
}

/** SIGKILL cannot be passed on, so a shell waits for this process to end. Windows ends a child with its parent anyway. */
function tieToThisProcess(child: ChildProcess): void {
  if (process.platform === 'win32' || !fs.existsSync('/bin/sh')) return;
  const shell = spawn('/bin/sh', ['-c', `read -r _; kill -9 ${child.pid}`], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
    env: {},
  });
  shell.on('error', () => {});
  child.on('exit', () => shell.kill('SIGKILL'));
}

function outOfMemory(wasKilled: boolean): Error {
  const limit = Math.round(v8.getHeapStatistics().heap_size_limit / 2 ** 20);
  return wasKilled
    ? inputError('out-of-memory', 'closurize was killed, as the system does when memory runs out', {
        remedy: 'give the machine or container more memory, or bundle less with --external',
      })
    : inputError('out-of-memory', `closurize ran out of memory, with a heap of ${limit} MB`, {
        remedy: `raise the limit with NODE_OPTIONS=--max-old-space-size=${Math.max(4096, 2 * limit)}, or bundle less with --external`,
      });
}

/** Runs the script again as a child, and ends as that does. It is false if the caller must do the work itself. */
export function supervise(script: string, args: string[]): boolean {
  const child = isSupervised ? undefined : start(script, args);
  if (!child?.pid) {
    child?.on('error', () => {});
    return false;
  }
  tieToThisProcess(child);
  // On Windows, Ctrl-C reaches both processes, and `kill` would end the child in the middle of writing.
  for (const signal of SIGNALS) process.on(signal, () => process.platform !== 'win32' && child.kill(signal));
  let dump = '';
  child.stderr!.setEncoding('utf8').on('data', (text: string) => {
    if (dump || NO_MEMORY.test(text)) dump += text;
    else process.stderr.write(text);
  });
  child.on('close', (status, signal) => {
    const lacksMemory = signal === 'SIGKILL' || (dump !== '' && status !== 0);
    if (!lacksMemory || process.env.CLOSURIZE_TRACE) process.stderr.write(dump);
    process.exitCode = lacksMemory ? printFailure(outOfMemory(!dump)) : (status ?? 1);
    for (const each of SIGNALS) process.removeAllListeners(each);
    if (signal && !lacksMemory) process.kill(process.pid, signal);
  });
  return true;
}
