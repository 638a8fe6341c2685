// What annotated modules need only while the stock compiler works on them, taken out of its output:
//
//   let closurize$0; … function f(a) { return use(a.size); } closurize$0 = f; export { closurize$0 as sizeOf };
//   →   … function f(a) { return (a.size); } export { f as sizeOf };
import type { Variable } from 'eslint-scope';
import type * as estree from 'estree';
import { restoreUse } from '../closure/restore.js';
import { MARKER } from '../closure/shield-modules.js';
import { Edits } from '../syntax/edits.js';
import { enclosing, parentOf, type Node, type Tree } from '../syntax/tree.js';

/** The compiler has renamed the marker, which is known by the string in its body. */
function takeOutShields(edits: Edits): void {
  const { tree } = edits;
  for (const literal of tree.all('Literal').filter(({ value }) => value === MARKER)) {
    const marker = enclosing(literal, ['FunctionDeclaration']);
    for (const { identifier } of (marker && tree.variableOf(marker.id)?.references) ?? []) {
      const call = parentOf(identifier as Node);
      if (call.type === 'CallExpression' && call.callee === identifier) restoreUse(edits, call);
    }
  }
}

const writesTo = ({ references }: Variable): Variable['references'] => references.filter((use) => use.isWrite());

function isConstant(variable: Variable | undefined): boolean {
  if (variable?.scope.type !== 'module' || variable.defs.length !== 1) return false;
  return writesTo(variable).every(({ init }) => init);
}

/** The one assignment to a variable of the wrapper, if that is a top-level statement. */
function copyInto({ tree }: Edits, variable: Variable): estree.AssignmentExpression | undefined {
  const [write, other] = writesTo(variable);
  const assignment = write && !other ? parentOf(write.identifier as Node) : undefined;
  const isStatement = assignment?.type === 'AssignmentExpression' && parentOf(parentOf(assignment)) === tree.root;
  return isStatement && parentOf(assignment).type === 'ExpressionStatement' ? assignment : undefined;
}

function exportDirectly(edits: Edits): void {
  const { tree } = edits;
  const copies = tree.topLevelVariables.filter(({ name }) => /^closurize\$\d+$/.test(name));
  const declaration = copies[0]?.defs[0]?.parent;
  if (!declaration) return;
  const remaining = copies.filter((variable) => {
    const copy = copyInto(edits, variable);
    if (!copy) return true;
    if (isConstant(tree.variableOf(copy.right))) {
      edits.replace(copy, '');
      for (const use of variable.references.filter((each) => each.isRead()))
        edits.replace(use.identifier as Node, tree.textOf(copy.right));
    } else {
      edits.wrap(parentOf(copy), 'var ');
    }
    return false;
  });
  edits.replace(declaration as Node, remaining.length ? `let ${remaining.map(({ name }) => name).join()};` : '');
}

export function takeOutSupport(tree: Tree): Edits {
  const edits = new Edits(tree);
  takeOutShields(edits);
  exportDirectly(edits);
  return edits;
}
