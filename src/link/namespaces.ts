// Closure cannot see through the function that TypeScript wraps a namespace in, so it is opened:
//
//   var Maths;                                  var Maths = {};
//   (function (Maths) {                   →     function square$1(n) { … }
//     function square(n) { … }                  Maths.square = square$1;
//     Maths.square = square;
//   })(Maths || (Maths = {}));
import type { Variable } from 'eslint-scope';
import type * as estree from 'estree';
import { Edits } from '../syntax/edits.js';
import { enclosing, parentOf, type Node, type Tree } from '../syntax/tree.js';

interface Block {
  statement: estree.ExpressionStatement;
  wrapper: estree.FunctionExpression;
  namespace: Variable;
}

function asBlock(tree: Tree, statement: Node): Block | undefined {
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'CallExpression') return undefined;
  const { callee: wrapper, arguments: args } = statement.expression;
  if (wrapper.type !== 'FunctionExpression' || wrapper.id || wrapper.async || wrapper.generator) return undefined;
  const name =
    wrapper.params.length === 1 &&
    args.length === 1 &&
    args[0]!.type === 'LogicalExpression' &&
    tree.textOf(args[0]!.left);
  if (!name || tree.textOf(args[0]!) !== `${name} || (${name} = {})` || wrapper.params[0]!.type !== 'Identifier')
    return undefined;
  const namespace = tree.variableOf((args[0] as estree.LogicalExpression).left);
  const usesOwnFrame = tree
    .all('ReturnStatement', 'ThisExpression')
    .some(
      (node) =>
        enclosing(node, [
          'FunctionDeclaration',
          'FunctionExpression',
          'ClassBody',
          ...(node.type === 'ReturnStatement' ? (['ArrowFunctionExpression'] as const) : []),
        ]) === wrapper,
    );
  const [frame, parameter] = tree.scopes.acquire(wrapper)!.variables;
  const isPlain = !usesOwnFrame && !frame!.references.length && parameter!.references.every((use) => use.isReadOnly());
  return namespace && isPlain ? { statement, wrapper, namespace } : undefined;
}

/** The `var X;` that the first block fills, or null when a class or function already stands there. */
function emptyDeclaration(blocks: Block[]): Node | null | undefined {
  const { namespace, statement } = blocks[0]!;
  const [definition, ...others] = namespace.defs;
  const writes = namespace.references.filter((use) => use.isWrite());
  if (!definition || others.length || writes.length !== blocks.length) return undefined;
  if (definition.type === 'ClassName' || definition.type === 'FunctionName') return null;
  return definition.type === 'Variable' && definition.node.start < statement.start ? definition.node : undefined;
}

export function openNamespaces(code: string, parse: () => Tree): Edits | undefined {
  if (!code.includes(' = {}));')) return undefined;
  const tree = parse();
  const edits = new Edits(tree);
  const byNamespace = new Map<Variable, Block[]>();
  for (const block of tree.root.body.flatMap((statement) => asBlock(tree, statement) ?? [])) {
    byNamespace.set(block.namespace, [...(byNamespace.get(block.namespace) ?? []), block]);
  }
  const taken = new Set(tree.all('Identifier').map(({ name }) => name));
  const fresh = (name: string): string => {
    while (taken.has(name)) name += '$';
    taken.add(name);
    return name;
  };
  const rename = (variable: Variable, name: string): void => {
    const uses = variable.references.map((use) => use.identifier as Node);
    for (const node of new Set([...variable.identifiers, ...uses])) edits.renameVariable(node, name);
  };

  for (const [namespace, blocks] of byNamespace) {
    const declaration = emptyDeclaration(blocks);
    const scopes = blocks.map(({ wrapper }) => tree.scopes.acquire(wrapper)!);
    // TypeScript renames the parameter when something inside shadows the namespace.
    if (declaration === undefined || scopes.some((scope) => scope.variables[1]!.name !== namespace.name)) continue;
    if (declaration) edits.wrap(declaration, '', ' = {}');
    for (const { statement, wrapper } of blocks) {
      edits.replace({ start: statement.start, end: wrapper.body.start + 1 }, '');
      edits.replace({ start: wrapper.body.end - 1, end: statement.end }, '');
    }
    for (const local of scopes.flatMap((scope) => scope.variables.slice(2))) {
      const name = fresh(local.name);
      rename(local, name);
      // Inside its body, a class's name is a second variable.
      const owner = parentOf(local.identifiers[0]!);
      if (owner.type === 'ClassDeclaration') rename(tree.scopes.acquire(owner)!.variables[0]!, name);
    }
  }
  return edits;
}
