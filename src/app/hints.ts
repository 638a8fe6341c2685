// A library's chunks may meet another bundler, which reads directives in functions and comments in `import()`. They
// pass the optimisers as they do in a build. But a specifier that is spelled out must stay plain to the analysis, so its
// comments are noted, and put back at the end.
import type { Markers } from '../closure/markers.js';
import { Edits, type Mapped } from '../syntax/edits.js';
import { BUNDLER_COMMENT, carryComments, carryDirectives, mayHaveHints } from '../link/hints.js';
import { Tree } from '../syntax/tree.js';
import { spelledOut } from './normalise.js';

export function withHintsCarried(module: Mapped, { probe }: Markers): Mapped {
  if (!mayHaveHints(module.code)) return module;
  const edits = new Edits(new Tree(module.code));
  carryComments(edits, probe, () => true);
  carryDirectives(edits, probe);
  return edits.after(module);
}

export function importCommentsOf(tree: Tree): Map<string, string> {
  const hints = tree.comments.filter(({ value }) => BUNDLER_COMMENT.test(value));
  const comments = new Map<string, string>();
  for (const { source, start, end } of tree.all('ImportExpression')) {
    const specifier = spelledOut(source);
    const own = hints.filter((hint) => start < hint.start && hint.end < end);
    if (specifier !== undefined && own.length)
      comments.set(specifier, own.map(({ value }) => `/*${value.replaceAll('*/', '* /')}*/`).join(''));
  }
  return comments;
}

export function withImportComments(script: Mapped, comments: ReadonlyMap<string, string>): Mapped {
  if (!comments.size) return script;
  const edits = new Edits(new Tree(script.code));
  for (const { source } of edits.tree.all('ImportExpression'))
    edits.wrap(source, comments.get(spelledOut(source) ?? '') ?? '');
  return edits.after(script);
}
