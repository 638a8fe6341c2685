/** A place in a user's file. Lines and columns count from 1. */
export interface Span {
  file: string;
  line: number;
  column: number;
  length: number;
  /** The text of that line, so that a message can be shown without reading the file again. */
  lineText: string;
}

/** A message as data. `renderDiagnostic` turns it into text. */
export interface Diagnostic {
  severity: 'error' | 'warning';
  /** Stable, and listed in docs/errors.md. */
  code: string;
  message: string;
  span?: Span;
  remedy?: string;
}

/** A fault in the input or in the call, as opposed to a bug in closurize. */
export class ClosurizeError extends Error {
  override readonly name = 'ClosurizeError';

  constructor(
    readonly diagnostics: readonly Diagnostic[],
    /** 1 for a fault in the input, 2 for a wrong call. */
    readonly exitCode: 1 | 2 = 1,
  ) {
    super(diagnostics.map((diagnostic) => diagnostic.message).join('\n'));
  }
}

type Details = Pick<Diagnostic, 'span' | 'remedy'>;

export function inputError(code: string, message: string, details: Details = {}): ClosurizeError {
  return new ClosurizeError([{ severity: 'error', code, message, ...details }]);
}

export function usageError(code: string, message: string, details: Details = {}): ClosurizeError {
  return new ClosurizeError([{ severity: 'error', code, message, ...details }], 2);
}

export function warning(code: string, message: string, details: Details = {}): Diagnostic {
  return { severity: 'warning', code, message, ...details };
}
