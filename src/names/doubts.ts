// Places where neither safety nor harm can be shown.
import ts from '#typescript';
import { warning, type Diagnostic } from '../diagnostics/diagnostic.js';
import { spanOf } from '../diagnostics/span.js';
import type { Heap } from '../flow/heap.js';
import type { Project } from '../project/project.js';

function runsText({ checker, sources }: Project, node: ts.Node): boolean {
  if ((!ts.isCallExpression(node) && !ts.isNewExpression(node)) || !ts.isIdentifier(node.expression)) return false;
  if (node.expression.text !== 'eval' && node.expression.text !== 'Function') return false;
  const declaration = checker.getSymbolAtLocation(node.expression)?.valueDeclaration;
  // Text that is all there, and names no property, is harmless: `new Function('return this')`.
  const isHarmless =
    node.expression.text === 'Function' &&
    node.arguments?.every((each) => ts.isStringLiteralLike(each) && !/[.[{]/.test(each.text));
  return !isHarmless && !(declaration && sources.has(declaration.getSourceFile()));
}

export function findDoubts(project: Project, { sourceReads, lostNameReads, lost, named }: Heap): Diagnostic[] {
  const doubts: Diagnostic[] = [];
  const visit = (node: ts.Node): void => {
    if (runsText(project, node)) {
      const remedy =
        'keep each property that the text names with --keep or /** @export */, and pass variables as arguments';
      doubts.push(
        warning('code-from-text', 'code made from text cannot follow renamed properties or variables', {
          span: spanOf(node),
          remedy,
        }),
      );
    }
    ts.forEachChild(node, visit);
  };
  for (const file of project.sources) if (/\b(eval|Function)\s*\(/.test(file.text)) visit(file);
  for (const node of sourceReads) {
    const remedy = 'if names are read from that text, build with --level simple, which keeps constructor parameters';
    doubts.push(
      warning('function-source', "this reads a function's source, which minifying changes", {
        span: spanOf(node),
        remedy,
      }),
    );
  }
  const { level, keepNames } = project.options;
  const mayLoseName =
    level === 'advanced' &&
    !keepNames &&
    lost.elements.some(({ builtin, node }) => builtin === 'Function' && !named.has(node!));
  for (const node of mayLoseName ? lostNameReads : []) {
    const remedy = "if the name of one of this build's own functions matters here, build with --keep-names";
    doubts.push(
      warning('function-name', 'too many values reach this read to tell whose `name` it needs', {
        span: spanOf(node),
        remedy,
      }),
    );
  }
  return doubts;
}
