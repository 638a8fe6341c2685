import path from 'node:path';
import type { Diagnostic, Span } from './diagnostic.js';

const WIDEST_EXCERPT = 160;

export function renderPosition(span: Span, cwd: string): string {
  return `${path.relative(cwd, span.file).replaceAll(path.sep, '/')}:${span.line}:${span.column}`;
}

function renderExcerpt({ line, column, length, lineText }: Span): string[] {
  const from = lineText.length > WIDEST_EXCERPT ? Math.max(0, column - WIDEST_EXCERPT / 2) : 0;
  // A control character would shift the carets, or command the terminal.
  const text = lineText.slice(from, from + WIDEST_EXCERPT).replace(/\p{Cc}/gu, ' ');
  const indent = column - 1 - from;
  const carets = '^'.repeat(Math.max(1, Math.min(length, text.length - indent)));
  return [`${line} | ${text}`, `${' '.repeat(String(line).length)} | ${' '.repeat(indent)}${carets}`];
}

export function renderDiagnostic({ severity, code, message, span, remedy }: Diagnostic, cwd: string): string {
  const details = [...(span ? [renderPosition(span, cwd), ...renderExcerpt(span)] : []), ...(remedy ? [remedy] : [])];
  return [`${severity}[${code}]: ${message}`, ...details.map((detail) => `  ${detail}`)].join('\n');
}
