import ts from '#typescript';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { spanAt } from '../../diagnostics/span.js';

/** One of TypeScript's messages as one of ours. */
export function fromTypeScript(code: string, reported: ts.Diagnostic, remedy?: string): Diagnostic {
  const { file, start, length, messageText } = reported;
  return {
    severity: 'error',
    code,
    message: `${ts.flattenDiagnosticMessageText(messageText, '\n')} (TS${reported.code})`,
    span: file && start !== undefined ? spanAt(file, start, length) : undefined,
    remedy,
  };
}
