// Results go to stdout, and every other message to stderr.
import fs from 'node:fs';
import tty from 'node:tty';
import { ClosurizeError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { renderDiagnostic } from '../diagnostics/render.js';

const MOST_DIAGNOSTICS = 20;
const ERASE_LINE = '\r\x1b[K';

/** The variable in which `supervise` tells its child its own id. */
export const SUPERVISOR = 'CLOSURIZE_SUPERVISOR';
export const isSupervised = process.env[SUPERVISOR] === String(process.ppid);
/** A supervisor reads its child's stderr, and passes its own as a further descriptor. */
const STDERR = 3;
const terminal = isSupervised && tty.isatty(STDERR) ? new tty.WriteStream(STDERR) : undefined;

function writeMessage(text: string): void {
  if (terminal || !isSupervised) return void (terminal ?? process.stderr).write(text);
  for (let left = Buffer.from(text); left.length > 0;) {
    try {
      left = left.subarray(fs.writeSync(STDERR, left));
    } catch (error) {
      // A full pipe is waited for. Nobody reads one that fails otherwise.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}

export function isTerminal(): boolean {
  return (terminal ?? process.stderr).isTTY && process.env.TERM !== 'dumb';
}

/** The text stays on a terminal's last line until the next thing is printed. */
export function showOnOneLine(text: string): void {
  writeMessage(ERASE_LINE + text);
}

function print(write: (text: string) => void, text: string): void {
  if (isTerminal()) writeMessage(ERASE_LINE);
  write(text.endsWith('\n') ? text : `${text}\n`);
}

export function printResult(text: string): void {
  print((line) => process.stdout.write(line), text);
}

export function printMessage(text: string): void {
  print(writeMessage, text);
}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  const left = diagnostics.length - MOST_DIAGNOSTICS;
  // The last one may carry the remedy for them all.
  const shown = left > 0 ? diagnostics.toSpliced(MOST_DIAGNOSTICS - 1, left) : diagnostics;
  for (const diagnostic of shown) printMessage(renderDiagnostic(diagnostic, process.cwd()));
  if (left > 0) printMessage(`and ${left} more`);
}

function describeUnexpected(error: unknown): Diagnostic {
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof RangeError && message.includes('call stack')) {
    return {
      severity: 'error',
      code: 'nesting-too-deep',
      message: 'an expression, a type or a chain of imports is too deep to follow',
      remedy: 'split it up, or raise the limit with node --stack-size',
    };
  }
  if (error instanceof RangeError && /allocation failed|Invalid string length|maximum size/.test(message)) {
    const remedy = 'bundle less with --external, or load large data at run time';
    return { severity: 'error', code: 'out-of-memory', message: `closurize ran out of memory: ${message}`, remedy };
  }
  const remedy = 'this is a bug in closurize: please report it, with the trace that CLOSURIZE_TRACE=1 prints';
  return { severity: 'error', code: 'internal', message, remedy };
}

/** Prints an error, and answers with the exit code that it calls for. */
export function printFailure(error: unknown): number {
  printDiagnostics(error instanceof ClosurizeError ? error.diagnostics : [describeUnexpected(error)]);
  if (process.env.CLOSURIZE_TRACE && error instanceof Error) printMessage(error.stack ?? '');
  return error instanceof ClosurizeError ? error.exitCode : 1;
}
