// Results go to stdout, and every other message to stderr.
import { ClosurizeError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { renderDiagnostic } from '../diagnostics/render.js';

const MOST_DIAGNOSTICS = 20;
const ERASE_LINE = '\r\x1b[K';

export function isTerminal(): boolean {
  return process.stderr.isTTY && process.env.TERM !== 'dumb';
}

/** The text stays on a terminal's last line until the next thing is printed. */
export function showOnOneLine(text: string): void {
  process.stderr.write(ERASE_LINE + text);
}

function print(stream: NodeJS.WriteStream, text: string): void {
  if (isTerminal()) process.stderr.write(ERASE_LINE);
  stream.write(text.endsWith('\n') ? text : `${text}\n`);
}

export function printResult(text: string): void {
  print(process.stdout, text);
}

export function printMessage(text: string): void {
  print(process.stderr, text);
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
  const remedy = 'this is a bug in closurize: please report it, with the trace that CLOSURIZE_TRACE=1 prints';
  return { severity: 'error', code: 'internal', message, remedy };
}

/** Prints an error, and answers with the exit code that it calls for. */
export function printFailure(error: unknown): number {
  printDiagnostics(error instanceof ClosurizeError ? error.diagnostics : [describeUnexpected(error)]);
  if (process.env.CLOSURIZE_TRACE && error instanceof Error) printMessage(error.stack ?? '');
  return error instanceof ClosurizeError ? error.exitCode : 1;
}
