// The analysis words its advice for a build, which has flags, comments and types. A bundler's user has none of them.
import path from 'node:path';
import type { Diagnostic, Span } from '../diagnostics/diagnostic.js';
import { REMEDIES, type CauseCost } from '../names/causes.js';

const FOR_CAUSES = new Map([
  [REMEDIES.boundary, 'hand over a copy with only the members that the other side needs'],
  [REMEDIES.requested, 'take it out of `keep`, or out of the page'],
]);

const FOR_WARNINGS: Partial<Record<Diagnostic['code'], string>> = {
  'code-from-text': 'list in `keep` any other property that the text names, and pass variables as arguments',
  'function-source': 'if names are read from that text, make its module external',
};

export function causesForBundle(causes: readonly CauseCost[]): CauseCost[] {
  return causes.map((cause) => ({ ...cause, remedy: FOR_CAUSES.get(cause.remedy) ?? cause.remedy }));
}

function spellsMaker({ span }: Diagnostic): boolean {
  return !!span && /^(new\s+)?(Function|eval)\b/.test(span.lineText.slice(span.column - 1));
}

/** One warning of each kind, since most places are in dependencies and the remedy is the same for all. */
export function warningsForBundle(warnings: readonly Diagnostic[], outDir: string): Diagnostic[] {
  return [...new Set(warnings.map(({ code }) => code))].map((code) => {
    const all = warnings.filter((each) => each.code === code);
    const { span, message, remedy, ...rest } = all.find(spellsMaker) ?? all[0]!;
    // Without a source map, a position is in a chunk.
    const inChunk: Span | undefined =
      span && !path.isAbsolute(span.file) ? { ...span, file: path.resolve(outDir, span.file) } : undefined;
    return {
      ...rest,
      message: all.length > 1 ? `${message} (one of ${all.length} places)` : message,
      span: inChunk ?? span,
      remedy: `${FOR_WARNINGS[code] ?? remedy}${inChunk ? '; with source maps on, this message names your file' : ''}`,
    };
  });
}
