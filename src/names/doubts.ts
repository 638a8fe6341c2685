// Places where neither safety nor harm can be shown.
import { warning, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { TextFacts } from '../flow/findings.js';
import type { Locate } from './origins.js';

export function hasDoubts({ codeFromText, sourceReads }: TextFacts): boolean {
  return codeFromText.length + sourceReads.length > 0;
}

export function findDoubts({ codeFromText, sourceReads }: TextFacts, locate: Locate): Diagnostic[] {
  const inOrder = (nodes: TextFacts['sourceReads']): typeof nodes => [...nodes].sort((a, b) => a.start - b.start);
  return [
    ...inOrder(codeFromText).map((node) =>
      warning(
        'code-from-text',
        "code made from text cannot follow renamed variables, and sees only the properties that the program's strings spell",
        {
          span: locate(node),
          remedy:
            'keep any other property that the text names with --keep or /** @export */, and pass variables as arguments',
        },
      ),
    ),
    ...inOrder(sourceReads).map((node) =>
      warning('function-source', "this reads a function's source, which minifying changes", {
        span: locate(node),
        remedy: 'if names are read from that text, build with --level simple, which keeps constructor parameters',
      }),
    ),
  ];
}
