// Closure takes `super(…);` for a call whose result is unused, and strips `return` from a base that is a plain function.
//
//   class A extends Base { constructor() { super(); } }   →   class A extends Base { constructor() { $use(super()); } }
import { CLASSES, enclosing, isType, parentOf, type Node, type Tree } from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';

function isClass(tree: Tree, node: Node): boolean {
  const variable = tree.variableOf(node);
  if (!variable) return isType(node, CLASSES);
  const writes = variable.references.filter((use) => use.isWrite());
  const isDeclared =
    variable.defs[0]?.type === 'ClassName' || (variable.defs[0]?.type === 'Variable' && writes.length > 0);
  return isDeclared && writes.every(({ writeExpr, partial }) => !partial && isType(writeExpr as Node, CLASSES));
}

const nameOf = (tree: Tree, name: Node): string => tree.textOf(name).replace(/^["']|["']$/g, '');

/** Every top-level variable counts, since those of a script are global. */
export function findNonClasses(trees: Tree[]): Set<string> {
  const namesIn = (tree: Tree): string[] => [
    ...tree.topLevelVariables
      .filter(({ defs, identifiers }) => defs[0]?.type !== 'ImportBinding' && !isClass(tree, identifiers[0] as Node))
      .map(({ name }) => name),
    ...tree
      .all('ExportDefaultDeclaration')
      .flatMap(({ declaration }) => (isClass(tree, declaration as Node) ? [] : 'default')),
    ...tree.all('ExportSpecifier').flatMap((specifier) => {
      const { local, exported } = specifier;
      const statement = parentOf(specifier);
      const isPassedOn = 'source' in statement && statement.source && nameOf(tree, local) === nameOf(tree, exported);
      return isPassedOn || isClass(tree, local) ? [] : nameOf(tree, exported);
    }),
  ];
  return new Set(trees.flatMap(namesIn));
}

function mayBeFunctionInSight({ tree, whole, joined }: Shielding, base: Node): boolean {
  const variable = tree.variableOf(base);
  if (!variable && base.type === 'Identifier') return whole.nonClasses.has(base.name);
  const definition = variable?.defs[0];
  if (definition?.type !== 'ImportBinding') return !isClass(tree, base);
  const specifier = definition.node as Node;
  const name = specifier.type === 'ImportSpecifier' ? nameOf(tree, specifier.imported) : 'default';
  return joined.has(variable) && whole.nonClasses.has(name);
}

export function shieldBaseFunctions(shielding: Shielding): void {
  for (const call of shielding.tree.all('CallExpression').filter(({ callee }) => callee.type === 'Super')) {
    const owner = parentOf(enclosing(call, ['ClassBody'])!);
    if (isType(owner, CLASSES) && mayBeFunctionInSight(shielding, owner.superClass!)) shielding.shield(call);
  }
}
