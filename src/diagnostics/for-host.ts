import { ClosurizeError } from './diagnostic.js';
import { renderDiagnostic } from './render.js';

/** Bundlers print only an error's message, so it has to hold the position and the remedy. */
export function forHost(error: unknown, cwd: string): Error {
  if (!(error instanceof ClosurizeError)) return error as Error;
  error.message = error.diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, cwd)).join('\n\n');
  error.stack = error.message;
  return error;
}
