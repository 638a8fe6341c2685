// The analysis words its advice for a build, which has flags, comments and types. A bundler's user has none of them.
import path from 'node:path';
import type { Diagnostic, Span } from '../diagnostics/diagnostic.js';
import type { CauseCost } from '../names/causes.js';

const FOR_CAUSES: Partial<Record<CauseCost['rule'], string>> = {
  boundary: 'hand over a copy with only the members that the other side needs',
  requested: 'take it out of `keep`, or out of the page',
};

const FOR_CODES: Partial<Record<Diagnostic['code'], string>> = {
  'code-from-text': 'list in `keep` any other property that the text names, and pass variables as arguments',
  'compiler-failed': 'check that it has enough memory, and room in the temporary folder',
  'function-source': 'if names are read from that text, make its module external',
};

export const remedyForBundle = ({ code, remedy }: Diagnostic): string | undefined => FOR_CODES[code] ?? remedy;

export function causesForBundle(causes: readonly CauseCost[]): CauseCost[] {
  return causes.map((cause) => ({ ...cause, remedy: FOR_CAUSES[cause.rule] ?? cause.remedy }));
}

function spellsMaker({ span }: Diagnostic): boolean {
  return !!span && /^(new\s+)?(Function|eval)\b/.test(span.lineText.slice(span.column - 1));
}

/** One warning of each kind, since most places are in dependencies and the remedy is the same for all. */
export function warningsForBundle(warnings: readonly Diagnostic[], outDir: string): Diagnostic[] {
  return [...new Set(warnings.map(({ code }) => code))].map((code) => {
    const all = warnings.filter((each) => each.code === code);
    const chosen = all.find(spellsMaker) ?? all[0]!;
    const { span, message } = chosen;
    // Without a source map, a position is in a chunk.
    const inChunk: Span | undefined =
      span && !path.isAbsolute(span.file) ? { ...span, file: path.resolve(outDir, span.file) } : undefined;
    return {
      ...chosen,
      message: all.length > 1 ? `${message} (one of ${all.length} places)` : message,
      span: inChunk ?? span,
      remedy: `${remedyForBundle(chosen)}${inChunk ? '; with source maps on, this message names your file' : ''}`,
    };
  });
}
